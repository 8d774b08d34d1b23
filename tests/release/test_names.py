"""Released Python names keep working, and new modules are private."""

import ast
import json

from tests.release import STORED, names

RELEASED = json.loads((STORED / "names.json").read_text(encoding="utf-8"))


def needlessly_public(files):
    """The new modules that are not private by name. The documented interface is `fullcatch` itself."""
    return [
        name
        for name, path in files.items()
        if name not in RELEASED
        and not any(part.startswith("_") for part in name.split("."))
        and not name.startswith("fullcatch_migrations.versions.")
        and not is_bare_package(path)
    ]


def is_bare_package(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    return path.name == "__init__.py" and len(tree.body) == (ast.get_docstring(tree) is not None)


def test_every_released_name_imports_from_its_path_with_a_compatible_signature():
    found = names.breaks(RELEASED)
    assert not found, "\n".join(["Released names are broken:", *found])


def test_new_modules_are_private_by_name():
    found = needlessly_public(names.module_files())
    assert not found, "\n".join(["Start these modules' names, or a parent's, with an underscore:", *found])
