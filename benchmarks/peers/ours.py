"""python -m benchmarks.peers.ours FOLDER: as jags.R, for Fullcatch. It fits once for each of the job's seeds."""

import json
import sys
import time
from pathlib import Path

import numpy as np

from fullcatch_core import engine
from fullcatch_core._fitting import fit_problem, start_numerics
from fullcatch_core.data.series import StockData

folder = Path(sys.argv[1])
job = json.loads((folder / "job.json").read_text())
start_numerics()
from fullcatch_core.inference.sampler import Sampler  # noqa: E402

clock = {}


def timed(method, key):
    def run(*arguments):
        start = time.perf_counter()
        found = method(*arguments)
        clock[key] += time.perf_counter() - start
        return found

    return run


Sampler.warm_up, Sampler.draw = timed(Sampler.warm_up, "warm_up"), timed(Sampler.draw, "sampling")
for seed in job["seeds"]:
    clock |= {"warm_up": 0, "sampling": 0}
    begun = time.perf_counter()
    fit = fit_problem(engine.prepare(StockData.model_validate(job["data"]), job["settings"] | {"seed": seed}))
    whole = time.perf_counter() - begun
    divergent = next(check.value for check in fit.result.checks if check.key == "divergent")
    print(json.dumps(clock | {"whole": whole, "divergent": divergent, "converged": fit.result.converged}))
    if len(job["seeds"]) > 1:
        np.savez(folder / f"{seed}.npz", **fit.draws)
