"""Comments, the accepted run, differences, history, simultaneous edits and undoing."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from fullcatch_core.models.production.examples import appendix_example
from tests.models.stocks import altered, period
from tests.service.people import QUICK, finished_run, history, member, outsider, refusal
from tests.service.rules import SERIES


def restore(api, item):
    return api.client.post(f"/api/v1{api.group}/deleted/{item['id']}/restore")


def deleted(api):
    return [(item["kind"], item["name"]) for item in api("GET", f"{api.group}/deleted")["items"]]


def test_one_finished_run_is_accepted_and_cannot_be_deleted(api, stock):
    first, second = (finished_run(api, stock, name=name) for name in "AB")
    editor, path = member(api, "editor"), f"/stocks/{stock['id']}/accepted"
    api("PUT", path, json={"run_id": first["id"]})
    assert editor("PUT", path, json={"run_id": second["id"]})["author"] == "editor"
    assert api("GET", path)["run_id"] == second["id"]
    assert history(api)[0] == "editor accepted the run “B” as the assessment, in place of “A”"
    assert "accepted assessment" in refusal(api.client.delete(f"/api/v1/runs/{second['id']}"), 409)

    elsewhere = finished_run(api, api.add_stock("Other", appendix_example().data))
    refusal(api.client.put(f"/api/v1{path}", json={"run_id": elsewhere["id"]}), 404)
    refusal(api.client.put(f"/api/v1{path}", json={"run_id": api.submit(stock, QUICK)["id"]}), 409)
    api("DELETE", path)
    assert api("GET", path) is None


def test_a_comment_is_deleted_and_restored_by_its_author_and_not_by_an_editor(api, stock):
    path = f"/runs/{api.submit(stock, QUICK)['id']}/comments"
    viewer, editor = member(api, "viewer"), member(api, "editor")
    comment = viewer("POST", path, json={"text": "Too wide?"})
    refusal(viewer.client.post(f"/api/v1{path}", json={"text": " "}))
    viewer("DELETE", f"{path}/{comment['id']}")
    assert (api("GET", path)["total"], deleted(editor), deleted(viewer)) == (
        0,
        [],
        [("comment", "Too wide?")],
    )
    refusal(restore(editor, comment), 404)
    restore(viewer, comment)
    assert editor("GET", path)["items"] == [comment]


def test_differences_name_each_setting_and_value(api, stock):
    old = api.submit(stock, QUICK | {"bounds": [period(2005, 2006)]})
    revised = altered(appendix_example().data, "landings", lambda year, value: 9 if year == 2003 else value)
    api("POST", f"/stocks/{stock['id']}/data", json=revised.model_dump(mode="json"))
    new = api.submit(stock, QUICK | {"seed": 2, "bounds": [period(2002, 2003), period(2005, 2006, upper=3)]})

    found = api("GET", "/differences", params={"old": old["id"], "new": new["id"]})
    settings = {one["setting"]: (one["old"], one["new"]) for one in found["settings"]}
    assert settings.pop("bounds, 2002–2003")[0] is None
    assert settings == {"seed": (1, 2), "bounds, 2005–2006, upper": (2, 3)}
    assert [one["cells"] for one in found["data"]] == [
        [{"change": "changed", "year": 2003, "age": None, "old": 7.65, "new": 9}]
    ]


class TestOnBothDatabases:
    @pytest.fixture
    def app(self, any_app):
        return any_app

    def test_of_two_who_edit_one_scheme_the_second_is_told_what_the_first_saved(self, api, stock):
        people = [member(api, "editor", name) for name in ("ann", "bob")]
        path = f"/stocks/{stock['id']}/schemes"
        path += "/" + api("POST", path, json={"name": "A", "bounds": []})["id"]

        def save(number, revision=1):
            body = {"name": "A", "revision": revision, "bounds": [period(2002, 2004, upper=2 + number)]}
            return people[number].client.put(f"/api/v1{path}", json=body)

        with ThreadPoolExecutor(2) as pool:
            answers = list(pool.map(save, (0, 1)))
        first = [answer.status_code for answer in answers].index(200)
        told = refusal(answers[1 - first], 409)
        assert (
            f"{('ann', 'bob')[first]} has saved it since you loaded it, as 2002–2004: 1 to {2 + first}"
            in told
        )
        assert api("GET", path) == answers[first].json()
        assert save(1 - first, revision=2).json()["revision"] == 3

    def test_a_stock_comes_back_with_the_runs_that_went_with_it(self, api, stock):
        kept, dropped = (finished_run(api, stock, name=name) for name in ("Kept", "Dropped"))
        waiting = api.submit(stock, QUICK, name="Waiting")
        api("DELETE", f"/runs/{dropped['id']}")
        api("DELETE", f"/stocks/{stock['id']}")
        assert (api("GET", "/runs")["total"], deleted(api)) == (0, [("stock", "Appendix")])
        refusal(restore(api, dropped), 404)

        restore(api, stock)
        assert api("GET", f"/runs/{kept['id']}") == kept
        assert api("GET", f"/runs/{waiting['id']}")["status"] == "cancelled"
        assert deleted(api) == [("run", "Dropped")]
        restore(api, dropped)
        assert api.result(dropped) == api.result(kept)


def test_a_deleted_scheme_frees_its_name_and_comes_back_when_the_name_is_free(api, stock):
    path = f"/stocks/{stock['id']}/schemes"
    old = api("POST", path, json={"name": "A", "bounds": [period(2002, 2004)]})
    api("DELETE", f"{path}/{old['id']}")
    new = api("POST", path, json={"name": "A", "bounds": []})
    assert "another scheme" in refusal(restore(api, old), 409)
    api("DELETE", f"{path}/{new['id']}")
    restore(api, old)
    assert api("GET", path)["items"] == [old]


def test_the_history_says_who_changed_what(api, stock):
    editor = member(api, "editor")
    editor("PATCH", f"/stocks/{stock['id']}", json={"name": "Cod"})
    editor("POST", f"/stocks/{stock['id']}/data", json=SERIES | {"comment": "2010 revised"})
    api("DELETE", f"/runs/{editor.submit(stock, QUICK, name='Trial')['id']}")
    assert history(api)[:5] == [
        "owner deleted the run “Trial”",
        "editor started the run “Trial”",
        "editor saved version 2 of the data of “Cod”: 2010 revised",
        "editor changed the name of a stock from “Appendix” to “Cod”",
        "editor joined the group as editor",
    ]


def test_another_groups_id_is_no_use_under_ones_own_address(api, stock):
    run, other = finished_run(api, stock), outsider(api)
    own_stock = other.add_stock("Hake", appendix_example().data)
    own_run = finished_run(other, own_stock)
    scheme = api("POST", f"/stocks/{stock['id']}/schemes", json={"name": "A", "bounds": []})
    link = api("POST", f"/runs/{run['id']}/links", json={})
    comment = api("POST", f"/runs/{run['id']}/comments", json={"text": "Ours"})
    invitation = api("POST", f"{api.group}/invitations", json={"role": "viewer"})
    hidden = api.submit(stock, QUICK)
    api("DELETE", f"/runs/{hidden['id']}")
    for method, path, body in [
        ("GET", f"/stocks/{own_stock['id']}/schemes/{scheme['id']}", None),
        ("POST", "/runs", {"stock_id": own_stock["id"], "settings": QUICK, "scheme_id": scheme["id"]}),
        ("GET", f"/runs?stock_id={stock['id']}", None),
        ("GET", f"/differences?old={run['id']}&new={own_run['id']}", None),
        ("GET", f"/comparison?run={own_run['id']}&run={run['id']}", None),
        ("PUT", f"/stocks/{own_stock['id']}/accepted", {"run_id": run["id"]}),
        ("DELETE", f"/runs/{own_run['id']}/links/{link['id']}", None),
        ("DELETE", f"/runs/{own_run['id']}/comments/{comment['id']}", None),
        ("DELETE", f"{other.group}/invitations/{invitation['id']}", None),
        ("POST", f"{other.group}/members/{api.account['id']}/reset", None),
        ("POST", f"{other.group}/deleted/{hidden['id']}/restore", None),
    ]:
        assert "none at this address" in refusal(
            other.client.request(method, f"/api/v1{path}", json=body), 404
        )
    assert other("GET", f"{other.group}/history", params={"stock_id": stock["id"]})["total"] == 0
    assert other.client.get(f"/stocks/{own_stock['id']}/runs/new?copy={run['id']}").status_code == 404
