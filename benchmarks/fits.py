"""Times each model's whole fit, warm, on every core.

    python -m benchmarks.fits [production] [cohort] [analyses] [DATA]

DATA is the folder that holds north-sea-cod and albacore, for the survey-only and robust production models.
"""

import resource
import statistics
import sys
import time

import numpy as np

from fullcatch_core import engine
from fullcatch_core._fitting import start_numerics
from fullcatch_core._plans import plan_analysis
from fullcatch_core.data.reading import read, sources_from_paths
from fullcatch_core.data.series import StockData
from fullcatch_core.machine import cores
from fullcatch_core.models.cohort import simulator as cohort
from fullcatch_core.models.production import simulator as production

SEEDS = (1, 2, 3)


def timed(label, work, seeds=SEEDS):
    """The median over `seeds`, after a first call that compiles. `work(seed)` says whether it converged."""
    work(0)
    seconds, converged = [], []
    for seed in seeds:
        start = time.perf_counter()
        converged.append(work(seed))
        seconds.append(time.perf_counter() - start)
    print(
        f"{label}: {statistics.median(seconds):.3g} s (longest {max(seconds):.3g}), "
        f"{sum(converged)} of {len(seeds)} converged"
    )


def production_stock():
    """30 years with no effort series, ten of them under-reported."""
    years = np.arange(30)
    scenario = production.Scenario(
        np.interp(years, [0, 12, 20, 29], [0.3, 2.4, 2.6, 1.3]), np.where(years // 10 == 1, 0.6, 1)
    )
    series = production.simulate(scenario, np.random.default_rng(1)).data.series
    settings = {"model": "production", "bounds": [{"from": 2001, "to": 2010, "upper": 3}]}
    return StockData(series=[one for one in series if one.kind != "effort"]), settings


def time_production():
    data, settings = production_stock()
    for label, more in (("Censored fit", {"compare_reported": False}), ("With the fit as reported", {})):
        timed(
            label, lambda seed, more=more: engine.fit(data, settings | more | {"seed": seed}).result.converged
        )


def time_analyses():
    data, settings = production_stock()
    problem, fit = engine.prepare(data, settings), engine.fit(data, settings)
    start = time.perf_counter()
    refits = plan_analysis(data, problem, "retrospective").run(fit)["peels"]
    refits += plan_analysis(data, problem, "sensitivity").run(fit)["points"]
    converged = sum(refit["converged"] for refit in refits)
    print(
        f"Five peels and an eight-point sweep: {time.perf_counter() - start:.3g} s, {converged} of {len(refits)} converged"
    )


def time_cohort():
    from fullcatch_core.models.cohort.layout import build_inputs
    from fullcatch_core.models.cohort.point_fit import maxima

    data = cohort.simulate(cohort.Scenario(scheme="A"), np.random.default_rng(1)).data
    settings = {
        "model": "cohort",
        "bounds": [{"from": 1985, "to": 1992, "upper": 2}],
        "compare_reported": False,
    }
    problem = engine.prepare(data, settings)
    timed(
        "Point fit from three starts", lambda _: maxima(build_inputs(problem, 0.072))[0].converged, range(20)
    )
    timed("With intervals", lambda seed: engine.fit(data, settings | {"seed": seed}).result.converged)
    fit, plan = engine.fit(data, settings), plan_analysis(data, problem, "detection")
    timed("Detection with 199 simulations", lambda _: plan.run(fit)["failed_simulations"] == 0, SEEDS[:1])


def time_real_stocks(folder):
    for name, settings in (
        ("north-sea-cod", {"model": "survey-only", "years": [1983, 2014], "minimum_landing_size": 35}),
        ("albacore", {"model": "robust-production"}),
    ):
        data = read(sources_from_paths([f"{folder}/{name}"])).data
        timed(
            f"{settings['model']}, {name}",
            lambda seed, data=data, settings=settings: (
                engine.fit(data, settings | {"seed": seed}).result.converged
            ),
        )


if __name__ == "__main__":
    start_numerics()
    parts = {"production": time_production, "cohort": time_cohort, "analyses": time_analyses}
    for name in sys.argv[1:] or parts:
        parts[name]() if name in parts else time_real_stocks(name)
    print(
        f"Peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9:.2f} GB on {cores()} cores"
    )
