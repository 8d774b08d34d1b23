"""Runs: a model fitted to one version of a stock, from the queue to its dashboard."""
