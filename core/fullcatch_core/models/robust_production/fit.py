"""Fits the robust production model."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Fit
from fullcatch_core.inference._sample import Sample
from fullcatch_core.inference._tempering import TemperedTarget, sample_tempered
from fullcatch_core.models.robust_production.density import Density, priors_in_use
from fullcatch_core.models.robust_production.outputs import build_result
from fullcatch_core.models.robust_production.prepare import RobustProblem
from fullcatch_core.progress import Progress

_IMPOSSIBLE = (
    "Under nearly every r and K that the priors allow, these catches would have emptied the stock. "
    "Check that the prior on K is in the unit of the landings, and raise or widen it."
)


def fit(problem: RobustProblem, progress: Progress) -> Fit:
    rng = np.random.default_rng(problem.settings.seed)
    posterior = sample(problem, rng, progress)
    return Fit(build_result(problem, posterior.draws, posterior.checks, rng), posterior.draws)


def sample(problem: RobustProblem, rng: np.random.Generator, progress: Progress) -> Sample:
    density = Density(problem)
    return sample_tempered(
        TemperedTarget(density.draw, density.evaluate, _IMPOSSIBLE),
        lambda positions: _reported_draws(density, positions, problem),
        problem.settings.draws,
        rng,
        progress,
    )


def _reported_draws(density: Density, positions: Floats, problem: RobustProblem) -> dict[str, Floats]:
    """Draws of every parameter and series, by the names of the result. F is the catch over the year's mean biomass."""
    state = density.unpack(positions)
    draws = {key: state.parameters[key] for key in priors_in_use(problem)}
    r, k = draws["r"], draws["K"]
    biomass = state.depletion * k[..., None]
    harvest_rate = 2 * problem.catch / (biomass[..., :-1] + biomass[..., 1:])
    return draws | {
        "fmsy": r / 2,
        "bmsy": k / 2,
        "msy": r * k / 4,
        "catch": np.broadcast_to(problem.catch, harvest_rate.shape).copy(),
        "biomass": biomass,
        "b_over_k": state.depletion,
        "b_over_bmsy": 2 * state.depletion,
        "harvest_rate": harvest_rate,
        "f_over_fmsy": harvest_rate / (r[..., None] / 2),
    }
