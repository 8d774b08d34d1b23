"""`fullcatch study`."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.table import Table

from fullcatch.cli.reading import read_paths
from fullcatch.cli.terminal import (
    AsJson,
    ChoicesFile,
    console,
    load_json,
    make_folder,
    print_json,
    progress_bar,
)
from fullcatch_core.errors import InputError
from fullcatch_core.machine import cache_folder
from fullcatch_core.progress import Progress
from fullcatch_core.wording import number

if TYPE_CHECKING:
    from fullcatch_core.studies.spec import StudySpec

Folder = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        help="Write the report with its figures here, and keep the trials for a longer study to reuse.",
    ),
]
StockPaths = Annotated[
    list[str] | None, typer.Argument(metavar="PATH", help="For my-stock: data files, or a run's bundle.")
]
SettingsFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="For my-stock: settings with bounds, as JSON.")
]
_REDIRECTED_WIDTH = 160


def study(
    name: Annotated[str | None, typer.Argument(help="The study to run. Without it, they are listed.")] = None,
    replicates: Annotated[int | None, typer.Option(min=2, help="Simulated stocks for each case.")] = None,
    seed: Annotated[int, typer.Option(min=0)] = 1,
    out: Folder = None,
    as_json: AsJson = False,
    paths: StockPaths = None,
    settings: SettingsFile = None,
    choices: ChoicesFile = None,
) -> None:
    """Run a simulation experiment on every core. If it is stopped, the same command resumes it."""
    from fullcatch_core.studies.running import run_study
    from fullcatch_frontend.exports.report import study_html

    if name is None:
        return _list(as_json)
    spec = _chosen(name, paths or [], settings, choices)
    make_folder(folder := out or cache_folder() / "studies")
    journal = folder / (f"{name}-trials.jsonl" if out else f"{name}-{seed}.jsonl")
    try:
        with _progress() as progress:
            report = run_study(spec, replicates or spec.replicates, seed, journal, progress)
    except KeyboardInterrupt:
        print("Stopped. The finished trials are kept: give the same command to resume.", file=sys.stderr)
        raise typer.Exit(130) from None
    if out:
        (out / f"{name}.json").write_text(json.dumps(report, allow_nan=False), encoding="utf-8")
        (out / f"{name}.html").write_bytes(study_html(report, Path(paths[0]).name if paths else None))
    else:
        journal.unlink(missing_ok=True)
    if as_json:
        return print_json(report)
    return _show(
        report, f"The figures are in {out / name}.html" if out else "For the figures, add --out DIR."
    )


def _list(as_json: bool) -> None:
    from fullcatch_core.studies.registry import STUDIES

    if as_json:
        return print_json({name: spec.question for name, spec in STUDIES.items()})
    table = Table("Study", "Replicates", "Question", box=None)
    for name, spec in STUDIES.items():
        table.add_row(name, str(spec.replicates), spec.question)
    return console().print(table)


def _chosen(name: str, paths: list[str], settings: Path | None, choices: Path | None) -> "StudySpec":
    from fullcatch_core.studies import own_stock
    from fullcatch_core.studies.running import find_study

    if (spec := find_study(name)) is not own_stock.STUDY:
        if paths or settings or choices:
            raise InputError(
                "Study", f'"{name}" simulates its own stocks, and takes no files.', "Leave them out."
            )
        return spec
    if not paths:
        cure = "Give a run's bundle, or data files and --settings with bounds."
        raise InputError("Study", f'"{name}" is about your own stock, and no file is named.', cure)

    from fullcatch.bundles.archive import is_bundle, unpack
    from fullcatch_core import engine

    if len(paths) == 1 and is_bundle(Path(paths[0])):
        bundle = unpack(Path(paths[0]).read_bytes(), paths[0])
        data, raw = bundle.data, bundle.settings
    else:
        data = read_paths(paths, choices).data
        raw = {"model": engine.default_model(data)}
    return own_stock.about(data, engine.parse_settings(load_json(settings) if settings else raw).as_given())


@contextmanager
def _progress() -> Iterator[Progress]:
    """A bar on a terminal. In a log, a line for each tenth."""
    tenths: set[int] = set()

    def log(stage: str, fraction: float) -> None:
        if (tenth := int(10 * fraction)) not in tenths:
            tenths.add(tenth)
            print(stage, file=sys.stderr, flush=True)

    with progress_bar() as bar:
        yield bar if sys.stderr.isatty() else Progress(log)


def _show(report: dict[str, Any], closing: str) -> None:
    out = console()
    if not out.is_terminal:
        out.width = _REDIRECTED_WIDTH
    for sentence in (report["question"], report["design"], "", *report["warnings"], *report["findings"]):
        out.print(sentence, soft_wrap=True)
    for found in report["tables"]:
        table = Table(*found["columns"], box=None)
        for row in found["rows"]:
            table.add_row(
                *(
                    number(cell) if isinstance(cell, float) else "" if cell is None else str(cell)
                    for cell in row
                )
            )
        out.print("", found["title"], table, found["note"], sep="\n")
    out.print(f"\n{closing}", soft_wrap=True)
