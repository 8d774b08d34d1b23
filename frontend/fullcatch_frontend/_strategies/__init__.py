"""The dashboard's section on strategies: its form, and its tables."""
