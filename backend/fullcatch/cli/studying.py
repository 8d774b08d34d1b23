"""`fullcatch study`."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

import typer
from rich.table import Table

from fullcatch.cli.terminal import AsJson, console, make_folder, print_json, progress_bar
from fullcatch_core.wording import number

Folder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Keep finished trials here. A study run again resumes from them."),
]


def study(
    name: Annotated[str, typer.Argument(help="The study to run. A name that is unknown lists the others.")],
    replicates: Annotated[int | None, typer.Option(min=2, help="Simulated stocks for each case.")] = None,
    seed: Annotated[int, typer.Option(min=0)] = 1,
    out: Folder = None,
    as_json: AsJson = False,
) -> None:
    """Run a simulation experiment on every core."""
    from fullcatch_core.studies.running import find_study, run_study

    spec = find_study(name)
    if out:
        make_folder(out)
    with TemporaryDirectory() as scratch, progress_bar() as progress:
        journal = (out or Path(scratch)) / f"{name}-trials.jsonl"
        report = run_study(spec, replicates or spec.replicates, seed, journal, progress)
    if as_json:
        print_json(report)
    else:
        _show(report)


def _show(report: dict[str, Any]) -> None:
    out = console()
    for sentence in report["findings"]:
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
