"""The tables of the advice, as rounded text. The dashboard, the printed sheet and the Word file all show these."""

from collections.abc import Callable
from dataclasses import dataclass, field

from fullcatch_core.advice._advice_wording import in_words
from fullcatch_core.advice._points_answer import ALL_ESTIMATED, ReferencePoints
from fullcatch_core.advice._rounding import percentage, rounded, whole
from fullcatch_core.advice._scenario_answer import Outcome, ScenarioRow, ScenarioTable
from fullcatch_core.contracts._points import BIOMASS_POINTS, POINT_LABELS, Points
from fullcatch_core.contracts._result import Result
from fullcatch_core.wording import span

NO_VALUE = "–"


@dataclass(frozen=True)
class Row:
    """A row with fewer cells than the header lets its last one span the rest. `tones` go with the cells."""

    cells: list[str]
    strong: bool = False
    tones: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Table:
    """The columns from `numeric[0]` up to `numeric[1]` hold numbers."""

    key: str
    caption: str
    header: list[str]
    rows: list[Row]
    numeric: tuple[int, int]
    notes: list[str] = field(default_factory=list)


def own_points(result: Result) -> ReferencePoints | None:
    found = result.analyses.get("reference-points")
    return ReferencePoints.model_validate(found) if found else None


def scenarios_of(result: Result) -> ScenarioTable | None:
    found = result.analyses.get("forecast", {}).get("scenarios")
    if not found:
        return None
    table = ScenarioTable.model_validate(found)
    # A stored table may call every point estimated, though some were given.
    own = own_points(result) if table.points_source.startswith(ALL_ESTIMATED) else None
    if own and own.given() and own.adopted() == table.points:
        table.points_source = own.source()
    return table


def point_text(name: str, value: float) -> str:
    return whole(value) if name in BIOMASS_POINTS else rounded(value)


def _optional(write: Callable[[float], str], value: float | None) -> str:
    return NO_VALUE if value is None else write(value)


def risk_text(risk: float | None) -> str:
    """A share of some thousand draws, so it never shows as certain."""
    if risk is None:
        return NO_VALUE
    return (
        "<0.1%"
        if risk < 0.001
        else ">99%"
        if risk > 0.99
        else f"{risk:.1%}"
        if risk < 0.0995
        else f"{risk:.0%}"
    )


def _in(unit: str) -> str:
    return f" Weights are in {in_words(unit).removeprefix('(in ').removesuffix(')')}." if unit else ""


def _rows(
    table: ScenarioTable, columns: dict[str, Callable[[Outcome], str]], chosen: list[ScenarioRow]
) -> list[Row]:
    return [
        Row(
            [row.basis, *(write(row.outcome) for write in columns.values())]
            if row.outcome
            else [row.basis, row.remark],
            strong=row is table.advice,
        )
        for row in chosen
    ]


def scenario_table(table: ScenarioTable, unit: str) -> Table:
    year, discards = table.year, bool(table.landed_share)
    outcomes = [row.outcome for row in table.all_rows if row.outcome]
    tac, advice = (
        any(getattr(one, name) is not None for one in outcomes) for name in ("tac_change", "advice_change")
    )
    fished_before_spawning = len({one.ssb_before for one in outcomes}) > 1
    offered: list[tuple[str, bool, Callable[[Outcome], str]]] = [
        (f"Total catch ({year})", True, lambda one: whole(one.catch)),
        ("Landings", discards, lambda one: whole(one.landings)),
        ("Discards", discards, lambda one: whole(one.discards)),
        (f"F total ({year})", True, lambda one: rounded(one.f)),
        ("F landings", discards, lambda one: rounded(one.f_landings)),
        ("F discards", discards, lambda one: rounded(one.f_discards)),
        (f"SSB ({year})", fished_before_spawning, lambda one: _optional(whole, one.ssb_before)),
        (f"SSB ({year + 1})", True, lambda one: whole(one.ssb)),
        ("SSB change", True, lambda one: _optional(percentage, one.ssb_change)),
        ("TAC change", tac, lambda one: _optional(percentage, one.tac_change)),
        ("Advice change", advice, lambda one: _optional(percentage, one.advice_change)),
        ("Risk of SSB < Blim", table.points.blim is not None, lambda one: risk_text(one.risk)),
    ]
    columns = {title: write for title, shown, write in offered if shown}
    notes = [f"F is the mean over ages {span(*table.fbar_ages)}. SSB change is {year + 1} against {year}."]
    if tac or advice:
        notes.append(f"TAC and advice change compare the total catch with the figures for {year - 1}.")
    notes += [f"{row.basis}: {row.remark}" for row in table.all_rows if row.outcome and row.remark]
    rows = _rows(table, columns, table.all_rows)
    return Table(
        "scenarios", f"Catch scenarios.{_in(unit)}", ["Basis", *columns], rows, (1, len(columns) + 1), notes
    )


