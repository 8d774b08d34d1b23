"""The fits behind the test for under-reporting: the stock's own, and those to simulations of honest data."""

from dataclasses import replace

import numpy as np

from fullcatch_core.arrays import Mask
from fullcatch_core.catch._scan import ScanStep, YearScores
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.errors import FitError
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.inference._laplace.search import of_variance
from fullcatch_core.models.state_space._arrays import Errors, Fleet, Multiplier, StockArrays
from fullcatch_core.models.state_space._errors import error_sizes, simulated_again
from fullcatch_core.models.state_space._model import Departures
from fullcatch_core.models.state_space._observations import index_term
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._presets import PRESETS
from fullcatch_core.models.state_space._solve import Solution, Start, solve, solve_firmly
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._detection import DetectionOptions, Explanation, Null, Nulls, Observed

SHIFT = "shift"


def honest_stock(problem: StateSpaceProblem) -> StockArrays:
    """Every year as reported, whatever the run's bounds, with the errors that would otherwise pass for hidden catch."""
    stock, sd = problem.arrays, catch_sd(problem)

    def by_age(fleet: Fleet) -> Fleet:
        if not fleet.composition:
            return replace(fleet, errors=replace(fleet.errors, year_effects=True, year_effect_sd=sd))
        errors, none = Errors(np.zeros(stock.ages, np.int64), None, True, sd), np.full(stock.years, np.nan)
        return replace(fleet, errors=errors, composition=False, total_lower=none, total_upper=none)

    surveys = [
        replace(one, errors=replace(one.errors, year_effects=len(one.covers) > 1)) for one in stock.surveys
    ]
    return replace(
        stock,
        fleets=tuple(map(by_age, stock.fleets)),
        surveys=tuple(surveys),
        multipliers=(),
        weak_priors=True,
        first_year_prior=True,
    )


def catch_sd(problem: StateSpaceProblem) -> float:
    """The run's own, but a preset's is too small to measure Z_y by."""
    usual: float = PRESETS[None].settings["catch_sd"]
    return usual if problem.settings.preset else problem.settings.catch_sd or usual


def _tau(solution: Solution) -> float:
    """The root mean square of the surveys' error sds, over all their values."""
    sizes = error_sizes(solution)
    sds = [
        np.broadcast_to(sizes[index_term(one)].total_sd(one.errors.known_sd), one.index.shape)[one.index > 0]
        for one in solution.model.stock.surveys
    ]
    return float(np.sqrt(np.mean(np.concatenate(sds) ** 2)))


def _converged(solution: Solution) -> Solution:
    if not solution.estimate.converged:
        raise FitError(
            "A fit behind the test for under-reporting found no maximum. Try a younger plus group."
        )
    return solution


