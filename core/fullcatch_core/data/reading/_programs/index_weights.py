"""An index of biomass that has weights at age of its own, for models that know only those of the stock."""

from collections.abc import Mapping, Sequence

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data._catch.gaps import NEAREST_YEARS
from fullcatch_core.data.reading._programs.nearest import from_nearest
from fullcatch_core.data.reading.drafts import Draft
from fullcatch_core.wording import year_list

# Catchability takes up a common factor. What is left bounds the error between any two years.
_TOLERATED = 1.05


def onto_stock_weights(
    index: Draft,
    own: Mapping[int, Floats],
    stock: Mapping[int, Floats],
    compositions: Mapping[int, Floats],
    errors: Sequence[Draft] = (),
) -> None:
    """I · Σ p·w_stock / Σ p·w_own, with p by number. `errors` are those in the index's own unit."""
    weighed = {year: (own[year] > 0) & (stock[year] > 0) for year in own}
    ratios = np.concatenate([[], *(own[year][at] / stock[year][at] for year, at in weighed.items())])
    if not len(ratios) or np.allclose(ratios, ratios[0], rtol=1e-6):
        return
    shares = {year: row / row.sum() for year, row in compositions.items() if row.sum() > 0}
    if not shares:
        index.notes.append("its own weights at age are not used: models with ages take those of the stock.")
        if ratios.max() > _TOLERATED * ratios.min():
            index.left_out = (
                f"its own weights at age are {ratios.min():.2f} to {ratios.max():.2f} times those of the stock, "
                "which models with ages would take for it. Give its ages in the file, or choose its kind to use "
                "it as it is, which is right for a model without ages."
            )
        return
    factors = {}
    for year, at in weighed.items():
        share = from_nearest(shares, year) * at
        factors[year] = float(share @ stock[year] / (share @ own[year])) if share.any() else 1.0
    for draft in (index, *errors):
        draft.entries = [
            entry
            if isinstance(entry.cell, str)
            else entry._replace(cell=entry.cell * factors.get(entry.year, 1))
            for entry in draft.entries
        ]
    lacking = factors.keys() - shares.keys()
    index.notes.append(
        "by its ages, it is turned from a biomass at its own weights into one at the weights of the stock."
        + f" The ages of {year_list(lacking)} are those of its nearest {NEAREST_YEARS} years." * bool(lacking)
    )
