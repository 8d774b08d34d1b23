"""Figures of analyses: a module for each, named as the analysis, with `figures(result)`."""
