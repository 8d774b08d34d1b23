"""Stores this release's database and bundles, with a run of each model and a study, for all later releases to open.

    python -m tests.service.store_release

Run it once, when a version is released. It refuses to replace what is stored.
"""

import gzip
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from fullcatch.app import create_app
from fullcatch.config import Config
from fullcatch.runs.tables import RunResult
from fullcatch_core import __version__
from fullcatch_core._analyses import analyses_for
from fullcatch_core.draws import pack_draws, unpack_draws
from fullcatch_core.models.registry import MODELS
from fullcatch_worker.tasks import Worker
from tests.models.stocks import period
from tests.service.people import owner_of

FOLDER = Path(__file__).parent / "stored" / __version__
# Of each chain. Draws hardly compress, and a few show the format as well as many.
KEPT_DRAWS = 10
MOST_BYTES = 1_500_000
# Only where recent years are bounded does a forecast depend on every part of the sampler's stored positions.
MORE_SETTINGS = {"cohort": {"catch": "censored", "bounds": [period(1996, 2005)]}}


def smallest_example(spec):
    return min(spec.examples(), key=lambda example: sum(len(one.values) for one in example.data.series))


def store_run(app, api, spec):
    example = smallest_example(spec)
    stock = api.add_stock(example.name, example.data)
    settings = example.settings | MORE_SETTINGS.get(spec.name, {})
    run = api.submit(stock, settings | {"draws": 1000, "analyses": [], "analysis_options": {}})
    Worker(app.state.sessions, app.state.config).work()
    api.result(run)
    with app.state.sessions.begin() as db:
        stored = db.get_one(RunResult, run["id"])
        stored.draws = pack_draws(
            {name: one[:, :KEPT_DRAWS] for name, one in unpack_draws(stored.draws).items()}
        )
    # These are made from the draws that are kept, so that a later release can repeat them.
    for name, options in (("forecast", {}), ("forecast", {"noise": False}), ("runs-test", {})):
        if name not in analyses_for(spec.name):
            continue
        api("POST", f"/runs/{run['id']}/analyses", json={"name": name, "options": options})
        while Worker(app.state.sessions, app.state.config).work():
            pass
    path = f"/runs/{run['id']}"
    api("POST", f"{path}/comments", json={"text": "Few of its draws are kept."})
    api("POST", f"{path}/links", json={})
    api(
        "POST",
        f"/stocks/{stock['id']}/schemes",
        json={"name": "As run", "bounds": run["settings"].get("bounds", [])},
    )
    api(
        "POST",
        f"/stocks/{stock['id']}/agreed-points",
        json={"points": {"fmsy": 0.3}, "reason": "A benchmark"},
    )
    api("PUT", f"/stocks/{stock['id']}/accepted", json={"run_id": run["id"]})
    return api.client.get(f"/api/v1{path}/bundle").content


def store_study(app, api):
    api("POST", "/studies", json={"name": "hammond-trenkel", "replicates": 2})
    while Worker(app.state.sessions, app.state.config).work():
        pass


def main():
    if FOLDER.exists():
        raise SystemExit(f"{FOLDER} holds a release already. Raise the version first.")
    with tempfile.TemporaryDirectory() as scratch:
        app = create_app(Config(data_dir=scratch, examples=False))
        with owner_of(app) as api:
            files = {f"{name}.zip": store_run(app, api, spec) for name, spec in MODELS.items()}
            store_study(app, api)
        with closing(sqlite3.connect(Path(scratch, "fullcatch.sqlite"))) as database:
            database.execute("VACUUM INTO ?", [str(Path(scratch, "copy"))])
        files["fullcatch.sqlite.gz"] = gzip.compress(Path(scratch, "copy").read_bytes())
    sizes = {name: len(content) for name, content in files.items()}
    if sum(sizes.values()) > MOST_BYTES:
        raise SystemExit(f"The files are over {MOST_BYTES:,} bytes in all: {sizes}")
    FOLDER.mkdir(parents=True)
    for name, content in files.items():
        (FOLDER / name).write_bytes(content)
    print(f"Wrote to {FOLDER}: {sizes}")


if __name__ == "__main__":
    main()
