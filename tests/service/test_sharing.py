"""Links, with and without data, and bundles."""

import json
import re
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pytest

from fullcatch.bundles import archive
from fullcatch.database import now
from fullcatch.sharing.tables import Link
from fullcatch.sharing.withholding import without_data
from fullcatch_core.models.production.examples import appendix_example
from tests.models.stocks import period
from tests.service.people import (
    QUICK,
    bounded_fit,
    change_rows,
    finished_run,
    outsider,
    refusal,
    secret_of,
    stranger,
)


@pytest.fixture
def run(api, stock):
    return finished_run(api, stock)


def share(api, run, **body):
    """The link, and the paths that it opens."""
    link = api("POST", f"/runs/{run['id']}/links", json=body)
    return link, [
        link["url"],
        *(f"/api/v1/shared/{secret_of(link)}{end}" for end in ("", "/result", "/figures")),
    ]


@pytest.mark.parametrize("end", ["revoked", "expired", "run deleted", "stock deleted"])
def test_a_link_opens_its_run_until_it_ends(app, api, stock, run, end):
    link, paths = share(api, run, with_data=True, days=1)
    holder = stranger(api).client
    assert holder.get(paths[2]).json() == api.result(run)
    assert [holder.get(path).status_code for path in paths] == [200] * 4
    if end == "expired":
        change_rows(app, Link, expires_at=now())
    else:
        run_path = f"/runs/{run['id']}"
        ends = {"revoked": f"{run_path}/links/{link['id']}", "run deleted": run_path}
        api("DELETE", ends.get(end, f"/stocks/{stock['id']}"))
    assert [holder.get(path).status_code for path in [*paths, f"{paths[1]}/bundle"]] == [404] * 5


def test_a_link_shows_no_comment_and_no_id_and_needs_a_finished_run(api, stock, run):
    api("POST", f"/runs/{run['id']}/comments", json={"text": "Between ourselves"})
    seen = "".join(stranger(api).client.get(path).text for path in share(api, run, with_data=True)[1])
    assert [
        one for one in ("Between ourselves", run["id"], stock["id"], stock["group_id"]) if one in seen
    ] == []
    refusal(api.client.post(f"/api/v1/runs/{api.submit(stock, QUICK)['id']}/links", json={}), 409)


def test_a_link_without_data_shows_no_input_value_and_no_amount(api, run):
    result = api.result(run)
    inputs = {p.value for one in appendix_example().data.series if one.kind != "effort" for p in one.values}
    amounts = {point["estimate"] for key in ("catch", "biomass") for point in result["series"][key]}
    amounts |= {result["parameters"][key]["estimate"] for key in ("K", "msy", "total_missing_catch")}

    def numbers_behind(paths):
        text = "".join(stranger(api).client.get(path).text for path in paths)
        return {float(one) for one in re.findall(r"(?<![:\d])\d+\.\d+|(?<=\":)\d+\.\d+", text)}

    assert numbers_behind(share(api, run, with_data=True)[1]) >= inputs | amounts
    paths = share(api, run)[1]
    assert not numbers_behind(paths) & (inputs | amounts)

    holder = stranger(api).client
    shown = holder.get(paths[2]).json()
    assert shown["series"]["catch_multiplier"] == result["series"]["catch_multiplier"]
    assert {one["unit"] for one in shown["quantities"].values()} == {"ratio", "per year", "catch / landings"}
    assert "The input data are withheld" in holder.get(paths[0]).text
    refusal(holder.get(f"{paths[1]}/bundle"), 403)


def test_whatever_else_could_give_the_data_away_is_withheld():
    result = bounded_fit().result.model_copy(deep=True)
    result.settings["priors"]["K"]["median"] = 98765
    result.settings["bounds"].append(period(2008, 2009, 98765, None, absolute=True))
    result.warnings += ["The index of 98765 in 2004 is left out.", "Effort is missing in 2004."]
    result.findings = result.notes = result.drivers = ["The catch was 98765 t."]
    result.details = result.analyses = {"new": 98765}
    shown = without_data(result)
    assert "98765" not in shown.model_dump_json()
    assert shown.warnings[-2] == "Effort is missing in 2004."
    assert "leaves out 1 of the run's warnings" in shown.warnings[-1]
    assert [one["from"] for one in shown.settings["bounds"]] == [2003]


