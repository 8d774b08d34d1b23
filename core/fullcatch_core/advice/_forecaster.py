"""Projects a fitted stock under one catch option."""

from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core._fitting import model_of
from fullcatch_core.advice._age_start import central_stock, projection_start
from fullcatch_core.advice._fitted_history import absolute_history
from fullcatch_core.advice._outlook import advised, f_taking, f_where
from fullcatch_core.advice._rules import IcesRule
from fullcatch_core.analysis._refits import fitted_years
from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.contracts._forecast_options import CatchOption, ForecastOptions
from fullcatch_core.contracts._points import Points
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._projection import AgeStock, Projected
from fullcatch_core.contracts._result import Fit
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.summaries._estimates import pooled
from fullcatch_core.summaries._landed_catch import landings_multiplier, reported_landed_share
from fullcatch_core.wording import span

# The ICES rule: F falls in proportion below the trigger and is zero below the limit, both as shares of Bmsy.
ICES_TRIGGER, ICES_LIMIT, ICES_PERCENTILE = 0.5, 0.3, 35
_RECRUITMENT_YEARS = 10
# Quotas are divided by the landed share, so it is never quite zero.
_LEAST_SHARE = 1e-9


@dataclass(frozen=True)
class ProjectedYear:
    """By draw. `short` marks the draws in which the stock could not give what the option asks.

    `landed_share` is the share of the reported catch that is not discarded.
    """

    year: int
    size: Floats
    f: Floats
    removals: Floats
    short: Mask
    landed_share: float = 1.0


def filled_options(problem: Problem, options: ForecastOptions) -> ForecastOptions:
    """Refuses what the run cannot support. Years are counted back from the run's own last year."""
    first, last = fitted_years(problem.settings)
    for name in ("average_years", "selectivity_average_years", "status_quo_years"):
        if (getattr(options, name) or 0) > last - first + 1:
            raise InputError(
                f"Options, {name}", f"the run has only {last - first + 1} years.", "Average fewer."
            )
    recruitment = options.recruitment_years or (max(first, last - _RECRUITMENT_YEARS + 1), last)
    if recruitment[0] < first or recruitment[1] > last:
        raise InputError(
            "Options, recruitment_years",
            f"the run covers only {span(first, last)}.",
            "Choose years within those.",
        )
    for name in ("interim_removals", "interim_f"):
        if getattr(options, name) is not None and not options.interim_year:
            raise InputError(f"Options, {name}", "there is no interim year.", "Remove this, or turn that on.")
    filled = options.model_copy(update={"recruitment_years": recruitment})
    if check := model_of(problem).check_projection:
        check(problem, filled)
    return filled


