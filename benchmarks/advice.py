"""Times reference points at the usual size, and the catch scenarios: python -m benchmarks.advice [FOLDER SETTINGS]

With no arguments it takes the simulated example of the model `given`.
"""

import json
import resource
import sys
import time
from pathlib import Path
from statistics import median

from fullcatch import read
from fullcatch_core import engine
from fullcatch_core.contracts._result import Fit
from fullcatch_core.draws import thinned
from fullcatch_core.models.given._example import examples

REPEATS = 3


def main(arguments):
    data, settings = examples()[0].data, examples()[0].settings
    if arguments:
        data, settings = read(arguments[0]).data, json.loads(Path(arguments[1]).read_text(encoding="utf-8"))
    options = settings.get("analysis_options", {})
    plain = settings | {"analyses": [], "analysis_options": {}}
    problem, fitted = engine.prepare(data, plain), engine.fit(data, plain)
    stored = Fit(fitted.result, thinned(fitted.draws))
    for name in ("reference-points", "forecast"):
        plan, times = engine.plan_analysis(data, problem, name, options.get(name)), []
        for _ in range(1 + REPEATS):
            wall, cpu = time.perf_counter(), time.process_time()
            stored.result.analyses[name] = plan.run(stored)
            times.append((time.perf_counter() - wall, time.process_time() - cpu))
        wall, cpu = (median(column) for column in zip(*times[1:], strict=True))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        print(f"{name}: {wall:.2f} s warm, {cpu:.2f} s of CPU; the process has peaked at {peak:.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1:])