def bundle_of(api, run):
    return api.client.get(f"/api/v1/runs/{run['id']}/bundle").content


def contents(bundle):
    with ZipFile(BytesIO(bundle)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def upload(api, bundle):
    return api.client.post("/api/v1/bundles", files={"file": ("run.zip", bundle)})


def test_an_imported_run_is_whole_and_says_that_it_was_imported(api, run):
    other, bundle = outsider(api), bundle_of(api, run)
    copy = upload(other, bundle).json()
    assert other.result(copy) == api.result(run)
    assert contents(bundle_of(other, copy)) == contents(bundle)
    assert "not computed on this server" in other.client.get(f"/runs/{copy['id']}").text
    assert other("POST", f"/runs/{copy['id']}/copy", json={})["settings"] == run["settings"]


def test_a_bad_bundle_is_refused_and_stores_nothing(api, run, monkeypatch):
    bundle = bundle_of(api, run)
    files, pickled = contents(bundle), BytesIO()
    np.savez(pickled, names=np.array([{}], dtype=object))

    def changed(name, content):
        if isinstance(content, dict):
            content = json.dumps(json.loads(files[name]) | content)
        buffer = BytesIO()
        with ZipFile(buffer, "w", ZIP_DEFLATED) as packed:
            for one, value in (files | {name: content}).items():
                if value is not None:
                    packed.writestr(one, value)
        return buffer.getvalue()

    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 2_000_000)
    for bad, words in [
        (bundle[:-100], "damaged"),
        (changed("data.json", None), "it has no data.json"),
        (changed("data.json", b"{"), "not valid JSON"),
        (changed("data.csv", b"0" * 2_000_000), "over the limit"),
        (changed("draws.npz", pickled.getvalue()), "plain arrays"),
        (changed(archive.MANIFEST, {"format": 99}), "later release"),
        (changed(archive.MANIFEST, {"stock": "a\0b"}), "stock"),
        (changed("settings.json", {"model": "magic"}), 'no model "magic"'),
        (changed("result.json", {"model": "../base"}), "different models"),
        (changed("result.json", {"analyses": {"os.path": {}}}), "no analysis"),
        (changed("result.json", {"quantities": {}}), "cannot be shown"),
    ]:
        assert words in refusal(upload(api, bad))
    assert api("GET", "/stocks")["total"] == 1


def test_a_link_to_a_comparison_opens_all_its_runs_or_none(api, stock):
    first, second = (finished_run(api, stock, name=name) for name in ("First", "Second"))
    link = api("POST", f"/runs/{first['id']}/links", json={"compared_with": [second["id"]]})
    path, reader = f"/api/v1/shared/{secret_of(link)}", stranger(api).client
    assert [one["about"]["name"] for one in reader.get(f"{path}/runs").json()] == ["First", "Second"]
    assert {one["key"] for one in reader.get(f"{path}/figures").json()} == {
        "catch_multiplier",
        "b_over_bmsy",
        "f_over_fmsy",
    }
    api("DELETE", f"/runs/{second['id']}")
    assert reader.get(path).status_code == 404
    api("POST", f"{api.group}/deleted/{second['id']}/restore")
    assert reader.get(path).status_code == 200
    (listed,) = api("GET", f"/runs/{second['id']}/links")["items"]
    api("DELETE", f"/runs/{second['id']}/links/{listed['id']}")
    assert reader.get(path).status_code == 404


def test_a_run_of_another_group_cannot_be_shared_in_a_comparison(api, stock):
    theirs, other = finished_run(api, stock), outsider(api)
    own = finished_run(other, other.add_stock("Own", appendix_example().data))
    made = other.client.post(f"/api/v1/runs/{own['id']}/links", json={"compared_with": [theirs["id"]]})
    assert "one group" in refusal(made, 404)
    assert other.client.get(f"/runs/{own['id']}/share", params={"with": theirs["id"]}).status_code == 404
