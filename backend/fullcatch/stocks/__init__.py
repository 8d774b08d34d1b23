"""Stocks and the versions of their data."""
