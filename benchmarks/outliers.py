"""How far outliers move each likelihood's posterior. Run: python -m benchmarks.outliers [REPLICATES]"""

import sys
from dataclasses import replace

import numpy as np
from scipy.stats import wasserstein_distance

from fullcatch_core import engine
from fullcatch_core.models.robust_production import simulator as robust
from fullcatch_core.models.robust_production.examples import HARVEST_RATE, YEARS
from fullcatch_core.summaries._outliers import LIKELY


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


if __name__ == "__main__":
    outliers(int(sys.argv[1]) if sys.argv[1:] else 30)
