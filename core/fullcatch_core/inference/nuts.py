"""The names under which programs written against 0.1 import the sampler."""

from fullcatch_core.inference.kernels import Trace
from fullcatch_core.inference.sampler import CHAINS, Sampler, Target

__all__ = ["CHAINS", "Sampler", "Target", "Trace"]
