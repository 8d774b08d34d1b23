"""The released REST API, settings and command line keep working."""

import json

from fullcatch.cli import app
from tests.release import STORED, contracts


def check(name, places, today):
    released = json.loads((STORED / f"{name}.json").read_text(encoding="utf-8"))
    found = contracts.breaks(places(released), places(today))
    assert not found, "\n".join(["A released interface is broken:", *found])


def test_the_rest_api_keeps_its_routes_fields_and_values(tmp_path):
    check("openapi", contracts.api_places, contracts.describe_api(tmp_path))


def test_models_and_analyses_keep_their_settings():
    check("settings", contracts.settings_places, contracts.describe_settings())


def test_the_command_line_keeps_its_commands_and_flags():
    check("commands", contracts.command_places, contracts.describe_commands(app))
