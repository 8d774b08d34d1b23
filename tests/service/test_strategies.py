"""A strategy evaluation as jobs: it fills in, gives way, can be cancelled, and goes where a run's analyses go."""

import csv
import io
import zipfile

import pytest
from sqlalchemy import func, select

from fullcatch import evaluate_strategies
from fullcatch.analyses.tables import StepOutput
from fullcatch_core.advice._strategy import design
from fullcatch_worker.tasks import Worker
from tests.analysis.test_strategy_loop import NAME, haddock
from tests.service.people import outsider, refusal, secret_of, stranger

POINTS = {"blim": 71_234, "msy_btrigger": 100_000, "fmsy": 0.25}
OPTIONS = {"replicates": 4, "years": 2, "scenarios": [{"misreporting": "tonnage", "value": 4321}]}


@pytest.fixture
def work(app):
    return Worker(app.state.sessions, app.state.config).work


@pytest.fixture
def run(api, work, monkeypatch):
    """With agreed points, and one replicate to a batch."""
    monkeypatch.setattr(design, "_BATCH_SECONDS", 0)
    stock = api.add_stock("Haddock", haddock().data)
    api("POST", f"/stocks/{stock['id']}/agreed-points", json={"points": POINTS, "reason": "Benchmark"})
    run = api.submit(stock, haddock().settings)
    work()
    return run


def start(api, run, **options):
    added = api("POST", f"/runs/{run['id']}/analyses", json={"name": NAME, "options": OPTIONS | options})
    return f"/runs/{run['id']}/analyses/{added['id']}"


def test_batches_fill_in_and_end_in_the_answer_of_one_process_with_other_batches(api, run, work, monkeypatch):
    path = start(api, run)
    assert api("GET", f"{path}?so_far=true")["answer"] is None
    assert api.client.get(f"/parts{path}").text == ""
    for _ in range(3):
        work()
    so_far = api("GET", f"{path}?so_far=true")["answer"]
    assert ([row["replicates"] for row in so_far["rows"]], so_far["complete"]) == ([2, 1], False)
    assert api("GET", path)["answer"] is None
    assert 'id="risk-table"' in api.client.get(f"/parts{path}").text
    while work():
        pass
    ended = api("GET", path)
    assert ended["answer"]["blim"] == POINTS["blim"]
    monkeypatch.undo()
    assert ended["answer"] == evaluate_strategies(haddock().data, haddock().fit, ended["options"])


def test_neither_the_groups_own_run_nor_anothers_waits_for_it(api, run, work):
    other = outsider(api)
    path = start(api, run, replicates=200)
    work()
    theirs = other.submit(other.add_stock("Theirs", haddock().data), haddock().settings)
    own = api.submit({"id": run["stock_id"]}, haddock().settings | {"seed": 2})
    work()
    work()
    assert (
        other("GET", f"/runs/{theirs['id']}")["status"]
        == api("GET", f"/runs/{own['id']}")["status"]
        == "succeeded"
    )
    assert "1 of 400 steps" in api("GET", path)["stage"]


def test_a_cancelled_one_keeps_its_batches_until_the_next_is_asked_for(app, api, run, work):
    def kept():
        with app.state.sessions() as db:
            return db.scalar(select(func.count()).select_from(StepOutput))

    path = start(api, run)
    work()
    assert api("POST", f"{path}/cancel")["status"] == "cancelled"
    assert not work()
    assert api("GET", f"{path}?so_far=true")["answer"]["rows"][0]["replicates"] == kept() == 1
    assert "was cancelled" in api.client.get(f"/runs/{run['id']}/strategies").text
    start(api, run)
    assert kept() == 0


def test_too_large_a_design_and_a_rule_of_ones_own_are_refused_with_no_job(api, run, work):
    def asked(**options):
        return api.client.post(f"/api/v1/runs/{run['id']}/analyses", json={"name": NAME, "options": options})

    assert "The limit is 6" in refusal(asked(replicates=10_000, years=100))
    assert "runs no code of yours" in refusal(asked(procedures=[{"name": "os.getcwd", "rule": "own"}]))
    assert not work()


def test_it_is_in_the_report_the_tables_and_a_full_link_but_not_a_link_without_data(api, run, work):
    name = "=<b>Mine</b>"
    path = start(api, run, procedures=[{"name": name, "assessment": "shortcut"}], search={"f_multiples": [1]})
    while work():
        pass
    (row,), files = api("GET", path)["answer"]["rows"], f"/api/v1/runs/{run['id']}/files"
    report = api.client.get(f"{files}/report.html").text
    assert "=&lt;b&gt;Mine&lt;/b&gt;</th>" in report
    assert name not in report
    with zipfile.ZipFile(io.BytesIO(api.client.get(f"{files}/taf.zip").content)) as archive:
        (table,) = (one for one in archive.namelist() if "trade-off" in one)
        (saved,) = csv.DictReader(io.StringIO(archive.read(table).decode("utf-8-sig")))
    assert (saved["procedure"], float(saved["landings"])) == (f"'{name}", pytest.approx(row["landings"]))

    def shared(**options):
        secret = secret_of(api("POST", f"/runs/{run['id']}/links", json=options))
        client = stranger(api).client
        return (
            client.get(f"/shared/{secret}/strategies").text
            + client.get(f"/api/v1/shared/{secret}/result").text
        )

    assert all(mark in shared(with_data=True) for mark in ("risk-table", "4,321", "71234"))
    assert not any(
        mark in shared(with_data=False) for mark in ("risk-table", "4,321", "4321", "71,200", "71234")
    )
