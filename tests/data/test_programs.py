"""ASAP, Stock Synthesis and R files with what the samples lack, as they are re-saved, and past the limits."""

import gzip
import lzma
import re
import shutil
import subprocess

import pytest

from fullcatch_core.data._removals import removals
from fullcatch_core.data.limits import MAX_UNPACKED_BYTES, LimitError
from fullcatch_core.data.reading import Source, read, sources_from_paths
from fullcatch_core.errors import InputError
from tests.data.writers import by_kind, cells, read_one, source, total

# Two years, two ages, two fleets of which the first discards, and an index given as biomass and proportions.
ASAP = f"""# ASAP VERSION 3.0
2\n2001\n2\n2\n1\n1
0.2 0.2\n0.2 0.2\n0\n0.5\n0.5 1\n0.5 1
2\n1 2\n1 2\n0.5 1\n0.5 1
1\n2\n1\n2\n1\n2\n1\n1
{"1 " * 4}\n1\n{"0 " * 32}\n1 1\n2 2\n1 2\n1\n0\n0 0
10 20 50\n0 0 60\n1 2 5\n3 4 11
4 0 2\n6 0 3\n0 0 0\n0 0 0
{"0 " * 8}
1\n2\n1\n7\n-1\n1\n1\n2\n1\n1\n{"0 " * 32}
2001 70 0.2 0.25 0.75 30\n2002 -1 0.2 0 0 0
-23456
#$Trawl\n#$Nets\n#$Summer
"""
# Two seasons and two sexes; the trawl discards a fifth of its catch.
SYNTHESIS = """#V3.30
2001\n2002\n2\n6 6\n2\n1\n2\n3\n1\n3
1 -1 1 1 0 Trawl\n1 -1 1 1 0 Nets\n3 1 1 1 0 Survey
-999 1 1 9 0.01\n2001 1 1 30 0.01\n2001 2 1 50 0.01\n2002 1 1 40 0.01\n2001 1 2 7.5 0.01\n2002 2 2 9 0.01\n-9999 0 0 0 0
1 1 0 0\n2 1 0 0\n3 0 -1 0
2001 7 3 100 20\n2002 7 3 200 20\n2002 7 -3 1 1\n-9999 1 1 1 1
1\n1 2 0\n2001 7 1 0.2 0.1\n2002 7 1 0.2 0.1\n-9999 0 0 0 0
0\n1\n0
2\n1 2\n1\n0.5 1.5 2.5 3.5\n0.1 0.1 0.1 0.1\n0 0 0 0 0 0 1\n0 0 0 0 0 0 1\n0 0 0 0 0 0 1\n1
2001 7 3 3 0 1 -1 -1 50 1 2 3 4\n2001 7 3 3 0 1 5 5 9 9 9 9 9\n-9999 0 0 0 0 0 0 0 0 0 0 0 0
999
"""


def test_asap_fleets_discards_and_an_index_in_proportions():
    data = read_one(ASAP, "run.dat").data
    assert {part.label: total(part.total) for part in removals(data).parts} == {
        "Trawl landings": 110,
        "Nets landings": 16,
        "Trawl discards": 5,
    }
    # The trawl has no ages in 2002, so its 60 t take those of 2001.
    assert cells(data.find("catch_at_age")) == {(2001, 1): 15, (2001, 2): 22, (2002, 1): 21, (2002, 2): 28}
    index = data.find("index", "Summer")
    assert (cells(index), index.timing) == ({(2001, 1): 10, (2001, 2): 30}, 0.5)


def test_synthesis_seasons_sexes_discards_and_normal_errors():
    reading = read_one(SYNTHESIS, "data.ss")
    assert cells(removals(reading.data).total) == {2001: 107.5, 2002: 59}
    assert reading.data.find("index_se").error_form == "natural"
    assert cells(reading.data.find("index_proportions")) == {(2001, 1): 4, (2001, 2): 6}
    assert all(
        unused in " ".join(reading.notes) for unused in ("equilibrium catch", "1 rows of ages at length")
    )


def test_synthesis_weights_with_a_negative_year_hold_from_then_on():
    weights = "2\n-2001 1 1 1 1 0 1 2 3\n-2001 1 1 1 1 1 2 3 4\n2001 1 1 1 1 2 5 5 5\n-9999 1 1 1 1 0 0 0 0"
    data = read([source(SYNTHESIS, "data.ss"), source(weights, "wtatage.ss")]).data
    assert total(data.find("stock_weight")) == 12
    assert {one.name: total(one) for one in data.of_kind("fleet_landing_weight")} == {"Trawl": 18, "Nets": 15}


@pytest.mark.parametrize(
    ("text", "name"), [(ASAP, "run.dat"), (SYNTHESIS, "data.ss")], ids=["asap", "synthesis"]
)
def test_a_spreadsheets_save_reads_the_same_and_a_lost_value_is_refused(text, name):
    expected = read_one(text, name).series
    commas = re.sub(r"(?<=\d)\.(?=\d)", ",", text.partition("\n")[2])
    head = text.partition("\n")[0] + "\n"
    padded = text.replace(" ", ",").replace("\n", ",,\r\n")
    for saved in (
        text.replace(" ", "\t"),
        padded,
        head + commas.replace(" ", ";"),
        head + commas.replace(" ", "\t"),
    ):
        assert read_one(saved.encode("utf-16"), name).series == expected
    with pytest.raises(InputError, match="it is an input file of"):
        read_one(text.replace("10 20 50", "10 50").replace("2001 2 1 50", "2001 2 50"), name)
    with pytest.raises(LimitError, match="limit of 150 ages"):
        read_one(
            text.replace("2001\n2\n", "2001\n99999999\n").replace("\n2\n3\n1\n3\n", "\n2\n999\n1\n3\n"), name
        )


