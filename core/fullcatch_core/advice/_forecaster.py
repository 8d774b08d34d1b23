"""Projects a fitted stock under one catch option."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core._fitting import model_of
from fullcatch_core.advice._age_start import projection_start
from fullcatch_core.analysis._refits import fitted_years
from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.contracts._forecast_options import CatchOption, ForecastOptions
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._projection import Projected
from fullcatch_core.contracts._result import Fit
from fullcatch_core.errors import InputError
from fullcatch_core.summaries._estimates import pooled
from fullcatch_core.wording import span

# The ICES rule: F falls in proportion below the trigger and is zero below the limit, both as shares of Bmsy.
ICES_TRIGGER, ICES_LIMIT, ICES_PERCENTILE = 0.5, 0.3, 35
_RECRUITMENT_YEARS = 10


@dataclass(frozen=True)
class ProjectedYear:
    """By draw. `short` marks the draws in which the stock could not give what the option asks."""

    year: int
    size: Floats
    f: Floats
    removals: Floats
    short: Mask


def filled_options(problem: Problem, options: ForecastOptions) -> ForecastOptions:
    """Refuses what the run cannot support. Years are counted back from the run's own last year."""
    first, last = fitted_years(problem.settings)
    for name in ("average_years", "status_quo_years"):
        if getattr(options, name) > last - first + 1:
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
    if options.interim_removals is not None and not options.interim_year:
        raise InputError(
            "Options, interim_removals", "there is no interim year.", "Remove them, or turn it on."
        )
    filled = options.model_copy(update={"recruitment_years": recruitment})
    if check := model_of(problem).check_projection:
        check(problem, filled)
    return filled


class Forecaster:
    def __init__(self, problem: Problem, fit: Fit, options: ForecastOptions) -> None:
        self.options = filled_options(problem, options)
        self.last_year, self._seed = fitted_years(problem.settings)[1], problem.settings.seed
        self.draws = {key: pooled(values) for key, values in fit.draws.items()}
        self.family = model_of(problem).family
        self.start = projection_start(problem, fit, self.options, self._rng(0))
        self.status_quo = self.start.past_f[:, -options.status_quo_years :].mean(axis=1)
        self.limit = (
            self.start.limit if options.limit is None else np.full_like(self.status_quo, options.limit)
        )
        self.multiplier = self._multiplier(fit)

    def _rng(self, stream: int) -> np.random.Generator | None:
        """Every option meets the same future, so that they differ only by their catches."""
        return np.random.default_rng([self._seed, stream]) if self.options.noise else None

    def _multiplier(self, fit: Fit) -> Floats | None:
        """Removals per unit landed, by draw. None where there are no landings to compare with."""
        record = fit.result.catch_record[-self.options.average_years :]
        if not record or fit.result.quantities["catch"].relative:
            return None
        if self.options.multiplier is not None:
            return np.full(len(self.status_quo), self.options.multiplier)
        if all(year.reported is not None and year.lower == year.upper == year.reported for year in record):
            return np.ones(len(self.status_quo))
        known = [i - len(record) for i, year in enumerate(record) if year.reported]
        if not known:
            return None
        return np.asarray(
            self.draws["catch"][:, known].sum(axis=1) / sum(record[i].reported or 0 for i in known)
        )

    def project(self, option: CatchOption) -> list[ProjectedYear]:
        """The interim year if there is one, the years of advice, and one more for the stock that is left."""
        options, stock, rng, years = self.options, self.start.stock, self._rng(1), []
        interim = CatchOption(basis="status-quo")
        if options.interim_removals is not None:
            interim = CatchOption(basis="removals", value=options.interim_removals)
        for year, chosen in enumerate(
            [interim] * options.interim_year + [option] * (options.years + 1), self.last_year + 1
        ):
            f, short = self._fishing(stock, chosen)
            years.append(ProjectedYear(year, stock.size(f), f, stock.catch(f), short))
            stock = stock.next_year(f, rng)
        return years

    def _fishing(self, stock: Projected, option: CatchOption) -> tuple[Floats, Mask]:
        ones, largest = np.ones_like(self.status_quo), stock.largest_f()
        if option.basis in ("ices", "removals", "landings"):
            wanted = self._ices_catch(stock) if option.basis == "ices" else option.value
            catch = wanted * (
                self.multiplier if option.basis == "landings" and self.multiplier is not None else ones
            )
            return f_for(stock, catch), stock.catch(largest) < catch
        f = option.value * (self.start.targets | {"status-quo": self.status_quo, "f": ones})[option.basis]
        return np.minimum(f, largest), f > largest

    def _ices_catch(self, stock: Projected) -> float:
        fmsy = self.start.targets["fmsy"]
        b = float(np.median(stock.size(fmsy) / self.start.bmsy))  # type: ignore[operator]
        f = np.minimum(fmsy * min(1, b / ICES_TRIGGER) * (b >= ICES_LIMIT), stock.largest_f())
        return float(np.percentile(stock.catch(f), ICES_PERCENTILE))


def f_for(stock: Projected, catch: Floats) -> Floats:
    """The F that takes `catch`, by bisection, or the largest possible F where none does."""
    low, high = np.zeros_like(stock.largest_f()), stock.largest_f()
    for _ in range(40):
        middle = (low + high) / 2
        short = stock.catch(middle) < catch
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return low
