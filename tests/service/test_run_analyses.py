"""Analyses that a run's settings name, as jobs of their own."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text

from fullcatch.config import Config
from fullcatch.jobs import lifecycle
from fullcatch_core import engine
from fullcatch_core._plans import Plan
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.models.production.examples import appendix_example
from fullcatch_worker.tasks import Worker
from tests.servers import wait_for
from tests.service.people import QUICK, refusal

ASKED = QUICK | {
    "draws": 500,
    "analyses": ["retrospective", "runs-test", "forecast"],
    "analysis_options": {"retrospective": {"peels": 2}},
}


@pytest.fixture
def app(make_app, tmp_path):
    """With frequent sweeps, which must leave a run alone while it awaits its steps."""
    return make_app(Config(data_dir=tmp_path, examples=False, lost_after=6))


def work(app):
    return Worker(app.state.sessions, app.state.config).work()


def from_engine():
    return engine.fit(appendix_example().data, ASKED).result.model_dump(mode="json")


def kept_rows(app):
    with app.state.sessions() as db:
        tables = ("unfinished_results", "run_step_outputs")
        return sum(db.scalar(text(f"SELECT count(*) FROM {table}")) for table in tables)


class TestOnBothDatabases:
    @pytest.fixture
    def app(self, any_app):
        return any_app

    def test_two_workers_share_the_steps_and_the_run_ends_with_the_engines_result(self, app, api, stock):
        run = api.submit(stock, ASKED)
        path = f"/runs/{run['id']}"
        assert work(app)
        seen = [api("GET", path)]
        assert (seen[0]["status"], seen[0]["stage"]) == ("running", "Analyses (0 of 4 steps done)")
        assert "no result" in refusal(api.client.get(f"/api/v1{path}/result"), 409)
        with ThreadPoolExecutor(2) as pool:
            assert list(pool.map(work, [app, app])) == [True, True]
        seen.append(api("GET", path))
        while work(app):
            seen.append(api("GET", path))
        assert [one["status"] for one in seen] == ["running"] * (len(seen) - 1) + ["succeeded"]
        assert [one["progress"] for one in seen] == sorted(one["progress"] for one in seen)
        assert len({one["started_at"] for one in seen}) == 1
        assert api.result(run) == from_engine()
        assert kept_rows(app) == 0


def test_steps_see_what_they_see_in_the_engine_and_one_that_cannot_fit_is_a_warning(
    app, api, stock, monkeypatch
):
    real, seen = Plan.run_step, []

    def run_step(plan, number, fit, *rest):
        seen.append((plan.spec.name, fit.result.model_dump(mode="json")))
        if plan.spec.name == "retrospective" and number == 1:
            raise FitError("No estimate.")
        return real(plan, number, fit, *rest)

    monkeypatch.setattr(Plan, "run_step", run_step)
    run = api.submit(stock, ASKED)
    jobs = sum(1 for _ in iter(lambda: work(app), False))
    assert jobs == 1 + 4 + 3
    result = api.result(run)
    assert result == from_engine()
    assert seen[:4] == seen[4:]
    assert "could not be done. No estimate." in result["warnings"][-1]


@pytest.mark.parametrize("end", ["cancelled", "failed"])
def test_a_run_ends_with_its_steps_and_keeps_nothing(monkeypatch, app, api, stock, end):
    def refuse(*_):
        raise InputError("Step", "it is impossible.", "Leave it out.")

    run = api.submit(stock, ASKED)
    work(app)
    with app.state.sessions() as db:
        lifecycle.recover(db, app.state.config.model_copy(update={"lost_after": 1e-6}))
    assert api("GET", f"/runs/{run['id']}")["status"] == "running"
    if end == "cancelled":
        api("POST", f"/runs/{run['id']}/cancel")
    else:
        monkeypatch.setattr(Plan, "run_step", refuse)
        work(app)
    assert not work(app)
    ended = api("GET", f"/runs/{run['id']}")
    assert (ended["status"], "impossible" in (ended["error"] or "")) == (end, end == "failed")
    wait_for(lambda: kept_rows(app) == 0)
