"""Plotly figures of data and results, each with its numbers as CSV."""
