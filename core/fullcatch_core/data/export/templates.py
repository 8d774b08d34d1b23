"""Empty tables that read with no questions once they are filled in."""

from datetime import date
from typing import Literal

from fullcatch_core.data.export.sheets import Row, as_csv, as_workbook
from fullcatch_core.errors import InputError, suggest

TEMPLATES = {
    "yearly": "Landings, effort and an index of abundance, by year",
    "by-age": "Catch, a survey, weights, maturity and natural mortality, by year and age",
}

_YEARS = 30
_AGES = (*range(1, 10), "10+")
_BY_AGE = {
    "Catch at age": "Catch at age (thousands)",
    "Survey": "Survey",
    "Catch weights": "Catch weights (kg)",
    "Stock weights": "Stock weights (kg)",
    "Maturity": "Maturity",
    "Natural mortality": "Natural mortality",
}


def template(name: str, format: Literal["csv", "xlsx"]) -> bytes:
    if name not in TEMPLATES:
        raise InputError("Template", f'there is none called "{name}".', suggest(name, list(TEMPLATES)))
    if name == "yearly":
        rows = _empty_table(("Year", "Landings (tonnes)", "Effort", "Index", "Index CV"))
        return as_csv(rows) if format == "csv" else as_workbook({"Data": rows})
    sheets = {sheet: [(title,), *_empty_table(("Year", *_AGES))] for sheet, title in _BY_AGE.items()}
    if format == "xlsx":
        return as_workbook(sheets, header=1)
    return as_csv([row for rows in sheets.values() for row in (*rows, ())])


def _empty_table(header: Row) -> list[Row]:
    this_year = date.today().year
    return [header, *((year, *[None] * (len(header) - 1)) for year in range(this_year - _YEARS, this_year))]
