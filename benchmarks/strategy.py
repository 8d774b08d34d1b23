"""Strategy evaluation on real stocks. Linux only.

python -m benchmarks.strategy speed DATA [--replicates 1000]
    North Sea cod for 20 years with the state-space model in the loop, on a real server: two workers, then one.
python -m benchmarks.strategy tables DATA [--replicates 100] [--journal FOLDER]
    The tables of docs/strategies.md. With a journal, it goes on from the batches that are there.

DATA is the folder that holds north-sea-cod and canadian-mackerel.
"""

import argparse
import json
import os
import subprocess
import tempfile
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import psutil

from fullcatch import read
from fullcatch_core import engine
from fullcatch_core.contracts._result import Fit
from fullcatch_core.draws import thinned
from fullcatch_core.wording import number
from tests.servers import FULLCATCH, environ, serving

NAME = "strategy-evaluation"
COD_POINTS = {"ssb_years": [1988, 2013], "blim": 118_000, "msy_btrigger": 165_000}
COD = {
    "model": "state-space",
    "bounds": [{"from": 1993, "to": 2005, "upper": 2}],
    "compare_reported": False,
    "analyses": ["reference-points"],
    "analysis_options": {"reference-points": COD_POINTS},
}
MACKEREL = {"model": "state-space", "compare_reported": False, "analyses": ["reference-points"]}
STOCKS = {
    "north-sea-cod": (COD, {"misreporting": "multiple", "value": 1.5}),
    "canadian-mackerel": (MACKEREL, {"misreporting": "estimated"}),
}
_BATCH = 5


def speed(folder, replicates):
    cores = sorted(os.sched_getaffinity(0))[:2]
    options = {"replicates": replicates, "years": 20, "procedures": [{"assessment": "bounds"}]}
    options["scenarios"] = [STOCKS["north-sea-cod"][1]]
    found = [_on_a_server(folder, options, own) for own in (cores, cores[:1])]
    (two, ours), (one, theirs) = found
    print(
        f"Two workers are {one / two:.2f} times as fast. Their answer is {'the same' if ours == theirs else 'NOT the same'}."
    )


def _on_a_server(folder, options, cores):
    """A worker on each core. The clock runs from the request to the answer."""
    with ExitStack() as stack:
        data_dir = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "data"
        api = stack.enter_context(serving(data_dir, "--no-worker")).api
        for core in cores:
            worker = subprocess.Popen(
                [*FULLCATCH, "worker", "--data-dir", str(data_dir)],
                env=environ(),
                stdout=subprocess.DEVNULL,
                preexec_fn=partial(os.sched_setaffinity, 0, {core}),
            )
            stack.enter_context(worker)
            stack.callback(worker.terminate)
        run = api.submit(api.add_stock("Cod", read(folder / "north-sea-cod").data), COD)
        api.result(run)
        processes = psutil.Process().children(recursive=True)
        start, peak, used = time.perf_counter(), 0, -_processor_seconds(processes)
        job = api("POST", f"/runs/{run['id']}/analyses", json={"name": NAME, "options": options})
        while job["status"] in ("queued", "running"):
            time.sleep(1)
            peak = max(peak, sum(one.memory_info().rss for one in processes))
            job = api("GET", f"/runs/{run['id']}/analyses/{job['id']}")
        seconds, used = time.perf_counter() - start, used + _processor_seconds(processes)
    assert job["status"] == "succeeded", job["error"]
    (row,) = job["answer"]["rows"]
    print(
        f"{len(cores)} worker(s): {seconds:.0f} s, and {used:.0f} s of processor time; {peak / 1e9:.2f} GB at most, with "
        f"the server; {row['failed_fits']} of {row['fits']:,} fits failed",
        flush=True,
    )
    return seconds, job["answer"]


def _processor_seconds(processes):
    return sum(sum(one.cpu_times()[:2]) for one in processes)


def tables(folder, replicates, journal):
    """A replicate is the same whatever their number, so a journal serves a larger or a smaller table too."""
    procedures = [{"assessment": one} for one in ("reported", "bounds", "suspect")]
    evaluations = {}
    for name, (settings, misreporting) in STOCKS.items():
        data, options = read(folder / name).data, {"replicates": replicates, "procedures": procedures}
        fit = engine.fit(data, settings)
        plan = engine.plan_analysis(
            data, engine.prepare(data, settings), NAME, options | {"scenarios": [{}, misreporting]}
        )
        plan.steps[:] = [
            {"row": row, "first": first, "count": min(_BATCH, replicates - first)}
            for first in range(0, replicates, _BATCH)
            for row in range(2 * len(procedures))
        ]
        evaluations[name] = plan, Fit(fit.result, thinned(fit.draws)), []
    for place, batch in enumerate(plan.steps):
        for name, (plan, fit, outputs) in evaluations.items():
            path = journal / "{}-{row}-{first}-{count}.json".format(name, **batch)
            if not path.exists():
                path.write_text(json.dumps(plan.run_step(place, fit)))
            outputs.append(json.loads(path.read_text()))
    for name, (plan, fit, outputs) in evaluations.items():
        _print_table(name, plan.combine(fit, outputs))


def _print_table(name, answer):
    print(f"\n{name}, {answer['rows'][0]['years']}\n")
    print("| scenario | procedure | risk 3, % | landings | removals | SSB | F | bias | failed fits |")
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    for row in answer["rows"]:
        cells = [
            row["scenario"],
            row["procedure"].removesuffix(", ICES rule"),
            f"{100 * row['risk3']:.0f} ± {100 * row['risk3_error']:.0f}",
            f"{number(row['landings'])} ± {number(row['landings_error'], 2)}",
            *(number(row[key]) for key in ("removals", "ssb", "f")),
            f"{row['assessment_bias']:+z.0%}",
            f"{row['failed_fits']} of {row['fits']:,}",
        ]
        print(f"| {' | '.join(cells)} |")
    print("", *answer["findings"], *answer["cautions"], *answer["assumptions"], sep="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=("speed", "tables"))
    parser.add_argument("data", type=Path)
    parser.add_argument("--replicates", type=int)
    parser.add_argument("--journal", type=Path)
    asked = parser.parse_args()
    if asked.what == "speed":
        speed(asked.data, asked.replicates or 1000)
    else:
        with tempfile.TemporaryDirectory() as scratch:
            (journal := asked.journal or Path(scratch)).mkdir(parents=True, exist_ok=True)
            tables(asked.data, asked.replicates or 100, journal)
