"""`fullcatch read`."""

from pathlib import Path
from typing import TYPE_CHECKING

from rich.table import Table

from fullcatch.cli.terminal import AsJson, ChoicesFile, Paths, console, load_json, print_json
from fullcatch_core.wording import span

if TYPE_CHECKING:
    from fullcatch_core.data.reading import Reading


def read_paths(paths: list[str], choices: Path | None) -> "Reading":
    from fullcatch.uploads.choices import parse_choices
    from fullcatch_core.data import reading

    return reading.read(
        reading.sources_from_paths(paths), parse_choices(load_json(choices) if choices else [])
    )


def read(paths: Paths, choices: ChoicesFile = None, as_json: AsJson = False) -> None:
    """Show what is read from files or folders."""
    reading = read_paths(paths, choices)
    if as_json:
        # Sound data give the three released keys alone.
        keys = {"series", "notes", "ignored", *["warnings"] * bool(reading.warnings)}
        print_json(reading.model_dump(mode="json", include=keys))
        return
    table = Table("Kind", "Name", "Unit", "Years", "Ages", "Values", box=None)
    for series in reading.series:
        years, ages = series.years, series.ages
        table.add_row(
            series.kind,
            series.name,
            series.unit,
            span(years[0], years[-1]),
            span(ages[0], ages[-1]) + ("+" if series.plus_group else "") if ages else "",
            str(sum(point.value is not None for point in series.values)),
        )
    out = console()
    out.print(table)
    for note in reading.notes:
        out.print(f"Note: {note}", soft_wrap=True)
    for warning in reading.warnings:
        out.print(f"Warning: {warning}", soft_wrap=True)
