"""Changing a stock's data cell by cell, comparing its versions, and saving them as files."""
