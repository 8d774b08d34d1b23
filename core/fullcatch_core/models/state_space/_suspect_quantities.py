"""A suspect run's estimates, averaged over which years were honest and over the rivals."""

import numpy as np
from scipy.special import expit

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Quantity, Result
from fullcatch_core.inference._laplace.expression import Expression, exp
from fullcatch_core.inference.verdict import Check
from fullcatch_core.models.state_space._catch_outputs import catch_by_group, catch_series, predicted_catch
from fullcatch_core.models.state_space._model import Extension
from fullcatch_core.models.state_space._parameters import estimated_parameters, on_its_scale
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._quantities import CHAINS, LARGEST_LOG, Quantities
from fullcatch_core.models.state_space._solve import Solution, solve_firmly
from fullcatch_core.models.state_space._suspect_years import (
    THOROUGH,
    SuspectModel,
    weigh_years,
    with_departures,
)
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._estimates import pooled, quantiles
from fullcatch_core.summaries._suspect_result import add_weighing
from fullcatch_core.summaries._weighing import SuspectDraws, weighing_of

EXTRA_MORTALITY, DEPARTURES = "extra_mortality", "mean_departures"
_USUAL_DRAWS = 250  # the setting at which the weighing has its usual number
_FEWEST_EFFECTIVE_DRAWS = 50
_LARGEST_ERROR = 0.1


def drift_key(survey: str) -> str:
    return f"q_drift[{survey}]"


class SuspectQuantities(Quantities):
    """Medians and quantiles of the draws. `solution` is the fit at the posterior mean of the departures."""

    def __init__(self, problem: StateSpaceProblem, rng: np.random.Generator, progress: Progress) -> None:
        assert problem.suspicion
        stock, settings = problem.arrays, problem.settings
        honest = solve_firmly(stock, with_departures(stock, 0.0))
        self.suspect = suspect = SuspectModel(honest.model.stock, problem.suspicion)
        effort = THOROUGH._replace(draws=THOROUGH.draws * settings.draws // _USUAL_DRAWS)
        self.weighed = weigh_years(suspect, rng, effort, honest.estimate.values, progress.part(0.05, 0.95))
        self.problem, self.solution, self.model = problem, suspect.central(self.weighed), suspect.model
        self.parameters = estimated_parameters(problem, self.solution.estimate)
        self.effects, x = self.weighed.joint_draws(self.solution.estimate, rng, CHAINS * settings.draws)

        yearly, at_age = self._yearly() | self._rivals(), self._at_age()
        others = {
            "catch": catch_by_group(problem, self.model),
            "predicted_catch": predicted_catch(problem, self.model),
        }
        others |= {one.vector: on_its_scale(self.model, one.vector) for one in self.parameters.values()}
        others["every fbar"] = self.model.fbar()
        names = yearly | at_age | others
        drawn = {
            name: np.minimum(values, np.exp(LARGEST_LOG), order="C").reshape(CHAINS, -1, *values.shape[1:])
            for name, values in zip(names, suspect.evaluate(list(names.values()), x), strict=True)
        }
        of_catch, fbar = catch_series(problem, drawn["catch"]), drawn["every fbar"][..., None]
        drawn |= of_catch | {"selectivity": drawn["fishing_mortality"] / np.where(fbar > 0, fbar, 1)}
        self.draws = {name: drawn[name] for name in (*yearly, *at_age, *of_catch)}
        self.log_n_sd = np.log(pooled(drawn["numbers"])).std(axis=0)

        def ends(values: Floats) -> Floats:
            return np.moveaxis(quantiles(values, settings.interval), 0, -1)

        self.at_age = {name: ends(drawn[name]) for name in (*at_age, "selectivity")}
        self.yearly, self.scalars = {name: ends(drawn[name]) for name in (*yearly, "predicted_catch")}, {}
        for one in self.parameters.values():
            on_scale = np.clip(ends(drawn[one.vector][..., one.number]), -LARGEST_LOG, LARGEST_LOG)
            self.scalars[one.key] = {"log": np.exp, "logit": expit, "atanh": np.tanh}[one.scale](on_scale)
        for name, values in of_catch.items():
            (self.yearly if values.ndim > 2 else self.scalars)[name] = ends(values)

    def _rivals(self) -> dict[str, Expression]:
        departures = self.model.departures
        assert departures.extra_mortality is not None
        drifts = {drift_key(name): exp(log_q[:, 0]) for name, log_q in departures.log_catchability.items()}
        return {EXTRA_MORTALITY: departures.extra_mortality[:, 0]} | drifts

    def labels(self) -> dict[str, Quantity]:
        return {EXTRA_MORTALITY: Quantity(label="Change in natural mortality", unit="per year")} | {
            drift_key(one.name): Quantity(label=f"Drift in the catchability of {one.name}", unit="factor")
            for one in self.problem.arrays.surveys
        }

    def checks(self) -> list[Check]:
        return [
            Check.at_least(
                "weights",
                "Effective number of weighed draws",
                self.weighed.effective_draws,
                _FEWEST_EFFECTIVE_DRAWS,
            ),
            Check.at_most(
                "chance_error",
                "Largest Monte Carlo error in a year's chance",
                self.weighed.chance_error(self.suspect.prior.starts[0]),
                _LARGEST_ERROR,
            ),
        ]

    def add_to(self, result: Result) -> None:
        suspect, caught = self.suspect, self.problem.catches
        sizes = np.split(self.effects, suspect.prior.starts[:-1], axis=1)[1:]
        draws = SuspectDraws(
            pooled(self.draws["catch"]),
            np.asarray((suspect.suspicion.log_multipliers(self.effects) > 0).any(1))[
                :, : len(caught.bounds.years)
            ],
            list(zip(suspect.rivals, sizes, strict=True)),
        )
        weighing = weighing_of(suspect.suspicion, caught.bounds, draws, self.problem.settings.interval)
        add_weighing(result, weighing, caught.unit)
        result.details[DEPARTURES] = (suspect.basis @ self.weighed.mean(self.weighed.effects)).tolist()
        # They belong to one fit, and this run averages over many.
        result.negative_log_likelihood = None
        del result.details["aic"]


def run_extension(problem: StateSpaceProblem, result: Result) -> Extension | None:
    """A suspect run's departures, at their posterior mean."""
    rows = result.details.get(DEPARTURES)
    return None if rows is None else with_departures(problem.arrays, np.array(rows))


def run_solution(problem: StateSpaceProblem, result: Result) -> Solution:
    """The run's own fit again."""
    return solve_firmly(problem.arrays, run_extension(problem, result))
