"""Analyses that are added to a finished run, each step a job of its own."""
