"""Fits the production model."""

from dataclasses import replace

import numpy as np

from fullcatch_core.contracts._result import Fit
from fullcatch_core.inference.posterior import sample_posterior
from fullcatch_core.models.production._suspect_catch import NO_RIVALS, suspect_catch
from fullcatch_core.models.production.outputs import build_result, reported_draws
from fullcatch_core.models.production.prepare import ProductionProblem
from fullcatch_core.models.production.target import build_target
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._suspect_result import ALL_CERTAIN, add_without_rivals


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
    if problem.weighed:
        catch = suspect_catch(problem, target.data, posterior.positions, rng)
        posterior = replace(posterior, draws=reported_draws(posterior.positions, target.data, problem, catch))
    result = build_result(problem, target.data, posterior, rng)
    if problem.suspicion:
        reason = NO_RIVALS if problem.weighed else ALL_CERTAIN
        add_without_rivals(
            result, problem.suspicion, problem.catch, posterior.draws["catch"], problem.unit, reason
        )
    return Fit(result, posterior.draws)
