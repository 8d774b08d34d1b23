"""Fitting the model to plain arrays."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.errors import FitError
from fullcatch_core.inference._laplace.estimate import Estimate, confirmed, estimate
from fullcatch_core.inference._laplace.expression import log
from fullcatch_core.inference._laplace.functions import HALF_LOG_2PI
from fullcatch_core.inference._laplace.joint import NoModeError
from fullcatch_core.models.state_space._arrays import Fleet, StockArrays, unseen_at_first
from fullcatch_core.models.state_space._dispersion import PRIOR
from fullcatch_core.models.state_space._model import AgeModel, Extension
from fullcatch_core.models.state_space._observations import log_total_bounds

Start = Mapping[str, Floats]
# Enough for a refit whose standard errors are not wanted: θ is then within about 0.005 sd of its estimate.
QUICK = 1e-5


@dataclass(frozen=True)
class Solution:
    model: AgeModel
    estimate: Estimate

    @cached_property
    def nll(self) -> float:
        """The Laplace negative log-likelihood at the estimate, without the weak priors."""
        graph, prior = self.model.graph, 0.0
        terms = [term for name, term in graph.normals.items() if name.startswith(f"{PRIOR}/")]
        if terms:
            nodes = np.concatenate([[term.residual, term.log_sd] for term in terms], axis=1)
            residual, log_sd = self.estimate.evaluate([graph.at(nodes)])[0]
            prior = float((0.5 * (residual * np.exp(-log_sd)) ** 2 + log_sd + HALF_LOG_2PI).sum())
        return self.estimate.nll - prior

    @cached_property
    def derived(self) -> dict[str, Floats]:
        """The log sds, log distances and correlations as the model uses them, by the name of their parameters."""
        derived = self.model.graph.derived
        return dict(zip(derived, self.estimate.evaluate(list(derived.values())), strict=True))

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


def solve_firmly(stock: StockArrays, extension: Extension | None = None) -> Solution:
    """`solve`, and if that finds no maximum, again: with the first year's prior, or from where a stiffer model ends."""
    found: list[Solution] = []
    attempts = [(stock, False), (stock, True)]
    if unseen_at_first(stock).any() and not stock.first_year_prior:
        attempts.insert(1, (replace(stock, first_year_prior=True), False))
    for tried, stiffer in attempts:
        with suppress(NoModeError):
            found.append(solve(tried, _stiffer_start(tried, extension) if stiffer else None, extension))
            if found[-1].estimate.converged:
                return found[-1]
    if not found:
        raise FitError(
            "The state-space model found no likely history of this stock, from any start. Look for a slip in the "
            "catch at age or a survey, use a younger plus group, or set weak_priors to true."
        )
    return min(found, key=lambda solution: solution.estimate.gain)


def _stiffer_start(stock: StockArrays, extension: Extension | None) -> Start:
    """First with every sd and correlation held at its usual value, then with them under weak priors."""
    plain = replace(
        stock, fleets=tuple(map(_at_middle, stock.fleets)), weak_priors=True, first_year_prior=True
    )
    graph = AgeModel(plain, extension).graph
    held = estimate(graph, None, list(graph.derived), QUICK)
    return estimate(graph, held.values, (), QUICK).values


def _at_middle(fleet: Fleet) -> Fleet:
    lower, upper = np.nan_to_num(fleet.total_lower), fleet.total_upper
    middle = np.where(np.isfinite(upper), (lower + upper) / 2, 1.5 * lower)
    return replace(fleet, total_lower=middle, total_upper=middle)
