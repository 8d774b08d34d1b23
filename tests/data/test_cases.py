"""The sums that the shared cases and the other programs' sample files must give."""

import pytest

from fullcatch_core.data._index_errors import log_errors
from fullcatch_core.data._removals import removals
from fullcatch_core.data.reading import Choice, preview, read, sources_from_paths
from tests.data.writers import cells, total
from tests.shared_data import shared

STOCK = {"catch_at_age": 187161, "catch_weight": 109.5, "maturity": 61.5, "index": 10770.8}
YEARLY = {"landings": 172968.4, "index": 6918}


def sources(name):
    return sources_from_paths([str(shared(name if name.startswith("formats") else f"../cases/{name}"))])


@pytest.mark.parametrize(
    ("name", "sums", "note"),
    [
        ("file-asap3/example.dat", STOCK | {"landings": 172968.4, "natural_mortality": 18}, "ASAP 3"),
        ("file-flr-frames/index.csv", {"index": 62.5}, "row names"),
        ("file-flr-frames/catch.n.csv", {"catch_at_age": 16038}, ""),
        (
            "file-flr-frames/stock.csv",
            {
                "catch_at_age": 16538,
                "catch_weight": 15,
                "stock_weight": 12.5,
                "maturity": 12.5,
                "natural_mortality": 4,
            },
            "landed",
        ),
        ("file-flr-lowestoft-set/data", {"catch_at_age": 187161}, "ex-F.txt and ex-N.txt"),
        ("file-flr-lowestoft-set/data/ex-INDEX.txt", {"catch_at_age": 187161}, "ex-F.txt and ex-N.txt"),
        ("file-landings-and-discards/data", STOCK, "sum of the landings and discards"),
        ("file-r-data/spict.csv", YEARLY, "0.25"),
        ("file-r-data/spict.rds", YEARLY, "0.25"),
        ("file-r-data/jabba.RData", YEARLY | {"index_se": 3}, ""),
        ("file-several-fleets/data", {"catch_at_age": 187161}, "sum of the fleet A landings and fleet B"),
        ("file-several-fleets/catch_by_gear.csv", {"landings": 175 + 190 + 155}, "sum of the Trawl"),
        ("file-spare-version/data", STOCK, "mo_raw.dat is ignored"),
        ("file-stock-synthesis/data.ss", YEARLY | {"index_se": 3}, "0.25"),
        ("file-stray-file-stops-folder/with-asap", STOCK, "example_ASAP.dat is ignored"),
        ("file-stray-file-stops-folder/with-forecast", STOCK | {"landings": None}, "holds a forecast"),
        (
            "file-working-sheet-stops-workbook/stock.xlsx",
            {"catch_at_age": 187161, "landings": None},
            "several rows a year",
        ),
        (
            "formats/asap3",
            {"catch_at_age": 544203, "landings": 192442, "natural_mortality": 70.1649, "maturity": 173.7216}
            | {
                "catch_weight": 103.161,
                "stock_weight": 92.364,
                "index": [228563.12, 362383.12, 246347.71, 653.6, 1182.4],
            },
            "ASAP 3",
        ),
        (
            "formats/stock-synthesis",
            {"landings": 11988778, "index": 17129942, "index_se": 0.9476, "catch_at_age": 4300.004}
            | {"index_proportions": 1199.99, "catch_weight": 870.6941},
            "11 rows",
        ),
    ],
)
def test_sums(name, sums, note):
    reading = read(sources(name))
    for kind, expected in sums.items():
        wanted = [] if expected is None else expected if isinstance(expected, list) else [expected]
        assert [total(series) for series in reading.data.of_kind(kind)] == pytest.approx(wanted, rel=1e-9), (
            kind
        )
    assert note in " ".join(reading.notes)


@pytest.mark.parametrize(
    ("name", "landed"),
    [
        ("file-flr-frames/stock.csv", 16038),
        ("file-flr-lowestoft-set/data", 123204),
        ("file-landings-and-discards/data", 123204),
    ],
)
def test_the_landed_share_gives_back_the_landings(name, landed):
    data = read(sources(name)).data
    numbers, shares = cells(data.find("catch_at_age")), cells(data.find("landing_fraction"))
    assert sum(numbers[spot] * shares[spot] for spot in numbers) == pytest.approx(landed)


@pytest.mark.parametrize(
    ("case", "what"),
    [
        ("two-fleets", "numbers"),
        ("discards-at-age-dropped", "numbers"),
        ("proportions-at-age", "numbers"),
        ("biology-without-years", "weights"),
        ("discards-dropped", "total"),
        ("quarterly-catch", "total"),
    ],
)
def test_removals_are_those_of_the_twin(case, what):
    own, twin = (
        cells(getattr(removals(read(sources(f"{case}/{form}")).data), what)) for form in ("data", "twin")
    )
    # The files are rounded to four digits, and the smallest proportions to three.
    assert own == pytest.approx(twin, rel=5e-3)


@pytest.mark.parametrize("case", ["decimal-years", "timeI-ignored", "absolute-standard-errors"])
def test_the_index_is_that_of_the_twin(case):
    found = []
    for form in ("data", "twin"):
        data = read(sources(f"{case}/{form}")).data
        [index] = data.of_kind("index")
        errors = log_errors(data, index).series
        found.append((index.years, total(index), index.timing, total(errors) if errors else 0))
    assert found[0][:3] == found[1][:3]
    assert found[0][3] == pytest.approx(found[1][3], rel=1e-3)


@pytest.mark.parametrize(("case", "year"), [("unit-slip-unchecked", 2009), ("unit-slip-in-weights", 2014)])
def test_a_slip_is_named_by_year_and_factor(case, year):
    [warning] = read(sources(f"{case}/data")).warnings
    assert f"{year} are about 1,000 times larger" in warning


def test_replicates_are_asked_about_and_never_added():
    given = sources("formats/flr-csv/fl1.met1.stk1_landings.n.csv")
    [question] = preview(given).questions
    chosen = [read(given, [Choice(file=question.file, stock=option)]).series for option in question.options]
    assert [total(series) for [series] in chosen] == pytest.approx([11137.157109, 11123.707331, 11132.272119])


def test_a_legacy_workbook():
    sums = {"p1": 955.823, "p2": 158.915450, "p3": 242.181, "Test": 7.815945}
    columns = {label: {"kind": "index"} for label in sums} | {"p1": {"kind": "landings"}}
    choice = Choice(file="catch summary.xls", sheet="Sheet2", range="H4:N64", columns=columns)
    reading = read(sources("formats/xls/catch summary.xls"), [choice])
    assert [total(series) for series in reading.series] == pytest.approx(list(sums.values()))
    assert {len(series.years) for series in reading.series} == {60}
