"""Reference points, and the stock under different catches."""
