"""The public Python interface."""

import doctest
import inspect
import re
import subprocess
import sys

import pytest

import fullcatch
from fullcatch import InputError, fit, read
from tests.release import ROOT

FUNCTIONS = [name for name in fullcatch.__all__ if inspect.isfunction(getattr(fullcatch, name))]


def test_the_manual_lists_the_whole_interface_and_no_more():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    cells = " ".join(re.findall(r"^\| (`.*?) \|", page, re.MULTILINE))
    assert sorted(re.findall(r"`(\w+)", cells)) == sorted(fullcatch.__all__)
    assert not hasattr(fullcatch, "engine")


def test_importing_it_loads_nothing_and_using_a_name_loads_no_numerics_or_server():
    script = """
import sys, fullcatch
assert not {"fullcatch_core", "numpy", "pydantic"} & set(sys.modules)
from fullcatch import *
assert not {"jax", "numba", "fastapi", "sqlalchemy", "celery"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_functions_docstring_has_an_example_that_holds(name, folder):
    (examples,) = doctest.DocTestFinder().find(getattr(fullcatch, name), globs={"read": read, "fit": fit})
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted
    assert not failed


def test_reading_takes_paths_and_choices(folder):
    choice = {"file": "albacore.csv", "columns": {"cpue": {"name": "Longline"}}}
    assert read(folder / "examples" / "albacore.csv", choices=[choice]).series[1].name == "Longline"


def test_a_fit_chooses_a_model_reports_progress_and_keeps_the_readings_notes(folder):
    (folder / "examples" / "albacore.csv").rename(folder / "albacore.csv")
    (folder / "minutes.pdf").write_bytes(b"%PDF")
    stock, fractions = read(folder), []
    result = fit(stock, progress=lambda stage, fraction: fractions.append(fraction)).result
    assert (result.model, fractions[0], fractions[-1]) == ("production", 0, 1)
    assert any("minutes.pdf" in note for note in result.notes)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (read, "Give each file"),
        (lambda: read(["albacore.csv"]), "Give each file"),
        (lambda: read("absent.csv"), "no such file"),
        (lambda: read("examples/albacore.csv", choices=[{"fil": "albacore.csv"}]), "Choices"),
        (lambda: fit("albacore.csv"), "Give what read"),
        (lambda: fit(read("examples/albacore.csv"), {}), "no model is named"),
    ],
)
def test_a_mistaken_call_says_how_to_mend_it(call, words, folder):
    with pytest.raises(InputError, match=words):
        call()
