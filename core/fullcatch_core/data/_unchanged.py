"""Keeps what is derived from a stock's data for as long as those data are known not to change.

Series are mutable, so nothing can be kept on them. Within one run, every refit would derive the same tables again.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar

Source = TypeVar("Source")
Derived = TypeVar("Derived")

# Each entry also holds its source, so that the source's id is not given to another object.
_KEPT: ContextVar[dict[tuple[Any, int], tuple[Any, Any]] | None] = ContextVar("kept", default=None)
# Simulations make new data in every replicate.
_MOST_KEPT = 500


@contextmanager
def data_unchanged() -> Iterator[None]:
    """No series may be changed in place within this block. It also serves as a decorator."""
    outer = _KEPT.get()
    token = _KEPT.set({} if outer is None else outer)
    try:
        yield
    finally:
        _KEPT.reset(token)


def kept_while_unchanged(derive: Callable[[Source], Derived]) -> Callable[[Source], Derived]:
    """Callers share the answer, and must not change it."""

    @wraps(derive)
    def kept(source: Source) -> Derived:
        entries, key = _KEPT.get(), (derive, id(source))
        if entries is None:
            return derive(source)
        if key not in entries:
            entry = source, derive(source)
            if len(entries) >= _MOST_KEPT:
                entries.clear()
            entries[key] = entry
        found: Derived = entries[key][1]
        return found

    return kept
