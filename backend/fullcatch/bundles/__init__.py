"""A run as one file, which another server imports and `fullcatch fit` repeats."""
