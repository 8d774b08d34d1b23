"""Fleets and discards: their sums, the rules for their gaps, and that sums never part from them."""

import numpy as np
import pytest

from fullcatch_core.data._fleets import FLEET_KINDS
from fullcatch_core.data._index_errors import log_errors
from fullcatch_core.data._removals import removals
from fullcatch_core.data._totals import refreshed, summed_kinds, with_sums
from fullcatch_core.data.changes import merge
from fullcatch_core.data.checks import check_stock
from fullcatch_core.data.edits import CellEdit, apply_edits
from fullcatch_core.data.review import review
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.errors import InputError

YEARS, AGES = range(2001, 2007), [1, 2, 3]
RNG = np.random.default_rng(1)
TRAWL, NETS, THROWN = RNG.uniform(50, 500, (3, 6, 3))
KG = np.tile([0.5, 1.0, 2.0], (6, 1))


def table(kind, values, name="All fleets", **details):
    return age_series(kind, name, YEARS, AGES[: values.shape[1]], values, **details)


def yearly(kind, values, name="All fleets", **details):
    return yearly_series(kind, name, YEARS, values, **details)


def stock(*series):
    return StockData(series=list(series))


def cells(series):
    return series.by_year_and_age(YEARS, AGES) if series.ages else series.by_year(YEARS)


def tonnes(numbers, weights=KG):
    return (numbers * weights).sum(axis=1)


FLEETS = stock(
    table("landings_at_age", TRAWL, "trawl", unit="thousands"),
    table("landings_at_age", NETS * 1000, "nets", unit="numbers"),
    table("discards_at_age", THROWN, "trawl", unit="thousands"),
    table("fleet_landing_weight", KG, "trawl", unit="kg"),
    table("fleet_landing_weight", KG * 1200, "nets", unit="g"),
    table("fleet_discard_weight", KG / 2, "trawl", unit="kg"),
)


def test_fleets_in_different_units_are_summed_and_their_weights_averaged_by_numbers():
    found = removals(FLEETS)
    mass = TRAWL * KG + NETS * KG * 1.2 + THROWN * KG / 2
    assert cells(found.numbers) == pytest.approx(TRAWL + NETS + THROWN)
    assert cells(found.weights) == pytest.approx(mass / (TRAWL + NETS + THROWN))
    assert (cells(found.total), found.total.unit) == (pytest.approx(mass.sum(axis=1)), "tonnes")
    assert [part.label for part in found.parts] == ["trawl landings", "nets landings", "trawl discards"]
    assert not found.by_age.warnings


def test_sums_follow_an_edit_and_cannot_be_changed_alone():
    data, notes = with_sums(FLEETS)
    check_stock(data)
    assert "sum of the trawl landings, nets landings and trawl discards" in notes[0]
    assert cells(data.find("landing_fraction")) == pytest.approx(1 - THROWN / (TRAWL + NETS + THROWN))
    edited = apply_edits(data, [CellEdit(kind="discards_at_age", name="trawl", year=2001, age=1, value=0)])
    check_stock(edited)
    assert cells(edited.find("catch_at_age"))[0, 0] == pytest.approx(TRAWL[0, 0] + NETS[0, 0])
    with pytest.raises(InputError, match="Edit the part"):
        apply_edits(data, [CellEdit(kind="catch_at_age", year=2001, age=1, value=0)])
    with pytest.raises(InputError, match="2001, age 1"):
        check_stock(stock(*FLEETS.series, edited.find("catch_at_age")))


def test_weights_taken_from_another_fleet_stay_consistent():
    data, notes = with_sums(stock(*FLEETS.series[:4]))
    check_stock(data)
    assert any("nets landings have no weights" in note for note in notes)
    edited = apply_edits(
        data, [CellEdit(kind="fleet_landing_weight", name="trawl", year=2001, age=1, value=9)]
    )
    assert cells(edited.find("catch_weight"))[0, 0] > 1


def test_a_new_year_joins_by_fleet_and_a_bare_total_is_refused():
    base, _ = with_sums(stock(yearly("fleet_landings", [1] * 6, "a"), yearly("fleet_landings", [2] * 6, "b")))
    new, _ = with_sums(stock(*(yearly_series("fleet_landings", name, [2007], [5]) for name in "ab")))
    assert merge(base, new).find("landings").by_year([2006, 2007]).tolist() == [3, 10]
    with pytest.raises(InputError, match="every year by fleet"):
        merge(base, stock(yearly_series("landings", "Landings", [2007], [10])))


def test_missing_discards_keep_their_ratio_and_a_late_fleet_is_idle_before():
    nan = np.nan
    found = removals(
        stock(
            yearly("fleet_landings", [100, 200, 100, 100, 100, 100], "trawl"),
            yearly("fleet_landings", [nan, nan, 10, 10, nan, 10], "nets"),
            yearly("discards", [nan, nan, 20, 20, 20, 50], "trawl"),
        )
    )
    assert cells(found.total) == pytest.approx([120, 240, 130, 130, 130, 160])
    said = " ".join(found.yearly.warnings)
    assert "nets landings have no value in 2001–2002" in said
    assert "nets landings are missing in 2005" in said
    assert "trawl discards are missing in 2001–2002" in said


