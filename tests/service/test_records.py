"""Stocks, versions and schemes."""

from fullcatch.examples import add_examples
from fullcatch_core.models.production.examples import appendix_example
from fullcatch_core.models.registry import MODELS
from tests.models.stocks import altered, period


def test_a_new_version_leaves_the_old_one_and_its_runs_alone(api, stock):
    run = api.submit(stock, {"model": "production"})
    doubled = altered(appendix_example().data, "landings", lambda _, value: 2 * value)
    path = f"/stocks/{stock['id']}/data"
    assert api("POST", path, json=doubled.model_dump(mode="json"))["number"] == 2

    assert [api("GET", f"{path}/{n}")["series"][0]["values"][0]["value"] for n in (1, 2)] == [5.94, 11.88]
    assert api("POST", f"/runs/{run['id']}/copy", json={})["data_version"] == 1
    # A copy takes the settings as they were given, so its defaults follow the data that it runs on.
    copy = api("POST", f"/runs/{run['id']}/copy", json={"data_version": 2})
    assert copy["settings"]["priors"]["K"]["median"] == 2 * run["settings"]["priors"]["K"]["median"]


def test_changing_a_scheme_changes_no_run(api, stock):
    path = f"/stocks/{stock['id']}/schemes"
    scheme = api("POST", path, json={"name": "A", "bounds": [period(2002, 2004, reason="Rumours")]})
    run = api.submit(stock, {"model": "production"}, scheme_id=scheme["id"])
    assert api.client.post(f"/api/v1{path}", json={"name": "A", "bounds": []}).status_code == 409

    api(
        "PUT",
        f"{path}/{scheme['id']}",
        json={"name": "A", "revision": 1, "bounds": [period(2002, 2004, upper=None)]},
    )
    assert api("GET", path)["items"][0]["bounds"][0]["upper"] is None
    api("DELETE", f"{path}/{scheme['id']}")
    assert api("GET", path)["items"] == []
    assert api("GET", f"/runs/{run['id']}")["settings"]["bounds"] == scheme["bounds"]


def test_lists_are_paged_newest_first(api, stock):
    for name in "abc":
        api.submit(stock, {"model": "production"}, name=name)
    page = api("GET", "/runs", params={"limit": 2, "offset": 1})
    assert ([run["name"] for run in page["items"]], page["total"]) == (["b", "a"], 3)


def test_examples_come_once_and_a_deleted_one_stays_away(app, api):
    count = sum(len(spec.examples()) for spec in MODELS.values())
    with app.state.sessions() as db:
        add_examples(db)
    assert api("GET", "/runs")["total"] == count
    api("DELETE", f"/stocks/{api('GET', '/stocks')['items'][0]['id']}")
    with app.state.sessions() as db:
        add_examples(db)
    assert api("GET", "/stocks")["total"] == api("GET", "/runs")["total"] == count - 1
