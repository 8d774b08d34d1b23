"""Figures that only one model has: a module for each, named as the model, with `figures(result)`."""
