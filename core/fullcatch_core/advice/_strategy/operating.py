"""The operating model: the true stocks that a run implies, and all else that its batches share."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from fullcatch_core._fitting import model_of, numerics_of
from fullcatch_core.advice._fitted_history import absolute_history
from fullcatch_core.advice._points_analysis import NAME as POINTS
from fullcatch_core.advice._points_options import CURVE_LABELS, PointsOptions
from fullcatch_core.advice._recruitment_history import filled_options
from fullcatch_core.advice._strategy.age_stocks import AgeOperatingModel
from fullcatch_core.advice._strategy.design import Design, design_of
from fullcatch_core.advice._strategy.options import StrategyOptions
from fullcatch_core.advice._strategy.points import Targets, age_targets, biomass_targets
from fullcatch_core.analysis._refits import fitted_years
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.contracts._closed_loop import RECENT_YEARS, ClosedLoop, Replicates, TrueStocks
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.summaries._estimates import pooled
from fullcatch_core.summaries._landed_catch import missing_landed_share, reported_landed_share
from fullcatch_core.summaries._unexplained_deaths import survival_cautions
from fullcatch_core.wording import listed, number, span, year_list

# Misreporting "as estimated" is that of so many of the last doubted years.
_DOUBTED_YEARS = 5


@dataclass(frozen=True)
class Operating:
    """`draws` has each replicate's draw of the fit. `multiplier` and `recent_f` run over the draws themselves.

    `landed_share` is that of the reported catch of a stock without ages, and `missing_landed_share` that of the catch
    that the run found missing, where it differs from the rest.
    """

    design: Design
    loop: ClosedLoop
    true_stocks: Callable[[Replicates, float, bool], TrueStocks]
    seed: int
    draws: Ints
    targets: Targets
    first_quota: float
    multiplier: Floats
    recent_multiplier: Floats
    recent_f: Floats
    assumptions: list[str]
    landed_share: float = 1.0
    missing_landed_share: float | None = None

    def replicates(self, first: int, count: int) -> Replicates:
        """The year after the data comes before those of advice."""
        numbers = np.arange(first, first + count)
        return Replicates(self.seed, numbers, self.draws[numbers], self.design.options.years + 1)


@dataclass(frozen=True)
class _Keyed:
    digest: bytes
    context: Context[Problem, StrategyOptions] = field(compare=False)


def operating_model(context: Context[Problem, StrategyOptions]) -> Operating:
    """It takes a second or two and depends on its context alone, so a process keeps the last few for further batches."""
    result, digest = context.fit.result, hashlib.sha256()
    points = result.model_dump_json(include={"settings": True, "analyses": {POINTS}})
    for text in (points, context.options.model_dump_json(), context.data.model_dump_json()):
        digest.update(text.encode())
    for values in context.fit.draws.values():
        digest.update(values.tobytes())
    return _built(_Keyed(digest.digest(), context))


@lru_cache(maxsize=3)
def _built(keyed: _Keyed) -> Operating:
    try:
        return _build(keyed.context)
    except InputError as error:
        raise FitError(str(error)) from None


def recruitment_options(problem: Problem, options: StrategyOptions, answered: object = None) -> PointsOptions:
    """Those of the run's reference points, so that the same stock is simulated, but for what `options` change."""
    own = PointsOptions.model_validate(answered or problem.settings.analysis_options.get(POINTS, {}))
    own = own.model_copy(update=options.model_dump(include={"curves", "ssb_years"}, exclude_none=True))
    return filled_options(own, fitted_years(problem.settings), problem.settings.model_dump()["ages"][0])


