"""ASAP files whose weights at age must link an index to the stock, or a catch at age to its total."""

import pytest

from fullcatch_core.data._removals import completed_catch
from tests.data.writers import cells, read_one


def asap(own, first="0 0", second="0 0", age_unit=2, catch="10 20"):
    """Two years and two ages. The stock weighs 1 and 2, and the index `own`. Its ages are not fitted."""
    return f"""# ASAP VERSION 3.0
2\n2001\n2\n1\n1\n1
0.2 0.2\n0.2 0.2\n0\n0\n0.5 1\n0.5 1
2\n1 2\n1 2\n{own}\n{own}
1 1 1 1 1 1
1 1\n1\n{"0 " * 32}\n1\n2\n1 2\n1\n0\n0
{catch} 50\n{catch} 50\n0 0 0\n0 0 0\n0 0 0 0
1\n{age_unit}\n2\n7\n-1\n1\n1\n2\n0\n1\n{"0 " * 32}
2001 130 0.2 {first} 0\n2002 150 0.2 {second} 0
-23456
"""


@pytest.mark.parametrize(("first", "second", "unit"), [("3 1", "1 3", 2), ("9 4", "3 12", 1)])
def test_its_ages_put_it_at_the_weights_of_the_stock(first, second, unit):
    reading = read_one(asap("3 4", first, second, unit), "run.dat")
    assert cells(reading.data.find("index")) == pytest.approx({2001: 50, 2002: 70})
    assert "at the weights of the stock" in " ".join(reading.notes)


def test_without_ages_it_is_left_out_until_it_is_chosen():
    reading = read_one(asap("3 4"), "run.dat")
    assert not reading.data.find("index")
    assert "2.00 to 3.00 times those of the stock" in " ".join(reading.notes)
    chosen = read_one(asap("3 4"), "run.dat", columns={"Index 1": {"kind": "index"}})
    assert cells(chosen.data.find("index")) == {2001: 130, 2002: 150}
    assert chosen.data.find("index_se")


@pytest.mark.parametrize(
    "text", [asap("3 6"), asap("1.02 2"), asap("3 4", catch="0 0")], ids=["in step", "nearly", "no ages"]
)
def test_it_is_kept_where_its_weights_make_no_difference(text):
    assert cells(read_one(text, "run.dat").data.find("index")) == {2001: 130, 2002: 150}


@pytest.mark.parametrize(("catch", "numbers"), [("3 6", [10, 20]), ("10000 20000", [10000, 20000])])
def test_counts_of_aged_fish_are_raised_to_the_total_and_numbers_in_another_unit_are_not(catch, numbers):
    (share,) = completed_catch(read_one(asap("1 2", catch=catch), "run.dat").data).shares
    assert share.numbers[0] == pytest.approx(numbers)
