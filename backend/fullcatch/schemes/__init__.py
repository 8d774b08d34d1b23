"""Named schemes of bounds, kept with a stock for reuse."""
