"""Stores the Python names, REST API, settings and command line of the packages that are on the path.

    python -m tests.release.store_interfaces

Run it once, when a version is released. It refuses to replace what is stored.
"""

import json
import tempfile

from fullcatch.cli import app
from fullcatch_core import __version__
from tests.release import STORED, contracts, names


def as_lines(mapping):
    """JSON with an entry a line, which is short and can be searched."""
    entries = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in mapping.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def main():
    folder = STORED.with_name(__version__)
    if (folder / "names.json").exists():
        raise SystemExit(f"{folder} holds a release already. Raise the version first.")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        api = contracts.describe_api(scratch)
    described = {
        "names": names.describe_packages(),
        "openapi": api,
        "settings": contracts.describe_settings(),
        "commands": contracts.describe_commands(app),
    }
    for name, content in described.items():
        (folder / f"{name}.json").write_text(as_lines(content), encoding="utf-8")
    print(f"Wrote to {folder}")


if __name__ == "__main__":
    main()
