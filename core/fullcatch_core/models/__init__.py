"""The assessment models, a folder each, and what they share."""
