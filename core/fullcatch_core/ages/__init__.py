"""One preparation for every model with ages: the range and plus group, the biology and the observations."""