def _build(context: Context[Problem, StrategyOptions]) -> Operating:
    problem, fit, seed = context.problem, context.fit, context.problem.settings.seed
    design = design_of(context.data, problem, context.options)
    context, closed_loop = replace(context, options=design.options), numerics_of(problem).closed_loop
    assert closed_loop
    loop, options, catch = closed_loop(problem, fit), design.options, pooled(fit.draws["catch"])
    draws = np.resize(np.random.default_rng([seed, 3]).permutation(len(catch)), options.replicates)
    notes = ["Each true stock is one draw of the fit, with its own past catch."]
    if loop.true_stocks:
        targets, true_stocks = biomass_targets(context), loop.true_stocks
        past_f = catch / pooled(fit.draws[model_of(problem).family.projected])[:, : catch.shape[1]]
    else:
        history = absolute_history(problem, fit)
        assert history
        targets, past_f = age_targets(context, history), history.fbar
        recruiting = recruitment_options(problem, options, fit.result.analyses.get(POINTS, {}).get("options"))
        ages = AgeOperatingModel(history, recruiting, draws, targets.limit[draws], seed, loop.survival_errors)
        true_stocks, notes = ages.true_stocks, notes + _age_notes(ages)
        own = survival_cautions(history)  # the reference points may have said the same
        others = [one for one in targets.cautions if not one.endswith(tuple(own))]
        targets = replace(targets, cautions=own + others)
    first_quota, quota_note = _first_quota(fit, options)
    multiplier, recent_multiplier, estimate_note = _multipliers(fit, catch)
    notes += [
        "Process error goes on as the run found it."
        if options.process_error
        else "There is no process error."
    ]
    notes += [*targets.notes, quota_note, f"The fleet cannot fish at an F above {options.highest_f:g}."]
    if any(one.misreporting in ("estimated", "fading") and one.value is None for one in options.scenarios):
        notes.append(estimate_note)
    return Operating(
        design,
        loop,
        true_stocks,
        seed,
        draws,
        targets,
        first_quota,
        multiplier,
        recent_multiplier,
        past_f[:, -RECENT_YEARS:].mean(axis=1),
        [*notes, loop.data_note, *[loop.assessment_note] * bool(design.fits)],
        reported_landed_share(fit.result, RECENT_YEARS),
        missing_landed_share(fit.result, getattr(problem.settings, "bounds", ()), _last_doubted(fit)),
    )


def _age_notes(ages: AgeOperatingModel) -> list[str]:
    options = ages.options
    assert options.ssb_years and options.biology_years and options.selectivity_years  # noqa: PT018
    shares = [
        f"{CURVE_LABELS[curve]} in {np.mean(ages.kept == place):.0%}"
        for place, curve in enumerate(options.curves)
    ]
    return [
        f"Each has its own stock-recruit curve, fitted to the spawning of {span(*options.ssb_years)}: {listed(shares)}.",
        f"Weights, maturity and M are drawn from {span(*options.biology_years)}, and selectivity and discards from "
        f"{span(*options.selectivity_years)}.",
    ]


def _first_quota(fit: Fit, options: StrategyOptions) -> tuple[float, str]:
    record = fit.result.catch_record
    quota, why = options.first_quota, "as you set it"
    if quota is None:
        known = [year for year in record if year.reported is not None]
        if not known:
            raise FitError("The run has no reported catch to start from. Give first_quota.")
        quota, why = known[-1].reported or 0.0, f"the reported catch of {known[-1].year}"
    return (
        quota,
        f"The quota of {record[-1].year + 1} is {number(quota)}, {why}. Advice applies from the year after.",
    )


def _last_doubted(fit: Fit) -> Ints:
    return np.flatnonzero([bool(year.reported and year.censored) for year in fit.result.catch_record])[
        -_DOUBTED_YEARS:
    ]


def _multipliers(fit: Fit, catch: Floats) -> tuple[Floats, Floats, str]:
    """By draw, the catch over what was reported: in the last doubted years, and in the last years."""
    record = fit.result.catch_record
    reported = np.array([year.reported or 0.0 for year in record])

    def ratio(rows: Ints) -> Floats:
        return catch[:, rows].sum(axis=1) / reported[rows].sum() if len(rows) else np.ones(len(catch))

    doubted = _last_doubted(fit)
    estimated, note = (
        ratio(doubted),
        "The run doubts no year's reported catch, so misreporting as estimated is none.",
    )
    if len(doubted):
        low, middle, high = map(number, np.quantile(estimated, [0.05, 0.5, 0.95]).tolist())
        note = (
            f"Misreporting as estimated is each stock's own catch over what was reported in "
            f"{year_list(record[row].year for row in doubted)}: {middle} times, and {low} to {high} in 90% of them."
        )
    return estimated, ratio(np.flatnonzero(reported > 0)[-RECENT_YEARS:]), note
