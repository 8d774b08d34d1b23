"""Bayesian state-space surplus production with censored catch (Hammond and Trenkel 2005)."""
