"""A result as a workbook, TAF tables and draws."""

import csv
import io
import zipfile

import numpy as np
import pytest
from python_calamine import CalamineWorkbook
from scipy.io import netcdf_file

from fullcatch_frontend.exports.draws import draws_csv, draws_netcdf
from fullcatch_frontend.exports.tables import taf_zip, workbook
from tests.models.stocks import at


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def test_taf_tables_hold_the_result(cod):
    result = cod.result.model_copy(update={"analyses": {"forecast": cod.analyse("forecast")}})
    with zipfile.ZipFile(io.BytesIO(taf_zip(result))) as archive:
        summary, numbers, options = (
            rows_of(archive.read(f"{name}.csv")) for name in ("summary", "natage", "catch_options")
        )
    ssb = at(result, "ssb", 1972)
    assert [float(summary[1][key]) for key in ("Year", "SSB", "SSB_lo", "SSB_hi")] == [
        1972,
        ssb.estimate,
        ssb.lower,
        ssb.upper,
    ]
    assert float(numbers[1]["2"]) == float(summary[1]["Rec"])
    assert (options[1]["Option"], options[1]["Year"]) == ("F40%", "2007")


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "@SUM(A1)"])
def test_a_users_text_is_no_formula(appendix, text):
    result = appendix.result.model_copy(deep=True)
    result.settings["bounds"][0]["reason"] = text
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook(result)))
    assert book.get_sheet_by_name("bounds").to_python()[1][-1] == text
    assert book.get_sheet_by_name("summary").to_python()[1][:2] == [2001, 5.94]
    with zipfile.ZipFile(io.BytesIO(taf_zip(result))) as archive:
        assert rows_of(archive.read("bounds.csv"))[0]["reason"].lstrip("'") == text
        assert rows_of(archive.read("bounds.csv"))[0]["reason"][0] not in "=@"


def test_draws_keep_their_chains_and_years(appendix):
    biomass = appendix.fit.draws["biomass"]
    row = rows_of(draws_csv(appendix.fit))[501]
    assert (row[".chain"], row[".iteration"], row[".draw"]) == ("2", "2", "502")
    assert float(row["biomass[2011]"]) == pytest.approx(biomass[1, 1, -1], rel=1e-6)
    with netcdf_file(io.BytesIO(draws_netcdf(appendix.fit))) as file:
        assert file.variables["biomass"].dimensions == ("chain", "draw", "biomass_year")
        assert file.variables["biomass_year"][-1] == 2011
        assert np.array_equal(file.variables["biomass"][:], biomass)
