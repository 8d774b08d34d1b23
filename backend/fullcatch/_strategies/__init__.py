"""The parts of a page that a strategy evaluation needs beyond those of any analysis."""
