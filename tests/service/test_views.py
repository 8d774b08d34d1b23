"""What is kept in memory for quick pages is never stale, and never another's."""

import json

import pytest

from fullcatch.runs import _views
from fullcatch.runs.tables import RunResult
from fullcatch_frontend.rendering import _as_json
from fullcatch_worker.tasks import Worker
from tests.service.people import change_rows, finished_run, member, outsider, secret_of, stranger


@pytest.fixture
def app(any_app):
    return any_app


def test_a_page_follows_its_reader_and_the_database(app, api, stock, monkeypatch):
    monkeypatch.setattr(_views, "_views", type(_views._views)())
    drawn, draw = [], _views.dashboard_figures
    monkeypatch.setattr(_views, "dashboard_figures", lambda result: drawn.append(1) or draw(result))
    run = finished_run(api, stock)
    path, before = f"/runs/{run['id']}", api.result(run)
    assert f"{path}/share" in api.client.get(path).text
    assert f"{path}/share" not in member(api, "viewer").client.get(path).text
    assert outsider(api).client.get(path).status_code == 404
    assert len(drawn) == 1
    link = api("POST", f"{path}/links", json={})
    assert "catch" not in stranger(api)("GET", f"/shared/{secret_of(link)}/result")["series"]
    assert api.result(run) == before

    api("POST", f"{path}/analyses", json={"name": "forecast"})
    assert "forecast" not in {figure["section"] for figure in api("GET", f"{path}/figures")}
    while Worker(app.state.sessions, app.state.config).work():
        pass
    assert "forecast" in {figure["section"] for figure in api("GET", f"{path}/figures")}
    assert api.result(run) == before

    monkeypatch.setattr(_views, "_CAPACITY", 1.5 * len(json.dumps(before)))
    change_rows(app, RunResult, result=before | {"findings": ["Restored from elsewhere."]})
    assert "Restored from elsewhere." in api.client.get(path).text
    assert len(_views._views) <= 1


def test_json_in_pages_keeps_any_text_and_refuses_what_json_lacks():
    for value in ({"b": [0.1 + 0.2, 1e-300, None], "a": "é\u2028"}, "NaN", "\ud800"):
        assert repr(json.loads(_as_json(value).encode())) == repr(value)
    with pytest.raises(ValueError, match="not JSON compliant"):
        _as_json([float("nan")])
