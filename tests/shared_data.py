"""The real stocks and their reference values, which are kept beside the project and not in it.

Hammond and Trenkel's appendix is published, so it is in the project, and the tests that use it always run.
"""

import json
import tomllib
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
APPENDIX = Path(__file__).parent / "appendix"
# The simulated stock of the tutorial.
HADDOCK = Path(__file__).resolve().parents[1] / "examples" / "haddock"


def shared(name):
    """The path of a file or folder of real data. The test is skipped where it is absent."""
    return APPENDIX / "appendix.csv" if name == "hammond-trenkel/appendix.csv" else _beside(f"data/{name}")


def reference(name):
    own = tomllib.loads((APPENDIX / "references.toml").read_text(encoding="utf-8"))
    return own.get(name) or json.loads(_beside("references.json").read_text(encoding="utf-8"))[name]


def _beside(name):
    if not SHARED.exists():
        pytest.skip("the real stocks and other programs' results for them are not in ../shared")
    if not (SHARED / name).exists():
        pytest.skip(f"../shared has no {name}")
    return SHARED / name
