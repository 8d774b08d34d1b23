"""Stock Synthesis files made from known numbers at age, which the reading must give back."""

import numpy as np
import pytest

from fullcatch_core.data._index_ages import with_index_ages
from fullcatch_core.data._removals import completed_catch
from fullcatch_core.data.reading import Choice, read
from fullcatch_core.errors import InputError
from tests.data.writers import cells, source

YEARS = (2001, 2002, 2003, 2004)
KILOS, HEAVY = np.array([1.0, 2, 5]), np.array([3.0, 4, 6])
YOUNG, OLD = np.array([90.0, 20, 2]), np.array([10.0, 40, 30])
TONNES, THOUSANDS, SURVEY = "1 -1 1 1 0", "1 -1 1 2 0", "3 1 1 1 0"
WHOLE, DISCARDED, RETAINED = 0, 1, 2


def yearly(fleet, value, when=1, years=YEARS):
    return [f"{year} {when} {fleet} {value} 0.1" for year in years]


def ages(fleet, numbers, month=7, partition=WHOLE, size=50, years=YEARS):
    shares = " ".join(str(n / sum(numbers)) for n in numbers)
    return [f"{year} {month} {fleet} 0 {partition} 1 -1 -1 {size} {shares}" for year in years]


def data_file(fleets, catch, compositions=(), *, index=(), discards=(), unit=1, seasons="1 12", errors=0):
    end, count = "-9999 0 0 0 0", len(fleets)
    lines = [
        *("#V3.30", "2001", "2004", seasons, "2 1 1 3 1", str(count)),
        *(f"{fleet} {name}" for fleet, name in zip(fleets, ("Trawl", "Other"), strict=False)),
        *(*catch, end, *(f"{n + 1} 1 {errors} 0" for n in range(count)), *index, end),
        *(("1", f"1 {unit} 0", *discards, end) if discards else "0"),
        *(
            "0 1 0",
            "3 1 2 3",
            "0",
            *["0 0 0 0 0 0 1"] * count,
            "1",
            *compositions,
            "-9999" + " 0" * 11,
            "999",
        ),
    ]
    return source("\n".join(lines), "data.ss")


def weights_file(*own):
    """`own` are (fleet, season, weights), in place of the usual."""
    rows = {(fleet, season): KILOS for fleet in (0, 1, 2) for season in (1, 2)}
    rows |= {(fleet, season): kilos for fleet, season, kilos in own}
    lines = [f"-2001 {s} 1 1 1 {fleet} 0.5 {' '.join(map(str, w))}" for (fleet, s), w in rows.items()]
    return source("\n".join(["3", *lines, "-9999" + " 0" * 9]), "wtatage.ss")


def caught(reading, fate=None):
    catch = completed_catch(reading.data)
    return sum(share.numbers for share in catch.shares if fate in (None, share.fate))


def every_year(numbers):
    return pytest.approx(np.tile(numbers, (len(YEARS), 1)))


def two_seasons(fleet, first, second, sampled=YEARS):
    compositions = ages(1, YOUNG, 3, size=10, years=sampled) + ages(1, OLD, 9, size=300)
    return data_file([fleet], yearly(1, first) + yearly(1, second, 2), compositions, seasons="2 6 6")


@pytest.mark.parametrize("sampled", [YEARS, YEARS[:2]])
@pytest.mark.parametrize("later", [KILOS, HEAVY])
def test_seasons_are_added_by_their_catch_and_their_own_weights(later, sampled):
    reading = read([two_seasons(TONNES, YOUNG @ KILOS, OLD @ later, sampled), weights_file((1, 2, later))])
    assert caught(reading) == every_year(YOUNG + OLD)


def test_seasons_in_numbers_need_no_weights():
    assert caught(read([two_seasons(THOUSANDS, sum(YOUNG), sum(OLD))])) == every_year(YOUNG + OLD)


def test_seasons_are_added_rightly_with_weights_from_a_table():
    table = "year,1,2,3\n" + "".join(f"{year},1,2,5\n" for year in YEARS)
    reading = read([two_seasons(TONNES, YOUNG @ KILOS, OLD @ KILOS), source(table, "catch weights (kg).csv")])
    assert caught(reading) == every_year(YOUNG + OLD)


def test_each_seasons_fraction_discarded_is_of_its_own_catch():
    file = data_file(
        [TONNES],
        yearly(1, 10) + yearly(1, 90, 2),
        discards=yearly(1, 0.5, 3) + yearly(1, 0.1, 9),
        unit=2,
        seasons="2 6 6",
    )
    assert cells(read([file]).data.find("discards"))[2001] == pytest.approx(20)


def test_landings_and_discards_of_different_seasons_keep_their_own_weights():
    compositions = ages(1, OLD, 3, RETAINED) + ages(1, OLD, 9, RETAINED) + ages(1, YOUNG, 9, DISCARDED)
    catch, discards = yearly(1, OLD @ KILOS) + yearly(1, OLD @ HEAVY, 2), yearly(1, YOUNG @ HEAVY, 9)
    file = data_file([TONNES], catch, compositions, discards=discards, seasons="2 6 6")
    reading = read([file, weights_file((1, 2, HEAVY))])
    assert caught(reading) == every_year(2 * OLD + YOUNG)
    assert "counts as no discards" in " ".join(reading.notes)


