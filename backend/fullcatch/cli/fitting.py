"""`fullcatch fit`."""

import sys
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.table import Table

from fullcatch.cli.reading import read_paths
from fullcatch.cli.terminal import (
    AsJson,
    ChoicesFile,
    Paths,
    console,
    load_json,
    make_folder,
    print_json,
    progress_bar,
)
from fullcatch_core.wording import number

if TYPE_CHECKING:
    from fullcatch_core.contracts._result import Fit, Result
    from fullcatch_core.data.series import StockData

SettingsFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Settings as JSON. By default, the first model that suits."),
]


Folder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Write the report, tables, draws and any advice sheet here."),
]


def fit(
    paths: Paths,
    settings: SettingsFile = None,
    choices: ChoicesFile = None,
    out: Folder = None,
    as_json: AsJson = False,
) -> None:
    """Fit a model to files or folders, with no server. Given a run's bundle, repeat that run."""
    from fullcatch.bundles.archive import is_bundle

    if out:
        make_folder(out)
    if len(paths) == 1 and is_bundle(Path(paths[0])):
        data, fitted = _repeat(Path(paths[0]), settings)
    else:
        data, fitted = _fit_files(paths, settings, choices)
    if out:
        _export(out, Path(paths[0]).resolve().stem, data, fitted)
    if as_json:
        print_json(fitted.result.model_dump(mode="json"))
    else:
        _show(fitted.result)


def _export(folder: Path, title: str, data: "StockData", fitted: "Fit") -> None:
    from fullcatch_core.draws import thinned
    from fullcatch_frontend._advice.exports import exports_for
    from fullcatch_frontend.exports.report import Subject

    kept = replace(fitted, draws=thinned(fitted.draws))
    for name, export in exports_for(fitted.result).items():
        (folder / name).write_bytes(export.write(kept, Subject(title, date.today().isoformat(), data)))


def _fit_files(paths: list[str], settings: Path | None, choices: Path | None) -> "tuple[StockData, Fit]":
    from fullcatch_core import engine

    reading = read_paths(paths, choices)
    chosen = engine.parse_settings(
        load_json(settings) if settings else {"model": engine.default_model(reading.data)}
    )
    with progress_bar() as progress:
        fitted = engine.fit(reading.data, chosen, progress)
    fitted.result.notes += reading.notes
    fitted.result.warnings += reading.file_warnings
    return reading.data, fitted


def _repeat(path: Path, settings: Path | None) -> "tuple[StockData, Fit]":
    """With the bundle's own settings, it says on standard error whether the numbers are the bundle's."""
    from fullcatch.bundles.archive import unpack
    from fullcatch_core import engine

    bundle = unpack(path.read_bytes(), str(path))
    with progress_bar() as progress:
        fitted = engine.fit(bundle.data, load_json(settings) if settings else bundle.settings, progress)
    if settings is None:
        stored, result = bundle.result, fitted.result
        verdict = (
            "The estimates are the same as the bundle's."
            if (result.parameters, result.series) == (stored.parameters, stored.series)
            else f"The estimates are not identical to the bundle's, made by Fullcatch {stored.engine}. "
            "On another machine or release they should differ by sampling noise only."
        )
        print(verdict, file=sys.stderr)
    return bundle.data, fitted


def _show(result: "Result") -> None:
    from fullcatch_core.contracts._result import latest

    out = console()
    done = f"The {result.model} model converged." if result.checks else "Nothing was fitted."
    # A result that has not converged says so in its first warning.
    verdict, *warnings = [done] * result.converged + result.warnings
    for sentence in (verdict, *result.findings):
        out.print(sentence, soft_wrap=True)

    table = Table("", "Estimate", f"{result.settings['interval']:.0%} interval", "Unit", box=None)
    for key in dict.fromkeys([*result.headline, *result.parameters]):
        # The finding gives the chances, with their priors and rivals.
        if (found := latest(result, key)) and not (result.weighing and key.startswith("p_")):
            (year, value), quantity = found, result.quantities[key]
            label = f"{quantity.label}, {year}" if year else quantity.label
            table.add_row(
                label,
                number(value.estimate),
                f"{number(value.lower)} to {number(value.upper)}",
                quantity.unit,
            )
    out.print("", table, "")
    for name, answer in result.analyses.items():
        for sentence in answer["findings"]:
            out.print(f"{name}: {sentence}", soft_wrap=True)
    for heading, sentences in (("Warning", warnings), ("Caution", result.drivers), ("Note", result.notes)):
        for sentence in sentences:
            out.print(f"{heading}: {sentence}", soft_wrap=True)
