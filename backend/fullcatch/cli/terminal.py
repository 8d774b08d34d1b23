"""What the subcommands share: common options, JSON in and out, and the progress bar."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import rich.progress
import typer
from rich.console import Console

from fullcatch_core.errors import InputError
from fullcatch_core.progress import Progress

Paths = Annotated[
    list[str],
    typer.Argument(
        metavar="PATH...", help="Files or folders. KIND=PATH or KIND:NAME=PATH says what one holds."
    ),
]
ChoicesFile = Annotated[
    Path | None,
    typer.Option("--choices", metavar="FILE", help="A JSON list of choices on how to read the files."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, on standard output.")]


def load_json(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(str(path), f"it cannot be opened ({error.strerror}).", "Check the path.") from None
    except json.JSONDecodeError as error:
        place = f"{path}, line {error.lineno}, column {error.colno}"
        raise InputError(
            place, f"this is not JSON ({error.msg}).", "Check the quotes and commas there."
        ) from None
    except UnicodeDecodeError:
        raise InputError(str(path), "it is not UTF-8 text.", "Save it as UTF-8.") from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            str(path), f"this folder cannot be made ({error.strerror}).", "Choose another."
        ) from None


def print_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False))


def console() -> Console:
    """Markup is off, so that names in users' data stay text."""
    return Console(markup=False, highlight=False, emoji=False)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, where that is a terminal."""
    columns = (
        rich.progress.BarColumn(),
        rich.progress.TaskProgressColumn(),
        rich.progress.TimeElapsedColumn(),
        rich.progress.TextColumn("{task.description}", markup=False),
    )
    with rich.progress.Progress(
        *columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task("Starting", total=1)
        yield Progress(lambda stage, fraction: bar.update(task, description=stage, completed=fraction))
