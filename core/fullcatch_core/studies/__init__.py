"""Simulation experiments that test the methods."""
