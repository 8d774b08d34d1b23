"""Fullcatch beside JAGS, Stan and annealing, on the same models and data, and on one core.

    python -m benchmarks.peers DATA [production] [survey-only] [cohort]

DATA is the folder that holds north-sea-cod. On Debian the peers are the packages r-cran-rjags, r-cran-rstan and
r-cran-jsonlite. It exits with an error if a peer reaches another answer.
"""

import argparse
from pathlib import Path

from benchmarks.peers import cases, samplers
from benchmarks.processes import pin_to_one_core

PARTS = ("production", "survey-only", "cohort")

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("data", type=Path)
parser.add_argument("parts", nargs="*")
arguments = parser.parse_args()
if unknown := set(arguments.parts) - set(PARTS):
    parser.error(f"there is no part {unknown.pop()}. Choose from {', '.join(PARTS)}.")
pin_to_one_core()
for part in arguments.parts or PARTS:
    if part == "cohort":
        # Last, and imported only now: a child's peak memory would start from this process's size with JAX.
        from benchmarks.peers import annealing

        annealing.compare()
    else:
        samplers.compare(cases.production() if part == "production" else cases.survey_only(arguments.data))
