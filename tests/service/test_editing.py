"""New versions from edits and additions, their differences, and export."""

import pytest

from fullcatch.runs.tables import RunResult
from fullcatch_core.data._stated_units import UnitEdit, with_units
from fullcatch_core.models.production.examples import appendix_example
from tests.service.people import change_rows, finished_run, refusal, secret_of


def cell(year, value, kind="landings"):
    return {"kind": kind, "year": year, "value": value}


def changes(api, stock, number):
    found = api("GET", f"/stocks/{stock['id']}/data/{number}/differences")["series"]
    return [(one["kind"], c["year"], c["old"], c["new"]) for one in found for c in one["cells"]]


def test_edits_make_a_version_and_a_stale_one_is_refused(api, stock):
    path = f"/stocks/{stock['id']}/data/edits"
    api(
        "POST",
        path,
        json={"base_version": 1, "cells": [cell(2001, 6), cell(2011, 0), cell(2002, None, "index")]},
    )
    assert changes(api, stock, 2) == [
        ("landings", 2001, 5.94, 6),
        ("landings", 2011, None, 0),
        ("index", 2002, 61.25, None),
    ]

    stale = api.client.post(f"/api/v1{path}", json={"base_version": 1, "cells": [cell(2003, 1)]})
    assert "version 2 has been saved since" in refusal(stale, 409)
    negative = api.client.post(f"/api/v1{path}", json={"base_version": 2, "cells": [cell(2003, -1)]})
    assert "Landings, 2003: -1 is negative" in refusal(negative)
    assert api("GET", f"/stocks/{stock['id']}")["latest_version"] == 2


def test_next_years_data_are_added_to_the_rest(api, stock):
    table = "year,landings,survey\n2011,4.5,50\n"
    api(
        "POST",
        f"/stocks/{stock['id']}/data/files",
        data={"text": table.replace("survey", "Survey"), "merge": "true"},
    )
    assert changes(api, stock, 2) == [("landings", 2011, None, 4.5), ("index", 2011, None, 50)]


def test_a_slip_of_units_is_a_concern(api, stock):
    api("POST", f"/stocks/{stock['id']}/data/edits", json={"base_version": 1, "cells": [cell(2005, 8860)]})
    (concern,) = api("GET", f"/stocks/{stock['id']}/data/2/concerns")
    assert (concern["check"], concern["flagged_years"]) == ("unit_slip", [2005])


@pytest.mark.parametrize(("format_", "suffix"), [("csv", "csv"), ("xlsx", "xlsx"), ("lowestoft", "zip")])
def test_an_export_uploads_as_the_same_data(api, stock, format_, suffix):
    path = f"/stocks/{stock['id']}/data"
    exported = api.client.get(f"/api/v1{path}/1/export", params={"format": format_}).content
    api("POST", f"{path}/files", files={"files": (f"stock.{suffix}", exported)})
    assert api("GET", f"{path}/2/differences")["series"] == []


def test_fleets_sent_by_rest_get_their_sum_which_never_parts_from_them(api, stock):
    def series(kind, name, value):
        return {"kind": kind, "name": name, "values": [{"year": 2001, "value": value}]}

    path = f"/stocks/{stock['id']}/data"
    parts = [series("fleet_landings", "trawl", 5), series("fleet_landings", "nets", 2)]
    parts += [series("index", "cpue", 9), series("index_se", "cpue", 0.9)]
    wrong = api.client.post(f"/api/v1{path}", json={"series": [*parts, series("landings", "Landings", 8)]})
    assert "it is 8, but the fleets' landings and discards come to 7" in refusal(wrong)
    api("POST", path, json={"series": parts})

    edit = cell(2001, 3, "fleet_landings") | {"name": "nets"}
    api(
        "POST", f"{path}/edits", json={"base_version": 2, "cells": [edit], "error_forms": {"cpue": "natural"}}
    )
    assert changes(api, stock, 3) == [("fleet_landings", 2001, 2, 3), ("landings", 2001, 7, 8)]
    assert api("GET", f"{path}/3")["series"][3]["error_form"] == "natural"
    of_sum = api.client.post(f"/api/v1{path}/edits", json={"base_version": 3, "cells": [cell(2001, 1)]})
    assert "Edit the part" in refusal(of_sum)


def test_later_units_reach_what_is_shown_but_not_the_stored_result(api):
    bare = with_units(appendix_example().data, [UnitEdit(kind="landings", unit=None)])
    stock = api.add_stock("Bare", bare)
    run = finished_run(api, stock)
    path = f"/runs/{run['id']}"
    stored = api("GET", f"{path}/result")
    stored["quantities"]["msy"]["unit"] = "unit of the landings"
    change_rows(api.client.app, RunResult, result=stored)
    link = api("POST", f"{path}/links", json={"with_data": True})

    def state(version, unit, cells=()):
        units = [{"kind": "landings", "unit": unit}]
        api(
            "POST",
            f"/stocks/{stock['id']}/data/edits",
            json={"base_version": version, "units": units, "cells": cells},
        )
        return api("GET", f"/shared/{secret_of(link)}/result")["quantities"]["msy"]["unit"]

    assert state(1, "lb") == "lb"
    # A correction follows. Once the values are others, a unit says nothing of the run's.
    assert state(2, 'crates "\\1"') == 'crates "\\1"'
    assert state(3, "kt", [cell(2001, 0.006)]) == 'crates "\\1"'
    assert "crates" in api.client.get(f"/api/v1{path}/files/report.html").text
    assert api("GET", f"{path}/result") == stored
