"""A plus group that was younger in some years of the catch at age, whose older ages are then left empty."""

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask

# Empty cells in fewer years than this are taken for gaps.
_FEWEST_YEARS = 3


def younger_plus_group(caught: Floats) -> tuple[int, Mask] | None:
    """The column of the youngest such plus group, and its years.

    Years that end at one age have a plus group there if, beside the age before, it holds as many fish as that age
    and all older ones do in the full years, rather than as that age alone.
    """
    known = ~np.isnan(caught)
    ends: Ints = np.where(known.any(axis=1), caught.shape[1] - 1 - known[:, ::-1].argmax(axis=1), 0)
    for end in np.unique(ends[(ends > 0) & (ends < caught.shape[1] - 1)]).tolist():
        fished = (caught[:, end - 1] > 0) & (caught[:, end] > 0)
        short, full = fished & (ends == end), fished & (ends > end)
        if min(short.sum(), full.sum()) < _FEWEST_YEARS:
            continue
        own, alone, with_older = (
            np.log(np.nansum(caught[rows, end:stop], axis=1) / caught[rows, end - 1]).mean()
            for rows, stop in ((short, None), (full, end + 1), (full, None))
        )
        if abs(own - with_older) < abs(own - alone):
            return end, ends == end
    return None
