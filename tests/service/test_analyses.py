"""Analyses added to a finished run, and its files."""

import json
import re

import pytest

from fullcatch_core import engine
from fullcatch_core._plans import Plan
from fullcatch_core.data.reading import Source, read
from fullcatch_core.models.production.examples import appendix_example
from fullcatch_worker.tasks import Worker
from tests.models.stocks import period
from tests.service.people import BOUNDED, QUICK, finished_run, refusal


@pytest.fixture
def path(api, stock):
    return f"/runs/{finished_run(api, stock)['id']}"


def work(app):
    return Worker(app.state.sessions, app.state.config).work()


def test_each_refit_is_a_job_and_the_answer_is_the_engines_and_the_run_is_unchanged(app, api, path):
    before = api("GET", f"{path}/result")
    added = api("POST", f"{path}/analyses", json={"name": "retrospective", "options": {"peels": 2}})
    assert work(app)
    halfway = api("GET", f"{path}/analyses/{added['id']}")
    assert (halfway["status"], halfway["progress"], halfway["answer"]) == ("running", 0.5, None)
    assert [work(app) for _ in range(3)] == [True, True, False]

    asked = BOUNDED | {"analyses": ["retrospective"], "analysis_options": {"retrospective": {"peels": 2}}}
    expected = engine.fit(appendix_example().data, asked).result.model_dump(mode="json")["analyses"][
        "retrospective"
    ]
    assert api("GET", f"{path}/analyses/{added['id']}")["answer"] == expected
    assert api("GET", f"{path}/result") == before
    assert "retrospective" in {figure["section"] for figure in api("GET", f"{path}/figures")}


def test_an_analysis_sees_the_answers_that_stood_when_it_was_added(app, api, path, monkeypatch):
    real, seen = Plan.run_step, []

    def run_step(plan, number, fit, *rest):
        seen.append(list(fit.result.analyses))
        return real(plan, number, fit, *rest)

    monkeypatch.setattr(Plan, "run_step", run_step)
    for names in (["runs-test", "forecast"], ["forecast"]):
        for name in names:
            api("POST", f"{path}/analyses", json={"name": name})
        while work(app):
            pass
    assert seen == [[], [], ["runs-test", "forecast"]]


def test_an_analysis_can_be_cancelled_and_ends_with_its_run(app, api, path):
    first = api("POST", f"{path}/analyses", json={"name": "sensitivity"})
    assert api("POST", f"{path}/analyses/{first['id']}/cancel")["status"] == "cancelled"
    api("POST", f"{path}/analyses", json={"name": "self-test"})
    api("DELETE", path)
    assert not work(app)


def test_saved_schemes_make_a_sensitivity_analysis(api, stock, path):
    scheme = api(
        "POST", f"/stocks/{stock['id']}/schemes", json={"name": "Wide", "bounds": [period(2002, 2009, 1, 4)]}
    )
    added = api("POST", f"{path}/analyses", json={"name": "sensitivity", "scheme_ids": [scheme["id"]]})
    assert added["options"]["schemes"] == [{"name": "Wide", "bounds": scheme["bounds"]}]


def test_an_impossible_analysis_is_refused_and_not_stored(api, stock, path):
    too_many = {"name": "retrospective", "options": {"peels": 9}}
    assert "Ask for 5 or fewer" in refusal(api.client.post(f"/api/v1{path}/analyses", json=too_many))
    assert not any(offer["latest"] for offer in api("GET", f"{path}/analyses"))
    waiting = api.submit(stock, QUICK)
    assert "no result" in refusal(
        api.client.post(f"/api/v1/runs/{waiting['id']}/analyses", json={"name": "forecast"}), 409
    )


def test_the_report_holds_what_repeats_the_run(app, api, path):
    api("POST", f"{path}/analyses", json={"name": "forecast", "options": {"years": 2}})
    while work(app):
        pass
    report = api.client.get(f"/api/v1{path}/files/report.html").text
    data, settings = (
        json.loads(re.search(f'id="{name}">(.*?)</script>', report)[1])
        for name in ("data.csv", "settings.json")
    )
    again = engine.fit(read([Source("data.csv", data.encode())]).data, json.loads(settings)).result
    assert again.model_dump(mode="json")["series"] == api("GET", f"{path}/result")["series"]
    assert again.analyses["forecast"]["options"]["years"] == 2
    assert "Night landings" in report


def test_a_failed_diagnostic_is_named_at_the_top_of_the_dashboard(app, api, path):
    """The appendix's ten years say little, so its answer moves with its priors."""
    assert "failed-checks" not in api.client.get(path).text
    added = api("POST", f"{path}/analyses", json={"name": "prior-sensitivity"})
    assert "Under way" in api.client.get(f"{path}/diagnostics").text
    while work(app):
        pass
    assert api("GET", f"{path}/analyses/{added['id']}")["answer"]["passed"] is False
    assert re.search(r'id="failed-checks">.*Prior sensitivity', api.client.get(path).text)
