"""The steps by which a stock's fleets, landings and discards become its removals."""
