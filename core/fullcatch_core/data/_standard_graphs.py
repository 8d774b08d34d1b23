"""ICES's standard-graph (SAG) XML: a stock's summary by year, with its reference points."""

import math
import re
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np

from fullcatch_core.errors import InputError

Value = float | str | None


def _numbered(name: str, count: int) -> list[str]:
    return [f"{name}{number}" for number in range(1, count + 1)]


def _with_limits(name: str) -> list[str]:
    return [f"Low_{name}", name, f"High_{name}"]


POINT_ELEMENTS = ("MSYBtrigger", "FMSY", "MSYBesc", "Fcap", "Blim", "Bpa", "Flim", "Fpa")
STOCK_ELEMENTS = (
    *("StockCode", "AssessmentYear", "AssessmentComponent", "StockCategory"),
    *("BMGT_lower", "BMGT", "BMGT_upper", "BMGTrange_low", "BMGTrange_high"),
    *("FMGTrange_low", "FMGTrange_high", "FMGT_lower", "FMGT", "FMGT_upper", "HRMGT"),
    *POINT_ELEMENTS,
    *("Fage", "Flength", "RecruitmentLength", "CatchesLandingsUnits", "ConfidenceIntervalDefinition"),
    *("RecruitmentAge", "RecruitmentDescription", "RecruitmentUnits"),
    *("FishingPressureDescription", "FishingPressureUnits", "StockSizeDescription", "StockSizeUnits"),
    *("NameSystemProducedFile", "ContactPerson"),
    *(name for part in ("Value", "Name", "Notes") for name in _numbered(f"CustomLimit{part}", 5)),
    *(name for part in ("Name", "Units") for name in _numbered(f"CustomSeries{part}", 20)),
    *("Purpose", "ModelType", "ModelName"),
)
YEAR_ELEMENTS = (
    *(name for series in ("Recruitment", "TBiomass", "StockSize") for name in _with_limits(series)),
    *("Catches", "Landings", "LandingsBMS", "Discards", "LogbookRegisteredDiscards", "IBC"),
    "Unallocated_Removals",
    *_with_limits("FishingPressure"),
    *(f"FishingPressure_{part}" for part in ("Landings", "Discards", "IBC", "Unallocated")),
    *_numbered("CustomSeries", 20),
)
REQUIRED = (
    "StockCode",
    "AssessmentYear",
    "StockCategory",
    "ContactPerson",
    "Purpose",
    "ModelType",
    "ModelName",
)
_NUMERIC = ("AssessmentYear", "StockCategory", "RecruitmentAge", *POINT_ELEMENTS)
_SCHEMA = {"{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation": "ICES_Standard_Graphs.xsd"}
# The stylesheet's name is spelt as ICES spells it.
_PROLOGUE = (
    "<?xml version='1.0' encoding='utf-8' standalone='no'?>\n"
    "<?xml-stylesheet type='text/xsl' href='StandrdGraphsStyle.xsl'?>\n"
)


@dataclass(frozen=True)
class StandardGraphs:
    """Values by the name of their element: those of the stock, and those of each year."""

    stock: dict[str, float | str]
    years: dict[int, dict[str, float]]


def write(graphs: StandardGraphs) -> str:
    """An element with no values is left out. A gap, or a required element with no value, is left empty."""
    used = {name for values in graphs.years.values() for name in values}
    if unknown := (used - set(YEAR_ELEMENTS)) | (set(graphs.stock) - set(STOCK_ELEMENTS)):
        raise InputError(
            "Standard graphs", f"ICES has no element {min(unknown)}.", "Check its case and spelling."
        )
    root = ElementTree.Element("Assessment", _SCHEMA)
    for name in STOCK_ELEMENTS:
        if name in graphs.stock or name in REQUIRED:
            ElementTree.SubElement(root, name).text = _text(graphs.stock.get(name))
    for year, values in sorted(graphs.years.items()):
        row = ElementTree.SubElement(root, "Fish_Data")
        ElementTree.SubElement(row, "Year").text = str(year)
        for name in YEAR_ELEMENTS:
            if name in used:
                ElementTree.SubElement(row, name).text = _text(values.get(name))
    ElementTree.indent(root)
    return f"{_PROLOGUE}{ElementTree.tostring(root, 'unicode', short_empty_elements=False)}\n"


def _text(value: Value) -> str:
    """Numbers take no exponent, and XML cannot hold control characters."""
    if isinstance(value, str):
        return "".join(character for character in value if character.isprintable())
    return "" if value is None or not math.isfinite(value) else np.format_float_positional(value, trim="-")


def is_standard_graphs(text: str) -> bool:
    return text.lstrip("\ufeff \t\r\n").startswith("<") and bool(re.search(r"<Assessment[\s>]", text[:2000]))


def parse(text: str, place: str) -> StandardGraphs:
    """`place` names the file in errors. Empty elements, and those that hold NA, are left out."""
    if "<!DOCTYPE" in text:
        raise InputError(place, "it has a DOCTYPE, which ICES's files do not.", "Remove that declaration.")
    try:
        root = ElementTree.fromstring(text.lstrip("\ufeff \t\r\n"))
    except ElementTree.ParseError as error:
        where = f"{place}, line {error.position[0]}"
        raise InputError(where, "this is not well-formed XML.", "Export the file again.") from None
    years: dict[int, dict[str, float]] = {}
    for count, row in enumerate(root.findall("Fish_Data"), 1):
        texts = _texts(row)
        label = texts.pop("Year", "")
        if not re.fullmatch(r"[0-9]{1,4}", label):
            raise InputError(
                f"{place}, Fish_Data {count}", "it has no whole Year.", "Add it, or remove the entry."
            )
        if int(label) in years:
            raise InputError(f"{place}, {label}", "this year appears twice.", "Remove one of them.")
        years[int(label)] = {
            name: _number(value, f"{place}, {name} of {label}")
            for name, value in texts.items()
            if name in YEAR_ELEMENTS
        }
    if root.tag != "Assessment" or not years:
        raise InputError(place, "it has no Fish_Data within an Assessment.", "Use ICES's standard-graph XML.")
    stock: dict[str, float | str] = {
        name: _number(value, f"{place}, {name}") if name in _NUMERIC else value
        for name, value in _texts(root).items()
        if name in STOCK_ELEMENTS
    }
    return StandardGraphs(stock, years)


def _texts(element: ElementTree.Element) -> dict[str, str]:
    found = ((child.tag, (child.text or "").strip()) for child in element)
    return {name: text for name, text in found if text not in ("", "NA")}


def _number(text: str, place: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            place, f'"{text[:40]}" is not a number.', "Write it with a point as its decimal mark."
        )
    return value
