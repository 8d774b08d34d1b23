"""Where the forecast of a stock with ages starts: its survivors, and the means of its last years."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from fullcatch_core._fitting import numerics_of
from fullcatch_core.advice._blim import UNKNOWN_SIGMA
from fullcatch_core.advice._recruiting import recruiting
from fullcatch_core.ages._biology import Biology
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._projection import AgeStock, Start
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data._ranges import within
from fullcatch_core.equations._per_recruit import PerRecruitPoints, Schedules
from fullcatch_core.equations._survival import alive_at
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.summaries._estimates import pooled

# The draws that stand for an assessment that has only one. An odd number has the assessment itself as its median.
_SPREAD_DRAWS = 2001


def recent_means(biology: Biology, plus_group: bool, years: int, selectivity: Floats) -> Schedules:
    def mean(table: Floats | float) -> Floats:
        return np.asarray(np.broadcast_to(table, biology.maturity.shape)[:-1][-years:].mean(axis=0))

    weight = mean(biology.catch_weight)
    return Schedules(
        selectivity,
        mean(biology.mortality),
        weight,
        mean(biology.stock_weight) * mean(biology.maturity),
        plus_group,
        mean(biology.f_before_spawning),
        mean(biology.m_before_spawning),
        mean(biology.landed_fraction),
        np.divide(mean(biology.landings_weight), weight, out=np.ones_like(weight), where=weight > 0),
    )


def last_fished(history: AgeHistory, years: int) -> list[int]:
    """The rows of the last `years` years with a fishery. A closure says nothing of selectivity."""
    rows = np.flatnonzero(np.median(history.fbar, axis=0) > 0)[-years:]
    if not rows.size:
        raise FitError(
            "The ages of Fbar are never fished, so nothing can be projected. Choose other fbar_ages."
        )
    return list(rows)


def sigma_for(history: AgeHistory, options: ForecastOptions) -> float | None:
    """The sd of log stock size that is assumed for an assessment that states no doubt of its own."""
    if len(history.numbers) > 1:
        return None
    return UNKNOWN_SIGMA if options.sigma_b is None else options.sigma_b


def _ending(history: AgeHistory, options: ForecastOptions) -> AgeStock:
    """By the history's own draws. Its numbers are the next year's if the fit has them, and else the survivors."""
    recent = options.average_years
    fished = last_fished(history, options.selectivity_average_years or recent)
    selectivity = history.f[:, fished].sum(axis=1) / history.fbar[:, fished].sum(axis=1, keepdims=True)
    means = recent_means(history.biology, history.plus_group, recent, selectivity)
    schedules = replace(
        means,
        mortality=history.m[:, -recent:].mean(axis=1),
        catch_weight=np.multiply.outer(history.catch_scale, means.catch_weight),
    )
    numbers = history.next_numbers
    if numbers is None:
        numbers = alive_at(history.numbers[:, -1], history.f[:, -1] + history.m[:, -1])
    recruits = history.recruits[:, within(history.years, options.recruitment_years)]
    return AgeStock(numbers, schedules, recruits, mature_weight=history.next_mature_weight)


def _started(stock: AgeStock, history: AgeHistory, rng: np.random.Generator | None) -> AgeStock:
    return stock.with_survivors(stock.numbers, rng) if history.next_numbers is None else stock


def age_stock(history: AgeHistory, options: ForecastOptions, rng: np.random.Generator | None) -> AgeStock:
    """By draw, at the start of the year after the data."""
    stock = _ending(history, options)
    if (sigma := sigma_for(history, options)) is not None:
        errors = np.exp(sigma * ndtri((np.arange(_SPREAD_DRAWS) + 0.5) / _SPREAD_DRAWS))
        recruits = stock.recruits.repeat(_SPREAD_DRAWS, axis=0)
        stock = replace(stock, numbers=errors[:, None] * stock.numbers, recruits=recruits)
    return _started(stock, history, rng)


def central_stock(history: AgeHistory, options: ForecastOptions) -> AgeStock:
    """As `age_stock`, but from the central estimates, with recruitment at its geometric mean."""
    stock = _ending(history.central, options)
    past = stock.recruits[stock.recruits > 0]
    recruits = np.full((1, 1), np.exp(np.log(past).mean()) if past.size else 0.0)
    return _started(replace(stock, recruits=recruits), history, None)


def projection_start(
    problem: Problem,
    fit: Fit,
    options: ForecastOptions,
    rng: np.random.Generator | None,
    history: AgeHistory | None = None,
) -> Start:
    """`history` saves making it again."""
    numerics = numerics_of(problem)
    if numerics.project and not options.stock_recruit:
        return numerics.project(problem, fit, options, rng)
    assert numerics.history
    history = history or numerics.history(problem, fit)
    stock = age_stock(history, options, rng)
    if options.stock_recruit:
        try:
            stock = recruiting(stock, history, options.stock_recruit, problem.settings.seed, rng)
        except InputError as error:
            raise FitError(f"No stock-recruit curve can be fitted: {error.cause}") from None
    fished = last_fished(history, options.selectivity_average_years or options.average_years)
    return Start(
        stock,
        fit.result.quantities["ssb"],
        history.fbar[history.spread_over(len(stock.numbers))],
        PerRecruitPoints(stock.schedules),
        pooled(fit.draws["ssb"]).min(axis=1),
        "the lowest SSB of the fit",
        schedules=stock.schedules,
        selectivity_years=tuple(history.years[fished].tolist()),
    )
