"""A whole suspect run of North Sea cod, with its rivals and its comparison with the landings taken as true.

    python -m benchmarks.suspect_years DATA

DATA is the folder that holds north-sea-cod. The first fit, which loads the compiled code, is not timed.
"""

import argparse
import statistics
import time
from pathlib import Path

from fullcatch_core import engine
from fullcatch_core.data.reading import read, sources_from_paths

SETTINGS = {"model": "state-space", "catch": "suspect"}
TARGET_SECONDS = 5.0


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    data = read(sources_from_paths([str(arguments.data / "north-sea-cod")])).data
    engine.fit(data, SETTINGS | {"years": [1995, 2014], "draws": 100})

    print("seed  wall s  CPU s  of which this thread  converged  any year")
    walls = []
    for seed in range(1, arguments.seeds + 1):
        clocks = (time.perf_counter, time.process_time, time.thread_time)
        starts = [clock() for clock in clocks]
        result = engine.fit(data, SETTINGS | {"seed": seed}).result
        wall, cpu, own = (clock() - start for clock, start in zip(clocks, starts, strict=True))
        walls.append(wall)
        print(
            f"{seed:4}  {wall:6.1f}  {cpu:5.1f}  {own:20.1f}  {result.converged!s:9}  {result.weighing.any_year}"
        )
    print(f"Median {statistics.median(walls):.1f} s, against a target of {TARGET_SECONDS:g} s on two cores.")


if __name__ == "__main__":
    main()
