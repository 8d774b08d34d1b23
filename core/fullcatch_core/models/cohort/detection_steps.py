"""The fits behind detection: the stock's own, and those to simulations of honest data."""

from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.catch._scan import ScanStep, YearScores
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.errors import FitError
from fullcatch_core.inference.newton import Minimum
from fullcatch_core.models.cohort.layout import build_inputs, padding, with_bounds
from fullcatch_core.models.cohort.likelihood import EXTRA_M, SHIFT, Inputs
from fullcatch_core.models.cohort.point_fit import (
    curvature,
    fitted_at,
    maxima,
    nearest_maximum,
    pooled_tau,
    relative_sd,
)
from fullcatch_core.models.cohort.prepare import CohortProblem, prepare
from fullcatch_core.models.cohort.scores import year_scores
from fullcatch_core.models.cohort.year_effects import survey_noise
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._detection import DetectionOptions, Explanation, Fishery, Null, Nulls, Observed


class Detector:
    """Starts from the fit in which every year's landings are honest but noisy, whatever the run's own bounds."""

    def __init__(self, problem: CohortProblem, catch_sd: float) -> None:
        self.problem, self.rows = problem, padding(problem)
        self.inputs = with_bounds(build_inputs(problem, catch_sd), problem, (1, 1))
        self.noisy = self._converged(maxima(self.inputs)[0])
        self.fit = fitted_at(self.noisy.position, self.inputs)
        self.noise = survey_noise(
            np.asarray(self.fit.residuals) / relative_sd(self.fit), np.asarray(self.inputs.observed)
        )

    @staticmethod
    def _converged(best: Minimum) -> Minimum:
        if not best.converged:
            raise FitError(
                "A fit behind the test for under-reporting found no maximum. Try a younger plus group."
            )
        return best

    def scores(self, inputs: Inputs, best: Minimum) -> YearScores:
        return year_scores(best.position, fitted_at(best.position, inputs), inputs, self.rows)

    def honest_copy(self, rng: np.random.Generator) -> Inputs:
        """New landings and surveys from the noisy fit, with year effects as large as its residuals show."""
        inputs, sd = self.inputs, float(self.inputs.catch_sd)
        measured = np.where(inputs.trusted, rng.lognormal(-(sd**2) / 2, sd, inputs.trusted.shape), 1.0)
        errors = self.noise.draw(rng, inputs.log_index.shape[1]) * relative_sd(self.fit)
        changes: dict[str, Any] = {
            "reported": self.fit.catch * (measured[:, :, None] * inputs.groups).sum(axis=0),
            "log_index": np.where(inputs.observed, inputs.log_index - self.fit.residuals + errors, 0.0),
        }
        return inputs._replace(**changes)

    def z_values(self, position: Floats, inputs: Inputs) -> list[float]:
        """Equation 15: Z_y = (log Ĉ − log L + σ²/2) / σ."""
        sd = float(inputs.catch_sd)
        return [
            float(z) for z in (fitted_at(position, inputs).log_multiplier[0, self.rows :] + sd**2 / 2) / sd
        ]

    def null(self, rng: np.random.Generator, upper: float | None) -> Null | None:
        """One simulation's largest score and, given an upper bound, its Z_y. None if a refit fails."""
        inputs = self.honest_copy(rng)
        noisy = nearest_maximum(inputs, self.noisy.position)
        if not noisy.converged:
            return None
        found: Null = {"score": self.scores(inputs, noisy).largest()}
        if upper is None:
            return found
        bounded = with_bounds(inputs, self.problem, (1, upper))
        censored = nearest_maximum(bounded, noisy.position)
        ratio = _tau(censored, bounded) / _tau(noisy, inputs)
        return (
            {**found, "z": self.z_values(censored.position, bounded), "tau_ratio": ratio}
            if censored.converged
            else None
        )

    def observed(self, upper: float) -> Observed:
        years = self.problem.frame.years
        scan = self.scores(self.inputs, self.noisy).summary(years)
        exact, bounded = (with_bounds(self.inputs, self.problem, bounds) for bounds in (None, (1, upper)))
        reported, censored = nearest_maximum(exact, self.noisy.position), self._converged(maxima(bounded)[0])

        inside = (years >= scan["period"][0]) & (years <= scan["period"][1])
        (shift, catch_tau), (extra, mortality_tau) = (
            self._explanation(inside, one) for one in (SHIFT, EXTRA_M)
        )
        estimate, low, high = np.exp(
            np.minimum([shift["estimate"], shift["lower"], shift["upper"]], 20)
        ).tolist()
        multiplier = Explanation(estimate=estimate, lower=low, upper=high, gain=shift["gain"])
        landed = self.problem.catches.amounts[0, inside].sum()
        return {
            **scan,
            "years": years.tolist(),
            "z": self.z_values(censored.position, bounded),
            "tau": {
                "reported": _tau(reported, exact),
                "noisy": _tau(self.noisy, self.inputs),
                "period_catch": catch_tau,
                "period_mortality": mortality_tau,
                "censored": _tau(censored, bounded),
            },
            "multiplier": multiplier,
            "extra_mortality": extra,
            "missing_catch": float(landed * (multiplier["estimate"] - 1)),
            "fishery": self._fishery(inside),
            "year_effect_sd": {
                one.name: float(sd)
                for one, sd in zip(self.problem.surveys, np.sqrt(self.noise.year), strict=True)
            },
        }

    def _explanation(self, inside: Any, coordinate: int) -> tuple[Explanation, float]:
        """A refit with one more parameter for the period, and its τ. The interval allows for the surveys' year effects."""
        active = np.array(self.inputs.active)
        active[coordinate] = True
        changes: dict[str, Any] = {"active": active, "period": np.pad(inside, (self.rows, 0)).astype(float)}
        inputs = self.inputs._replace(**changes)
        best = self._converged(nearest_maximum(inputs, self.noisy.position))
        scores = self.scores(self.inputs, self.noisy)
        inflation = max(
            float(inside @ scores.covariance @ inside / (inside @ scores.information @ inside)), 1.0
        )
        value, reach = (
            best.position[coordinate],
            1.96 * np.sqrt(inflation * np.linalg.inv(curvature(best, inputs))[0, 0]),
        )
        found = Explanation(
            estimate=float(value),
            lower=float(value - reach),
            upper=float(value + reach),
            gain=(self.noisy.value - best.value) / inflation,
        )
        return found, _tau(best, inputs)

    def _fishery(self, inside: Any) -> Fishery:
        assert self.problem.settings.fbar_ages
        ages = self.problem.frame.within(self.problem.settings.fbar_ages)
        fbar = np.asarray(self.fit.stock.fishing)[self.rows :, ages].mean(axis=1)
        return {
            "reported_f": float(np.median(fbar[inside])),
            "other_f": float(np.median(fbar[~inside])),
            "natural_mortality": float(self.problem.biology.mortality[:-1][inside][:, ages].mean()),
        }


def _tau(best: Minimum, inputs: Inputs) -> float:
    return pooled_tau(fitted_at(best.position, inputs), inputs)


def run_step(
    context: Context[CohortProblem, DetectionOptions], step: ScanStep, progress: Progress
) -> Observed | Nulls:
    problem = context.problem
    if any(period.subject for period in problem.settings.bounds):
        # The test is of the whole catch, whichever parts the run bounds.
        problem = prepare(context.data, problem.settings.model_copy(update={"bounds": []}))
    estimated = context.fit.result.parameters.get("catch_sd")
    progress("fitting", 0)
    detector = Detector(problem, estimated.estimate if estimated else problem.settings.given_catch_sd)
    if not step:
        return detector.observed(context.options.upper)
    nulls = []
    for i in range(step["count"]):
        progress("refitting honest simulations", i / step["count"])
        rng = np.random.default_rng([problem.settings.seed, step["first"] + i])
        nulls.append(detector.null(rng, context.options.upper))
    return {"nulls": [null for null in nulls if null]}
