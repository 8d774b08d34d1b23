"""From a model's draws to the estimates and sentences of its result."""
