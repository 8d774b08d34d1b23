"""Links that open one run without an account."""
