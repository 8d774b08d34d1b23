"""A closed loop's yearly fit, which starts from the last one's estimates."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.catch._suspicion import period_chances
from fullcatch_core.contracts._closed_loop import RECENT_YEARS, RECRUITMENT_YEARS, LoopAssessment
from fullcatch_core.equations._survival import alive_at, one_year_older
from fullcatch_core.inference._laplace.joint import NoModeError
from fullcatch_core.inference._spike_slab.weighing import Effort
from fullcatch_core.models.state_space._arrays import Multiplier, StockArrays, suspicion_of
from fullcatch_core.models.state_space._observations import catch_term
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._solve import Solution, Start, solve, solve_firmly
from fullcatch_core.models.state_space._suspect_years import (
    BRIEF,
    QUICK,
    SuspectModel,
    weigh_years,
    with_departures,
)


class Assessed(NamedTuple):
    """N at the start of the assessment's year; and the recent F at age for an Fbar of 1, M, recruits and multiplier."""

    numbers: Floats
    selectivity: Floats
    mortality: Floats
    recruits: float
    multiplier: float


class Carried(NamedTuple):
    """A fit's estimates and, for suspect years, its departures by row and year, with its number of years of catch."""

    values: Start
    departures: Floats | None
    caught: int


def doubting(stock: StockArrays, years: slice, upper: float) -> StockArrays:
    """The catch of these years lies between what is reported and `upper` times that."""
    widths = np.zeros(stock.years)
    widths[years] = np.log(upper)
    if stock.fleets[0].composition:
        fleets = tuple(replace(one, total_upper=one.total_upper * np.exp(widths)) for one in stock.fleets)
        return replace(stock, fleets=fleets)
    widths *= np.any([fleet.is_open for fleet in stock.fleets], axis=0)
    *others, last = stock.multipliers
    return replace(stock, multipliers=(*others, replace(last, log_upper=last.log_upper + widths)))


def _with_whole_multiplier(stock: StockArrays) -> StockArrays:
    """Years to come are doubted as a whole, even where the past's bounds are by fleet or by age."""
    if stock.multipliers[-1].shares is None:
        return stock
    zeros, names = np.zeros(stock.years), tuple(fleet.name for fleet in stock.fleets)
    whole = Multiplier("whole", names, zeros, zeros, np.full(stock.years, -1))
    return replace(stock, multipliers=(*stock.multipliers, whole))


def refit(stock: StockArrays, start: Start | None, departures: Floats | None = None) -> Solution | None:
    """From `start`, and failing that from nothing."""
    extension = None if departures is None else with_departures(stock, departures)
    for tried in (start, None):
        with suppress(NoModeError, np.linalg.LinAlgError), np.errstate(all="ignore"):
            solution = solve(stock, tried, extension, quick=True)
            if solution.estimate.converged:
                return solution
    return None


def _carried_on(stock: StockArrays, last: Carried, caught: int) -> Floats:
    """The last weighing's departures: multipliers, M and catchabilities stay as they ended, and F makes no new jump."""
    assert last.departures is not None
    groups, known = len(stock.multipliers), last.departures.shape[1]
    rows = np.zeros((len(last.departures), stock.years))
    rows[:, :known] = last.departures
    doubted = stock.multipliers[-1].log_upper[last.caught : caught]
    rows[groups - 1, last.caught : caught] = np.clip(rows[groups - 1, last.caught - 1], 0, doubted)
    rows[groups + 1, known:] = rows[groups + 1, known - 1]
    for row, survey in enumerate(stock.surveys, groups + 2):
        latest = np.flatnonzero(rows[row, :known] * (survey.index[:known] > 0).any(axis=1))[-1:]
        rows[row, int(latest.max(initial=known)) :] = rows[row, latest].sum()
    return rows


