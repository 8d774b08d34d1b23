"""Studies as queued jobs, and what an idle worker compiles."""

import json

import pytest
from sqlalchemy import func, select

from fullcatch.studies.tables import BatchOutput, Study
from fullcatch_core import engine
from fullcatch_core.compiling import compile_for
from fullcatch_core.inference import _kernels as kernels
from fullcatch_core.models.production.examples import appendix_example
from fullcatch_core.studies import own_stock
from fullcatch_core.studies.running import report, trials
from fullcatch_worker.readying import Readier
from fullcatch_worker.tasks import Worker
from tests.servers import serving, wait_for
from tests.service.people import BOUNDED, QUICK, bounded_fit, change_rows, finished_run, history, refusal


@pytest.fixture
def app(any_app):
    return any_app


def work(app):
    return Worker(app.state.sessions, app.state.config).work()


def start(api, **body):
    return f"/studies/{api('POST', '/studies', json=body)['id']}"


def test_a_study_of_a_run_is_done_in_batches_behind_fits_and_equals_the_engines(app, api, stock):
    run = finished_run(api, stock)
    path = start(api, name="my-stock", run_id=run["id"], replicates=2, seed=7)
    assert "no report" in refusal(api.client.get(f"/api/v1{path}/report"), 409)
    assert work(app)
    assert (api("GET", path)["status"], api("GET", path)["progress"]) == ("running", 0.5)
    finished_run(api, stock)
    assert [work(app) for _ in range(3)] == [True, True, False]

    spec = own_stock.about(appendix_example().data, bounded_fit().result.settings)
    expected = json.loads(json.dumps(report(spec, 2, 7, [trial.run() for trial in trials(spec, 2, 7)])))
    assert api("GET", f"{path}/report") == expected
    hidden, honest = (
        expected["comparison"][key]["Catch in the bounded years"] for key in ("hidden", "honest")
    )
    assert hidden["reported"]["bias"] < 0 < honest["censored"]["bias"]
    assert honest["reported"]["rmse"] == pytest.approx(0, abs=1e-9)
    assert (
        api("GET", "/studies", params={"run_id": run["id"]})["items"][0]["finding"] == expected["findings"][0]
    )
    assert "started the study" in history(api)[1]
    with app.state.sessions() as db:
        assert db.scalar(select(func.count()).select_from(BatchOutput)) == 0


def test_a_study_can_be_cancelled_and_is_hidden_with_its_run(app, api, stock):
    run = finished_run(api, stock)
    first = start(api, name="calibration", replicates=1000)
    assert api("POST", f"{first}/cancel")["status"] == "cancelled"
    own = start(api, name="my-stock", run_id=run["id"])
    api("DELETE", f"/runs/{run['id']}")
    assert not work(app)
    assert api.client.get(f"/api/v1{own}").status_code == 404
    api("POST", f"{api.group}/deleted/{run['id']}/restore")
    assert [study["status"] for study in api("GET", "/studies")["items"]] == ["cancelled"] * 2


def test_a_deleted_study_stops_and_can_be_restored(app, api, stock):
    own = start(api, name="my-stock", run_id=finished_run(api, stock)["id"])
    paths = [own, start(api, name="cook")]
    for path in paths:
        api("DELETE", path)
        assert api.client.get(f"/api/v1{path}").status_code == 404
    assert not work(app)
    items = api("GET", f"{api.group}/deleted")["items"]
    assert [(item["kind"], item["name"], item["stock"]) for item in items] == [
        ("study", "Cook (2013)", ""),
        ("study", own_stock.STUDY.title, stock["name"]),
    ]
    for item in items:
        api("POST", f"{api.group}/deleted/{item['id']}/restore")
    assert [api("GET", path)["status"] for path in paths] == ["cancelled"] * 2
    assert "restored the study" in history(api)[0]


def test_an_impossible_study_is_refused_and_not_stored(api, stock):
    unbounded = api.submit(stock, QUICK)["id"]
    for body, words in (
        ({"name": "bousqet"}, '"bousquet"'),
        ({"name": "my-stock"}, "Name a run"),
        ({"name": "my-stock", "run_id": unbounded}, "has no bounds"),
        ({"name": "cook", "run_id": unbounded}, "takes no run"),
        ({"name": "cook", "replicates": 1}, "replicates"),
    ):
        assert words in refusal(api.client.post("/api/v1/studies", json=body))
    assert api("GET", "/studies")["total"] == 0


def test_trials_of_two_releases_are_not_mixed(app, api):
    path = start(api, name="cook", replicates=2)
    change_rows(app, Study, engine="0.0.1")
    assert work(app)
    assert "started under Fullcatch 0.0.1" in api("GET", path)["error"]
    assert not work(app)


def test_a_real_worker_compiles_the_sampler_before_any_run(tmp_path):
    with serving(tmp_path / "data", compile_ahead="true", cache_dir=tmp_path / "cache") as server:
        assert wait_for(lambda: list((tmp_path / "cache").rglob("*hamiltonian*")))
        assert server.api("GET", "/runs")["total"] == 0


def test_an_idle_worker_compiles_for_the_newest_upload_and_then_for_usual_sizes(app, api, stock):
    readier = Readier(app.state.sessions, app.state.config)
    uploaded = readier.next_stock()
    assert uploaded == appendix_example().data
    assert len(readier.next_stock().series[0].years) == 36
    compile_for(uploaded)
    compiled = kernels.hamiltonian._cache_size()
    engine.fit(uploaded, BOUNDED)
    assert kernels.hamiltonian._cache_size() == compiled > 0
