"""The reported catch, the bounds on a doubted one, and the scan for missing catch."""