class Detector:
    def __init__(self, problem: StateSpaceProblem, upper: float) -> None:
        self.problem, self.upper, self.count = problem, upper, len(problem.frame.years)
        self.honest = _converged(solve_firmly(honest_stock(problem)))

    def scores(self, stock: StockArrays, start: Start) -> tuple[Solution, YearScores]:
        """The honest fit, with the slope of its log likelihood in a shift of each year's log catch.

        The information on the shifts is what is left once the other parameters have adapted.
        """

        def shifted(graph: Graph) -> Departures:
            shift = graph.parameters(SHIFT, np.zeros(stock.years))
            return Departures({fleet.name: shift for fleet in stock.fleets})

        solution = _converged(solve(stock, start, shifted, fixed=[SHIFT], quick=True))
        point, free, layout = solution.estimate.point, solution.estimate.free, solution.estimate.layout
        shifts = layout.places[SHIFT][: self.count] - layout.states
        whole = point.average_information(of_variance(point.joint))
        cross = whole[np.ix_(free, shifts)]
        information = whole[np.ix_(shifts, shifts)] - cross.T @ np.linalg.solve(
            whole[np.ix_(free, free)], cross
        )
        return solution, YearScores(-point.gradient[shifts], information, information)

    def censored(self, stock: StockArrays, start: Start) -> tuple[Solution, list[float]]:
        """The fit with every year bounded, and its Z_y = (log Ĉ − log L + σ²/2) / σ."""
        upper = np.log(self.upper) * (np.arange(stock.years) < self.count)
        every_year = Multiplier(
            "all", tuple(one.name for one in stock.fleets), 0 * upper, upper, np.full(stock.years, -1)
        )
        solution = _converged(solve(replace(stock, multipliers=(every_year,)), start, quick=True))
        [log_m], sd = solution.estimate.evaluate(solution.model.log_multipliers), catch_sd(self.problem)
        return solution, ((log_m[: self.count] + sd**2 / 2) / sd).tolist()

    def null(self, rng: np.random.Generator) -> Null | None:
        """None if a refit fails."""
        stock = simulated_again(self.honest, rng)
        try:
            honest, scores = self.scores(stock, self.honest.estimate.values)
            censored, z = self.censored(stock, honest.estimate.values)
        except FitError:
            return None
        return {"score": scores.largest(), "z": z, "tau_ratio": _tau(censored) / _tau(honest)}

    def observed(self) -> Observed:
        problem, stock, start = self.problem, self.honest.model.stock, self.honest.estimate.values
        scan = self.scores(stock, start)[1].summary(problem.frame.years)
        censored, z = self.censored(stock, start)
        inside = (problem.years >= scan["period"][0]) & (problem.years <= scan["period"][1])
        (shift, catch_tau), (extra, mortality_tau) = (
            self._explanation(inside, of_catch) for of_catch in (True, False)
        )
        value, lower, upper = np.exp(
            np.minimum([shift["estimate"], shift["lower"], shift["upper"]], 20)
        ).tolist()
        fbar, period = (
            self.honest.estimate.evaluate([self.honest.model.fbar()])[0][: self.count],
            inside[: self.count],
        )
        sizes, tau = error_sizes(self.honest), _tau(self.honest)
        return {
            **scan,
            "years": problem.frame.years.tolist(),
            "z": z,
            "tau": {
                "reported": tau,
                "noisy": tau,
                "period_catch": catch_tau,
                "period_mortality": mortality_tau,
                "censored": _tau(censored),
            },
            "multiplier": {"estimate": value, "lower": lower, "upper": upper, "gain": shift["gain"]},
            "extra_mortality": extra,
            "missing_catch": float(problem.catches.amounts[:, period].sum() * (value - 1)),
            "fishery": {
                "reported_f": float(np.median(fbar[period])),
                "other_f": float(np.median(fbar[~period])),
                "natural_mortality": float(stock.natural_mortality[inside][:, stock.fbar_ages].mean()),
            },
            "year_effect_sd": {one.name: sizes[index_term(one)].year_effect_sd for one in stock.surveys},
        }

    def _explanation(self, inside: Mask, of_catch: bool) -> tuple[Explanation, float]:
        """A refit with one more parameter for the period, in its log catch or in its M; and that fit's tau."""
        stock = self.honest.model.stock

        def in_period(graph: Graph) -> Departures:
            size = graph.parameters(SHIFT, 0.0) * inside
            if of_catch:
                return Departures({fleet.name: size for fleet in stock.fleets})
            return Departures(extra_mortality=size[:, None])

        solution = _converged(solve(stock, self.honest.estimate.values, in_period))
        [(value, sd)] = solution.estimate.summarise([solution.model.graph.named(SHIFT)])
        estimate, lower, upper = (value + 1.96 * sd * np.array([0, -1, 1])).tolist()
        gain = self.honest.estimate.nll - solution.estimate.nll
        return {"estimate": estimate, "lower": lower, "upper": upper, "gain": gain}, _tau(solution)


def run_step(
    context: Context[StateSpaceProblem, DetectionOptions], step: ScanStep, progress: Progress
) -> Observed | Nulls:
    progress("fitting", 0)
    detector = Detector(context.problem, context.options.upper)
    if not step:
        return detector.observed()
    nulls = []
    for i in range(step["count"]):
        progress("refitting honest simulations", i / step["count"])
        nulls.append(detector.null(np.random.default_rng([context.problem.settings.seed, step["first"] + i])))
    return {"nulls": [null for null in nulls if null]}
