"""Serves the table of moves: a module that is gone is made on import, and each name is looked up when asked for."""

import sys
from collections.abc import Callable, Sequence
from functools import partial, wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from inspect import signature
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from fullcatch_core._released._moves import ARGUMENTS, ATTRIBUTES, MODULES, NAMES

_CORE = "fullcatch_core."
_CHANGED = {*NAMES, *(path.partition(":")[0] for path in ATTRIBUTES)}


def _with_old_arguments(function: Callable[..., Any], renamed: dict[str, str]) -> Callable[..., Any]:
    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        return function(*arguments, **{renamed.get(key, key): value for key, value in named.items()})

    old_names, today = {new: old for old, new in renamed.items()}, signature(function)
    parameters = [one.replace(name=old_names.get(one.name, one.name)) for one in today.parameters.values()]
    vars(call)["__signature__"] = today.replace(parameters=parameters)
    return call


def _look_up(old: str, name: str) -> Any:
    place = NAMES.get(old, {}).get(name) or MODULES.get(old)
    if name == "__all__":
        home = import_module(_CORE + MODULES.get(old, old))
        return [*(key for key in vars(home) if not key.startswith("_")), *NAMES.get(old, {})]
    if place is None or name.startswith("__"):
        raise AttributeError(f"module {_CORE + old!r} has no attribute {name!r}")
    module, _, new_name = place.partition(":")
    found = getattr(import_module(_CORE + module), new_name or name)
    renamed = ARGUMENTS.get(f"{old}:{name}")
    return _with_old_arguments(found, renamed) if renamed else found


def _old_attribute(adapter: str, name: str, instance: object) -> Any:
    return vars(resolve_name(_CORE + adapter))[name].__get__(instance)


def _complete(module: ModuleType) -> None:
    old = module.__name__.removeprefix(_CORE)
    if old in MODULES or old in NAMES:
        vars(module)["__getattr__"] = partial(_look_up, old)
    for path, (adapter, names) in ATTRIBUTES.items():
        home, _, class_name = path.partition(":")
        for name in names if home == old else ():
            setattr(getattr(module, class_name), name, property(partial(_old_attribute, adapter, name)))


class _GoneLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        _complete(module)


class _ChangedLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _complete(module)


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith(_CORE):
            return None
        old = name.removeprefix(_CORE)
        if old in MODULES:
            holds_others = any(other.startswith(f"{old}.") for other in MODULES)
            return ModuleSpec(name, _GoneLoader(name, __file__), is_package=holds_others)
        if old in _CHANGED and (found := PathFinder.find_spec(name, path)) and found.origin:
            found.loader = _ChangedLoader(name, found.origin)
            return found
        return None


def install() -> None:
    sys.meta_path.insert(0, _Finder())
