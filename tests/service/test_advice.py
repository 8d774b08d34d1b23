"""Agreed points and the advice files, through the API."""

from io import BytesIO

import docx
import pytest

from fullcatch import read
from fullcatch.bundles.archive import unpack
from fullcatch.config import Config
from fullcatch_core.data._standard_graphs import parse
from fullcatch_core.models.given._example import examples
from fullcatch_frontend._advice.tables import scenarios_of
from fullcatch_worker.tasks import Worker
from tests.service.people import finished_run, history, refusal, secret_of, stranger

POINTS = {"blim": 37654, "bpa": 53456, "msy_btrigger": 53456, "fmsy": 0.21}
REASON = "<b>Benchmark</b> of {{ 2020 }}"
NAME = "Sole <i>&\x0b=1"


@pytest.fixture
def app(make_app, request, tmp_path):
    """SQLite, unless a test asks for PostgreSQL."""
    url = request.getfixturevalue("postgres").new_database() if hasattr(request, "param") else None
    return make_app(Config(data_dir=tmp_path / "server", examples=False, database_url=url))


@pytest.fixture
def assessed(api):
    return api.add_stock(NAME, examples()[0].data)


def drain(api):
    while Worker(api.client.app.state.sessions, api.client.app.state.config).work():
        pass


def run_of(api, stock, **analyses):
    settings = {
        "model": "given",
        "fbar_ages": [3, 6],
        "analyses": list(analyses),
        "analysis_options": analyses,
    }
    run = api.submit(stock, settings)
    drain(api)
    return run


def added(api, run, name, **options):
    path = f"/runs/{run['id']}/analyses"
    analysis = api("POST", path, json={"name": name, "options": options})
    drain(api)
    return api("GET", f"{path}/{analysis['id']}")["answer"]


def agree(api, stock, **body):
    return api.client.post(f"/api/v1/stocks/{stock['id']}/agreed-points", json={"reason": REASON} | body)


def lines_on(api, run, key):
    figure = next(one for one in api("GET", f"/runs/{run['id']}/figures") if one["key"] == key)
    return {trace["name"]: trace["y"][0] for trace in figure["plot"]["data"]}


@pytest.mark.parametrize("app", ["PostgreSQL"], indirect=True)
def test_points_are_adopted_replaced_and_withdrawn_and_no_forecast_changes(api, assessed):
    run = run_of(api, assessed, **{"reference-points": {"replicates": 50}})
    found = api.result(run)["analyses"]["reference-points"]["points"]
    later = added(api, run, "reference-points", replicates=50, blim=70_000)["points"]
    assert (
        added(api, run, "forecast", years=1)["scenarios"]["points"]["blim"]
        == 70_000
        != found["blim"]["estimate"]
    )
    adopted = agree(api, assessed, run_id=run["id"]).json()
    assert adopted["points"]["blim"] == 70_000
    assert adopted["points"]["fmsy"] == pytest.approx(later["fmsy"]["estimate"], abs=0.005)
    assert (adopted["unit"], adopted["fbar_ages"], adopted["author"]) == ("t", [3, 6], api.account["name"])

    advised = run_of(api, assessed, forecast={"years": 1})
    before = api.result(advised)
    assert before["analyses"]["forecast"]["scenarios"]["points"] == adopted["points"]
    agree(api, assessed, points=POINTS)
    assert api.result(advised) == before
    assert lines_on(api, run, "ssb")["Blim"] == 37654
    assert added(api, advised, "forecast", years=1)["scenarios"]["advice"]["outcome"]["f"] == 0.21

    api("DELETE", f"/stocks/{assessed['id']}/agreed-points")
    assert "Blim" not in lines_on(api, run, "ssb")
    sets = api("GET", f"/stocks/{assessed['id']}/agreed-points")["items"]
    assert [one["points"] for one in sets] == [{}, POINTS, adopted["points"]]
    assert sum("agreed points" in line for line in history(api)) == 3
    page = api.client.get(f"/stocks/{assessed['id']}/agreed-points").text
    assert "&lt;b&gt;Benchmark&lt;/b&gt; of {{ 2020 }}" in page


def test_bad_points_are_refused(api, assessed, stock):
    assert "Blim (5) is above Bpa (4)" in refusal(agree(api, assessed, points={"blim": 5, "bpa": 4}))
    assert "no points" in refusal(agree(api, assessed, points={}))
    assert "reason" in refusal(agree(api, assessed, points=POINTS, reason=" "))
    run = run_of(api, assessed)
    assert "no reference points" in refusal(agree(api, assessed, run_id=run["id"]), 409)
    refusal(agree(api, stock, run_id=run["id"]), 404)
    assert "no catch scenarios" in refusal(api.client.get(f"/api/v1/runs/{run['id']}/files/advice.html"))

    agree(api, assessed, points=POINTS, fbar_ages=[2, 4])
    assert "Blim" not in lines_on(api, run, "ssb")


