"""The errors that Fullcatch raises on purpose. Their text is written for the user."""

from collections.abc import Sequence
from difflib import get_close_matches


class FullcatchError(Exception):
    """Base of every error whose message can be shown as it is."""


class InputError(FullcatchError):
    """Data or settings that cannot be used: where the fault is, what it is, and how to mend it."""

    def __init__(self, place: str, cause: str, cure: str) -> None:
        super().__init__(place, cause, cure)
        self.place = place
        self.cause = cause
        self.cure = cure

    def __str__(self) -> str:
        return f"{self.place}: {self.cause} {self.cure}"


class FitError(FullcatchError):
    """Valid input from which no estimate could be made."""


def suggest(word: str, choices: Sequence[str]) -> str:
    """The cure for a word that is not among `choices`."""
    close = get_close_matches(word, choices, n=1)
    hint = f'Did you mean "{close[0]}"? ' if close else ""
    return f"{hint}Use one of: {', '.join(choices)}."
