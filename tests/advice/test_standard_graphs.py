import csv
from xml.etree import ElementTree

import pytest

from fullcatch_core.data import _standard_graphs as sag
from fullcatch_core.errors import InputError
from tests.advice.stocks import case_file
from tests.shared_data import shared


def turbot():
    with shared("advice/standard-graphs/turbot_years.csv").open() as file:
        rows = {int(row.pop("Year")): row for row in csv.DictReader(file)}
    years = {year: {name: float(text) for name, text in row.items() if text} for year, row in rows.items()}
    stock = case_file("standard-graphs", "turbot_stock") | {"NameSystemProducedFile": "icesSAG R package"}
    return sag.StandardGraphs(stock, years)


def test_names_and_order_are_those_of_ices():
    expected = case_file("standard-graphs", "elements")
    assert list(sag.STOCK_ELEMENTS) == expected["stock_elements_in_order"]
    assert ["Year", *sag.YEAR_ELEMENTS] == expected["year_elements_in_order"]
    assert list(sag.REQUIRED) == expected["required"]


def test_turbot_is_written_as_icessag_writes_it_and_read_back():
    published = shared("advice/standard-graphs/turbot.xml").read_text(encoding="utf-8")
    ours, theirs = ElementTree.fromstring(sag.write(turbot())), ElementTree.fromstring(published)
    theirs.remove(theirs.findall("CatchesLandingsUnits")[1])

    def flat(root):
        return [(one.tag, one.attrib, (one.text or "").strip()) for one in root.iter()]

    assert flat(ours) == flat(theirs)
    assert sag.is_standard_graphs(published)
    assert sag.parse(published, "turbot.xml") == sag.parse(sag.write(turbot()), "ours.xml") == turbot()


def test_text_stays_text_and_numbers_take_no_exponent():
    graphs = sag.StandardGraphs({"StockCode": "a<b>&\x01"}, {2000: {"Recruitment": 1e22, "Landings": 1e-7}})
    text = sag.write(graphs)
    assert "0.0000001" in text
    assert "e+" not in text
    assert sag.parse(text, "x") == sag.StandardGraphs({"StockCode": "a<b>&"}, graphs.years)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("<Fish_Data>", "line 1"),
        ("", "no Fish_Data"),
        ("<Fish_Data><Landings>1</Landings></Fish_Data>", "no whole Year"),
        ("<Fish_Data><Year>2000</Year></Fish_Data>" * 2, "appears twice"),
        ("<Fish_Data><Year>2000</Year><Landings>1,5</Landings></Fish_Data>", "Landings of 2000"),
    ],
)
def test_a_faulty_file_is_refused(body, words):
    with pytest.raises(InputError, match=words):
        sag.parse(f"<Assessment>{body}</Assessment>", "x.xml")