def test_points_travel_in_a_bundle_and_not_behind_a_link_without_data(api, assessed):
    agree(api, assessed, points=POINTS, unit="tonnes")
    run = run_of(api, assessed, forecast={"years": 1})
    bundle = api.client.get(f"/api/v1/runs/{run['id']}/bundle").content
    imported = api("POST", "/bundles", files={"file": ("run.zip", bundle)})
    (kept,) = api("GET", f"/stocks/{imported['stock_id']}/agreed-points")["items"]
    assert (kept["points"], kept["reason"], kept["unit"]) == (POINTS, REASON, "tonnes")
    assert api.result(imported) == api.result(run)

    for with_data in (False, True):
        secret = secret_of(api("POST", f"/runs/{run['id']}/links", json={"with_data": with_data}))
        for path in (f"/api/v1/shared/{secret}/result", f"/api/v1/shared/{secret}/figures"):
            assert ("37654" in stranger(api).client.get(path).text) == with_data
        page = stranger(api).client.get(f"/shared/{secret}").text
        assert with_data or not any(word in page for word in ("37,654", "37654", "Benchmark"))
        sheet = f"/api/v1/shared/{secret}/files/advice.html"
        assert (sheet in stranger(api).client.get(f"/shared/{secret}/advice").text) == with_data
        answer = stranger(api).client.get(sheet)
        assert (answer.status_code, "37,654" in answer.text) == (200 if with_data else 403, with_data)
        assert not any(one in answer.text for one in (run["id"], assessed["id"]))


def test_the_sheet_the_word_file_and_the_xml_say_the_same(api, assessed, tmp_path):
    codes = {"stock_code": "sol.27.4", "contact": "a@example.org"}
    run = run_of(
        api, assessed, forecast={"years": 1, "points": POINTS, "multiplier": 1.3, "standard_graphs": codes}
    )
    result = api.result(run)
    advice = result["analyses"]["forecast"]["scenarios"]["advice"]["outcome"]
    html, word, xml = (
        api.client.get(f"/api/v1/runs/{run['id']}/files/{name}")
        for name in ("advice.html", "advice.docx", "standard-graphs.xml")
    )
    document = docx.Document(BytesIO(word.content))
    for text in (html.text, " ".join(one.text for one in document.paragraphs)):
        assert f"no more than {advice['catch']:,.0f} tonnes" in text
        assert f"{advice['catch'] / 1.3:,.0f} tonnes" in text
    assert "<i>" not in html.text
    assert [cell.text for cell in document.tables[3].rows[1].cells][1:3] == [
        f"{advice['catch']:,.0f}",
        "0.21",
    ]
    assert len(document.inline_shapes) == 1

    graphs = parse(xml.text, "xml")
    assert [graphs.stock[name] for name in ("StockCode", "Blim", "RecruitmentUnits")] == [
        "sol.27.4",
        37654,
        "NE3",
    ]
    assert graphs.years[2024]["StockSize"] == round(result["series"]["ssb"][-1]["estimate"])
    assert set(graphs.years[2025]) == {"Recruitment", "StockSize"}
    (tmp_path / "sole.xml").write_bytes(xml.content)
    landings = read(tmp_path / "sole.xml").data.find("landings")
    assert [one.value for one in landings.values][:40] == [
        round(one["estimate"]) for one in result["series"]["catch"]
    ]


def test_a_model_is_offered_only_what_it_accepts(api, assessed, stock):
    def offered(run):
        schema = next(one for one in api("GET", f"/runs/{run['id']}/analyses") if one["name"] == "forecast")[
            "options_schema"
        ]
        return schema["$defs"]["CatchOption"]["properties"]["basis"]["enum"], schema["properties"]

    for run, lacks in (
        (finished_run(api, stock), {"f40", "points"}),
        (run_of(api, assessed), {"agreed_points"}),
    ):
        bases, fields = offered(run)
        assert "ices" in bases
        assert not lacks & {*bases, *fields}
        options = {"catch_options": [{"basis": basis, "value": 1} for basis in bases], "years": 1}
        api("POST", f"/runs/{run['id']}/analyses", json={"name": "forecast", "options": options})


def test_a_blim_that_was_typed_in_is_never_called_estimated(api, assessed):
    run = run_of(api, assessed)
    added(api, run, "reference-points", replicates=50, blim=70_000)
    given = "Blim was given, not estimated."
    assert added(api, run, "forecast", years=1)["scenarios"]["points_source"].startswith(given)
    path = f"/runs/{run['id']}"
    for address in (path, f"{path}/advice", f"/api/v1{path}/files/advice.html"):
        page = api.client.get(address).text
        assert given in page
        assert "Estimated from this run" not in page
    assert "SSB, with Blim as given" in api.client.get(path).text

    bundle = unpack(api.client.get(f"/api/v1{path}/bundle").content, "run.zip")
    bundle.result.analyses["forecast"]["scenarios"]["points_source"] = "Estimated from this run."
    assert scenarios_of(bundle.result).points_source.startswith(given)
