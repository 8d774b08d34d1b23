"""Sampling, optimising and judging convergence. Nothing here knows about fish."""
