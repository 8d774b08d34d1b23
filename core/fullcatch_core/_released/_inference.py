"""The sampler's random numbers under their released name."""

import numpy as np

from fullcatch_core.inference._kernels import RandomInputs


class Dice(RandomInputs):
    @classmethod
    def rolled(cls, rng: np.random.Generator, size: int, duration: float) -> RandomInputs:
        return cls.drawn(rng, size, duration)
