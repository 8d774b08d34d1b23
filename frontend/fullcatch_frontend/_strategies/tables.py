"""A strategy evaluation's risk tables, as text."""

from typing import Any, NamedTuple

from fullcatch_core.advice._strategy.answer import Evaluation, RowAnswer, Statistics
from fullcatch_core.advice._strategy.findings import Verdict, percent, verdict
from fullcatch_core.wording import number, span


class Cell(NamedTuple):
    text: str
    error: str = ""


class Line(NamedTuple):
    """`verdict` is "yes", "no" or "unsure": whether risk 3 is within 5%."""

    procedure: str
    verdict: Verdict
    cells: list[Cell]


class Table(NamedTuple):
    """`columns` are titles with their units. The lines are grouped by scenario."""

    years: str
    columns: list[tuple[str, str]]
    groups: dict[str, list[Line]]


def strategy_tables(stored: dict[str, Any]) -> list[Table]:
    """One for each period, the last first. That one also has what belongs to no period."""
    answer = Evaluation.model_validate(stored)
    if not answer.rows:
        return []
    return [_table(answer, place) for place in reversed(range(len(answer.rows[0].periods)))]


def _table(answer: Evaluation, place: int) -> Table:
    groups: dict[str, list[Line]] = {}
    for row in answer.rows:
        period = row.periods[place]
        cells = _of_period(answer, period) | (_of_row(answer, row) if period.years == row.years else {})
        line = Line(row.procedure, verdict(period.risk3, row.replicates), list(cells.values()))
        groups.setdefault(row.scenario, []).append(line)
    return Table(span(*period.years), list(cells), groups)


def _of_period(answer: Evaluation, period: Statistics) -> dict[tuple[str, str], Cell]:
    def share(name: str, signed: bool = False) -> Cell:
        value, error = getattr(period, name), getattr(period, f"{name}_error")
        if value is None:
            return Cell("–")
        return Cell(f"{value:+z.0%}" if signed else percent(value), f"± {100 * error:.1f}")

    def amount(name: str) -> Cell:
        value, error = getattr(period, name), getattr(period, f"{name}_error")
        return Cell(number(value), f"± {number(error, 2)}" if error > 1e-5 * value else "")

    has_discards = any(row.landings < 0.995 * row.reported for row in answer.rows)
    return {
        ("Risk 3", "worst year"): share("risk3"),
        ("Risk 1", "mean year"): share("risk1"),
        ("Risk 2", "any year"): share("risk2"),
        ("Landings", answer.catch_unit): amount("landings"),
        **({("Reported", "with discards"): amount("reported")} if has_discards else {}),
        ("Removals", "with missing catch"): amount("removals"),
        ("Change", "year to year"): share("variation"),
        (answer.size_label, answer.size_unit): amount("ssb"),
        ("F", "per year"): amount("f"),
        ("Bias", "of the assessment"): share("assessment_bias", signed=True),
    }


def _of_row(answer: Evaluation, row: RowAnswer) -> dict[tuple[str, str], Cell]:
    def years(count: int | None) -> str:
        return f"over {len(answer.years) - 1}" if count is None else str(count)

    soonest, latest = map(years, row.rebuild_years_range)
    found = {
        ("Rebuilt in", "years"): Cell(
            years(row.rebuild_years), f"{soonest} to {latest}" * (soonest != latest)
        ),
        ("Failed", "fits"): Cell(f"{row.failed_fits:,} of {row.fits:,}" if row.fits else "–"),
    }
    return found if answer.complete else found | {("Replicates", "so far"): Cell(f"{row.replicates:,}")}
