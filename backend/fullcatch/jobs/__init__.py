"""Work for the workers, of any kind: its queue, its claims, and what happens when they fail."""
