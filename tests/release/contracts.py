"""The REST API, the settings and the command line as flat tables of places, so that one rule compares them all."""

import re
from dataclasses import dataclass, field

from typer.main import get_command


@dataclass
class Place:
    """A route, field, command or flag. `values` are its enum values and JSON types; it `requires` some of its parts."""

    requires: set | None = None
    always_sent: bool = False
    values: set = field(default_factory=set)


def breaks(then, now):
    """What a client of the places `then` would miss in the places `now`. A place is a tuple, within its parent."""
    found = []
    for path, old in then.items():
        name, new = " ".join(path), now.get(path)
        if new is None:
            if len(path) == 1 or path[:-1] in now:
                found.append(f"{name} is gone")
            continue
        if old.always_sent and not new.always_sent:
            found.append(f"{name} is no longer always sent")
        found += [f"{name} lost {one}" for one in sorted(old.values) if not _allows(new.values, one)]
        added = (new.requires or set()) - (old.requires or set())
        found += [f"{name} {one} is newly required" for one in sorted(added)]
    return found


def _allows(values, value):
    """A value is a type, as "string", or one of a type's values, as "string 'queued'"."""
    kind = value.partition(" ")[0]
    return bool(values & {value, kind, "any"}) or (kind == "integer" and "number" in values)


def _add_schema(places, path, schema, document, sent, within=()):
    """Add a JSON schema's places. The server sends it if `sent`, and receives it otherwise."""
    place = places.setdefault(path, Place())
    if reference := schema.get("$ref"):
        if reference not in within:
            target = document
            for key in reference.split("/")[1:]:
                target = target[key]
            _add_schema(places, path, target, document, sent, (*within, reference))
        return
    if choices := [*schema.get("anyOf", ()), *schema.get("oneOf", ())]:
        for choice in choices:
            _add_schema(places, path, choice, document, sent, within)
        return
    kind = schema.get("type", "any")
    if listed := schema.get("enum", [schema["const"]] if "const" in schema else []):
        place.values |= {f"{kind} {value!r}" for value in listed}
    elif not sent:
        place.values.add(kind)
    parts = {f"[{number}]": part for number, part in enumerate(schema.get("prefixItems", ()))}
    parts |= {"[]": schema.get("items"), "{}": schema.get("additionalProperties")}
    for name, part in (parts | schema.get("properties", {})).items():
        if part is True or isinstance(part, dict):
            _add_schema(places, (*path, name), {} if part is True else part, document, sent, within)
    for name in schema.get("properties", ()):
        places[*path, name].always_sent |= sent and name in schema.get("required", ())
    if not sent and "properties" in schema:
        # Of several forms that an object may take, a field is required only if all require it.
        required = set(schema.get("required", ()))
        place.requires = required if place.requires is None else place.requires & required


def api_places(document):
    places = {}
    for url, operations in document["paths"].items():
        for method, operation in operations.items():
            # What the parts of a path are called is not seen by a client.
            route = (f"{method.upper()} {re.sub(r'{[^}]*}', '{}', url)}",)
            places[route] = Place(requires=set())
            in_path = re.findall(r"{([^}]*)}", url)
            for one in operation.get("parameters", ()):
                name = in_path.index(one["name"]) + 1 if one["in"] == "path" else one["name"]
                path = (*route, f"{one['in']} {name}")
                _add_schema(places, path, one["schema"], document, sent=False)
                if one.get("required"):
                    places[route].requires.add(path[-1])
            body = operation.get("requestBody", {})
            for media, content in body.get("content", {}).items():
                _add_schema(places, (*route, f"body {media}"), content["schema"], document, sent=False)
            if body.get("required"):
                places[route].requires.add("body")
            for status, response in operation["responses"].items():
                places[*route, status] = Place()
                for media, content in response.get("content", {}).items():
                    _add_schema(
                        places, (*route, status, media), content.get("schema", {}), document, sent=True
                    )
    return places


def settings_places(schemas):
    places = {}
    for name, schema in schemas.items():
        _add_schema(places, (name,), schema, schema, sent=False)
    return places


def command_places(commands):
    places = {}
    for command, parameters in commands.items():
        places[(command,)] = Place(requires={one["names"][0] for one in parameters if one["required"]})
        for one in parameters:
            values = {f"string {choice!r}" for choice in one["choices"]} or {"string"}
            for name in one["names"]:
                places[command, name] = Place(values=values)
                places[command, name, "as a switch" if one["switch"] else "with a value"] = Place()
                if one["repeats"]:
                    places[command, name, "repeated"] = Place()
    return places


def describe_commands(app):
    """The parameters of each command of a Typer application."""
    return dict(_commands("fullcatch", get_command(app)))


def _commands(name, command):
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    parameters = [
        {
            "names": [f"argument {arguments.index(one) + 1}"]
            if one in arguments
            else one.opts + one.secondary_opts,
            "required": one.required,
            "switch": bool(getattr(one, "is_flag", False)),
            "repeats": one.multiple or one.nargs == -1,
            "choices": list(one.type_descriptor.choices or ()),
        }
        for one in command.params
    ]
    yield name, parameters
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {word}", inner)


def describe_api(folder):
    from fullcatch.app import create_app
    from fullcatch.config import Config

    app = create_app(Config(data_dir=folder, examples=False))
    app.state.queue.close()
    app.state.sessions.kw["bind"].dispose()
    return app.openapi()


def describe_settings():
    """The API takes these as free objects, so its document says nothing of their fields."""
    from fullcatch_core.analysis.registry import analyses_for

    from fullcatch_core.data.reading.choices import Choice
    from fullcatch_core.models.registry import MODELS
    from fullcatch_core.studies.registry import STUDIES

    return (
        {f"model {name}": spec.settings.model_json_schema() for name, spec in MODELS.items()}
        | {
            f"analysis {name} of {model}": spec.options.model_json_schema()
            for model in MODELS
            for name, spec in analyses_for(model).items()
        }
        | {f"study {name}": {} for name in STUDIES}
        | {"choice": Choice.model_json_schema()}
    )
