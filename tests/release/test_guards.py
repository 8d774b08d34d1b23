"""Each guard notices a deliberate break, and lets a harmless change through."""

import copy
import json
from dataclasses import dataclass

import pytest

from fullcatch_core import engine
from tests.release import STORED, contracts, names
from tests.release.released_tests import faults
from tests.release.test_names import RELEASED, needlessly_public


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda a, b=1, *, c=2: 0, None),
        (lambda a=0, b=1, c=2, d=3, **more: 0, None),
        (lambda a, *, c=2: 0, "lost the parameter b"),
        (lambda x, b=1, *, c=2: 0, "lost the parameter a"),
        (lambda a, d=0, b=1, *, c=2: 0, "moved the parameter b"),
        (lambda a, *, b=1, c=2: 0, "takes b in fewer ways"),
        (lambda a, /, b=1, *, c=2: 0, "takes a in fewer ways"),
        (lambda a, b, *, c=2: 0, "now requires b"),
        (lambda a, b=1, *, c=2, d: 0, "now requires d"),
        (3, "can no longer be called"),
    ],
)
def test_a_changed_signature(function, fault):
    then = names.describe(lambda a, b=1, *, c=2: 0)
    assert (names.changes(then, function) or [None])[0] == (fault and f" {fault}")


def test_broken_names_are_all_reported(monkeypatch):
    @dataclass
    class Fit:
        result: object

    monkeypatch.delattr(engine, "default_model")
    monkeypatch.setattr("fullcatch_core.models.result.Fit", Fit)
    monkeypatch.setattr("fullcatch_core.errors.FitError", type("FitError", (Exception,), {}))
    monkeypatch.setattr("fullcatch_core.progress.Progress.part", lambda self: None)
    found = "\n".join(names.breaks(RELEASED | {"fullcatch_core.lost": {}}))
    for fault in (
        "engine:default_model does not import",
        "result:Fit lost the parameter draws",
        "result:Fit.draws is gone",
        "FitError is no longer a fullcatch_core.errors:FullcatchError",
        "Progress.part lost the parameter start",
        "fullcatch_core.lost does not import",
    ):
        assert fault in found


def test_a_new_public_module(tmp_path):
    (bare := tmp_path / "__init__.py").write_text('"""Only words."""')
    (tmp_path / "full").mkdir()
    (full := tmp_path / "full" / "__init__.py").write_text("from os import path")
    files = {"fullcatch.bare": bare, "fullcatch.full": full, "fullcatch._a.b": full, "fullcatch.app": full}
    assert needlessly_public(files) == ["fullcatch.full"]


def found_after(change, name, places):
    then = json.loads((STORED / f"{name}.json").read_text(encoding="utf-8"))
    change(now := copy.deepcopy(then))
    return "\n".join(contracts.breaks(places(then), places(now)))


def request(api):
    reference = api["paths"]["/api/v1/runs"]["post"]["requestBody"]["content"]["application/json"]["schema"]
    return schema(api, reference["$ref"].rpartition("/")[2])


def schema(api, name):
    return api["components"]["schemas"][name]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda api: api["paths"]["/api/v1/runs"].pop("post"), "POST /api/v1/runs is gone"),
        (lambda api: api["paths"]["/api/v1/runs"]["get"].pop("parameters"), "query limit is gone"),
        (lambda api: request(api)["properties"].pop("name"), "name is gone"),
        (lambda api: request(api)["required"].append("name"), "name is newly required"),
        (lambda api: request(api)["properties"].update(name={"type": "integer"}), "name lost string"),
        (lambda api: schema(api, "Result")["properties"].pop("notes"), "notes is gone"),
        (lambda api: schema(api, "Result")["required"].remove("model"), "model is no longer always sent"),
        (
            lambda api: schema(api, "Series")["properties"]["kind"]["enum"].remove("index"),
            "lost string 'index'",
        ),
    ],
)
def test_a_changed_api(change, fault):
    assert fault in found_after(change, "openapi", contracts.api_places)


def test_an_api_may_grow():
    def grow(api):
        request(api)["properties"]["more"] = {"type": "object", "properties": {"a": {}}, "required": ["a"]}
        schema(api, "Series")["properties"]["kind"]["enum"].append("tags")
        api["paths"]["/api/v1/more"] = api["paths"]["/api/v1/runs"]

    assert not found_after(grow, "openapi", contracts.api_places)


def test_a_removed_setting():
    def change(settings):
        del settings["model cohort"]["properties"]["draws"]

    assert found_after(change, "settings", contracts.settings_places) == "model cohort draws is gone"


def flag(commands, name):
    return next(one for one in commands["fullcatch serve"] if name in one["names"])


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda commands: commands.pop("fullcatch fit"), "fullcatch fit is gone"),
        (lambda commands: flag(commands, "--port").update(names=["--socket"]), "--port is gone"),
        (lambda commands: flag(commands, "--port").update(required=True), "--port is newly required"),
        (lambda commands: flag(commands, "--port").update(switch=True), "--port with a value is gone"),
        (lambda commands: flag(commands, "--host").update(choices=["a"]), "--host lost string"),
    ],
)
def test_a_changed_command_line(change, fault):
    assert fault in found_after(change, "commands", contracts.command_places)


def test_released_tests_fail_only_for_a_listed_reason():
    found = faults({"mended", "sound"}, {"broken", "corrected"}, {"mended": "Why", "corrected": "Why"})
    assert [line.rpartition(" ")[2] for line in found] == ["broken", "mended"]