@pytest.mark.parametrize(("unit", "amount"), [(1, YOUNG @ KILOS), (3, sum(YOUNG))], ids=["tonnes", "numbers"])
@pytest.mark.parametrize(
    "compositions",
    [
        ages(1, OLD + YOUNG) + ages(1, YOUNG, partition=DISCARDED),
        ages(1, OLD + YOUNG) + ages(1, YOUNG, partition=DISCARDED, years=YEARS[:1]),
        ages(1, OLD + YOUNG) + ages(1, OLD, partition=RETAINED),
        ages(1, OLD, partition=RETAINED) + ages(1, YOUNG, partition=DISCARDED),
        ages(1, OLD + YOUNG) + ages(1, OLD, partition=RETAINED) + ages(1, YOUNG, partition=DISCARDED),
    ],
    ids=["whole and discards", "discards once", "whole and landings", "both parts", "all three"],
)
def test_any_two_partitions_give_the_landings_and_the_discards(compositions, unit, amount):
    file = data_file([TONNES], yearly(1, OLD @ KILOS), compositions, discards=yearly(1, amount), unit=unit)
    reading = read([file, weights_file()])
    assert caught(reading, "landings") == every_year(OLD)
    assert caught(reading, "discards") == every_year(YOUNG)


def test_discards_with_more_of_an_age_than_the_whole_catch_leave_the_whole_as_it_is():
    compositions = ages(1, OLD + YOUNG) + ages(1, [1, 0, 0], partition=DISCARDED)
    file = data_file([TONNES], yearly(1, OLD @ KILOS), compositions, discards=yearly(1, YOUNG @ KILOS))
    assert caught(read([file, weights_file()])) == every_year(OLD + YOUNG)


def test_without_wtatage_the_whole_catch_keeps_its_ages():
    compositions = ages(1, OLD + YOUNG) + ages(1, YOUNG, partition=DISCARDED)
    file = data_file([TONNES], yearly(1, OLD @ KILOS), compositions, discards=yearly(1, YOUNG @ KILOS))
    table = "year,1,2,3\n" + "".join(f"{year},1,2,5\n" for year in YEARS)
    reading = read([file, source(table, "catch weights (kg).csv")])
    assert caught(reading) == every_year(OLD + YOUNG)
    assert "give wtatage.ss to part them" in " ".join(reading.notes)


def test_years_without_a_row_have_no_catch_at_either_end():
    reading = read([data_file([TONNES], yearly(1, 7, years=(2002,)))])
    assert cells(reading.data.find("landings")) == {2001: 0, 2002: 7, 2003: 0, 2004: 0}


@pytest.mark.parametrize(("own", "numbers"), [(ages(2, YOUNG), YOUNG), ([], OLD / 2)], ids=["aged", "unaged"])
def test_a_fleet_in_numbers_is_weighed_beside_one_in_tonnes(own, numbers):
    file = data_file(
        [TONNES, THOUSANDS], yearly(1, OLD @ KILOS) + yearly(2, sum(numbers)), ages(1, OLD) + own
    )
    reading = read([file, weights_file((2, 1, HEAVY), (2, 2, HEAVY))])
    assert caught(reading) == every_year(OLD + numbers)
    assert cells(reading.data.find("landings"))[2001] == pytest.approx(OLD @ KILOS + numbers @ HEAVY)


def test_numbers_that_cannot_be_weighed_are_refused_or_left_out_with_the_cure():
    file = data_file([TONNES, THOUSANDS], yearly(1, 5) + yearly(2, 5), ages(1, OLD) + ages(2, YOUNG))
    with pytest.raises(InputError, match=r"Other catch is in numbers.*Give wtatage\.ss"):
        read([file])
    assert read([file], [Choice(file="data.ss", columns={"Other catch": {"ignore": True}})]).series
    compositions = ages(1, OLD, partition=RETAINED) + ages(1, YOUNG, partition=DISCARDED)
    reading = read([data_file([TONNES], yearly(1, 5), compositions, discards=yearly(1, 5), unit=3)])
    assert {one.kind for one in reading.series} == {"landings", "catch_at_age"}
    assert "without wtatage.ss" in " ".join(reading.notes)


def surveyed(index, compositions, *weights, errors=0):
    file = data_file([TONNES, SURVEY], yearly(1, 5), ages(1, OLD) + compositions, index=index, errors=errors)
    return read([file, weights_file(*weights)])


def by_age(reading, name):
    data, _ = with_index_ages(reading.data, {one.name: "biomass" for one in reading.data.of_kind("index")})
    return data.find("index", name).by_year_and_age(YEARS, [1, 2, 3])


def test_a_survey_in_two_months_keeps_the_ages_of_each():
    index = yearly(2, YOUNG @ KILOS, 4) + yearly(2, OLD @ KILOS, 11)
    reading = surveyed(index, ages(2, YOUNG, 4) + ages(2, OLD, 10.5))
    assert by_age(reading, "Other month 4") == every_year(YOUNG)
    assert by_age(reading, "Other month 11") == every_year(OLD)


def test_ages_from_a_month_without_the_index_are_not_mixed_in():
    reading = surveyed(yearly(2, YOUNG @ KILOS, 4), ages(2, YOUNG, 4) + ages(2, OLD, 11))
    assert by_age(reading, "Other") == every_year(YOUNG)
    assert "4 rows of the ages of Other" in " ".join(reading.notes)


def test_a_survey_is_split_by_its_own_weights_and_keeps_its_relative_error():
    reading = surveyed(yearly(2, YOUNG @ HEAVY, 4), ages(2, YOUNG, 4), (2, 1, HEAVY), errors=-1)
    assert by_age(reading, "Other") == every_year(YOUNG)
    index, error = (cells(reading.data.find(kind))[2001] for kind in ("index", "index_se"))
    assert error / index == pytest.approx(0.1 / (YOUNG @ HEAVY))
