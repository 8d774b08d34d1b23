"""The production model inside a strategy evaluation: true stocks from its draws, their indices, and quick refits."""

from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from typing import Self

import numpy as np

from fullcatch_core.arrays import Floats, pad
from fullcatch_core.catch._bounds import CatchBounds
from fullcatch_core.catch._suspicion import Suspicion, base_catch
from fullcatch_core.contracts._closed_loop import (
    RECENT_YEARS,
    ClosedLoop,
    FishedYear,
    LoopAssessment,
    OwnPoints,
    Perceived,
    Replicates,
    SurveyPlan,
)
from fullcatch_core.contracts._result import Fit
from fullcatch_core.equations._surplus_production import (
    LEAST_NORMAL_DEPLETION,
    bmsy_over_k,
    fmsy,
    shape_for,
)
from fullcatch_core.errors import FitError
from fullcatch_core.models.production._laplace import (
    BiomassArrays,
    BiomassFit,
    LogPrior,
    Values,
    YearlyIndex,
    fit_quickly,
    weigh_quickly,
)
from fullcatch_core.models.production.prepare import ProductionProblem
from fullcatch_core.models.production.projection import SurplusStock
from fullcatch_core.models.production.target import priors_in_use
from fullcatch_core.summaries._estimates import pooled
from fullcatch_core.wording import listed

# A missing bound is put this factor beyond the run's own estimate of the catch.
_OPEN_END = 5.0


def _points(stock: SurplusStock) -> OwnPoints:
    return OwnPoints(fmsy(stock.r, stock.shape), bmsy_over_k(stock.shape) * stock.k)


@dataclass(frozen=True)
class TrueSurplus:
    """`errors` are the process errors still to come, by year, and `extra_m` is a further rate of deaths."""

    stock: SurplusStock
    errors: Floats
    extra_m: float

    @property
    def points(self) -> OwnPoints:
        return _points(self.stock)

    def known(self, error: Floats) -> SurplusStock:
        return replace(self.stock, depletion=self.stock.depletion * error)

    def next_year(self, f: Floats) -> Self:
        expected, error = self.stock.next_year(f, None).depletion * np.exp(-self.extra_m), self.errors[0]
        depletion = expected + error if self.stock.normal_error else expected * np.exp(error)
        stock = replace(self.stock, depletion=np.maximum(depletion, LEAST_NORMAL_DEPLETION))
        return replace(self, stock=stock, errors=self.errors[1:])


def survey_plans(problem: ProductionProblem) -> dict[str, SurveyPlan]:
    """By label. Of an index with breaks, only the last period goes on."""
    latest = {index.name: index for index in problem.indices}
    plans = {one.label: SurveyPlan.of(one.years - problem.catch.years[-1] - 1) for one in latest.values()}
    return {label: plan for label, plan in plans.items() if plan}


def past_arrays(problem: ProductionProblem, draws: dict[str, Floats]) -> BiomassArrays:
    """A suspect catch is given as the known one that its multipliers act on."""
    catch, settings, estimated = problem.catch, problem.settings, np.median(draws["catch"], axis=0)
    if problem.suspicion:
        catch = CatchBounds.trusted(catch.years, base_catch(catch))
    priors = {name: LogPrior.of(prior) for name, prior in priors_in_use(problem).items()}
    assert settings.priors.walk_scale
    priors["walk_scale"] = LogPrior.of(settings.priors.walk_scale)
    if settings.process_error == "normal":
        mean, sd = priors["process_sd"]
        priors["process_sd"] = LogPrior(mean - float(np.log(np.median(draws["b_over_k"]))), sd)
    indices = {}
    for index in problem.indices:
        values, se = np.full(len(catch.years) + 1, np.nan), np.zeros(len(catch.years) + 1)
        values[index.years - catch.years[0]], se[index.years - catch.years[0]] = index.values, index.se
        indices[index.label] = YearlyIndex(values, se, index.timing)
    upper = np.where(np.isfinite(catch.upper), catch.upper, np.maximum(catch.lower, estimated) * _OPEN_END)
    lower = np.where(catch.lower > 0, catch.lower, np.minimum(upper, estimated) / _OPEN_END)
    return BiomassArrays(lower, upper, problem.effort, indices, priors, shape_for(settings.bmsy_over_k))


def first_start(past: BiomassArrays, draws: dict[str, Floats]) -> Values:
    """The run's own medians."""
    start = {name: np.log(np.median(draws[name], keepdims=True)) for name in past.priors if name in draws}
    return start | {"b_over_k": np.log(np.median(draws["b_over_k"], axis=0))[:, None]}


