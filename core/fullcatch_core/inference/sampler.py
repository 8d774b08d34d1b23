"""Four Hamiltonian chains that share their tuning, run in short blocks.

Between blocks, control returns to Python, which reports progress, re-estimates the metric from all chains, and may
be interrupted. Each chain has a thread: batched in one computation they would cost a third less, but use one core.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import jax
import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.errors import FitError
from fullcatch_core.inference._kernels import BLOCK, LogDensity, RandomInputs, Trace, hamiltonian, no_u_turn
from fullcatch_core.inference.metric import Frame, refine
from fullcatch_core.machine import cores
from fullcatch_core.progress import Progress

CHAINS = 4


@dataclass(frozen=True)
class Target:
    """A density to sample. `log_density(position, data)` must be a module-level function: it keys the cache.

    Chains start within `spread` of `start`. Coordinates that are not `active` are padding, for which the
    density must be standard normal. The first `leading` coordinates are those on which the spread of the
    others may depend, such as standard deviations. If the `curvature` at `start` is given, over the active
    coordinates, warm-up begins from it and is shorter.
    """

    log_density: LogDensity
    data: Any
    start: Floats
    spread: Floats
    active: Mask
    leading: int
    curvature: Floats | None = None


class Sampler:
    """Four chains on one target. Trajectories last `duration` on average; with None, until they turn back."""

    def __init__(self, target: Target, rng: np.random.Generator) -> None:
        self._target = target
        self._data = jax.device_put(target.data)
        self._rng = rng
        self._frame = Frame.around(target.start, np.where(target.active, target.spread, 1.0), target.leading)
        if target.curvature is not None:
            root = np.linalg.cholesky(np.linalg.inv(target.curvature))
            self._frame.scale[np.ix_(target.active, target.active)] = root
        self._z = rng.uniform(-1, 1, (CHAINS, len(target.start)))
        self._step_size = 0.1
        self.duration: float | None = None
        self.leapfrogs = 0

    def warm_up(self, windows: tuple[int, ...], acceptance: float, progress: Progress) -> None:
        """Re-estimate the metric after each window but the last, which settles the step size."""
        for done, iterations in enumerate(windows):
            stage = "tuning the sampler" if self.leapfrogs else "preparing the sampler"
            progress(stage, sum(windows[:done]) / sum(windows))
            trace = self._run(iterations, acceptance)
            if done < len(windows) - 1:
                kept = np.s_[:, iterations // 4 :]
                z, gradients = (np.concatenate(rows[kept]) for rows in (trace.z, trace.gradient))
                positions = self._frame.to_position(self._z)
                self._frame = refine(self._frame, z, gradients, self._target.active)
                self._z = self._frame.to_z(positions)

    def draw(self, draws: int, thin: int, progress: Progress) -> tuple[Floats, float]:
        """Positions by chain and draw, and the share of iterations that diverged."""
        total = draws * thin
        positions, divergent = [], 0
        for done in range(0, total, BLOCK):
            progress("sampling", done / total)
            trace = self._run(min(BLOCK, total - done), acceptance=0.0)
            positions.append(self._frame.to_position(trace.z[:, -done % thin :: thin]))
            divergent += int(trace.divergent.sum())
        return np.concatenate(positions, axis=1), divergent / (CHAINS * total)

    def _run(self, iterations: int, acceptance: float) -> Trace:
        kernel: Callable[..., Any] = hamiltonian if self.duration else no_u_turn
        randoms = [
            RandomInputs.drawn(self._rng, len(z), self.duration)
            if self.duration
            else self._rng.integers(2**32, size=2, dtype=np.uint32)
            for z in self._z
        ]
        arguments = (self._target.log_density, self._data, self._frame)
        tuning = (iterations, self._step_size, acceptance)

        def advance(chain: int) -> tuple[Trace, float]:
            trace, step = kernel(*arguments, self._z[chain], randoms[chain], *tuning)
            return Trace(*(np.asarray(column)[:iterations] for column in trace)), float(step)

        with ThreadPoolExecutor(min(CHAINS, cores())) as pool:
            traces, steps = zip(*pool.map(advance, range(CHAINS)), strict=True)
        trace = Trace(*(np.stack(column) for column in zip(*traces, strict=True)))
        if not np.isfinite(trace.gradient).all():
            raise FitError(
                "The model cannot be computed for these data and priors. "
                "Check that the priors are in the data's units, and look for extreme values in the data."
            )
        self._z = trace.z[:, -1]
        self.leapfrogs += int(trace.leapfrogs.sum())
        if acceptance > 0:
            self._step_size = float(np.median(steps))
        return trace
