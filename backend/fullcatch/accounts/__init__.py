"""People, and how a request proves whose it is: passwords, sessions and API tokens."""
