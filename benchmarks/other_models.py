"""Speed and simulation checks of the survey-only and robust production models.

    python benchmarks/other_models.py speed DATA    DATA holds north-sea-cod, formats/ns-whiting-surba, ...
    python benchmarks/other_models.py coverage      survey-only intervals against simulated truth
    python benchmarks/other_models.py outliers      how far outliers move each likelihood's posterior

The tests run small versions of the two simulation checks through the functions here.
"""

import argparse
import resource
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.stats import wasserstein_distance

from fullcatch_core import engine
from fullcatch_core.data.reading import read, sources_from_paths
from fullcatch_core.models.outliers import LIKELY
from fullcatch_core.models.robust_production import simulator as robust
from fullcatch_core.models.robust_production.examples import HARVEST_RATE, YEARS
from fullcatch_core.models.survey_only import simulator as surveys

TIMED = (
    ("north-sea-cod", {"model": "survey-only", "years": [1983, 2014], "minimum_landing_size": 35}),
    ("formats/ns-whiting-surba", {"model": "survey-only"}),
    ("albacore", {"model": "robust-production"}),
    ("nz-lobster", {"model": "robust-production"}),
)
HIDDEN = range(2007, 2015)
LANDING_SIZE = 33
LEVELS = (0.5, 0.8, 0.95)


def speed(folder: Path) -> None:
    """Each stock is fitted twice, and the second, warm, fit is timed."""
    for name, settings in TIMED:
        data = read(sources_from_paths([str(folder / name)])).data
        engine.fit(data, settings)
        wall, cpu = time.perf_counter(), time.process_time()
        result = engine.fit(data, settings).result
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        checks = ", ".join(f"{check.key} {check.value:.4g}" for check in result.checks)
        print(
            f"{settings['model']}, {name}: {wall:.1f} s, {cpu:.1f} s of CPU; converged {result.converged} ({checks})"
        )
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB")


def coverage_trial(seed: int, draws: int = 1000) -> dict:
    """One stock whose F, fleet selectivity and M are drawn as the priors say, with half of 8 years' catch hidden.

    `fbar` and `ssb` hold each year's share of the posterior that lies below the truth. SSB is relative to its mean.
    """
    rng = np.random.default_rng(seed)
    years = np.arange(1996, 2026)
    steps = np.append(0, rng.normal(0, 0.22, len(years) - 1))
    # A walk that leaves this range has no fishery to speak of, or no stock.
    while not 0.1 < (f := np.exp(rng.uniform(-1.2, 0) + steps.cumsum())).min() <= f.max() < 2:
        steps = np.append(0, rng.normal(0, 0.22, len(years) - 1))
    scenario = surveys.Scenario(
        full_f=f,
        reported_share=np.where(np.isin(years, HIDDEN), 0.5, 1.0),
        l50=rng.normal(LANDING_SIZE, np.sqrt(60)),
        fleet_range=np.clip(rng.normal(6, np.sqrt(2)), 1, 10),
        lorenzen_alpha=rng.normal(3.69, 0.5),
        lorenzen_beta=rng.normal(-0.305, np.sqrt(0.0008)),
    )
    stock = surveys.simulate(scenario, rng)
    settings = {
        "minimum_landing_size": LANDING_SIZE,
        "calibration": [1996, 2005],
        "draws": draws,
        "seed": seed,
    }
    fit = engine.fit(stock.data, {"model": "survey-only", "fbar_ages": [2, 5], **settings})
    flagged = np.array([year.under_reported for year in fit.result.catch_record])
    hidden = np.isin(years, HIDDEN)
    return {
        "converged": fit.result.converged,
        "fbar": (fit.draws["fbar"] < stock.f[:, 1:5].mean(axis=1)).mean(axis=(0, 1)),
        "ssb": (fit.draws["ssb_over_mean"] < stock.ssb / stock.ssb.mean()).mean(axis=(0, 1)),
        "found": flagged[hidden].mean(),
        "false": flagged[~hidden].mean(),
        "period": np.quantile(fit.draws["missing_catch"][..., hidden].sum(axis=-1), 0.025) > 0,
    }


def covered(trials: list[dict], key: str, level: float) -> np.ndarray:
    """For each trial, the share of years whose central interval holds the truth."""
    return np.array([np.mean(np.abs(trial[key] - 0.5) < level / 2) for trial in trials])


def _with_error(values: np.ndarray) -> str:
    return f"{values.mean():.1%} ± {values.std(ddof=1) / np.sqrt(len(values)):.1%}"


