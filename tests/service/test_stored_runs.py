"""A run that an earlier release stored takes new analyses, and gives the forecast that it gave then.

Opening a run reads only its result. A forecast also reads its settings and its draws, which for the cohort model are
raw positions of the sampler, and a retrospective fits its settings again.
"""

import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from fullcatch.config import Config
from fullcatch_worker.tasks import Worker
from tests.service.people import owner_of

STORED = Path(__file__).parent / "stored"
RELEASE = STORED / "0.2.0"
MODELS = sorted(path.stem for path in RELEASE.glob("*.zip"))


@pytest.fixture(scope="module")
def release(make_app, tmp_path_factory):
    """The API on the release's database, and the forecasts that it holds, as (run, analysis)."""
    path = tmp_path_factory.mktemp("release") / "fullcatch.sqlite"
    path.write_bytes(gzip.decompress((RELEASE / "fullcatch.sqlite.gz").read_bytes()))
    with closing(sqlite3.connect(path)) as database:
        forecasts = database.execute("SELECT run_id, id FROM analyses WHERE name = 'forecast'").fetchall()
    with owner_of(make_app(Config(data_dir=path.parent, examples=False))) as api:
        yield api, forecasts


def stored_run(release, model):
    """The run, and its stored forecasts by whether they have future noise."""
    api, forecasts = release
    (run,) = [run for run_id in dict(forecasts) if (run := api("GET", f"/runs/{run_id}"))["model"] == model]
    found = [api("GET", f"/runs/{run_id}/analyses/{one}") for run_id, one in forecasts if run_id == run["id"]]
    return run, {one["options"]["noise"]: one for one in found}


def added(api, run, name, options):
    path, state = f"/runs/{run['id']}/analyses", api.client.app.state
    queued = api("POST", path, json={"name": name, "options": options})
    while Worker(state.sessions, state.config).work():
        pass
    analysis = api("GET", f"{path}/{queued['id']}")
    assert analysis["status"] == "succeeded", analysis["error"]
    return analysis["answer"]


def numbers(value, path=""):
    """Every number in an answer, by its path."""
    if isinstance(value, dict | list):
        parts = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: one for name, part in parts for key, one in numbers(part, f"{path}/{name}").items()}
    return {path: value} if isinstance(value, int | float) else {}


@pytest.mark.parametrize("source", ["database", "bundle"])
@pytest.mark.parametrize("model", MODELS)
def test_a_new_forecast_is_the_stored_one(release, model, source):
    api, (run, forecasts) = release[0], stored_run(release, model)
    if source == "bundle":
        run = api("POST", "/bundles", files={"file": ("run.zip", (RELEASE / f"{model}.zip").read_bytes())})

    then = numbers(forecasts[False]["answer"])
    now = numbers(added(api, run, "forecast", forecasts[False]["options"]))
    assert len(then) > 200
    assert {path: now.get(path) for path in then} == pytest.approx(then, rel=1e-5)

    # The noise may be drawn in another order. Two medians of 40 draws differ by 0.07 of the interval's width, as a sd.
    then = numbers(forecasts[True]["answer"])
    now = numbers(added(api, run, "forecast", forecasts[True]["options"]))
    for stem in [path.removesuffix("estimate") for path in then if path.endswith("estimate")]:
        reach = 0.3 * (then[f"{stem}upper"] - then[f"{stem}lower"])
        if reach:
            assert now[f"{stem}estimate"] == pytest.approx(then[f"{stem}estimate"], rel=1e-5, abs=reach), stem


@pytest.mark.parametrize("model", MODELS)
def test_a_new_retrospective_refits_the_stored_run(release, model):
    api, (run, _) = release[0], stored_run(release, model)
    result, (first, last) = api.result(run), run["settings"]["years"]
    answer = added(api, run, "retrospective", {"peels": 1})
    (peel,) = answer["peels"]
    assert peel["last_year"] == last - 1
    assert answer["pairs"]
    for key, (pair,) in answer["pairs"].items():
        stored = {point["year"]: point for point in result["series"][key]}
        assert pair["full"] == pytest.approx(stored[last - 1]["estimate"])
        # One year less of data hardly moves the middle of the series.
        middle = next(point for point in peel["series"][key] if point["year"] == (first + last) // 2)
        assert stored[middle["year"]]["lower"] < middle["estimate"] < stored[middle["year"]]["upper"], key
