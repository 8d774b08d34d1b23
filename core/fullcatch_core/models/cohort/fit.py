"""Fits the cohort model: estimates at the likelihood's maximum, and intervals by sampling it."""

from dataclasses import replace

import numpy as np

from fullcatch_core.contracts._result import Fit
from fullcatch_core.inference.newton import TOLERANCE, Minimum
from fullcatch_core.inference.posterior import sample_posterior
from fullcatch_core.inference.sampler import Target
from fullcatch_core.inference.verdict import Check
from fullcatch_core.models.cohort.layout import LARGEST_F, build_inputs, integrated
from fullcatch_core.models.cohort.likelihood import Inputs, log_density, parameters_at
from fullcatch_core.models.cohort.outputs import build_fit
from fullcatch_core.models.cohort.point_fit import SD_RANGE, curvature, estimate_catch_sd, maxima
from fullcatch_core.models.cohort.prepare import CohortProblem
from fullcatch_core.models.cohort.quantities import Quantities
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed

# Two maxima differ if their log likelihoods are further apart than this.
_SAME_MAXIMUM = 0.01
_RIVAL_MAXIMUM = 5.0


def fit(problem: CohortProblem, progress: Progress) -> Fit:
    settings = problem.settings
    rng = np.random.default_rng(settings.seed)
    progress("finding the best fit", 0)
    estimated = settings.catch_sd == "estimate" and settings.catch != "reported"
    catch_sd = estimate_catch_sd(problem) if estimated else settings.given_catch_sd
    inputs = build_inputs(problem, catch_sd)
    best, *others = maxima(inputs)

    quantities, active, spread = (
        Quantities(problem, inputs),
        np.asarray(inputs.active),
        np.ones(len(best.position)),
    )
    target = Target(
        log_density, integrated(inputs), best.position, spread, active, 0, curvature(best, inputs)
    )
    sampled = sample_posterior(target, quantities.yearly, settings.draws, rng, progress.part(0.2, 1))
    check = Check.below(
        "newton", "Gain left in the log likelihood", min(best.remaining, 1e9), 100 * TOLERANCE
    )

    warnings = _doubts(problem, inputs, best, others) + (_sd_doubts(catch_sd) if estimated else [])
    return build_fit(quantities, best, replace(sampled, checks=[check, *sampled.checks]), warnings, rng)


def _sd_doubts(catch_sd: float) -> list[str]:
    if SD_RANGE[0] * 1.05 < catch_sd < SD_RANGE[1] / 1.05:
        return []
    return [
        f"The estimate of catch_sd, {catch_sd:.2g}, lies on the boundary of its range ({SD_RANGE[0]} to {SD_RANGE[1]}), "
        "so the data do not determine it. Set it from what is known of how catches are measured."
    ]


def _doubts(problem: CohortProblem, inputs: Inputs, best: Minimum, others: list[Minimum]) -> list[str]:
    warnings = []
    if any(other.converged and _SAME_MAXIMUM < other.value - best.value < _RIVAL_MAXIMUM for other in others):
        warnings.append(
            "Another start led to a different fit that is nearly as good. The intervals may not cover it."
        )
    ages = np.array(problem.frame.ages)
    log_survivors = parameters_at(best.position, inputs).log_survivors
    low, high = inputs.survivor_limits
    for beyond, where in (
        (log_survivors < low, f"an F above {LARGEST_F:g}"),
        (log_survivors > high, "an F near zero"),
    ):
        if (stuck := ages[beyond & inputs.ages.followed]).size:
            warnings.append(
                f"At age {listed(map(str, stuck))} in {problem.frame.years[-1]} the fit runs towards {where}, and is "
                "held back by a limit. The last years' estimates are not determined by the data."
            )
    return warnings