def test_discards_in_total_take_the_ages_of_the_landings():
    parts = table("landings_at_age", TRAWL), table("catch_weight", KG), yearly("discards", tonnes(TRAWL) / 4)
    found = removals(stock(*parts))
    assert cells(found.numbers) == pytest.approx(TRAWL * 1.25)
    assert "known only in total" in found.by_age.warnings[0]
    check_stock(with_sums(stock(*parts))[0])


@pytest.mark.parametrize("share_in_table", [0.8, 1])
def test_the_landings_show_whether_a_catch_at_age_includes_the_discards(share_in_table):
    totals = yearly("landings", tonnes(TRAWL) * 0.8), yearly("discards", tonnes(TRAWL) * 0.2)
    found = removals(stock(table("catch_at_age", TRAWL * share_in_table), table("catch_weight", KG), *totals))
    assert cells(found.numbers) == pytest.approx(TRAWL)
    assert cells(found.parts[1].numbers) == pytest.approx(TRAWL * 0.2)


@pytest.mark.parametrize("counts_discards", [False, True])
def test_a_landed_share_splits_the_catch_and_discards_count_once(counts_discards):
    whole = TRAWL + THROWN
    found = removals(
        stock(
            table("catch_at_age", whole),
            table("catch_weight", (TRAWL * KG + THROWN * KG / 2) / whole),
            table("landing_fraction", TRAWL / whole),
            table("landing_weight", KG),
            yearly("landings", tonnes(TRAWL) + counts_discards * tonnes(THROWN, KG / 2)),
        )
    )
    assert cells(found.total) == pytest.approx(tonnes(TRAWL) + tonnes(THROWN, KG / 2))
    assert cells(found.parts[1].weights) == pytest.approx(KG / 2)


@pytest.mark.parametrize("whole", [1, 100])
def test_proportions_are_raised_to_the_landings(whole):
    shares = table("catch_at_age", whole * TRAWL / TRAWL.sum(axis=1, keepdims=True))
    found = removals(stock(shares, table("catch_weight", KG), yearly("landings", tonnes(TRAWL), unit="t")))
    assert (cells(found.numbers), found.numbers.unit) == (pytest.approx(TRAWL), "thousands")
    alone = removals(stock(shares, table("catch_weight", KG)))
    assert alone.numbers is None
    assert "no yearly total" in str(alone.no_ages)


@pytest.mark.parametrize(
    ("values", "details"),
    [
        (np.full(6, np.sqrt(np.log(1.09))), {}),
        (np.full(6, 0.3), {"error_form": "cv"}),
        (np.full(6, 30), {"unit": "%"}),
        (0.3 * TRAWL[:, 0] / 100, {"error_form": "natural"}),
        (0.3 * TRAWL[:, 0] / 100, {}),
    ],
)
def test_every_form_of_error_gives_the_same_log_error(values, details):
    index = yearly("index", TRAWL[:, 0] / 100, "Survey")
    found = log_errors(stock(index, yearly("index_se", values, "Survey", **details)), index)
    assert cells(found.series) == pytest.approx(np.full(6, 0.293560), abs=1e-6)


def test_errors_that_fit_no_form_are_not_used_in_silence():
    index = yearly("index", TRAWL[:, 0], "Survey")
    found = log_errors(stock(index, yearly("index_se", [30] * 6, "Survey")), index)
    assert found.series is None
    assert "not used" in found.warnings[0]


def random_stock(rng):
    """Up to three fleets, each with any of its six series, and with gaps and zeros anywhere."""
    series = []
    for fleet in ["All fleets"] if rng.random() < 0.3 else ["a", "b", "c"][: rng.integers(2, 4)]:
        for kind in sorted(FLEET_KINDS):
            values = rng.uniform(
                1, 9, 6 if kind in ("fleet_landings", "discards") else (6, rng.integers(2, 4))
            )
            values[1:] *= rng.choice([1, 0, np.nan], values[1:].shape, p=[0.85, 0.05, 0.1])
            values[rng.integers(1, 6)] *= rng.choice([1, 0, np.nan])
            if rng.random() < 0.6:
                series.append((yearly if values.ndim == 1 else table)(kind, values, fleet))
    shared = [kind for kind in ("catch_weight", "landing_weight", "discard_weight") if rng.random() < 0.3]
    return stock(*series, *(table(kind, KG) for kind in shared))


def test_any_mix_of_parts_sums_to_the_whole_and_its_stored_sums_change_nothing():
    rng = np.random.default_rng(7)
    for _ in range(80):
        data = random_stock(rng)
        if summed_kinds(data) & {one.kind for one in data.series}:
            continue
        found, whole = removals(data), with_sums(data)[0]
        check_stock(whole)
        assert refreshed(whole) == whole
        review(whole)
        for what in ("total", "numbers"):
            if together := getattr(found, what):
                own = [cells(series) for part in found.parts if (series := getattr(part, what))]
                known = ~np.isnan(cells(together))
                assert np.nansum(own, axis=0)[known] == pytest.approx(cells(together)[known])
                assert cells(getattr(removals(whole), what)) == pytest.approx(cells(together), nan_ok=True)
