"""Simulation studies that a group runs on its own workers."""
