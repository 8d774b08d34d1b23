"""Samples a target until what is reported has converged, trying harder each time that it has not."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.errors import FitError
from fullcatch_core.inference.convergence import MAX_DIVERGENT, judge
from fullcatch_core.inference.sampler import Sampler, Target
from fullcatch_core.inference.verdict import Check, all_passed
from fullcatch_core.progress import SILENT, Progress


@dataclass(frozen=True)
class Attempt:
    """Each attempt carries on from where the last one's chains stopped. `until` is its end on the progress bar.

    `duration` is the mean length of a trajectory, in posterior sd. With None, the no-U-turn sampler finds it.
    """

    windows: tuple[int, ...]
    acceptance: float
    thin: int
    until: float
    duration: float | None = None


# Fixed trajectories come first, as they take about a third fewer gradients than the no-U-turn sampler for the same ESS.
# A warm-up much under 400 iterations halves the smallest ESS of hard stocks, such as Canadian mackerel.
ATTEMPTS = (
    Attempt((10, 10, 15, 25, 50, 100, 200, 50), acceptance=0.9, thin=1, until=0.8, duration=2.8),
    Attempt((250, 100), acceptance=0.98, thin=2, until=0.92, duration=2.8),
    Attempt((250, 250, 150), acceptance=0.99, thin=5, until=1.0),
)
_SHORT_WARM_UP = (25, 50, 100, 40)


@dataclass(frozen=True)
class Posterior:
    """`positions` and each of `draws` run over chains and then draws."""

    positions: Floats
    draws: dict[str, Floats]
    checks: list[Check]


def sample_posterior(
    target: Target,
    report: Callable[[Floats], dict[str, Floats]],
    draws: int,
    rng: np.random.Generator,
    progress: Progress = SILENT,
) -> Posterior:
    """`report` turns positions into the quantities whose convergence is judged."""
    sampler = Sampler(target, rng)
    start = 0.0
    for attempt in ATTEMPTS:
        step = progress.part(start, attempt.until, "trying harder: " if start else "")
        whitened = target.curvature is not None and not start
        sampler.duration = attempt.duration
        sampler.warm_up(
            _SHORT_WARM_UP if whitened else attempt.windows, attempt.acceptance, step.part(0, 0.25)
        )
        positions, divergent = sampler.draw(draws, attempt.thin, step.part(0.25, 0.85))
        reported, checks = _judged(report, positions, divergent)
        if not all_passed(checks) and divergent < MAX_DIVERGENT:
            # Sound chains that are merely too short are carried on, and every second draw of the whole is kept.
            more, also = sampler.draw(draws, attempt.thin, step.part(0.85, 1))
            positions = np.concatenate([positions, more], axis=1)[:, ::2]
            reported, checks = _judged(report, positions, (divergent + also) / 2)
        if all_passed(checks):
            break
        start = attempt.until
    return Posterior(positions, reported, checks)


def _judged(
    report: Callable[[Floats], dict[str, Floats]], positions: Floats, divergent: float
) -> tuple[dict[str, Floats], list[Check]]:
    reported = report(positions)
    if not all(np.isfinite(values).all() for values in reported.values()):
        raise FitError(
            "The estimates ran off to infinity, so the data and priors do not pin this model down. "
            "Check the units of the data and priors, and narrow any very wide prior or bound."
        )
    return reported, judge(reported, divergent)
