"""A state-space fit's estimates, intervals and draws, by name."""

import numpy as np
from scipy.special import expit, ndtri

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.expression import Expression, exp, log
from fullcatch_core.models.state_space._catch_outputs import catch_by_group, catch_series, predicted_catch
from fullcatch_core.models.state_space._parameters import estimated_parameters, on_its_scale
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._presets import PRESETS
from fullcatch_core.models.state_space._solve import Solution
from fullcatch_core.summaries._estimates import pooled

CHAINS = 4  # the draws are independent, but are stored as every model's are
LARGEST_LOG = 80.0  # so that a draw is still finite in single precision


class Quantities:
    """`yearly`, `at_age` and `scalars` hold arrays whose last axis is the estimate, the lower end and the upper.

    Intervals are normal on the log scale, by the delta method. Those of a bounded catch and of sums over years are
    quantiles of the draws.
    """

    def __init__(self, problem: StateSpaceProblem, solution: Solution, rng: np.random.Generator) -> None:
        self.problem, self.solution, self.model = problem, solution, solution.model
        self.parameters = estimated_parameters(problem, solution.estimate)
        model, estimate = solution.model, solution.estimate
        yearly, at_age, by_group = self._yearly(), self._at_age(), catch_by_group(problem, model)
        vectors = {one.vector: on_its_scale(model, one.vector) for one in self.parameters.values()}
        logs = {name: log(one) for name, one in (yearly | at_age).items()} | vectors
        logs |= {"log catch": log(by_group.sum()), "predicted_catch": log(predicted_catch(problem, model))}
        logs["selectivity"] = logs["fishing_mortality"] - log(model.fbar())[:, None]
        found = dict(zip(logs, estimate.summarise(list(logs.values())), strict=True))
        self.log_n_sd = found["numbers"][1]
        self.yearly = {name: self._ends(*found[name]) for name in (*yearly, "predicted_catch")}
        self.at_age = {name: self._ends(*found[name]) for name in (*at_age, "selectivity")}
        self.scalars = {}
        for one in self.parameters.values():
            value, sd = (part[one.number] for part in found[one.vector])
            ends = np.clip(value + self.reach * sd * np.array([0, -1, 1]), -LARGEST_LOG, LARGEST_LOG)
            self.scalars[one.key] = {"log": np.exp, "logit": expit, "atanh": np.tanh}[one.scale](ends)

        drawn = yearly | at_age | {"catch": by_group}
        x = estimate.draws(rng, CHAINS * problem.settings.draws)
        self.draws = {
            name: np.minimum(values, np.exp(LARGEST_LOG), order="C").reshape(CHAINS, -1, *values.shape[1:])
            for name, values in zip(drawn, estimate.evaluate(list(drawn.values()), x), strict=True)
        }
        self._add_catch(estimate.evaluate([by_group])[0], found["log catch"])

    @property
    def reach(self) -> float:
        """Half of an interval, in sds."""
        return float(ndtri((1 + self.problem.settings.interval) / 2))

    def _yearly(self) -> dict[str, Expression]:
        """As in SAM, a preset also gives the Fbar of a last year that has no catch."""
        problem, model, life = self.problem, self.model, self.problem.biology
        numbers, with_f = exp(model.log_n), slice(len(problem.frame.years))
        if PRESETS[problem.settings.preset].files_as_they_are:
            with_f = slice(None)
        found = {"fbar": model.fbar()[with_f], "recruitment": numbers[:, 0]}
        if not np.isnan(life.mature_weight).any():
            found = {"ssb": exp(model.log_ssb)} | found
        if not np.isnan(life.stock_weight).any():
            found["biomass"] = (numbers * problem.arrays.stock_weight).sum()
        if len(model.fleet_f) > 1:
            found |= {f"fbar[{name}]": model.fbar(name)[with_f] for name in model.fleet_f}
        return found

    def _at_age(self) -> dict[str, Expression]:
        model = self.model
        catchabilities = {
            f"q[{one.name}]": exp(model.graph.named(f"log_catchability/{one.name}"))[one.catchability_groups]
            for one in model.stock.surveys
        }
        return {"numbers": exp(model.log_n), "fishing_mortality": model.f} | catchabilities

    def _ends(self, log_value: Floats, sd: Floats) -> Floats:
        """An estimate of 0, such as F in a closure, has no doubt."""
        reach = self.reach * np.nan_to_num(sd, posinf=0)[..., None] * np.array([0, -1, 1])
        ends: Floats = np.nan_to_num(log_value, nan=-np.inf)[..., None] + reach
        return np.exp(np.minimum(ends, LARGEST_LOG))

    def _add_catch(self, by_group: Floats, log_catch: tuple[Floats, Floats]) -> None:
        problem, interval = self.problem, self.problem.settings.interval
        draws = catch_series(problem, self.draws["catch"])
        self.draws |= draws
        for name, best in catch_series(problem, by_group).items():
            values, ends = pooled(draws[name]), np.stack([best] * 3, axis=-1)
            varies = values.max(axis=0) > values.min(axis=0)
            if varies.any():
                lower, upper = np.quantile(
                    values[:, varies], [(1 - interval) / 2, (1 + interval) / 2], axis=0
                )
                ends[varies, 1], ends[varies, 2] = (
                    np.minimum(lower, best[varies]),
                    np.maximum(upper, best[varies]),
                )
            (self.yearly if best.ndim else self.scalars)[name] = ends
        if problem.settings.catch == "scaled":
            reported, ends = problem.catches.bounds.reported, self._ends(*log_catch)
            self.yearly |= {
                "catch": ends,
                "catch_multiplier": ends[reported > 0] / reported[reported > 0, None],
            }