@dataclass(frozen=True)
class Assessor:
    """`stock` is the real data, and `first` the fit to it from which every replicate starts."""

    asked: LoopAssessment
    problem: StateSpaceProblem
    stock: StockArrays
    first: Carried

    @classmethod
    def of(cls, asked: LoopAssessment) -> Self:
        problem = asked.problem
        assert isinstance(problem, StateSpaceProblem)
        stock, suspects = _with_whole_multiplier(problem.arrays), asked.treatment == "suspect"
        solution = solve_firmly(stock, with_departures(stock, 0.0) if suspects else None)
        stock, values = solution.model.stock, solution.estimate.values
        found = cls(asked, problem, stock, Carried(values, None, len(problem.frame.years)))
        if not suspects:
            return found
        departures = found._weighed(stock, values, np.random.default_rng(problem.settings.seed), BRIEF)
        return replace(found, first=found.first._replace(departures=departures))

    def fitted_to(self, known: StockArrays, year: int) -> StockArrays:
        if self.asked.treatment == "reported":
            return known
        return doubting(known, slice(self.first.caught, self.first.caught + year), self.asked.upper)

    def assess(
        self, known: StockArrays, year: int, last: Carried, rng: np.random.Generator
    ) -> tuple[Assessed | None, Carried]:
        """None if the fit fails, and then the next starts from `last` too."""
        stock, caught, departures = self.fitted_to(known, year), self.first.caught + year, None
        if last.departures is not None and (year == 0 or year % self.asked.weigh_every):
            departures = _carried_on(stock, last, caught)
        elif last.departures is not None:
            try:
                with np.errstate(all="ignore"):
                    departures = self._weighed(stock, last.values, rng, QUICK)
            except (NoModeError, np.linalg.LinAlgError):
                return None, last
        if solution := refit(stock, last.values, departures):
            found = self._summary(solution, caught)
            if all(np.isfinite(part).all() for part in found):
                return found, Carried(solution.estimate.values, departures, caught)
        return None, last

    def _weighed(self, stock: StockArrays, start: Start, rng: np.random.Generator, effort: Effort) -> Floats:
        """The posterior mean of the departures."""
        years = self.problem.years[0] + np.arange(stock.years)
        chances = period_chances(self.problem.settings.bounds, years, len(stock.multipliers))
        chances[:, self.first.caught :] = np.nan
        suspect = SuspectModel(stock, suspicion_of(stock, chances))
        weighed = weigh_years(suspect, rng, effort, start)
        return np.asarray(suspect.basis @ weighed.mean(weighed.effects))

    def _summary(self, solution: Solution, caught: int) -> Assessed:
        model, recent = solution.model, slice(caught - RECENT_YEARS, caught)
        stock, numbers = model.stock, np.exp(solution.estimate.values["log_n"])
        logs = []
        if self.asked.treatment != "reported":
            for fleet in stock.fleets:
                logs += [model.log_catch[fleet.name][recent], model.predicted[catch_term(fleet)][recent]]
        f, m, *of_catch = solution.estimate.evaluate([model.f, model.m, *logs])
        recruits = float(np.exp(np.log(numbers[:caught, 0][-RECRUITMENT_YEARS:]).mean()))
        fbar = f[:caught, stock.fbar_ages].mean(axis=1)
        fished, now = np.flatnonzero(fbar > 0)[-RECENT_YEARS:], numbers[-1]
        if stock.years == caught:
            now = one_year_older(alive_at(now, f[-1] + m[-1]), recruits, stock.plus_group)
        multiplier = self._multiplier(stock, recent, of_catch) if of_catch else 1.0
        return Assessed(
            now, f[fished].sum(axis=0) / fbar[fished].sum(), m[recent].mean(axis=0), recruits, multiplier
        )

    def _multiplier(self, stock: StockArrays, recent: slice, logs: list[Floats]) -> float:
        """`logs` hold, for each fleet, the fitted catch at age and the fitted report of it."""
        removed = reported = 0.0
        for fleet, log_catch, log_reported in zip(stock.fleets, logs[::2], logs[1::2], strict=True):
            weight = (np.nan_to_num(fleet.weight) * fleet.is_open[:, None] * (fleet.f_groups >= 0))[recent]
            removed += (np.exp(log_catch) * weight).sum()
            if fleet.composition:
                landed = np.concatenate(
                    [self.problem.catches.bounds.reported, fleet.total_lower[self.first.caught :]]
                )
                reported += np.nansum(landed[recent])
            else:
                reported += (np.exp(log_reported) * weight).sum()
        return removed / reported if reported > 0 else 1.0
