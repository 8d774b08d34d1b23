"""The versions that the project states are ones that work."""

import tomllib
from importlib.metadata import metadata

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from tests.release import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
ALLOWED = {canonicalize_name(one.name): one.specifier for one in map(Requirement, PROJECT["dependencies"])}
PYTHONS = [f"3.{minor}" for minor in range(40) if f"3.{minor}" in SpecifierSet(PROJECT["requires-python"])]


@pytest.mark.parametrize("library", ["jaxlib", "numba", "numpy", "scipy"])
def test_the_compiled_libraries_are_built_for_every_allowed_python(library):
    built = {line.rpartition(" :: ")[2] for line in metadata(library).get_all("Classifier")}
    assert [version for version in PYTHONS if version not in built] == []


@pytest.mark.parametrize("page", ["README.md", "docs/compatibility.md"])
def test_the_manual_gives_the_allowed_pythons(page):
    assert f"Python {PYTHONS[0]} to {PYTHONS[-1]}" in (ROOT / page).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("library", "version", "fault"),
    [
        ("celery", "5.5.3", "with Kombu 5.5, jobs stall"),
        ("typer", "0.16.0", "every command crashes on a Literal option"),
        ("sqlalchemy", "2.0.44", "an escaped path in an SQLite URL is not unescaped"),
        ("redis", "6.0.0", "Kombu refuses it, so no job reaches a worker"),
        ("rich", "14.2.0", "a hidden progress bar writes a line to standard error"),
    ],
)
def test_a_version_that_is_known_to_fail_is_not_allowed(library, version, fault):
    assert version not in ALLOWED[library], fault


def test_every_library_has_a_lower_bound_and_an_allowed_pin():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").split()
    pins = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    for name, allowed in ALLOWED.items():
        assert ">=" in {one.operator for one in allowed}, name
        assert pins[name] in allowed, name
