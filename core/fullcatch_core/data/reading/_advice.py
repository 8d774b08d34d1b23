"""Catches that were advised, agreed or forecast. They stand beside real ones, and are not removals."""

from collections.abc import Sequence

from fullcatch_core.data.reading import _words
from fullcatch_core.data.reading._catch_words import own_words
from fullcatch_core.data.reading._fleet_names import AMOUNTS
from fullcatch_core.data.reading._placed import ready, years_of
from fullcatch_core.data.reading.drafts import Claim, Draft, Part
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.vocabulary import is_advice

_NOT_CAUGHT = "it is advice, a limit or a forecast, and not what was caught."
_AMOUNT = _words.any_of(f"{_words.CATCH.pattern}|{_words.LANDED.pattern}|{_words.DISCARDED.pattern}")
_ADVISED_AMOUNT = _words.any_of(
    f"{_words.ADVISED.pattern} (?:total )?{_AMOUNT.pattern}"
    rf"|{_AMOUNT.pattern} (?:corresp\w*|{_words.ADVISED.pattern}$)"
)
_AND_MORE = _words.any_of("and|vs|versus|against|with|et|y|actual|reported|observed")


def leave_out_advice(part: Part) -> None:
    """By a header, by a cell that names a series in a long table, or by a title that names nothing else."""
    titled = any(map(_names_only_advice, _own_names(part))) and not _heads_advice(part)
    for draft in part.drafts:
        if draft.left_out or draft.exact:
            continue
        if draft.kind is None:
            advised = _is_bare_advice(draft.heading) or (
                is_advice(draft.heading) and _is_amount(draft.heading)
            )
        elif draft.claim == Claim.STATED:
            advised = len(part.drafts) > 1 and _is_keyed(draft)
        else:
            advised = titled or is_advice(draft.heading) or _is_keyed(draft)
        if advised and draft.kind in (None, *AMOUNTS):
            draft.kind, draft.left_out = None, _NOT_CAUGHT


def leave_out_tables_of_advice(parts: Sequence[Part]) -> None:
    """A table that is called only "TAC" or "advice" holds no real catch, if another has that of its years."""
    catches = ready(parts, "landings")
    named = [(part, draft) for part, draft in catches if _is_called_advice(part)]
    real = {year for one in catches if one not in named for year in years_of(one[1])}
    for _, draft in named:
        if draft.claim < Claim.STATED and real & years_of(draft):
            draft.left_out = f"going by its table's name, {_NOT_CAUGHT}"


def _own_names(part: Part) -> list[str]:
    """The name of a workbook says what all of it is for, and not what one sheet holds."""
    return part.context[:-1] if part.grid.sheet else part.context


def _is_amount(text: str) -> bool:
    return bool(_AMOUNT.search(words(text))) and not _words.INDEX.search(words(text))


def _is_keyed(draft: Draft) -> bool:
    """A fleet such as "quota vessels" is a real one."""
    return any(
        _is_bare_advice(cell) or _names_only_advice(cell) for cell in draft.key if cell != draft.heading
    )


def _is_bare_advice(text: str) -> bool:
    own = [word for word in own_words(text) if not word.isdigit() and words(word) != "ices"]
    return bool(own) and all(map(is_advice, own))


def _is_called_advice(part: Part) -> bool:
    return any(map(_is_bare_advice, _own_names(part))) and not _heads_advice(part)


def _heads_advice(part: Part) -> bool:
    """Where some columns say that they are advice, the others are not."""
    return any(is_advice(draft.heading) for draft in part.drafts)


def _names_only_advice(text: str) -> bool:
    said = words(text)
    alone = len(_AMOUNT.findall(said)) == 1 and not _AND_MORE.search(said)
    return alone and bool(_ADVISED_AMOUNT.search(said))