class BiomassMonitoring:
    def __init__(
        self,
        problem: ProductionProblem,
        draws: dict[str, Floats],
        replicates: Replicates,
        assessment: LoopAssessment | None,
    ) -> None:
        treated = assessment.problem if assessment else problem
        assert isinstance(treated, ProductionProblem)
        self._past, self._plans, self._year = past_arrays(treated, draws), survey_plans(problem), -1
        self._upper = 1.0 if assessment is None or assessment.treatment == "reported" else assessment.upper
        self._first = first_start(self._past, draws)
        self._suspicion, self._weigh_every = treated.suspicion, assessment.weigh_every if assessment else 1
        self._replicates = replicates
        self._starts: dict[int, Values] = {}
        self._weighed: dict[int, Floats] = {}
        self._catch_years = past = len(problem.catch.years)
        size, count = past + replicates.years, len(replicates)
        self._reported = np.tile(pad(problem.catch.reported, size), (count, 1))
        self._values, self._se, self._factors = {}, {}, {}
        for label, index in self._past.indices.items():
            last_se = index.se[index.values > 0][-RECENT_YEARS:].mean()
            self._values[label] = np.tile(pad(index.values, size, np.nan), (count, 1))
            self._se[label] = np.where(self._values[label][0] > 0, pad(index.se, size), last_se)
            sd = np.hypot(draws[f"index_sd[{label}]"][replicates.draws], last_se)
            errors = sd * replicates.normal(f"index/{label}")
            self._factors[label] = draws[f"q[{label}]"][replicates.draws] * np.exp(errors)

    def observe(self, year: FishedYear) -> None:
        self._year += 1
        row = self._catch_years + self._year
        self._reported[:, row] = year.stock.catch(year.f) * year.reported_share
        for label, plan in self._plans.items():
            if plan.due(self._year):
                timing = self._past.indices[label].timing
                surveyed = year.stock.size(year.f) ** (1 - timing) * year.later.size(year.f) ** timing
                self._values[label][:, row] = surveyed * self._factors[label][self._year] * year.catchability

    def _known(self, label: str) -> Floats:
        """By replicate and year, to the present one."""
        values = self._values[label][:, : self._catch_years + self._year + 1].copy()
        if label in self._plans and not self._plans[label].early:
            values[:, -1] = np.nan
        return values

    def index(self) -> Floats:
        values = self._known(next(iter(self._plans)))
        return values[:, np.isfinite(values[0])]

    def assess(self, tick: Callable[[], None]) -> Perceived:
        count, caught = len(self._reported), self._catch_years + self._year
        known = {label: self._known(label) for label in self._values}
        (depletion, r, k, multiplier), failed = np.full((4, count), 0.5), np.zeros(count, bool)
        for one in range(count):
            tick()
            indices = {
                label: YearlyIndex(known[label][one], self._se[label], index.timing)
                for label, index in self._past.indices.items()
            }
            if not (found := self._fit(one, indices)):
                failed[one] = True
                continue
            self._starts[one] = values = found.values
            depletion[one], r[one], k[one] = np.exp(
                [values[name].flat[-1] for name in ("b_over_k", "r", "K")]
            )
            reported = self._reported[one, :caught][-RECENT_YEARS:].sum()
            multiplier[one] = found.catch[-RECENT_YEARS:].sum() / reported if reported > 0 else 1
        perceived = SurplusStock(depletion, r, k, np.zeros(count), self._past.shape, normal_error=False)
        return Perceived(perceived, multiplier, failed, _points(perceived))

    def _fit(self, replicate: int, indices: dict[str, YearlyIndex]) -> BiomassFit | None:
        """From the replicate's last fit, and failing that from the run's."""
        future = self._reported[replicate, self._catch_years : self._catch_years + self._year]
        stock = replace(
            self._past,
            lower=np.append(self._past.lower, future),
            upper=np.append(self._past.upper, future * (1 if self._suspicion else self._upper)),
            effort=np.append(self._past.effort, future * np.nan),
            indices=indices,
        )
        start = self._starts.get(replicate, self._first)
        if self._suspicion:
            if (log_m := self._log_multipliers(replicate, stock, start)) is None:
                return None
            stock = replace(stock, lower=stock.lower * np.exp(log_m), upper=stock.lower * np.exp(log_m))
        return fit_quickly(stock, start) or fit_quickly(stock, self._first)

    def _log_multipliers(self, replicate: int, stock: BiomassArrays, start: Values) -> Floats | None:
        """Weighed anew when that is due, and otherwise the last weighing's, with its last year carried on."""
        past, last = self._suspicion, self._weighed.get(replicate)
        assert past
        if last is not None and self._year % self._weigh_every:
            return np.pad(last, (0, len(stock.lower) - len(last)), constant_values=np.clip(last[-1], 0, None))
        widths = np.log(self._upper) * (stock.lower[self._catch_years :] > 0)
        future = Suspicion.within(0 * widths[None], widths[None])
        whole = Suspicion(*(np.hstack(pair) for pair in zip(astuple(past), astuple(future), strict=True)))
        found = weigh_quickly(
            stock, whole, start, self._replicates.generator(f"weighing/{self._year}", replicate)
        )
        if found is not None:
            self._weighed[replicate] = found
        return found


def closed_loop(problem: ProductionProblem, fit: Fit) -> ClosedLoop:
    draws, settings = {name: pooled(values) for name, values in fit.draws.items()}, problem.settings
    plans = survey_plans(problem)
    if not plans:
        raise FitError(
            f"No index has values near {problem.catch.years[-1]}, so none can be carried on into the future. "
            "Evaluate a run with a current index."
        )

    def true_stocks(replicates: Replicates, extra_m: float, process_error: bool) -> TrueSurplus:
        depletion, r, k, sd = (draws[name][replicates.draws] for name in ("b_over_k", "r", "K", "process_sd"))
        shape, normal = shape_for(settings.bmsy_over_k), settings.process_error == "normal"
        errors = sd * replicates.normal("process") * process_error
        return TrueSurplus(SurplusStock(depletion[:, -1], r, k, sd, shape, normal), errors, extra_m)

    def monitoring(replicates: Replicates, assessment: LoopAssessment | None) -> BiomassMonitoring:
        return BiomassMonitoring(problem, draws, replicates, assessment)

    data_note = (
        "These indices go on, with the errors that the run found: "
        f"{listed(plan.described(label) for label, plan in plans.items())}."
    )
    assessment_note = (
        "The assessment is the run's model by the Laplace approximation, not by sampling, with lognormal versions of "
        "its priors and no outliers. It estimates Fmsy and Bmsy again each year, and has no effort for years to come."
    )
    return ClosedLoop(monitoring, data_note, assessment_note, true_stocks)
