"""Bad input gets a 422 that names place, cause and cure, and nothing is stored."""

import pytest

from tests.models.stocks import period
from tests.service.people import refusal


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("year,catch,cpue\n2001,5,1\n2002,-4.5,2\n2003,5,1\n", ["stock.csv", "line 3", "negative"]),
        ("year,catch,cpue\n2001,5,1\n2002,4,2\n2002,5,1\n", ["stock.csv", "2002"]),
    ],
)
def test_a_bad_file_stores_no_stock(api, table, words):
    response = api.client.post(
        "/api/v1/stocks/files", data={"name": "Cod"}, files={"files": ("stock.csv", table)}
    )
    assert all(word in refusal(response) for word in words)
    assert api("GET", "/stocks")["total"] == 0


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ([(2001, 1), (2002, -1)], "Catch, 2002: -1 is negative"),
        ([(2001, 1), (2001, 2)], "Catch, 2001: this year"),
    ],
)
def test_bad_series_store_no_stock_and_no_version(api, stock, values, words):
    series = [{"kind": "landings", "name": "Catch", "values": [{"year": y, "value": v} for y, v in values]}]
    assert words in refusal(api.client.post("/api/v1/stocks", json={"name": "Cod", "series": series}))
    assert words in refusal(api.client.post(f"/api/v1/stocks/{stock['id']}/data", json={"series": series}))
    assert [(one["name"], one["latest_version"]) for one in api("GET", "/stocks")["items"]] == [
        ("Appendix", 1)
    ]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (
            {"bounds": [period(2002, 2004, 3, 2)]},
            "in 2002–2004 the lower bound (3) is above the upper bound (2)",
        ),
        ({"bounds": [period(1990, 2004)]}, "Bounds, 1990–2004: the catch data cover only 2001–2010"),
        ({"bounds": [period(2002, 2005), period(2005, 2007)]}, "2002–2005 and 2005–2007 overlap in 2005"),
        ({"bounds": [period(2005, 2002)]}, "runs backwards"),
        ({"bounds": [{"from": 2002, "to": 2003}]}, "bounds, entry 1, upper: this is required"),
        ({"bonds": []}, 'Settings, bonds: this key is unknown. Did you mean "bounds"?'),
        ({"model": "producton"}, 'Did you mean "production"?'),
        ({"catch": "noisy"}, "'noisy' is not one of the choices"),
        ({"years": [1990, 2010]}, "reaches outside the data"),
        ({"indices": {"Surveys": {}}}, 'no index "Surveys"'),
        ({"analyses": ["magic"]}, 'no analysis "magic"'),
        (
            {"priors": {"r": {"distribution": "lognormal", "median": -1, "sd": 1}}},
            "median: -1 is out of range",
        ),
        ({"seed": "one"}, "Give a whole number"),
    ],
)
def test_bad_settings_store_no_run(api, stock, settings, words):
    body = {"stock_id": stock["id"], "settings": {"model": "production"} | settings}
    assert words in refusal(api.client.post("/api/v1/runs", json=body))
    assert api("GET", "/runs")["total"] == 0


def test_a_stock_without_an_index_is_kept_but_not_queued(api):
    table = "year,catch\n" + "".join(f"{year},5\n" for year in range(2001, 2011))
    stock = api("POST", "/stocks/files", data={"name": "Cod", "text": table})
    body = {"stock_id": stock["id"], "settings": {"model": "production"}}
    assert "no index of abundance" in refusal(api.client.post("/api/v1/runs", json=body))
    assert "no index of abundance" in api("GET", "/models", params={"stock_id": stock["id"]})[0]["obstacle"]


def test_malformed_requests_and_unknown_things(api):
    broken = api.client.post("/api/v1/stocks", content="{", headers={"content-type": "application/json"})
    assert "not valid JSON" in refusal(broken)
    assert "Run:" in refusal(api.client.get("/api/v1/runs/nothing"), 404)
    page = api.client.get("/runs/nothing")
    assert (page.status_code, page.headers["content-type"].split(";")[0]) == (404, "text/html")