class Forecaster:
    """A stock with ages and absolute numbers also has a `central` one, which sets its advice and its landed share."""

    def __init__(self, problem: Problem, fit: Fit, options: ForecastOptions) -> None:
        self.options = filled_options(problem, options)
        self.last_year, self._seed = fitted_years(problem.settings)[1], problem.settings.seed
        self.draws = {key: pooled(values) for key, values in fit.draws.items()}
        self.family = model_of(problem).family
        self.history = absolute_history(problem, fit)
        self.central = central_stock(self.history, self.options) if self.history else None
        self.start = projection_start(problem, fit, self.options, self.rng(0), self.history)
        self.status_quo = self.start.past_f[:, -options.status_quo_years :].mean(axis=1)
        self.limit = (
            self.start.limit if options.limit is None else np.full_like(self.status_quo, options.limit)
        )
        self.multiplier = self._multiplier(fit, self.draws.get("catch"))
        estimated = np.array([[point.estimate for point in fit.result.series.get("catch", [])]])
        central = self._multiplier(fit, estimated)
        self.central_multiplier = 1.0 if central is None else float(central[0])
        landings = None if options.multiplier else landings_multiplier(fit.result, options.average_years)
        self.landings_multiplier = landings or self.central_multiplier
        self.landed_share = max(reported_landed_share(fit.result, options.average_years), _LEAST_SHARE)

    def rng(self, stream: int) -> np.random.Generator | None:
        """Every option meets the same future, so that they differ only by their catches."""
        return np.random.default_rng([self._seed, stream]) if self.options.noise else None

    def _multiplier(self, fit: Fit, catch: Floats | None) -> Floats | None:
        """Removals per unit landed, by draw. None where there are no landings to compare with."""
        record = fit.result.catch_record[-self.options.average_years :]
        if catch is None or not record or fit.result.quantities["catch"].relative:
            return None
        if self.options.multiplier is not None:
            return np.full(len(self.status_quo), self.options.multiplier)
        if all(year.reported is not None and year.lower == year.upper == year.reported for year in record):
            return np.ones(len(self.status_quo))
        known = [i - len(record) for i, year in enumerate(record) if year.reported]
        if not known:
            return None
        return np.asarray(catch[:, known].sum(axis=1) / sum(record[i].reported or 0 for i in known))

    @property
    def central_status_quo(self) -> float:
        assert self.history
        return float(self.history.central.fbar[0, -self.options.status_quo_years :].mean())

    @property
    def interim(self) -> CatchOption:
        if self.options.interim_removals is not None:
            return CatchOption(basis="removals", value=self.options.interim_removals)
        if self.options.interim_f is not None:
            return CatchOption(basis="f", value=self.options.interim_f)
        return CatchOption(basis="status-quo")

    def project(self, option: CatchOption, points: Points | None = None) -> list[ProjectedYear]:
        """The interim year if there is one, the years of advice, and one more for the stock that is left."""
        options, stock, central, rng, years = self.options, self.start.stock, self.central, self.rng(1), []
        for year, asked in enumerate(
            [self.interim] * options.interim_year + [option] * (options.years + 1), self.last_year + 1
        ):
            # The first year of advice is that of the catch scenarios. After it, the draws show where the stock is.
            if central and isinstance(stock, AgeStock) and year > self.last_year + 1 + options.interim_year:
                central = replace(central, numbers=np.median(stock.numbers, axis=0, keepdims=True))
            chosen, share = asked, self.landed_share
            if central:
                chosen = _by_points(asked, central, points or Points())
                own_f = self.central_f(central, chosen)
                share = _landed_share(central, own_f) * self.central_multiplier / self.landings_multiplier
                central = central.next_year(own_f, None)
            f, short = self.fishing(stock, chosen, share)
            years.append(ProjectedYear(year, stock.size(f), f, stock.catch(f), short, share))
            stock = stock.next_year(f, rng)
        return years

    def central_f(self, central: AgeStock, option: CatchOption) -> Floats:
        if option.basis == "removals":
            return f_for(central, np.array([option.value]))
        if option.basis == "landings":
            landings = option.value * self.landings_multiplier
            return f_where(lambda f: central.landings(f) < landings, central.largest_f())
        f = (
            option.value * self.central_status_quo
            if option.basis == "status-quo"
            else np.median(self._target_f(option))
        )
        return np.asarray(np.minimum(f, central.largest_f()))

    def fishing(self, stock: Projected, option: CatchOption, landed_share: float = 1) -> tuple[Floats, Mask]:
        """Each draw's F, and whether the stock is too small for what is asked."""
        largest = stock.largest_f()
        if option.basis in ("ices", "removals", "landings"):
            catch = np.full_like(largest, self._ices_catch(stock) if option.basis == "ices" else option.value)
            if option.basis == "landings" and self.multiplier is not None:
                catch *= self.multiplier / landed_share
            return f_for(stock, catch), stock.catch(largest) < catch
        f = self._target_f(option)
        return np.minimum(f, largest), f > largest

    def _target_f(self, option: CatchOption) -> Floats:
        usual = {"status-quo": self.status_quo, "f": np.ones_like(self.status_quo)}
        return option.value * (usual if option.basis in usual else self.start.targets)[option.basis]

    def _ices_catch(self, stock: Projected) -> float:
        fmsy = self.start.targets["fmsy"]
        b = np.median(stock.size(fmsy) / self.start.bmsy, keepdims=True)  # type: ignore[operator]
        f = np.minimum(IcesRule(fmsy, ICES_TRIGGER)(b) * (b >= ICES_LIMIT), stock.largest_f())
        return float(np.percentile(stock.catch(f), ICES_PERCENTILE))


def _by_points(option: CatchOption, central: AgeStock, points: Points) -> CatchOption:
    """For a stock with ages, Fmsy is a reference point, and the ICES rule sets a catch from the central stock."""
    if option.basis == "fmsy" and points.fmsy:
        return CatchOption(basis="f", value=option.value * points.fmsy)
    if option.basis == "ices" and (advice := advised(central, points)):
        return CatchOption(basis="removals", value=central.catch(advice.f)[0])
    if option.basis in ("fmsy", "ices"):
        needs = "Fmsy" if points.fmsy is None else "MSY Btrigger"
        raise FitError(
            f'The option "{option.basis}" needs {needs}, which this stock lacks. Give it under points.'
        )
    return option


def _landed_share(central: AgeStock, f: Floats) -> float:
    """At no fishing, that of the least."""
    least = np.maximum(f, 1e-9)
    return (
        max(float(central.landings(least)[0] / catch), _LEAST_SHARE)
        if (catch := central.catch(least)[0])
        else 1.0
    )


def f_for(stock: Projected, catch: Floats) -> Floats:
    """The F that takes `catch`, or the largest possible F where none does."""
    return f_taking(stock, catch, stock.largest_f())
