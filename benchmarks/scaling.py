"""How cost grows with the number of years, on one core. Run: python -m benchmarks.scaling [MODEL...]

Each size runs in a process of its own, so that its peak memory is its own.
"""

import sys
import time
from importlib import import_module

import numpy as np

from benchmarks.processes import measure, pin_to_one_core
from fullcatch_core import engine
from fullcatch_core._fitting import fit_problem, start_numerics
from fullcatch_core.models.cohort import simulator as cohort
from fullcatch_core.models.production import simulator as production
from fullcatch_core.models.survey_only import simulator as survey_only
from fullcatch_core.studies.trials import without

SIZES = (30, 60, 120, 300)
MODELS = ("production", "cohort", "survey-only")


def problem_of(model, count):
    """Fishing rises and falls every 30 years, and a third of the years are under-reported."""
    rng, years = np.random.default_rng(1), 2026 - count + np.arange(count)
    wave, hidden = (
        1 - 0.7 * np.cos(2 * np.pi * np.arange(count) / 30),
        years[count // 3 : 2 * count // 3].tolist(),
    )
    share, bounds = (
        np.where(np.isin(years, hidden), 0.6, 1),
        [{"from": hidden[0], "to": hidden[-1], "upper": 2}],
    )
    if model == "production":
        data = production.simulate(production.Scenario(1.5 * wave, share, years[0]), rng).data
        return engine.prepare(without(data, "effort"), {"model": model, "bounds": bounds})
    if model == "survey-only":
        data = survey_only.simulate(survey_only.Scenario(0.6 * wave, share, years[0]), rng).data
        return engine.prepare(data, {"model": model, "minimum_landing_size": 33})
    fishing = tuple(zip(years, 0.4 * wave, strict=True))
    scenario = cohort.Scenario("A", (hidden[0], hidden[-1]), years=(years[0], years[-1]), fishing=fishing)
    return engine.prepare(cohort.simulate(scenario, rng).data, {"model": model, "bounds": bounds})


def density_of(problem):
    """The log density, a position and the inputs."""
    package = f"fullcatch_core.models.{problem.settings.model.replace('-', '_')}"
    if problem.settings.model != "cohort":
        target = import_module(f"{package}.target").build_target(problem)
        return target.log_density, target.start, target.data
    layout = import_module(f"{package}.layout")
    inputs = layout.build_inputs(problem, 0.072)
    return import_module(f"{package}.likelihood").log_density, layout.starting_position(inputs, 0.4), inputs


def time_one(model, count):
    start_numerics()
    import jax

    problem = problem_of(model, count)
    log_density, position, inputs = density_of(problem)

    @jax.jit
    def thousand_gradients(x, inputs):
        return jax.lax.fori_loop(0, 1000, lambda _, x: x + 1e-15 * jax.grad(log_density)(x, inputs), x)

    times = []
    for _ in range(8):
        begun = time.perf_counter()
        thousand_gradients(position, inputs).block_until_ready()
        times.append(time.perf_counter() - begun)
    # The clock starts when the sampler has been compiled, and has made its first few steps.
    moments = []
    result = fit_problem(
        problem, engine.Progress(lambda stage, _: moments.append((stage, time.perf_counter())))
    ).result
    seconds = time.perf_counter() - next(moment for stage, moment in moments if stage == "Tuning the sampler")
    ess = min(check.value for check in result.checks if check.key.startswith("ess"))
    verdict = "converged" if result.converged else "NOT converged"
    print(f"gradient {1000 * min(times):.1f} µs; {verdict} after {seconds:.1f} s, ESS {ess:.0f}", end="")


if __name__ == "__main__":
    if sys.argv[-1].isdecimal():
        time_one(sys.argv[1], int(sys.argv[2]))
    else:
        pin_to_one_core()
        for model in sys.argv[1:] or MODELS:
            for count in SIZES:
                usage = measure([sys.executable, "-m", "benchmarks.scaling", model, str(count)])
                print(f"{model}, {count} years: {usage.output}; peak {usage.gigabytes:.2f} GB", flush=True)
