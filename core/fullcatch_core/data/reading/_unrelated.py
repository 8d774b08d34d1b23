"""Files and sheets that lie beside a stock's data and are not part of them."""

import re
from collections.abc import Sequence
from itertools import pairwise

from fullcatch_core.data.reading import vocabulary
from fullcatch_core.data.reading._catch_words import names_a_fleet, names_a_version
from fullcatch_core.data.reading._fleet_names import AMOUNTS
from fullcatch_core.data.reading._periods import is_dated
from fullcatch_core.data.reading._placed import Placed, ready, where, years_of
from fullcatch_core.data.reading.drafts import Claim, Draft, Part
from fullcatch_core.data.reading.labels import words, year_of
from fullcatch_core.data.reading.numerals import is_number
from fullcatch_core.data.reading.report import NotDataError
from fullcatch_core.data.reading.sources import stem

_FORECAST = re.compile(r"\b(?:forecasts?|projections?|predictions?|stf|outlook)\b")
_REMOVED = re.compile(r"by ?catch|unallocated|unreported|^(?!f |fishing pressure).*discard")
_SAMPLING = re.compile(r"\b(?:sampl\w+|echantillon\w*|muestr\w+)\b")


def leave_out_unrelated(parts: Sequence[Part]) -> None:
    """Only beside other catch data, and never a table that the user has said anything about."""
    catches = [one for one in ready(parts) if one[1].kind in AMOUNTS]
    indexed = {part.guess.file for part, _ in ready(parts, "index") if not part.whole_stock}
    for part in parts:
        if (
            part.choice.kind
            or part.choice.ignore
            or part.choice.columns
            or not (part.faults or ready([part]))
        ):
            continue
        others = [one for one in catches if one[0] is not part and one[1].wanted]
        if part.whole_stock:
            reason = _second_stock(part, others, catches, bool(indexed))
        else:
            reason = _working_table(part, others) if others else None
        if reason:
            part.faults, part.doubt = [], NotDataError(part.place, reason, "")
            for draft in part.drafts:
                draft.left_out = reason


def _second_stock(part: Part, others: list[Placed], catches: list[Placed], indexed: bool) -> str | None:
    plain = [one for one in others if not one[0].whole_stock]
    own = [draft for one, draft in catches if one.guess.file == part.guess.file]
    if not plain or not (own or (part.faults and indexed)):
        return None
    if not own:
        return f"the other files hold a whole stock, and it cannot be read: {part.faults[0].cause}"
    if not indexed or any(draft.by_age for draft in own) > any(draft.by_age for _, draft in plain):
        return None
    return f"it holds a stock of its own, and the catch is read from {where(plain[0])}. Give it alone to read it."


def _working_table(part: Part, others: list[Placed]) -> str | None:
    said = " ".join(map(words, part.context[:-1] if part.grid.sheet else part.context))
    wanted = [draft for draft in part.drafts if draft.wanted]
    own = {entry.year for draft in wanted for entry in draft.entries}
    if not own or any(draft.exact for draft in wanted):
        return None
    firm = [draft for other, draft in others if not _holds_results(other)]
    years = {year for draft in firm for year in years_of(draft)}
    later = years and min(own) >= max(years) and any(draft.kind in AMOUNTS for draft in wanted)
    if later and (_holds_results(part) or _FORECAST.search(said)):
        return "it holds a forecast, for the years after the catch."
    named = any(
        vocabulary.yearly_kind(text) or vocabulary.age_kind(text)
        for text in part.context[: -1 if part.grid.sheet else None]
    )
    partial = 2 * len(own & years) < len(years) and all(draft.kind in AMOUNTS for draft in wanted)
    if part.several_rows_a_year and (_SAMPLING.search(said) or (partial and not named)):
        return "it has several rows a year, and looks like a working table. To read it, say what its columns hold."
    return None


def catches_left_out(parts: Sequence[Part]) -> list[str]:
    """Warnings of columns and tables that are not read, though their names suggest a part of the catch."""
    warnings = []
    for part in (part for part in parts if not part.choice.ignore):
        for draft in (
            draft for draft in part.drafts if not draft.wanted and draft.kind in (None, "discards")
        ):
            said = words(draft.heading or stem(part.guess.file))
            suspect = _REMOVED.search(said) or (
                names_a_fleet(said) and not vocabulary.is_other_quantity(said)
            )
            chosen = (
                any(other.counted for other in part.drafts)
                or draft.label in part.choice.columns
                or "survey" in said
                or (vocabulary.is_advice(said) and "quota" not in said)
            )
            if (
                suspect
                and not chosen
                and not draft.values
                and any(is_number(entry.cell) for entry in draft.entries)
            ):
                warnings.append(
                    f"{where((part, draft))} is left out. If it is a part of the catch that no other series includes, "
                    "the removals are too low: give it as an amount, and say what kind it is."
                )
    return warnings


def years_left_out(parts: Sequence[Part]) -> list[str]:
    """Warnings of columns that are not read, though they run like the years of a series beside them."""
    warnings = []
    for part in (part for part in parts if ready([part], "index")):
        for draft in (draft for draft in part.drafts if draft.kind is None):
            dated = [
                (entry.year, year_of(entry.cell, headed=True) or 0)
                for entry in draft.entries
                if is_dated(entry.cell)
            ]
            steps = [later - earlier for (_, earlier), (_, later) in pairwise(dated)]
            if (
                len(steps) > 2
                and all(0 < step <= 3 for step in steps)
                and any(row != own for row, own in dated)
            ):
                warnings.append(
                    f"{where((part, draft))} looks like years, but is left out. If it dates the index, which is now "
                    'dated by the other years, head it "index year" and put it just before the index.'
                )
    return warnings


def _holds_results(part: Part) -> bool:
    return any(vocabulary.is_result(draft.heading) for draft in part.drafts)


def prefer_standard_names(parts: Sequence[Part]) -> None:
    """Of mo.dat and mo_raw.dat, the second is a spare version."""
    alone = [one for one in ready(parts) if one[0].place == one[0].guess.file and one[1].claim < Claim.STATED]
    named = {
        (words(stem(part.guess.file)), draft.kind): (part, draft)
        for part, draft in alone
        if _is_standard(part, draft)
    }
    for part, draft in alone:
        own = words(stem(part.guess.file)).split()
        for (name, kind), standard in named.items():
            extra = " ".join(word for word in own if word not in name.split())
            if (
                kind != draft.kind
                or kind in ("index", "index_se")
                or not extra
                or not set(name.split()) <= set(own)
            ):
                continue
            fleet_like = names_a_fleet(extra) or len(extra) <= 2 or extra.isdigit()
            of_catch = kind in (
                *AMOUNTS,
                "catch_weight",
                "landing_weight",
                "discard_weight",
                "landing_fraction",
            )
            if names_a_version(extra) or not (
                of_catch and (fleet_like or not vocabulary.short_name_kind(name) or draft.fleet)
            ):
                draft.left_out = (
                    f"it is taken for another version of {where(standard)}, which has the standard name."
                )


def _is_standard(part: Part, draft: Draft) -> bool:
    name = stem(part.guess.file)
    return draft.kind == vocabulary.exact_kind(name) or (
        " " not in words(name) and draft.kind == vocabulary.short_name_kind(name)
    )
