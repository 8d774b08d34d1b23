"""The real stocks and reference values, which are kept beside the project and not in it."""

import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared(name):
    """The path of a file or folder of real data. The test is skipped where it is absent."""
    path = SHARED / "data" / name
    if not path.exists():
        pytest.skip(f"the real data are not in ../shared/data/{name}")
    return path


def reference(name):
    path = SHARED / "references.json"
    if not path.exists():
        pytest.skip("the reference values are not in ../shared/references.json")
    return json.loads(path.read_text(encoding="utf-8"))[name]
