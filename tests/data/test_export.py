import io
import zipfile

import pytest

from fullcatch_core.data.export import export_data, template
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.errors import InputError
from tests.data.writers import as_zip, cells, read_one

DATA = StockData(series=[yearly_series("index", "=1+1", [2001, 2003], [0.1 + 0.2, 7])])


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_a_name_is_never_a_formula():
    assert b",'=1+1," in export_data(DATA, "csv")
    book = members(export_data(DATA, "xlsx"))
    assert "<f>" not in book["xl/worksheets/sheet1.xml"]
    assert "<t>=1+1</t>" in book["xl/sharedStrings.xml"]


def test_lowestoft_files_read_without_their_manifest():
    files = members(export_data(DATA, "lowestoft"))
    del files["fullcatch.json"]
    assert cells(read_one(as_zip(files), "a.zip").series[0]) == {2001: 0.1 + 0.2, 2002: None, 2003: 7}


def test_edits_to_exported_lowestoft_files_are_kept():
    files = members(export_data(DATA, "lowestoft"))
    files["survey.dat"] = files["survey.dat"].replace("1\t-1", "1\t4").replace("1 1 0 1", "1 1 0 0.5")
    [series] = read_one(as_zip(files), "a.zip").series
    assert (series.name, series.timing, cells(series)[2002]) == ("=1+1", 0.25, 4)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("yearly", {"landings": "tonnes", "effort": None, "index": None, "index_se": None}),
        (
            "by-age",
            {"catch_at_age": "thousands", "index": None, "catch_weight": "kg", "stock_weight": "kg"}
            | {"maturity": None, "natural_mortality": None},
        ),
    ],
)
def test_a_filled_template_reads(name, expected):
    lines = template(name, "csv").decode().splitlines()
    filled = [line.replace(",", ",0.5") if line[:1].isdigit() else line for line in lines]
    assert {series.kind: series.unit for series in read_one("\n".join(filled)).series} == expected
    with pytest.raises(InputError, match="no values"):
        read_one(template(name, "xlsx"), "template.xlsx")
