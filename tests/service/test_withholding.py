"""Marked numbers go into every model's data, bounds and result. No byte behind a link without data may hold one."""

import re
from functools import cache
from io import BytesIO
from zipfile import ZipFile, is_zipfile

import pytest
from fastapi.routing import iter_route_contexts

from fullcatch.runs.service import store_result
from fullcatch.runs.tables import FIT, Run
from fullcatch_core import engine
from fullcatch_core._analyses import analyses_for
from fullcatch_core.contracts._result import Result
from fullcatch_core.data.series import StockData
from fullcatch_core.draws import pack_draws
from fullcatch_core.models.registry import MODELS
from tests.models.stocks import period
from tests.service.people import bounded_fit, change_rows, finished_run, secret_of, stranger, worker

# Amounts are marked by their size, which survives rounding and arithmetic. No ratio, year or count is as large.
SCALE, LARGE = 1e7, 1e5
AMOUNTS = re.compile("(landings|discards|effort|index|true_catch|catch_(lower|upper)|.*_at_age|.*numbers)")
MARK = 98765432

# The places in a result that a link may draw on, said again here so that widening the list takes two changes.
MAY_SHOW = re.compile(
    r"""(baseline/)?series/(catch_multiplier|b_over_bmsy|f_over_fmsy|fbar|(ssb|recruitment)(_over_mean)?)/(estimate|lower|upper)
    | (baseline/)?parameters/(period_multiplier|r|fmsy)/(estimate|lower|upper)
    | quantities/(catch_multiplier|b_over_bmsy|f_over_fmsy|fbar|\w+_over_mean|period_multiplier|r|fmsy)/(label|unit)
    | (baseline/)?series/[^/]+/year | status/(year|b_over_bmsy|f_over_fmsy|quadrants/\w+)
    | weighing/(any_year|years|periods|rivals)/(prior|posterior|year|first|last|multiplier|key|label|instead)
    | weighing/not_weighed
    | checks/(key|label|value|rule) | format | engine | model
    | settings/(model|catch|likelihood|years|ages|interval|draws|seed|bounds/(from|to|lower|upper|chance))""",
    re.VERBOSE,
)


@cache
def marked_fit(model, catch="censored"):
    """The model's first example with its amounts scaled up, and with both kinds of bounds if it takes bounds."""
    example = MODELS[model].examples()[0]
    stock = example.data.model_dump(mode="json")
    for series in stock["series"]:
        for point in series["values"] if AMOUNTS.fullmatch(series["kind"]) else []:
            point["value"] = point["value"] and point["value"] * SCALE
    data = StockData.model_validate(stock)
    settings = example.settings | {"analyses": [], "analysis_options": {}}
    if "bounds" in MODELS[model].settings.model_fields:
        catches = next(one for one in data.series if one.kind in ("true_catch", "landings"))
        first, later = sorted(catches.values, key=lambda point: point.year)[5:9:3]
        reason = f"{MARK:,} t were seized, or {MARK:g}"
        settings["catch"] = catch
        settings["bounds"] = [
            period(first.year, first.year, first.value / 2, first.value * 2, absolute=True, reason=reason),
            period(later.year, later.year + 2, 1, 2, reason=reason),
        ]
        if catch == "suspect":
            settings["draws"] = 100
            settings["bounds"].append(period(later.year + 3, later.year + 20, 1, 2.5, reason=reason))
    return data, settings, engine.fit(data, settings).result


def planted(value, place=""):
    """With the mark in every number and text that is not at a place that may be shown."""
    if isinstance(value, dict):
        return {key: planted(one, f"{place}/{key}".lstrip("/")) for key, one in value.items()}
    if isinstance(value, list):
        return [planted(one, place) for one in value]
    if MAY_SHOW.fullmatch(place) or value is None or isinstance(value, bool):
        return value
    return f"{value} {MARK}" if isinstance(value, str) else MARK


