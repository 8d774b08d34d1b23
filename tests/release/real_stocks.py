"""Compares today's fits of real stocks with the release's, within Monte Carlo error.

    python -m tests.release.real_stocks [WORD...] [--seed N]

A word picks the cases whose names hold it. With --store, it records the packages that are on the path instead: each
case is fitted with several seeds, and the spread between them is its Monte Carlo error.
"""

import argparse
import json

import numpy as np

from fullcatch_core import __version__, engine
from tests.models.cohorts import GULF_COD
from tests.models.stocks import period, real
from tests.release import STORED
from tests.shared_data import SHARED

SEEDS = range(101, 106)
# In standard errors. Thousands of numbers are compared, and the errors are themselves estimates.
LIMIT = 6
# The least error, as a share of the value. It covers rounding, and where an optimiser stops.
FLOOR = 2e-4
ENDS = ("lower", "estimate", "upper")

PRODUCTION = {"model": "production", "compare_reported": False}
COHORT = {"model": "cohort", "compare_reported": False}
APPENDIX = "hammond-trenkel/appendix.csv"
CASES = {
    "production, albacore": ("albacore", PRODUCTION | {"bounds": [period(1975, 1982)]}),
    "production, lobster": ("nz-lobster", PRODUCTION),
    "production, swordfish": ("swordfish", PRODUCTION | {"bounds": [period(1990, 1999)]}),
    "production, mackerel": ("canadian-mackerel", PRODUCTION),
    "production, appendix by effort": (
        APPENDIX,
        PRODUCTION | {"preset": "hammond-trenkel-1", "catch": "effort"},
    ),
    "robust-production, albacore": ("albacore", {"model": "robust-production"}),
    "robust-production, lobster": ("nz-lobster", {"model": "robust-production"}),
    "cohort, Gulf cod": ("gulf-cod", COHORT | GULF_COD | {"bounds": [period(1985, 1992)]}),
    "cohort, North Sea cod": ("north-sea-cod", COHORT | {"bounds": [period(1993, 2005)]}),
    "cohort, Icelandic herring": ("iceland-herring", COHORT | {"catch": "reported"}),
    "survey-only, North Sea cod": (
        "north-sea-cod",
        {
            "model": "survey-only",
            "years": [1983, 2014],
            "minimum_landing_size": 35,
            "calibration": [1983, 1992],
        },
    ),
    "survey-only, whiting": ("formats/ns-whiting-surba", {"model": "survey-only"}),
}


def estimates(result):
    """The two ends and the estimate of every parameter, every point of a series and every value at age."""
    found = dict(result.parameters)
    for key, points in result.series.items():
        found |= {f"{key} {point.year}": point for point in points}
    for key, points in result.at_age.items():
        found |= {
            f"{key} at age {point.age}" + f" {point.year}" * bool(point.year): point for point in points
        }
    return {name: [getattr(value, end) for end in ENDS] for name, value in found.items()}


def record(results):
    """For each kept quantity, three means over the seeds and then the three standard errors of one fit."""
    first, last = results[0].settings["years"]
    unkept = {str(year) for year in range(first + 1, last) if (last - year) % 5}
    fits = [estimates(result) for result in results]
    # A value with no interval was given, and is the data's. At age, the last year is enough.
    names = [
        name
        for name, (lower, _, upper) in fits[0].items()
        if upper - lower > 1e-6 * abs(upper)
        and name[-4:] not in unkept
        and not (" at age " in name and name[-4:].isdigit() and int(name[-4:]) < last)
    ]
    values = np.array([[fit[name] for name in names] for fit in fits])
    mean, spread = values.mean(axis=0), values.std(axis=0, ddof=1)
    # A few seeds can agree by chance, so no error is taken as less than is usual for an interval of its width.
    sides = np.diff(mean, axis=1).clip(0)
    width = np.column_stack([sides[:, 0], sides.mean(axis=1), sides[:, 1]])
    usual = np.median(spread / np.maximum(width, 1e-300), axis=0)
    error = np.maximum(spread, usual * width)
    return {
        name: [float(f"{one:.5g}") for one in means] + [float(f"{one:.2g}") for one in errors]
        for name, means, errors in zip(names, mean, error, strict=True)
    }


def distances(stored, today):
    """(standard errors, words) for each stored number, the farthest first."""
    found = []
    for name, numbers in stored.items():
        if name not in today:
            found.append((np.inf, f"{name} is gone"))
            continue
        for end, then, error, now in zip(ENDS, numbers[:3], numbers[3:], today[name], strict=True):
            scale = max(error * np.sqrt(1 + 1 / len(SEEDS)), FLOOR * max(abs(then), numbers[2] - numbers[0]))
            found.append((abs(now - then) / scale, f"{name}, {end}: {now:.5g}, was {then:.5g}"))
    return sorted(found, reverse=True)


def fit(case, seed):
    stock, settings = CASES[case]
    return engine.fit(real(stock), settings | {"seed": seed}).result


def store(case, path):
    results = [fit(case, seed) for seed in SEEDS]
    if not all(result.converged for result in results):
        raise SystemExit(f"{case} did not converge with every seed.")
    lines = (f"{json.dumps(name)}: {json.dumps(numbers)}" for name, numbers in record(results).items())
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    print(f"Stored {case}", flush=True)


def agrees(case, seed):
    result = fit(case, seed)
    found = distances(json.loads(file_of(case, STORED).read_text(encoding="utf-8")), estimates(result))
    far = [one for one in found if one[0] > LIMIT]
    verdict = "DID NOT CONVERGE" if not result.converged else "DIFFERS" if far else "agrees"
    print(f"{case}: {verdict}. {len(far)} of {len(found)} numbers are over {LIMIT} standard errors away.")
    for distance, words in far[:10] or found[:1]:
        print(f"    {distance:5.1f}  {words}", flush=True)
    return verdict == "agrees"


def file_of(case, folder):
    return folder / "real-stocks" / f"{case.lower().replace(',', '').replace(' ', '-')}.json"


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("words", nargs="*")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--store", action="store_true", help="never replaces a case that is stored")
    options = parser.parse_args()
    cases = [case for case in CASES if not options.words or any(word in case for word in options.words)]
    if not cases:
        parser.error(f"no case has such a name. They are: {'; '.join(CASES)}")
    if not SHARED.exists():
        parser.error("the real data are not in ../shared")
    if options.store:
        for case in cases:
            if not (path := file_of(case, STORED.with_name(__version__))).exists():
                store(case, path)
    elif not all([agrees(case, options.seed) for case in cases]):  # noqa: C419
        raise SystemExit(1)


if __name__ == "__main__":
    main()
