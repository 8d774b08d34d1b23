"""The `fullcatch` command. Each subcommand imports only what it needs, so that all start quickly."""

import io
import os
import sys

import typer

from fullcatch.cli import fitting, hosting, reading, serving, studying
from fullcatch_core.errors import FullcatchError, InputError

app = typer.Typer(
    help="Stock assessment with censored catch.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (serving.serve, serving.worker, reading.read, fitting.fit, studying.study):
    app.command()(command)
for chore in hosting.COMMANDS:
    app.command()(chore)


def main() -> None:
    # The processes of a study would otherwise import a file such as random.py from the current folder.
    os.environ["PYTHONSAFEPATH"] = "1"
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A redirected Windows console may lack characters such as "≤".
        sys.stdout.reconfigure(errors="replace")
    try:
        app(prog_name="fullcatch")
    except FullcatchError as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
