"""How a result is laid out: what it leads with, its sections, and the tables that only pages show."""
