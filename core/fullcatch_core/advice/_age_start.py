"""Where the forecast of a stock with ages starts: its survivors, and the means of its last years."""

from dataclasses import replace

import numpy as np

from fullcatch_core._fitting import numerics_of
from fullcatch_core.ages._biology import Biology
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._projection import AgeStock, Start, age_start
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data._ranges import within
from fullcatch_core.equations._per_recruit import Schedules
from fullcatch_core.equations._survival import alive_at
from fullcatch_core.errors import FitError
from fullcatch_core.summaries._estimates import pooled


def recent_means(biology: Biology, plus_group: bool, years: int, selectivity: Floats) -> Schedules:
    def mean(table: Floats) -> Floats:
        return np.asarray(table[:-1][-years:].mean(axis=0))

    return Schedules(
        selectivity,
        mean(biology.mortality),
        mean(biology.catch_weight),
        mean(biology.stock_weight) * mean(biology.maturity),
        plus_group,
        mean(biology.f_before_spawning),
        mean(biology.m_before_spawning),
    )


def last_fished(history: AgeHistory, years: int) -> list[int]:
    """The rows of the last `years` years with a fishery. A closure says nothing of selectivity."""
    rows = np.flatnonzero(np.median(history.fbar, axis=0) > 0)[-years:]
    if not rows.size:
        raise FitError(
            "The ages of Fbar are never fished, so nothing can be projected. Choose other fbar_ages."
        )
    return list(rows)


def projection_start(
    problem: Problem, fit: Fit, options: ForecastOptions, rng: np.random.Generator | None
) -> Start:
    numerics = numerics_of(problem)
    if numerics.project:
        return numerics.project(problem, fit, options, rng)
    assert numerics.history
    history, recent = numerics.history(problem, fit), options.average_years
    fished, fbar = last_fished(history, recent), history.fbar
    selectivity = history.f[:, fished].sum(axis=1) / fbar[:, fished].sum(axis=1, keepdims=True)
    means = recent_means(history.biology, history.plus_group, recent, selectivity)
    schedules = replace(
        means,
        mortality=history.m[:, -recent:].mean(axis=1),
        catch_weight=np.multiply.outer(history.catch_scale, means.catch_weight),
    )
    survivors = alive_at(history.numbers[:, -1], history.f[:, -1] + history.m[:, -1])
    recruits = history.numbers[:, within(history.years, options.recruitment_years), 0]
    ssb = pooled(fit.draws["ssb"])
    start = age_start(schedules, survivors, recruits, fbar, ssb, fit.result.quantities["ssb"], rng)
    if history.next_numbers is not None:
        start = replace(start, stock=AgeStock(history.next_numbers, schedules, recruits))
    return replace(start, selectivity_years=tuple(history.years[fished].tolist()))
