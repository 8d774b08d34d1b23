"""Compiles a model for a size of stock ahead of its first fit."""

import subprocess
import sys
from contextlib import suppress

import numpy as np

from fullcatch_core._fitting import fit_problem, start_numerics
from fullcatch_core._plans import prepare
from fullcatch_core.data.series import StockData
from fullcatch_core.engine import default_model
from fullcatch_core.errors import FullcatchError
from fullcatch_core.models.production.simulator import Scenario, simulate
from fullcatch_core.models.registry import MODELS
from fullcatch_core.progress import Progress

# The production model pads to a multiple of 12 years, so these serve any stock of 13 to 60 years with one index.
_USUAL_YEARS = (36, 24, 48, 60)


class _CompiledError(Exception):
    """Ends a fit once its sampler has moved."""


def load_models() -> None:
    start_numerics()
    for spec in MODELS.values():
        spec.numerics()


def compile_beside() -> None:
    """Compile the sampler of suspect years on another core, and wait for it. If that fails, its first fit compiles it."""
    command = [sys.executable, "-P", "-m", "fullcatch_core.inference._spike_slab.ahead"]
    with suppress(OSError):
        subprocess.run(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)


def usual_stocks() -> list[StockData]:
    return [simulate(Scenario(np.ones(years)), np.random.default_rng(0)).data for years in _USUAL_YEARS]


def compile_for(data: StockData) -> None:
    """Begin the fit that the run form offers first. Bounds and priors do not change what is compiled."""

    def stop_once_moving(stage: str, fraction: float) -> None:
        if stage in ("Tuning the sampler", "Sampling"):
            raise _CompiledError

    with suppress(_CompiledError, FullcatchError):
        fit_problem(prepare(data, {"model": default_model(data)}), Progress(stop_once_moving))
