"""A result as tables: a workbook, or CSV files laid out as in the ICES Transparent Assessment Framework."""

import csv
import io
import json
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import xlsxwriter

from fullcatch_core.advice._scenario_answer import Outcome, Quota, ScenarioTable
from fullcatch_core.contracts._result import Result
from fullcatch_frontend._advice.tables import scenarios_of
from fullcatch_frontend._dashboard.story import story_of
from fullcatch_frontend.figures._chances import CHANCE_HEADER, chance_rows
from fullcatch_frontend.figures.dashboard import dashboard_figures
from fullcatch_frontend.figures.figure import as_csv

Rows = list[list[Any]]

# TAF's names for columns of the summary table, and for tables by age.
_TAF_NAMES = {
    "recruitment": "Rec",
    "biomass": "TSB",
    "ssb": "SSB",
    "catch": "Removals",
    "fbar": "Fbar",
    "catch_multiplier": "CatchMultiplier",
    "numbers": "natage",
    "fishing_mortality": "fatage",
    "f": "fatage",
}
_LONGEST_SHEET_NAME = 31


def result_tables(result: Result) -> dict[str, Rows]:
    """Each table with its header as the first row. The first says whether the others can be trusted."""
    tables = {"findings": _findings(result), "summary": _summary(result), "parameters": _parameters(result)}
    if result.weighing:
        tables["chances"] = [list(CHANCE_HEADER), *chance_rows(result.weighing)]
    tables |= dict(_by_age(result))
    tables["residuals"] = [["Index", "Year", "Age", "Observed", "Predicted", "Residual"]] + [
        [index.name, p.year, p.age, p.observed, p.predicted, p.residual]
        for index in result.indices
        for p in index.points
    ]
    if periods := result.settings.get("bounds"):
        header = list(dict.fromkeys(field for period in periods for field in period))
        tables["bounds"] = [header, *([period.get(field) for field in header] for period in periods)]
    if "forecast" in result.analyses:
        tables["catch_options"] = _catch_options(result.analyses["forecast"])
    if scenarios := scenarios_of(result):
        tables["catch_scenarios"] = _catch_scenarios(scenarios)
    if points := result.analyses.get("reference-points", {}).get("points"):
        fields = ("estimate", "mc_error", "lower", "upper", "as_reported", "rule")
        tables["reference_points"] = [
            ["Point", "Estimate", "MonteCarloError", "Low", "High", "LandingsAsTrue", "Rule"],
            *([name, *(point[field] for field in fields)] for name, point in points.items()),
        ]
    for figure in dashboard_figures(result):
        if figure.section in result.analyses or figure.key == "z":
            tables[figure.key] = [
                [_parsed(cell) for cell in row] for row in csv.reader(io.StringIO(figure.csv))
            ]
    tables["units"] = [["Name", "Label", "Unit"]] + [
        [_TAF_NAMES.get(k, k), q.label, q.unit] for k, q in result.quantities.items()
    ]
    tables["settings"] = [["Setting", "JSON"], ["engine", result.engine]] + [
        [k, json.dumps(v)] for k, v in result.settings.items()
    ]
    return tables


def _parsed(cell: str) -> str | float:
    return float(cell) if re.fullmatch(r"-?\d+(\.\d+)?(e[-+]?\d{1,2})?", cell) else cell


def _findings(result: Result) -> Rows:
    story = story_of(result)
    groups = {
        "Finding": [*story.lead, *story.further],
        "Warning": [*result.warnings[: not result.converged], *story.warnings, *story.bookkeeping],
        "Caution": result.drivers,
        "Note": result.notes,
    }
    groups |= {name: answer["findings"] for name, answer in result.analyses.items()}
    verdict = "The fit converged." if result.converged else "The fit did not converge."
    return [
        ["Kind", "Text"],
        ["Verdict", f"{verdict} {story.failures}".rstrip()],
        *([kind, text] for kind, texts in groups.items() for text in texts),
    ]


def _without_chances(result: Result, named: dict[str, Any]) -> dict[str, Any]:
    """They have a table of their own, where each stands with its prior and its rivals."""
    return {key: one for key, one in named.items() if not (result.weighing and key.startswith("p_"))}


def _summary(result: Result) -> Rows:
    columns = {"Landings": {year.year: year.reported for year in result.catch_record}}
    for key, points in _without_chances(result, result.series).items():
        for suffix, field in (("", "estimate"), ("_lo", "lower"), ("_hi", "upper")):
            columns[_TAF_NAMES.get(key, key) + suffix] = {
                point.year: getattr(point, field) for point in points
            }
    years = sorted({year for column in columns.values() for year in column})
    return [
        ["Year", *columns],
        *([year, *(column.get(year) for column in columns.values())] for year in years),
    ]


def _parameters(result: Result) -> Rows:
    rows: Rows = [
        [key, None, one.estimate, one.lower, one.upper]
        for key, one in _without_chances(result, result.parameters).items()
    ]
    rows += [
        [key, p.age, p.estimate, p.lower, p.upper]
        for key, points in result.at_age.items()
        for p in points
        if p.year is None
    ]
    return [["Parameter", "Age", "Estimate", "Low", "High"], *rows]


def _by_age(result: Result) -> Iterator[tuple[str, Rows]]:
    for key, points in result.at_age.items():
        cells = {(p.year, p.age): p.estimate for p in points if p.year is not None and p.age is not None}
        if cells:
            years, ages = (sorted({cell[i] for cell in cells}) for i in (0, 1))
            header = [*map(str, ages[:-1]), f"{ages[-1]}{'+' * bool(result.settings.get('plus_group'))}"]
            yield (
                _TAF_NAMES.get(key, key),
                [["Year", *header], *([year, *(cells.get((year, age)) for age in ages)] for year in years)],
            )


def _catch_options(answer: dict[str, Any]) -> Rows:
    columns = {"Removals": "removals", "Quota": "quota", "F": "f", "Stock": "size"}
    header = [
        "Option",
        "Year",
        *(name + end for name in columns for end in ("", "_lo", "_hi")),
        "RiskBelowLimit",
        "CannotBeTaken",
    ]
    rows = [
        [
            option["label"],
            year["year"],
            *(
                (year[key] or {}).get(end)
                for key in columns.values()
                for end in ("estimate", "lower", "upper")
            ),
            year["risk"],
            year["short"],
        ]
        for option in answer["catch_options"]
        for year in option["years"]
    ]
    return [header, *rows]


def _catch_scenarios(table: ScenarioTable) -> Rows:
    """Unrounded, with the columns named as in the answer."""
    own, quota = [name for name in Outcome.model_fields if name != "quota"], list(Quota.model_fields)
    rows = [
        [
            row.basis,
            *(getattr(row.outcome, name, None) for name in own),
            *(getattr(row.outcome and row.outcome.quota, name, None) for name in quota),
            row.remark,
        ]
        for row in table.all_rows
    ]
    return [["basis", *own, *(f"quota_{name}" for name in quota), "remark"], *rows]


def taf_zip(result: Result) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, (header, *rows) in result_tables(result).items():
            archive.writestr(f"{name}.csv", as_csv(header, rows))
    return buffer.getvalue()


def workbook(result: Result) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(
        buffer, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        bold = book.add_format({"bold": True})
        for name, rows in result_tables(result).items():
            sheet = book.add_worksheet(name[:_LONGEST_SHEET_NAME])
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    # Text is written as such, or "{=1+1}" would become an array formula.
                    write = sheet.write_string if isinstance(cell, str) else sheet.write
                    write(i, j, cell, bold if i == 0 else None)
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    return buffer.getvalue()
