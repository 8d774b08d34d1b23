"""The parts of the catch (each fleet's landings and discards), and how an estimated catch is shared among them."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data._removals import Part


@dataclass(frozen=True)
class CatchSplit:
    """In each year the parts fall into groups, each of which is bounded, and so scaled, as one.

    `reported` is by part and year. `shares` are each part's of its group, by group, part and year. `lower` and
    `upper` are amounts, by group and year.
    """

    parts: list[Part]
    reported: Floats
    shares: Floats
    lower: Floats
    upper: Floats

    def by_part(self, by_group: Floats) -> Floats:
        """From amounts by (..., group, year) to amounts by (..., part, year)."""
        return np.asarray(np.einsum("...gy,gpy->...py", by_group, self.shares))

    def by_group(self, catch: Floats) -> Floats:
        """For a model that sees only the total: every group lies equally far between its bounds.

        Groups with no upper bound take all that is above the lower bounds.
        """
        unbounded = np.isinf(self.upper)
        room = np.where(
            unbounded.any(axis=0), unbounded * np.maximum(self.lower, 1e-300), self.upper - self.lower
        )
        portion = room / np.where(room.any(axis=0), room.sum(axis=0), 1)
        return np.asarray(self.lower + portion * (catch - self.lower.sum(axis=0))[..., None, :])
