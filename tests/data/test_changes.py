import pytest

from fullcatch_core.data.changes import differences, merge
from fullcatch_core.errors import InputError
from tests.data.writers import cells, read_one


def data(text, name="data.csv"):
    return read_one(text, name).data


BASE = data("year,catch (t),cpue\n2001,5,1\n2002,6,2\n2003,7,NA")


def test_no_differences():
    assert differences(BASE, BASE).summary == "No differences"


def test_cells_details_and_series():
    found = differences(BASE, data("year,catch (kg),effort\n2001,NA,3\n2002,0,3\n2003,7,3\n2004,8,3"))
    landings, effort, index = found.series
    assert [(c.change, c.year, c.old, c.new) for c in landings.cells] == [
        ("removed", 2001, 5, None),
        ("changed", 2002, 6, 0),
        ("added", 2004, None, 8),
    ]
    assert [(d.field, d.old, d.new) for d in landings.details] == [("unit", "tonnes", "kg")]
    assert (effort.change, index.change) == ("added", "removed")
    assert found.summary.startswith("1 series added, 1 series removed, 1 value added")


def test_a_renamed_index_is_one_change():
    [change] = differences(BASE, data("year,catch (t),survey\n2001,5,1\n2002,6,2\n2003,7,NA")).series
    assert ([(d.old, d.new) for d in change.details], change.cells) == ([("cpue", "survey")], [])


def test_merge_adds_and_revises_but_never_erases():
    landings, index, effort = merge(
        BASE, data("year,catch,CPUE,effort\n2003,NA,3,\n2002,6.5,,\n2004,8,4,9")
    ).series
    assert (cells(landings), landings.unit) == ({2001: 5, 2002: 6.5, 2003: 7, 2004: 8}, "tonnes")
    assert (cells(index), index.name) == ({2001: 1, 2002: 2, 2003: 3, 2004: 4}, "cpue")
    assert effort.years == [2004]


@pytest.mark.parametrize(
    ("base", "addition", "cause"),
    [
        (BASE, data("year,catch (kg)\n2004,8"), "are in kg"),
        (BASE, data("year,1,2\n2004,8,9", "cpue.csv"), "by age"),
        (data("year,1,2+\n2001,5,6", "cn.csv"), data("year,1,2,3\n2002,5,6,7", "cn.csv"), "plus group"),
    ],
)
def test_merge_refuses_what_does_not_match(base, addition, cause):
    with pytest.raises(InputError, match=cause):
        merge(base, addition)
