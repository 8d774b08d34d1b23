"""A working group's load on the deployment of docker-compose.yml, run as processes on loopback.

    python -m benchmarks.load

It needs PostgreSQL and Redis installed (`make services`), and gives up after four minutes. It exits 1 on any
error, on any run that did not succeed, or if any kind of read takes 200 ms or more at the 95th percentile.
"""

import argparse
import os
import platform
import random
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles

import httpx2

from fullcatch_core.models.production.examples import appendix_example
from tests.deployment import deployed
from tests.servers import OWNER, Api
from tests.services import running_postgres

SETTINGS = {"model": "production", "preset": "hammond-trenkel-1", "draws": 500}
PAUSE_SECONDS = (1, 3)
TARGET_MS = 200
DEADLINE = time.monotonic() + 215

_COPY_RUN = """
WITH copies AS (SELECT md5(random()::text) AS id, number FROM generate_series(1, {count}) number),
     made AS (
         INSERT INTO jobs (id, kind, subject_id, step, group_id, status, stage, progress, attempts, created_at)
         SELECT copies.id, kind, copies.id, step, group_id, status, stage, progress, attempts, created_at
         FROM copies, jobs WHERE subject_id = '{run}')
INSERT INTO runs (id, job_id, created_at, {same})
SELECT copies.id, copies.id, created_at - number * interval '1 minute', {same} FROM copies, runs WHERE runs.id = '{run}'
"""
_SAME = (
    "group_id, stock_id, version_id, name, model, requested, settings, engine, converged, finding, imported"
)


def active(site):
    return site.sql("SELECT count(*) FROM jobs WHERE status IN ('queued', 'running')")[0][0]


def drain(site):
    while active(site) and time.monotonic() < DEADLINE:
        time.sleep(0.25)


def submit(site, stock, count):
    return [site.api.submit(stock, SETTINGS | {"seed": seed}) for seed in range(count)]


def fits_per_minute(site, stock, count):
    start = time.monotonic()
    submit(site, stock, count)
    drain(site)
    return 60 * (count - active(site)) / (time.monotonic() - start)


def warm_up(site, stock):
    """Fit until every worker has loaded the numerics, so that loading is not timed."""

    def loaded(process):
        return any("jaxlib" in one.path for one in process.memory_maps())

    while time.monotonic() < DEADLINE:
        submit(site, stock, 2)
        drain(site)
        if sum(map(loaded, site.fitting_processes())) == len(site.workers):
            return


def memory(site):
    return " and ".join(f"{process.memory_info().rss / 1e6:.0f}" for process in site.fitting_processes())


def timed(client, path):
    """Milliseconds, or None for an error."""
    start = time.perf_counter()
    try:
        client.get(path).raise_for_status()
    except httpx2.HTTPError:
        return None
    return 1000 * (time.perf_counter() - start)


def new_person(site, stack, number):
    """A client with an account and a session of its own."""
    client = stack.enter_context(httpx2.Client(base_url=site.url, timeout=20, trust_env=False))
    link = site.api("POST", f"{site.api.group}/invitations", json={"role": "viewer"})["url"]
    Api(client)("POST", f"/join/{link.rpartition('/')[2]}", json=OWNER | {"username": f"reader{number}"})
    return client


def browse(people, paths, seconds):
    times, end = defaultdict(list), time.monotonic() + seconds

    def wander(number):
        rng = random.Random(number)
        time.sleep(rng.uniform(0, PAUSE_SECONDS[1]))
        while time.monotonic() < end:
            label = rng.choice(list(paths))
            times[label].append(timed(people[number], paths[label]))
            time.sleep(rng.uniform(*PAUSE_SECONDS))

    with ThreadPoolExecutor(len(people)) as pool:
        list(pool.map(wander, range(len(people))))
    return {label: times[label] for label in paths} | {
        "all": [one for some in times.values() for one in some]
    }


def report_lists(site, run, paths):
    medians = defaultdict(list)
    for total in (1000, 10_000):
        count = max(0, total - site.api("GET", "/runs")["total"])
        site.sql(_COPY_RUN.format(count=count, run=run["id"], same=_SAME))
        # As PostgreSQL would by itself, had the runs come one by one.
        site.sql("VACUUM ANALYZE")
        for label in ("stocks page", "stock page", "runs as JSON"):
            medians[label].append(median(timed(site.api.client, paths[label]) for _ in range(30)))
    print("\nMedian ms with    1,000 runs  10,000 runs")
    for label, (few, many) in medians.items():
        print(f"{label:<16}{few:>12.1f}{many:>13.1f}")


def report_reads(times):
    """Whether every kind meets the target."""
    missed = []
    print(f"{'':<16}{'reads':>6}{'errors':>8}{'median ms':>11}{'95% ms':>8}")
    for label, some in times.items():
        good = [one for one in some if one is not None]
        slow = quantiles(good, n=20, method="inclusive")[-1]
        print(f"{label:<16}{len(some):>6}{len(some) - len(good):>8}{median(good):>11.0f}{slow:>8.0f}")
        missed += [label] * (slow >= TARGET_MS)
    print(f"At {TARGET_MS} ms or more: {', '.join(missed) or 'none'}")
    return not missed


def measure(site, stack, options):
    """Whether nothing failed."""
    stock = site.api.add_stock("Appendix", appendix_example().data)
    site.add_worker()
    (run,) = submit(site, stock, 1)
    people = [new_person(site, stack, number) for number in range(options.people)]
    drain(site)
    print(f"Fits per minute with one worker: {fits_per_minute(site, stock, options.batch):.0f}")
    site.add_worker()
    warm_up(site, stock)
    print(f"Fits per minute with two workers: {fits_per_minute(site, stock, options.batch):.0f}")
    before = memory(site)

    with site.paused():
        queued = submit(site, stock, options.runs)
    paths = {
        "stocks page": "/",
        "stock page": f"/stocks/{stock['id']}",
        "data page": f"/stocks/{stock['id']}/data",
        "dashboard": f"/runs/{run['id']}",
        "progress": f"/api/v1/runs/{queued[-1]['id']}",
        "runs as JSON": "/api/v1/runs",
        "result as JSON": f"/api/v1/runs/{run['id']}/result",
    }
    waiting = active(site)
    times = browse(people, paths, options.seconds)
    print(
        f"\n{options.people} people for {options.seconds} s, while the queue went from {waiting} to {active(site)}"
    )
    quick = report_reads(times)
    drain(site)
    counts = (
        "count(*), count(run_id) FILTER (WHERE status = 'succeeded'), count(*) FILTER (WHERE attempts > 1)"
    )
    ((accepted, stored, retried),) = site.sql(
        f"SELECT {counts} FROM jobs LEFT JOIN run_results ON run_id = subject_id"
    )
    print(f"\nRuns: {accepted} accepted, {stored} succeeded, {retried} retried, {active(site)} unfinished")
    print(f"Workers' memory: {before} MB before the {options.runs} runs, {memory(site)} MB after")
    report_lists(site, run, paths)
    return quick and stored == accepted and None not in times["all"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--people", type=int, default=50)
    parser.add_argument("--runs", type=int, default=200, help="queued before the browsing starts")
    parser.add_argument("--seconds", type=int, default=30, help="of browsing")
    parser.add_argument("--batch", type=int, default=16, help="runs timed for each count of workers")
    options = parser.parse_args()
    print(f"{platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        site = stack.enter_context(deployed(stack.enter_context(running_postgres()), folder))
        passed = measure(site, stack, options)
    raise SystemExit(0 if passed else 1)


if __name__ == "__main__":
    main()
