"""The state-space model beside the same model in TMB, on North Sea cod in SAM's default configuration, on one core.

    python -m benchmarks.state_space DATA [--keep FOLDER]

DATA is the folder that holds north-sea-cod. TMB is Debian's r-cran-tmb; without it, only SAM's recorded time is
compared. --keep holds TMB's compiled model between runs. It exits with an error if TMB reaches another answer.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.processes import measure, pin_to_one_core
from benchmarks.state_space import twin

SETTINGS = {"model": "state-space", "preset": "sam", "fbar_ages": [2, 4]}
PEELS = 5
# The stockassessment package 0.11.0 on the same stock, which it fits in 4 to 5 s. It was not timed in this run.
SAM_SECONDS = 4.0
COMMAND = [sys.executable, "-c", "from fullcatch.cli import main; main()"]
LONG_FIT = """
import statistics, sys, time
import numpy as np
from fullcatch_core import engine
from fullcatch_core.models.state_space._simulator import Scenario, simulate
stocks = [simulate(Scenario(years=int(sys.argv[1])), np.random.default_rng(seed)).data for seed in range(6)]
times = []
for data in stocks:
    start = time.process_time()
    assert engine.fit(data, {"model": "state-space"}).result.converged
    times.append(time.process_time() - start)
print(statistics.median(times[1:]))
"""


def seconds(work, repeats=15):
    """The median CPU time, once warm."""
    work()
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def has_tmb():
    check = ["Rscript", "-e", "library(TMB)"]
    return shutil.which("Rscript") and not subprocess.run(check, capture_output=True).returncode


def from_a_new_process(cod, folder):
    settings = folder / "settings.json"
    settings.write_text(json.dumps(SETTINGS))
    command = [*COMMAND, "fit", str(cod), "--settings", str(settings), "--json"]
    with tempfile.TemporaryDirectory() as cache:
        first, *later = (measure(command, FULLCATCH_CACHE_DIR=cache) for _ in range(4))
    later_seconds = statistics.median(one.seconds for one in later)
    print(
        f"fullcatch fit, first ever: {first.seconds:.1f} s; later: {later_seconds:.2f} s, {later[0].gigabytes:.2f} GB"
    )


def scaling():
    short, long = (measure([sys.executable, "-c", LONG_FIT, str(years)]) for years in (20, 200))
    times = float(short.output), float(long.output)
    print(
        f"Simulated stocks, whole run: 20 years {1e3 * times[0]:.0f} ms, 200 years {1e3 * times[1]:.0f} ms "
        f"({times[1] / times[0]:.1f} times), {long.gigabytes:.2f} GB"
    )


def warm(cod, folder):
    from fullcatch_core import engine
    from fullcatch_core.data.reading import read, sources_from_paths
    from fullcatch_core.data.series import StockData
    from fullcatch_core.models.state_space._solve import solve

    data = StockData(series=read(sources_from_paths([str(cod)])).series)
    first, last = engine.prepare(data, SETTINGS).settings.years
    stocks = [engine.prepare(data, SETTINGS | {"years": [first, last - k]}).arrays for k in range(PEELS + 1)]
    whole = solve(stocks[0])
    start, run = whole.estimate.values, seconds(lambda: engine.fit(data, SETTINGS))
    rows = [
        ("Fit with standard errors, from arrays", seconds(lambda: solve(stocks[0]).log_summary()), "fit"),
        ("Whole run: checks, fit, 1,000 draws and result", run, "fit"),
        (
            "Five peels with standard errors, from arrays",
            seconds(lambda: [solve(one, start, quick=True).log_summary() for one in stocks[1:]]),
            "peels",
        ),
        (
            "The retrospective analysis, with each peel's advice",
            seconds(lambda: engine.fit(data, SETTINGS | {"analyses": ["retrospective"]}), 5) - run,
            "peels",
        ),
        ("One warm refit, estimates only", seconds(lambda: solve(stocks[1], start, quick=True)), None),
    ]
    peers = {"SAM's recorded time": {"fit": SAM_SECONDS, "peels": PEELS * SAM_SECONDS}}
    if has_tmb():
        found = peers["TMB"] = json.loads(measure(twin.command(folder, stocks, 3)).output.splitlines()[-1])
        ours = whole.nll, whole.log_summary()["ssb"][1][-1]
        if abs(found["nll"] - ours[0]) > 1e-5 or abs(found["last_sd"] / ours[1] - 1) > 1e-3:
            sys.exit(f"TMB gives {found}, and Fullcatch {ours}.")
        again = measure(twin.command(folder, stocks[:1], 0))
        print(
            f"TMB: fit {found['fit']:.2f} s, five peels {found['peels']:.2f} s, new process {again.seconds:.2f} s"
        )
    for label, taken, key in rows:
        ratios = [
            f"; {times[key] / taken:.0f} times as fast as {name}" for name, times in peers.items() if key
        ]
        print(f"{label}: {1e3 * taken:.1f} ms{''.join(ratios)}")


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("data", type=Path)
parser.add_argument("--keep", type=Path)
arguments = parser.parse_args()
pin_to_one_core()
with tempfile.TemporaryDirectory() as scratch:
    kept = (arguments.keep or Path(scratch)).resolve()
    kept.mkdir(parents=True, exist_ok=True)
    # First, since a child's peak memory would start from this process's size.
    from_a_new_process(arguments.data / "north-sea-cod", Path(scratch))
    scaling()
    warm(arguments.data / "north-sea-cod", kept)