def misreporting_table(table: ScenarioTable, unit: str) -> Table | None:
    if table.multiplier is None:
        return None

    def of_quota(name: str, write: Callable[[float], str]) -> Callable[[Outcome], str]:
        return lambda one: _optional(write, getattr(one.quota, name, None))

    columns = {"Total catch": lambda one: whole(one.catch), "Quota to set": of_quota("catch", whole)}
    if table.landed_share:
        columns["of which landings"] = of_quota("landings", whole)
    notes = [
        f"The quota is the total catch over {table.multiplier:.2f}, the removals for each unit reported."
    ]
    if table.points.blim is not None:
        columns["Risk if misreporting stops"] = of_quota("risk_if_it_stops", risk_text)
        columns["Risk if it goes on"] = of_quota("risk_if_it_goes_on", risk_text)
        columns["Risk if it goes on, with no deduction"] = of_quota("risk_if_ignored", risk_text)
        notes.append(
            f"Risk is the chance of SSB under Blim in {table.year + 1}. With no deduction, the quota is the total catch."
        )
    rows = _rows(table, columns, [row for row in table.all_rows if row.outcome])
    caption = f"The quota for {table.year} under misreporting.{_in(unit)}"
    return Table("misreporting", caption, ["Basis", *columns], rows, (1, len(columns) + 1), notes)


def interim_table(table: ScenarioTable, result: Result) -> Table:
    first, units = table.first_year, {key: one.unit for key, one in result.quantities.items()}
    age, mean = table.recruitment_age, f"Geometric mean of {span(*table.recruitment_years)}"
    rows: list[list[str]] = []
    if first.f is not None and first.catch is not None and first.landings is not None:
        rows.append([f"F, ages {span(*table.fbar_ages)} ({first.year})", rounded(first.f), "", first.basis])
        rows.append(
            [f"Total catch ({first.year})", whole(first.catch), units["catch"], "All removals at that F"]
        )
        if table.landed_share:
            rows.append(
                [
                    f"Landings ({first.year})",
                    whole(first.landings),
                    units["catch"],
                    "At the recent landed fraction",
                ]
            )
            rows.append(
                [f"Discards ({first.year})", whole(first.catch - first.landings), units["catch"], "The rest"]
            )
    rows.append([f"SSB ({table.year})", whole(table.ssb), units["ssb"], "Projected"])
    start = first.year
    if abs(first.recruits / table.recruits - 1) > 1e-9:
        rows.append(
            [
                f"Recruits at age {age} ({start})",
                whole(first.recruits),
                units["recruitment"],
                "From the assessment",
            ]
        )
        start += 1
    rows.append(
        [
            f"Recruits at age {age} ({span(start, table.year + 1)})",
            whole(table.recruits),
            units["recruitment"],
            mean,
        ]
    )
    header = ["Variable", "Value", "Unit", "Basis"]
    return Table(
        "interim",
        "Assumptions of the forecast.",
        header,
        [Row(row) for row in rows],
        (1, 2),
        table.assumptions,
    )


def points_table(key: str, points: Points, source: str, unit: str) -> Table:
    values = points.values()
    cells = [point_text(name, value) for name, value in values.items()]
    header = [POINT_LABELS[name] for name in values]
    return Table(key, f"Reference points.{_in(unit)}", header, [Row(cells)], (0, len(cells)), [source])


def forecast_tables(result: Result, with_points: bool = False) -> list[Table]:
    """Empty for a run with no catch scenarios."""
    if (table := scenarios_of(result)) is None:
        return []
    unit, found = result.quantities["catch"].unit, []
    if with_points and table.points.values():
        found.append(points_table("points", table.points, table.points_source, result.quantities["ssb"].unit))
    found += [interim_table(table, result), scenario_table(table, unit)]
    return found + ([quotas] if (quotas := misreporting_table(table, unit)) else [])
