"""Suspect years on plain arrays: hidden catch and its rivals, weighed in one posterior.

>>> weighed = weigh_years(SuspectModel(stock, suspicion), np.random.default_rng(1))
"""

from collections.abc import Sequence

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.catch._rivals import RivalKind, fishing_jumps, mortality_change, survey_drifts
from fullcatch_core.catch._suspicion import Suspicion
from fullcatch_core.inference._laplace.estimate import Estimate
from fullcatch_core.inference._laplace.expression import Expression
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.inference._laplace.marginal import Marginal
from fullcatch_core.inference._spike_slab.likelihood import Likelihood, Source
from fullcatch_core.inference._spike_slab.prior import SpikeSlab
from fullcatch_core.inference._spike_slab.weighing import (
    Effort,
    Weighed,
    first_explanation,
    leading_explanations,
    weigh,
)
from fullcatch_core.models.state_space._arrays import StockArrays
from fullcatch_core.models.state_space._model import AgeModel, Departures, Extension
from fullcatch_core.models.state_space._solve import Solution, Start, solve
from fullcatch_core.progress import SILENT, Progress

THOROUGH = Effort(draws=800, sweeps=15, heats=6, least_heat=0.05, trials=(40, 80), repeats=1, extensions=2)
# For simulations, which average over many stocks. A chance then has a Monte Carlo error of up to about 0.08.
BRIEF = Effort(draws=60, sweeps=10, heats=6, least_heat=0.08, trials=(12,), repeats=1)
QUICK = Effort(draws=16, sweeps=10, heats=4, least_heat=0.15, trials=(), repeats=0)


def departing(stock: StockArrays, rows: Expression) -> Departures:
    """`rows` of years: each log multiplier, the jumps in log F, extra M, and each survey's change in log q."""
    groups = len(stock.multipliers)
    return Departures(
        log_multipliers=[rows[group] for group in range(groups)],
        log_f_jump=rows[groups],
        extra_mortality=rows[groups + 1][:, None],
        log_catchability={
            survey.name: rows[row][:, None] for row, survey in enumerate(stock.surveys, groups + 2)
        },
    )


def with_departures(stock: StockArrays, rows: Floats | float) -> Extension:
    """Takes these departures as known."""
    shape = (len(stock.multipliers) + 2 + len(stock.surveys), stock.years)
    return lambda graph: departing(stock, graph.constant(np.broadcast_to(rows, shape)))


class SuspectModel:
    """The age model with departures in every year: of each multiplier, of F's step, of M and of each catchability.

    `model` has them as parameters, and gives any quantity from a draw in the likelihood's wide layout.
    """

    model: AgeModel

    def __init__(self, stock: StockArrays, suspicion: Suspicion) -> None:
        self.stock, self.suspicion = stock, suspicion
        seen = {survey.name: np.asarray((survey.index > 0).any(1)) for survey in stock.surveys}
        self.rivals = [
            *fishing_jumps(stock.years),
            *mortality_change(stock.natural_mortality),
            *survey_drifts(seen),
        ]
        self.prior = SpikeSlab(suspicion.runs(), [rival.candidates for rival in self.rivals])

        # The departures are rows of years, laid end to end. Only those that some effect reaches are made.
        starts, groups, surveys = self.prior.starts, len(stock.multipliers), list(seen)
        basis = np.zeros((groups + 2 + len(surveys), stock.years, starts[-1]))
        basis[(*np.nonzero(suspicion.cells), np.arange(starts[0]))] = 1
        for rival, first, end in zip(self.rivals, starts, starts[1:], strict=False):
            row = 2 + surveys.index(rival.survey) if rival.survey else int(rival.kind == "mortality_change")
            basis[groups + row, :, first:end] = rival.shapes.T * (
                seen[rival.survey][:, None] if rival.survey else 1
            )
        self.basis, self._reached = basis, np.asarray(basis.any(2))
        self.likelihood = Likelihood(self._build, basis[self._reached])

    def _build(self, source: Source) -> Graph:
        places = np.maximum(self._reached.cumsum() - 1, 0).reshape(self._reached.shape)
        self.model = AgeModel(
            self.stock, lambda graph: departing(self.stock, source(graph)[places] * self._reached)
        )
        return self.model.graph

    def present(self, effects: Floats, kind: RivalKind) -> Mask:
        """By draw, whether any rival of this kind happened."""
        own = np.repeat([rival.kind == kind for rival in self.rivals], np.diff(self.prior.starts))
        return np.asarray(effects[:, self.prior.starts[0] :][:, own].any(1))

    def central(self, weighed: Weighed, quick: bool = False) -> Solution:
        """The fit at the posterior mean of the departures."""
        start = self.likelihood.layout.named(weighed.mean(weighed.fits))
        known = with_departures(self.stock, self.basis @ weighed.mean(weighed.effects))
        return solve(self.stock, start, known, quick=quick)

    def evaluate(self, expressions: Sequence[Expression], x: Floats) -> list[Floats]:
        """Expressions of `model`, at each row of x."""
        return Estimate(Marginal(self.likelihood.wide, x[0], 0.1), self.likelihood.free, 0.0, 0).evaluate(
            expressions, x
        )

    def single_causes(self) -> list[SpikeSlab]:
        """Priors that each allow one kind of explanation, and one that allows every rival but no hidden catch."""
        kinds = np.array([rival.kind for rival in self.rivals])
        allowed = [kinds == "fishing_jump", kinds == "survey_drift", kinds != ""]
        return [self.prior.only(True, kinds == ""), *(self.prior.only(False, sets) for sets in allowed)]


def weigh_years(
    suspect: SuspectModel,
    rng: np.random.Generator,
    effort: Effort = THOROUGH,
    start: Start | None = None,
    progress: Progress = SILENT,
) -> Weighed:
    """`start` is the `estimate.values` of an ordinary fit of the stock."""
    likelihood = suspect.likelihood
    honest = first_explanation(likelihood, suspect.prior, start or {})
    leading = leading_explanations(likelihood, honest, suspect.single_causes(), rng)
    return weigh(likelihood, suspect.prior, leading, effort, rng, progress)