R_SCRIPT = """
setClass("FLQuant", contains = "array", representation(units = "character"))
q <- function(v, units) new("FLQuant", units = units, array(v, c(2, 2, 1, 1, 1, 1),
  list(age = 1:2, year = 2001:2002, unit = "unique", season = "all", area = "unique", iter = 1)))
setClass("FLStock", representation(catch.n = "FLQuant", landings.n = "FLQuant", m = "FLQuant", range = "numeric"))
setClass("FLIndex", representation(index = "FLQuant", catch.n = "FLQuant", name = "character", range = "numeric"))
stock <- new("FLStock", catch.n = q(1:4, "1000"), landings.n = q(1:4 / 2, "1000"), m = q(0.2, "m"), range = c(plusgroup = 2))
tuning <- new("FLIndex", index = q(5:8, "NA"), catch.n = q(1, "NA"), name = "BTS", range = c(startf = 0.5, endf = 0.75))
maturity <- matrix(c(0.1, 0.2, 0.8, 0.9), 2, dimnames = list(2001:2002, 1:2))
yearly <- data.frame(year = 2001:2002, cpue = c(3, NA), note = factor(c("a", "b")))
save(stock, tuning, maturity, yearly, q, file = "all.RData", compress = "xz")
setClass("Fished", representation(stock.n = "FLQuant", harvest = "FLQuant"))
for (unit in c("f", "hr")) {
  fished <- new("Fished", stock.n = q(9, "1000"), harvest = q(0.3, unit))
  harvest <- q(0.3, unit)
  save(fished, file = paste0("slot_", unit, ".RData"))
  save(harvest, maturity, file = paste0("lone_", unit, ".RData"))
}
saveRDS(data.frame(date = as.Date(c("2001-10-15", "2002-10-15")), index = c(5, 6)), "dated.rds")
saveRDS(1:2e9, "long.rds")
"""


@pytest.fixture(scope="module")
def r_files(tmp_path_factory):
    if not shutil.which("Rscript"):
        pytest.skip("R is not installed, and it writes these files")
    folder = tmp_path_factory.mktemp("r")
    (folder / "make.R").write_text(R_SCRIPT)
    subprocess.run(["Rscript", "make.R"], cwd=folder, check=True)
    return folder


def test_an_r_workspace_is_read_as_data(r_files):
    reading = read(sources_from_paths([str(r_files / "all.RData")]))
    found, catch = by_kind(reading), reading.data.find("catch_at_age")
    assert found["catch_at_age"] == {(2001, 1): 1, (2001, 2): 2, (2002, 1): 3, (2002, 2): 4}
    assert (catch.unit, catch.plus_group, set(found["landing_fraction"].values())) == (
        "thousands",
        True,
        {0.5},
    )
    assert found["maturity"] == {(2001, 1): 0.1, (2001, 2): 0.8, (2002, 1): 0.2, (2002, 2): 0.9}
    assert [(one.name, one.timing, total(one)) for one in reading.data.of_kind("index")] == [
        ("BTS", 0.625, 26),
        ("cpue", None, 3),
    ]
    assert "not tables are left out: q." in " ".join(reading.notes)


@pytest.mark.parametrize("unit", ["f", "hr"])
@pytest.mark.parametrize(("name", "other"), [("slot", "stock_numbers"), ("lone", "maturity")])
def test_a_harvest_in_an_r_file_is_read_only_if_it_is_f(r_files, name, other, unit):
    reading = read(sources_from_paths([str(r_files / f"{name}_{unit}.RData")]))
    assert set(by_kind(reading)) == ({other} if unit == "hr" else {other, "fishing_mortality"})
    assert ("it is a harvest rate" in " ".join(reading.notes)) == (unit == "hr")


def test_dates_in_an_r_file_time_its_index(r_files):
    (index,) = read(sources_from_paths([str(r_files / "dated.rds")])).series
    assert (index.years, round(index.timing, 2)) == ([2001, 2002], 0.79)


def test_a_few_bytes_that_claim_a_huge_vector_are_refused(r_files):
    with pytest.raises(LimitError, match="over the limit"):
        read(sources_from_paths([str(r_files / "long.rds")]))


@pytest.mark.parametrize(
    "pack", [lambda part: gzip.compress(part, 1), lambda part: lzma.compress(part, preset=0)]
)
def test_a_compressed_r_file_is_unpacked_only_up_to_the_limit_and_does_not_stop_a_folder(pack):
    large = Source("fit.RData", pack(bytes(MAX_UNPACKED_BYTES // 20)) * 21)
    with pytest.raises(LimitError, match="unpacked size"):
        read([large])
    assert read([large, source("year,catch\n2001,5")]).ignored == ["fit.RData"]
