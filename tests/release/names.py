"""The Python names that a release offers, and the ways in which later code can break them."""

import ast
import inspect
import textwrap
from importlib import import_module
from importlib.util import find_spec
from inspect import Parameter
from pathlib import Path
from pkgutil import resolve_name

PACKAGES = ("fullcatch", "fullcatch_core", "fullcatch_frontend", "fullcatch_migrations", "fullcatch_worker")
# Importing one of these runs it.
SCRIPTS = ("fullcatch.__main__", "fullcatch_migrations.env")
# A parameter is stored as its name, with a mark for its kind in front and "=" behind if it has a default.
MARKS = {
    Parameter.POSITIONAL_ONLY: "/",
    Parameter.POSITIONAL_OR_KEYWORD: "",
    Parameter.VAR_POSITIONAL: "*",
    Parameter.KEYWORD_ONLY: ":",
    Parameter.VAR_KEYWORD: "**",
}


def module_files():
    """The source file of every module in the five packages, by the module's name."""
    files = {}
    for package in PACKAGES:
        folder = Path(find_spec(package).origin).parent
        for path in sorted(folder.rglob("*.py")):
            parts = path.relative_to(folder.parent).with_suffix("").parts
            files[".".join(parts).removesuffix(".__init__")] = path
    return files


def describe_packages():
    """A description of each module, as "module", and of each of its names, as "module:name"."""
    described = {}
    for name, path in module_files().items():
        described[name] = {}
        if name not in SCRIPTS:
            module = import_module(name)
            described |= {f"{name}:{one}": describe(getattr(module, one)) for one in _defined(module, path)}
    return described


def _defined(module, path):
    """The names without an underscore that a module defines, and those that a package passes on."""
    names = set(getattr(module, "__all__", ()))
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            parts = [part for target in targets for part in ast.walk(target) if isinstance(part, ast.Name)]
            names |= {part.id for part in parts if isinstance(part.ctx, ast.Store)}
    return sorted(name for name in names if not name.startswith("_"))


def describe(value):
    if not inspect.isclass(value):
        # A compiled function is an object that wraps the function as written.
        is_function = inspect.isfunction(inspect.unwrap(value))
        return {"call": _parameters(value)} if is_function else {}
    if not _ours(value):
        return {}
    bases = [f"{one.__module__}:{one.__qualname__}" for one in value.__mro__[1:] if _is_kept_base(one)]
    members = {name: _member(value, name) for name in sorted(_members(value))}
    return {"call": _parameters(value), "bases": bases, "members": members}


def _ours(value):
    return value.__module__.partition(".")[0] in PACKAGES


def _is_kept_base(base):
    """Programs rely on these in `isinstance` and `except`."""
    public = _ours(base) and base.__name__.isidentifier() and not base.__name__.startswith("_")
    return public or base is tuple or issubclass(base, Exception)


def _parameters(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # Inherited from a built-in type.
        return None
    return [MARKS[one.kind] + one.name + "=" * (one.default is not one.empty) for one in parameters]


def _members(cls):
    """Methods, properties, fields, and the attributes that a constructor sets."""
    names = set()
    for base in filter(_ours, cls.__mro__):
        names |= {*vars(base), *inspect.get_annotations(base), *_set_by(vars(base).get("__init__"))}
    names -= {"model_config", "model_post_init"}
    return {name for name in names if not name.startswith("_") or (name == "__call__")}


def _set_by(constructor):
    # SQLAlchemy replaces a table's constructor, and a dataclass's has no source.
    try:
        tree = ast.parse(textwrap.dedent(inspect.getsource(constructor)))
    except (OSError, TypeError):
        return set()
    stores = [
        one for one in ast.walk(tree) if isinstance(one, ast.Attribute) and isinstance(one.ctx, ast.Store)
    ]
    return {one.attr for one in stores if ast.unparse(one.value) == "self"}


def _member(cls, name):
    """A method's parameters as an instance's caller sees them, and None for any other member."""
    member = inspect.getattr_static(cls, name, None)
    if isinstance(member, classmethod | staticmethod):
        return _parameters(getattr(cls, name))
    return _parameters(member)[1:] if inspect.isfunction(member) else None


def breaks(released):
    """Import everything that `describe_packages` once gave, and say what no longer holds."""
    found, lost = [], set()
    for path, then in released.items():
        module, _, name = path.partition(":")
        if module in lost:
            continue
        try:
            if module in SCRIPTS:
                now = find_spec(module).origin
            else:
                now = getattr(import_module(module), name) if name else import_module(module)
        except Exception as error:
            lost.add(path)
            found.append(f"{path} does not import: {error!r}")
        else:
            found += [f"{path}{one}" for one in changes(then, now)]
    return found


def changes(then, now):
    """How the value `now` fails to be what `then` describes."""
    if "members" in then and not inspect.isclass(now):
        return [" is no longer a class"]
    if "call" in then and not callable(now):
        return [" can no longer be called"]
    found = [f" {one}" for one in _call_changes(then["call"], _parameters(now))] if "call" in then else []
    found += [f" is no longer a {base}" for base in then.get("bases", ()) if not _inherits(now, base)]
    members = _members(now) if then.get("members") else ()
    for name, call in then.get("members", {}).items():
        if name not in members and not hasattr(now, name):
            found.append(f".{name} is gone")
        else:
            found += [f".{name} {one}" for one in _call_changes(call, _member(now, name))]
    return found


def _inherits(cls, base):
    try:
        return issubclass(cls, resolve_name(base))
    except (ImportError, AttributeError):
        return False


def _parse(parameters):
    """(kind, position, has a default) by name. The name of a variadic parameter is no promise."""
    parsed = {}
    for position, text in enumerate(parameters):
        name = text.lstrip("/:*").removesuffix("=")
        kind = text[: text.index(name)]
        parsed[kind if "*" in kind else name] = (kind, position, text.endswith("=") or "*" in kind)
    return parsed


def _call_changes(then, now):
    if then is None or then == now:
        return
    if now is None:
        yield "no longer has its signature"
        return
    then, now = _parse(then), _parse(now)
    for name, (kind, position, optional) in then.items():
        if name not in now:
            yield f"lost the parameter {name}"
            continue
        new_kind, new_position, still_optional = now[name]
        if new_kind not in (kind, ""):
            yield f"takes {name} in fewer ways"
        elif kind in ("", "/", "*") and new_position != position:
            yield f"moved the parameter {name}"
        if optional and not still_optional:
            yield f"now requires {name}"
    yield from (
        f"now requires {name}" for name, (*_, optional) in now.items() if not (optional or name in then)
    )
