"""Fitting the model to plain arrays."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.estimate import Estimate, confirmed, estimate
from fullcatch_core.inference._laplace.expression import log
from fullcatch_core.models.state_space._arrays import Fleet, StockArrays
from fullcatch_core.models.state_space._model import AgeModel, Extension
from fullcatch_core.models.state_space._observations import log_total_bounds

Start = Mapping[str, Floats]
# Enough for a refit whose standard errors are not wanted: θ is then within about 0.005 sd of its estimate.
QUICK = 1e-5


@dataclass(frozen=True)
class Solution:
    model: AgeModel
    estimate: Estimate

    def log_summary(self) -> dict[str, tuple[Floats, Floats]]:
        """The logs of SSB, Fbar and recruitment, each with its sd, by year."""
        model = self.model
        found = self.estimate.summarise([model.log_ssb, log(model.fbar()), model.log_n[:, 0]])
        return dict(zip(("ssb", "fbar", "recruitment"), found, strict=True))


def solve(
    stock: StockArrays,
    start: Start | None = None,
    extension: Extension | None = None,
    fixed: Collection[str] = (),
    quick: bool = False,
) -> Solution:
    """The maximum of the Laplace likelihood.

    `start` is an earlier `estimate.values`, from a fit with the same first year and any last year. `quick`
    stops sooner, and does not confirm the maximum by the Hessian, which is then computed only on demand.
    """
    if start is None and any(np.less(*log_total_bounds(fleet)).any() for fleet in stock.fleets):
        # Between its bounds a total has no slope to guide a search, so the first fit is to their middle.
        middle = replace(stock, fleets=tuple(_at_middle(fleet) for fleet in stock.fleets))
        start = estimate(AgeModel(middle, extension).graph, None, fixed, QUICK).values
    model = AgeModel(stock, extension)
    if quick:
        return Solution(model, estimate(model.graph, start, fixed, QUICK))
    return Solution(model, confirmed(estimate(model.graph, start, fixed)))


def _at_middle(fleet: Fleet) -> Fleet:
    lower, upper = np.nan_to_num(fleet.total_lower), fleet.total_upper
    middle = np.where(np.isfinite(upper), (lower + upper) / 2, 1.5 * lower)
    return replace(fleet, total_lower=middle, total_upper=middle)
