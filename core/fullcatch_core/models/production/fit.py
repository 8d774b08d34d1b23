"""Fits the production model."""

import numpy as np

from fullcatch_core.contracts._result import Fit
from fullcatch_core.inference.posterior import sample_posterior
from fullcatch_core.models.production.outputs import build_result, reported_draws
from fullcatch_core.models.production.prepare import ProductionProblem
from fullcatch_core.models.production.target import build_target
from fullcatch_core.progress import Progress


def fit(problem: ProductionProblem, progress: Progress) -> Fit:
    rng = np.random.default_rng(problem.settings.seed)
    target = build_target(problem)
    posterior = sample_posterior(
        target,
        lambda positions: reported_draws(positions, target.data, problem),
        problem.settings.draws,
        rng,
        progress,
    )
    return Fit(build_result(problem, target.data, posterior, rng), posterior.draws)
