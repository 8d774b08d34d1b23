"""One-time links that make an account, join a group or set a new password."""