def coverage(replicates: int) -> None:
    trials = [coverage_trial(seed) for seed in range(replicates)]
    print(f"Converged: {sum(trial['converged'] for trial in trials)} of {replicates}; ± is a standard error")
    for key in ("fbar", "ssb"):
        print(
            key, *(f"{level:.0%} interval: {_with_error(covered(trials, key, level))};" for level in LEVELS)
        )
    for key, label in (("found", "Hidden years flagged"), ("false", "Honest years flagged")):
        print(f"{label}: {_with_error(np.array([trial[key] for trial in trials]))}")
    print(f"Missing catch over the hidden period is clearly above zero in {sum(t['period'] for t in trials)}")


def outlier_trial(seed: int, draws: int = 1000) -> dict:
    """One stock with and without a tenth of its index multiplied or divided by 3 to 5, under both likelihoods.

    Distances are between posteriors of the logarithm: the mean distance that their quantiles move.
    """
    rng = np.random.default_rng([seed, 1])
    years = rng.choice(YEARS, len(YEARS) // 10, replace=False).tolist()
    factors = rng.uniform(3, 5, len(years)) ** rng.choice([-1, 1], len(years))
    clean = robust.Scenario(HARVEST_RATE)
    scenarios = {"clean": clean, "spoilt": replace(clean, outliers=dict(zip(years, factors, strict=True)))}
    fits = {
        (name, likelihood): engine.fit(
            robust.simulate(scenario, np.random.default_rng(seed)).data,
            {"model": "robust-production", "likelihood": likelihood, "draws": draws, "seed": seed},
        )
        for name, scenario in scenarios.items()
        for likelihood in ("normal", "robust")
    }

    def distances(first: tuple[str, str], second: tuple[str, str]) -> list[float]:
        pairs = ([np.log(fits[one].draws[key]).ravel() for one in (first, second)] for key in ("K", "msy"))
        return [wasserstein_distance(*pair) for pair in pairs]

    def marked(name: str) -> set[int]:
        return {
            p.year for p in fits[name, "robust"].result.indices[0].points if p.outlier_probability > LIKELY
        }

    return {
        "converged": all(fit.result.converged for fit in fits.values()),
        "normal": distances(("clean", "normal"), ("spoilt", "normal")),
        "robust": distances(("clean", "robust"), ("spoilt", "robust")),
        "apart": distances(("clean", "normal"), ("clean", "robust")),
        "sd": [np.log(fits["clean", "normal"].draws[key]).std() for key in ("K", "msy")],
        "planted": len(years),
        "found": len(marked("spoilt") & set(years)),
        "false": len(marked("spoilt") - set(years)),
        "false_when_clean": len(marked("clean")),
    }


def outliers(replicates: int) -> None:
    trials = [outlier_trial(seed) for seed in range(replicates)]
    mean = {key: np.mean([trial[key] for trial in trials], axis=0) for key in trials[0]}
    total = {
        key: sum(t[key] for t in trials)
        for key in ("converged", "planted", "found", "false", "false_when_clean")
    }
    print(f"All four fits converged in {total['converged']} of {replicates}")
    for i, key in enumerate(("K", "MSY")):
        print(
            f"log {key}: outliers move the normal posterior {mean['normal'][i]:.4f} and the robust one "
            f"{mean['robust'][i]:.4f} (ratio {mean['robust'][i] / mean['normal'][i]:.2f}); without outliers "
            f"they are {mean['apart'][i]:.4f} apart, and the posterior sd is {mean['sd'][i]:.4f}"
        )
    print(
        f"Marked: {total['found']} of {total['planted']} planted, {total['false']} of "
        f"{replicates * len(YEARS) - total['planted']} others, and {total['false_when_clean']} of "
        f"{replicates * len(YEARS)} in clean data"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parts = parser.add_subparsers(dest="part", required=True)
    parts.add_parser("speed").add_argument("data", type=Path)
    for name in ("coverage", "outliers"):
        parts.add_parser(name).add_argument("--replicates", type=int, default=30)
    arguments = parser.parse_args()
    wall, cpu = time.perf_counter(), time.process_time()
    if arguments.part == "speed":
        speed(arguments.data)
    else:
        {"coverage": coverage, "outliers": outliers}[arguments.part](arguments.replicates)
    print(f"In all: {time.perf_counter() - wall:.0f} s, {time.process_time() - cpu:.0f} s of CPU")


if __name__ == "__main__":
    main()
