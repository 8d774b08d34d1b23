"""Text for a link without data. A number in it is shown only if it is known to be no amount."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

MASK = "[withheld]"

_NUMBER = r"\d+(?:[.,]\d+)*(?:[eE][+-]?\d+)?"
# With the unit, if any, that shows a number such as 2005 to be an amount and not a year.
_FIGURE = re.compile(rf"(?P<number>{_NUMBER})(?P<unit>\s?(?:k?t|mt|kg|g|tonnes?|tons?)\b)?")
# How a run's default name spells out bounds that are amounts. Multiples end in ×.
_AMOUNT_BOUNDS = re.compile(rf"(?<=\bat )(?>{_NUMBER})(?: to (?>{_NUMBER})(?!×)| or more)")


def _figures(numbers: Iterable[float | None]) -> set[str]:
    return {f"{number:g}" for number in numbers if number is not None}


@dataclass(frozen=True)
class Allowed:
    """The numbers that a link shows anyway, as they are written."""

    numbers: frozenset[str]

    @classmethod
    def of(cls, numbers: Iterable[float | None]) -> "Allowed":
        return cls(frozenset(_figures(numbers)))

    def masked(self, text: str) -> str:
        return _FIGURE.sub(lambda one: one[0] if one[0] in self.numbers else MASK + (one["unit"] or ""), text)

    def sentences(self, sentences: list[str], what: str) -> list[str]:
        """Those with nothing to mask, and then a count of the rest."""
        kept = [one for one in sentences if self.masked(one) == one]
        if hidden := len(sentences) - len(kept):
            kept.append(f"This link leaves out {hidden} of the run's {what}. Ask the person who shared it.")
        return kept

    def run_name(self, name: str, model_title: str, bounds: Sequence[Mapping[str, Any]]) -> str:
        """A name of a person's own making stays as typed. A default name, even an edited one, is masked."""
        amounts = _figures(one[end] for one in bounds if one.get("absolute") for end in ("lower", "upper"))
        quotes_amount = any(one["number"] in amounts for one in _FIGURE.finditer(name))
        if name.startswith(model_title) or _AMOUNT_BOUNDS.search(name) or quotes_amount:
            count = f", {len(bounds)} bounded periods"
            return count.join(map(self.masked, _AMOUNT_BOUNDS.sub(MASK, name).split(count)))
        return name