def with_marks_everywhere(result):
    """Also in what a later model might add, and in an answer for every analysis."""
    content = result.model_dump(mode="json")
    # Its fields take only certain words, and it is searched for with its real amounts.
    record = content.pop("catch_record")
    content = planted(content) | {"catch_record": record}
    estimate = dict.fromkeys(("estimate", "lower", "upper"), MARK)
    content["analyses"] = {
        name: {"findings": [f"{MARK}"], "new": MARK} for name in analyses_for(result.model)
    }
    content["parameters"]["new"], content["series"]["new"] = estimate, [estimate | {"year": 2000}]
    content["quantities"]["new"], content["settings"]["new"] = {"label": f"{MARK}"}, MARK
    content["checks"].append({"key": "new", "label": "New", "value": MARK, "rule": "", "passed": True})
    for bounds in content["settings"].get("bounds") or []:
        bounds["new"] = MARK
    return Result.model_validate(content)


def stored_run(api, data, settings, result):
    def handler(sessions, claim, progress):
        return lambda db: store_result(db, db.get_one(Run, claim.subject_id), result, pack_draws({}))

    run = api.submit(api.add_stock("Marked", data), settings)
    worker(api.client.app, **{FIT: handler}).work()
    return run


def texts_in(response):
    if not is_zipfile(body := BytesIO(response.content)):
        return [response.text]
    with ZipFile(body) as archive:
        return [archive.read(name).decode(errors="replace") for name in archive.namelist()]


def answers_behind(api, run, **options):
    """By route, the headers and body of all that takes the link's secret."""
    secret = secret_of(api("POST", f"/runs/{run['id']}/links", json=options))
    answers = {}
    for route in iter_route_contexts(api.client.app.routes):
        for method in route.methods if "{link_secret}" in (route.path or "") else ():
            response = stranger(api).client.request(
                method, route.path.format(link_secret=secret, section="catch", file_name="taf.zip")
            )
            assert response.status_code in (200, 403), response.text
            headers = [value for name, value in response.headers.items() if name != "content-length"]
            answers[route.path] = "\n".join([*headers, *texts_in(response)]).replace(secret, "")
    assert {"/shared/{link_secret}", "/api/v1/shared/{link_secret}/result"} < set(answers)
    return answers


def large_numbers(text):
    text = re.sub(r"rgba?\(.*?\)|#[0-9a-f]{6}\b|\\u[0-9a-f]{4}", " ", text)
    found = re.findall(r"[1-9]\d{0,2}(?:,\d{3})+(?![\d.])|\d+(?:\.\d+)?(?:e[+-]?\d+)?", text)
    return {one for one in found if float(one.replace(",", "")) >= LARGE} | set(
        re.findall(r"[mb]illion", text)
    )


@pytest.mark.parametrize("kind", [*([model] for model in MODELS), ["state-space", "suspect"]], ids="-".join)
def test_no_marked_number_is_behind_a_link_without_data(api, kind):
    data, settings, result = marked_fit(*kind)
    run = stored_run(api, data, settings, result)
    assert len(large_numbers(api.client.get(f"/api/v1/runs/{run['id']}/result").text)) > 20
    marked = stored_run(api, data, settings, with_marks_everywhere(result))
    for one, others in ((run, []), (marked, []), (run, [marked["id"]])):
        answers = answers_behind(api, one, compared_with=others)
        found = {route: large_numbers(text) for route, text in answers.items()}
        assert {route: numbers for route, numbers in found.items() if numbers} == {}


def test_the_search_finds_the_marks_behind_a_link_with_data(api):
    answers = answers_behind(api, stored_run(api, *marked_fit("production")), with_data=True)
    assert all(large_numbers(text) for text in answers.values())


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Run 3 for WGNSSK 2025", None),
        ("Surplus production, 2003–2006 at 1 to 2×", None),
        ("Surplus production, 2003–2006 at 2004 to 2008", "Surplus production, 2003–2006 at [withheld]"),
        ("Final, 2003 at 1.2e+06 or more", "Final, 2003 at [withheld]"),
        ("Surplus production, K of 2005 t", "Surplus production, K of [withheld] t"),
    ],
)
def test_a_typed_name_is_shown_and_a_default_one_loses_its_amounts(app, api, stock, name, shown):
    run = finished_run(api, stock)
    change_rows(app, Run, name=name)
    link = api("POST", f"/runs/{run['id']}/links", json={})
    assert stranger(api)("GET", f"/shared/{secret_of(link)}")["name"] == (shown or name)
    preview = api.client.get(f"/runs/{run['id']}/share").text.partition('id="preview"')[2]
    assert f"{shown or name} ·" in preview
    assert bounded_fit().result.settings["bounds"][0]["reason"] in preview
