"""Catches that were advised, agreed or forecast are not removals."""

import pytest

from fullcatch_core.data.reading import read
from tests.data.writers import by_kind, files, read_one

REAL = {"landings": {2001: 5, 2002: 6}}
LANDINGS = "year,landings|2001,5|2002,6"


@pytest.mark.parametrize(
    "header",
    [
        "advised catch",
        "Agreed catch (t)",
        "recommended landings",
        "projected discards",
        "Catch corresp. to adv.",
        "acceptable biological catch",
        "total allowable catch",
        "catch_ABC",
        "OFL",
        "catch target",
        "harvest guideline",
        "captures recommandées",
        "captura prevista",
    ],
)
def test_a_column_of_advice_is_left_out(header):
    reading = read_one(f"year,landings,{header}\n2001,5,8\n2002,6,9")
    assert (by_kind(reading), reading.warnings) == (REAL, [])
    assert "not what was caught" in " ".join(reading.notes)


@pytest.mark.parametrize(
    "tables",
    [
        {"catch": "year,value,ACL|2001,5,8|2002,6,9"},
        {"a": "year,fleet,landings|2001,trawl,5|2002,trawl,6|2001,TAC,8|2002,TAC,9"},
        {"a": "year,type,catch|2001,actual,5|2002,actual,6|2001,advised,8|2002,advised,9"},
        {"a": LANDINGS, "cod advised catch": "year,catch|2001,8|2002,9"},
        {"a": LANDINGS, "ICES advice": "year,catch|2001,8|2002,9"},
        {"a": LANDINGS, "projected catch at age": "year,1,2|2001,8,1|2002,9,1"},
        {"a": LANDINGS, "b": "year,age,advised catch|2001,1,8|2001,2,9"},
        {"advice": LANDINGS},
        {"advised catch and landings": LANDINGS},
        {"a": "year,target catch|2001,5|2002,6"},
    ],
)
def test_only_the_real_catch_is_read(tables):
    assert by_kind(read(files(tables))) == REAL


def test_a_survey_or_a_choice_is_not_taken_for_advice():
    assert list(by_kind(read_one("year,ABC survey\n2001,5\n2002,6"))) == ["index"]
    chosen = {"agreed catch": {"kind": "landings"}}
    assert by_kind(read_one("year,agreed catch\n2001,5\n2002,6", columns=chosen)) == REAL
    assert by_kind(read_one("year,agreed catch\n2001,5\n2002,6", kind="landings")) == REAL
