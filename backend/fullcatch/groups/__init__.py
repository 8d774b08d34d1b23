"""Working groups, which own stocks, and the roles of their members."""
