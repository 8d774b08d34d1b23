"""The prior distributions that users may choose."""
