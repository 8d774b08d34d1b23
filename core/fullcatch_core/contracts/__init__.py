"""What models, analyses and pages agree on: settings, the result, what a model can do, what an analysis asks."""
