"""The kind, name and unit of each draft in a table, from its header and from what surrounds it."""

import re
from collections.abc import Sequence
from itertools import takewhile

from fullcatch_core.data.reading import vocabulary
from fullcatch_core.data.reading._advice import leave_out_advice
from fullcatch_core.data.reading._catch_columns import discarded_kind, name_beside_numbers, settle_catches
from fullcatch_core.data.reading._catch_words import DISCARD_KINDS, names_a_fleet, says_by_fleet
from fullcatch_core.data.reading._errors import pair_within_table
from fullcatch_core.data.reading._every_year import keep_biology
from fullcatch_core.data.reading._tallies import is_subtotal
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Claim, Draft, Part
from fullcatch_core.data.reading.labels import is_age_header, is_year_header, split_unit, words
from fullcatch_core.data.reading.numerals import is_missing, is_number
from fullcatch_core.data.reading.overrides import apply_choices
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.data.reading.tables import Table
from fullcatch_core.data.series import KIND_LABELS, NAMED_KINDS, Kind
from fullcatch_core.data.units import is_count, is_mass, units_within
from fullcatch_core.wording import listed

UNKNOWN = "its name does not say that it is something a model uses."


def name_drafts(table: Table, part: Part) -> None:
    """Guess from headers first, then from the corner cell, title, sheet and file name."""
    corner = "" if is_year_header(table.corner) or is_age_header(table.corner) else table.corner
    context = [text for text in (corner, table.title, table.grid.sheet, stem(table.grid.file)) if text]
    drafts, part.context = part.drafts, context
    for draft in drafts:
        _take_off_percent_signs(draft)
        cells = [entry.cell for entry in draft.entries]
        if all(map(is_missing, cells)):
            draft.left_out = "it has no values."
        if draft.kind is None and not draft.left_out:
            draft.kind = _headed_kind(draft)
        if not draft.left_out and not any(map(is_number, cells)) and not _is_plainly_named(draft):
            draft.kind, draft.left_out = None, "it holds text, not numbers."
    open_drafts = [draft for draft in drafts if not draft.left_out]
    if part.choice.kind:
        _use_stated_kind(open_drafts, part.choice.kind)
        leave_out_advice(part)
    else:
        open_drafts = [draft for draft in open_drafts if draft.claim < Claim.STATED]
        _use_context([draft for draft in open_drafts if draft.by_age], context, part)
        if not any(draft.by_age and draft.kind for draft in drafts):
            _use_context([draft for draft in open_drafts if not draft.by_age], context, part)
        name_beside_numbers(open_drafts)
        leave_out_advice(part)
        settle_catches([draft for draft in open_drafts if not _is_ignored(draft, part)])
    for draft in drafts:
        draft.kind = discarded_kind(draft) or draft.kind
        _fill_in(draft, context, part)
    pair_within_table(drafts)
    apply_choices(part)
    if table.every_year:
        keep_biology(part)
    if not any(draft.wanted for draft in drafts) and any(draft.left_out == UNKNOWN for draft in drafts):
        part.doubt = part.doubt or unknown_kind(part, [d for d in drafts if d.left_out == UNKNOWN])


def _is_ignored(draft: Draft, part: Part) -> bool:
    """A total that is ignored does not take the place of its fleets."""
    chosen = part.choice.columns.get(draft.label)
    return bool(chosen and chosen.ignore) and "total" in words(draft.heading).split()


def _kind(text: str, by_age: bool) -> Kind | None:
    return vocabulary.age_kind(text) if by_age else vocabulary.yearly_kind(text)


def _take_off_percent_signs(draft: Draft) -> None:
    if not (draft.by_age or vocabulary.yearly_kind(draft.heading) == "index_se"):
        return
    if all(is_missing(entry.cell) or str(entry.cell).endswith("%") for entry in draft.entries):
        draft.entries = [entry._replace(cell=str(entry.cell).rstrip("% \xa0")) for entry in draft.entries]
        draft.unit = "%"


def _headed_kind(draft: Draft) -> Kind | None:
    kind = _kind(draft.heading, draft.by_age)
    if kind == "landings" and vocabulary.is_rate(draft.unit or ""):
        return "index"
    if kind == "discards" and (
        draft.unit == "%" or "%" in draft.heading or vocabulary.is_rate(draft.unit or "")
    ):
        draft.left_out = "it is a rate, and discards are read as amounts. Give the weight that was discarded."
    return kind


def _is_plainly_named(draft: Draft) -> bool:
    """Text under "catch" is a fault to report, where text under "catch comment" is not."""
    has_digits = any(re.search(r"\d", str(entry.cell)) for entry in draft.entries)
    return draft.kind is not None and len(words(draft.heading).split()) <= 1 and has_digits


def _is_open(draft: Draft) -> bool:
    return draft.kind is None and not vocabulary.is_other_quantity(draft.heading)


def _use_stated_kind(drafts: list[Draft], kind: Kind) -> None:
    fitting = [draft for draft in drafts if kind in vocabulary.kinds_for(draft.by_age)] or drafts
    fitting = [draft for draft in fitting if draft.by_age] or fitting
    named = [draft for draft in fitting if draft.kind == kind]
    unknown = [draft for draft in fitting if _is_open(draft)]
    if kind == "index_se" and not named:
        unknown = [draft for draft in fitting if draft.kind == "index" or _is_open(draft)]
    chosen = (named + unknown if kind in NAMED_KINDS else named or unknown) or (fitting * (len(fitting) == 1))
    if kind == "landings" and not named:
        chosen = [draft for draft in fitting if words(draft.heading) == "total"] or chosen
    if kind == "landings" and any(vocabulary.says_landed(draft.heading) for draft in chosen):
        chosen = [draft for draft in chosen if vocabulary.says_landed(draft.heading)]
    for draft in drafts:
        if draft in chosen:
            draft.kind, draft.claim = kind, Claim.STATED
        elif draft.kind and (draft.kind, kind) != ("index_se", "index"):
            draft.left_out = f"the table was said to hold {kind}."


def _use_context(drafts: list[Draft], context: list[str], part: Part) -> None:
    if not drafts:
        return
    by_age = drafts[0].by_age
    context = list(
        takewhile(lambda text: _kind(text, by_age) or not vocabulary.rules_out_data(text), context)
    )
    said = [(text, kind) for text in context if (kind := _kind(text, by_age))]
    if by_age and any(map(vocabulary.is_survey_weight, context)) and not said:
        for draft in drafts:
            draft.left_out = None if draft.kind else "it holds weights in a survey, which no model uses."
        return
    if by_age:
        # "Catch at age" in a file's name says less than "Weights" over one of its tables.
        nearest = next((t for t in context if _kind(t, by_age) or vocabulary.says_weight(t)), "")
        if nearest and not _kind(nearest, by_age):
            said = [(text, kind) for text, kind in said if kind in vocabulary.WEIGHT_KINDS]
    if not said:
        return
    text, kind = said[0]
    unknown = [draft for draft in drafts if _is_open(draft) and not vocabulary.says_weight(draft.heading)]
    if kind == "index_se" and all(draft.kind in (None, "index") for draft in drafts):
        # "SE" is also a point of the compass, so it must open or close the name.
        plain = words(text).split()
        if by_age or "se" not in plain[1:-1]:
            for draft in drafts:
                if draft in unknown or (draft.kind and _could_be_errors(draft)):
                    draft.kind = "index_se"
        return
    known = [draft for draft in drafts if draft.kind and draft.kind != "index_se"]
    if kind in ("landings", "catch_at_age"):
        known = [draft for draft in known if draft.kind not in DISCARD_KINDS.values()]
    surveys_only = kind == "index" and not any(
        d.kind != kind or vocabulary.says_index(d.heading) for d in known
    )
    if known and not surveys_only:
        return
    totals = [draft for draft in drafts if words(draft.heading) == "total"]
    if totals and kind in ("landings", "discards", "effort"):
        by_gear = kind != "effort" and all(names_a_fleet(draft.heading) for draft in unknown)
        partial = kind != "effort" and says_by_fleet(text) and is_subtotal(totals[0], unknown)
        unknown = totals + unknown * (by_gear or partial)
    elif kind == "index":
        unknown = unknown or [draft for draft in drafts if words(draft.heading) == "ssb" and not known]
    if len(unknown) > 1 and not any(draft.name for draft in unknown):
        cure = "Add a header that names each column, or gives its age."
        part.faults.append(AmbiguityError(part.place, "the table has no header.", cure, "header_row"))
        return
    for draft in unknown:
        draft.kind = kind
        if draft.heading and kind not in NAMED_KINDS:
            draft.claim = Claim.SECOND
            draft.notes.append(f'it is read as {KIND_LABELS[kind].lower()}, going by "{text[:60]}".')


def _could_be_errors(draft: Draft) -> bool:
    cells = [str(entry.cell) for entry in draft.entries if is_number(entry.cell)]
    return 2 * sum(bool(re.match(r"0?[.,]|0$", cell)) for cell in cells) > len(cells)


def _name_from_context(draft: Draft, context: list[str], part: Part) -> str:
    """The nearest text that names a survey. For a file's only table, the file's name comes first."""
    file, sheet = stem(part.grid.file), part.grid.sheet
    texts = context if part.address else [file, *context]
    telling = [text for text in texts if len(text) <= 60 and _kind(text, draft.by_age) in NAMED_KINDS]
    named_sheet = sheet and not re.fullmatch(r"(?i)(?:sheet|feuil(?:le)?|hoja|tabelle) ?\d*", sheet)
    return split_unit(telling[0] if telling else sheet if sheet and named_sheet else file)[0]


def _fill_in(draft: Draft, context: list[str], part: Part) -> None:
    draft.name = draft.name or _name_from_context(draft, context, part)
    if draft.kind in ("catch_at_age", "discards_at_age") and draft.claim < Claim.STATED:
        units = {draft.unit} if draft.unit else next(filter(None, map(units_within, context)), set())
        if units and all(map(is_mass, units)):
            draft.left_out = f"it is in {min(units)}, and catch at age is read in numbers of fish."
    if draft.kind is None and re.search("by ?catch|unallocated|unreported|discard", words(draft.heading)):
        cure = "If it is an amount that the landings do not include, make its kind discards."
        draft.left_out = draft.left_out or f"it is not known how it counts in the catch. {cure}"
    elif draft.kind is None:
        draft.left_out = draft.left_out or UNKNOWN
    elif draft.unit is None and (draft.claim < Claim.STATED or draft.given_name is None):
        draft.unit = stated_unit(draft.kind, context, draft.by_age)
    if draft.kind == "index" and not draft.by_age and draft.given_name is None:
        draft.measure = draft.measure or ("ssb" if "ssb" in words(draft.name).split() else None)


def stated_unit(kind: Kind, texts: Sequence[str], by_age: bool = True) -> str | None:
    """The unit in the first of `texts` that states just one which `kind` can have."""
    for text in texts:
        units = units_within(text)
        if kind in vocabulary.WEIGHT_KINDS:
            units &= {"kg", "g", "lb", "tonnes"} - ({"tonnes"} if len(units) > 1 else set())
        elif kind in vocabulary.MASS_KINDS:
            units = set(filter(is_mass, units))
        elif kind in ("catch_at_age", "landings_at_age", "discards_at_age", "stock_numbers"):
            units = set(filter(is_count, units))
        elif kind == "length":
            units &= {"cm", "mm"}
        elif kind in ("index", "effort") and _kind(text, by_age) == kind:
            units = {unit} if (unit := split_unit(text)[1]) else set()
        else:
            continue
        if len(units) == 1:
            return units.pop()
    return None


def unknown_kind(part: Part, drafts: list[Draft]) -> AmbiguityError:
    file, first = part.guess.file, drafts[0]
    if len(drafts) == 1 and first.by_age and vocabulary.says_weight(f"{first.heading} {first.name}"):
        cause, column = "it holds weights, but does not say if they are in the catch or in the stock.", None
        example = how_to_choose(file, **part.address, kind="catch_weight")
        cure = f"Say so with catch_weight={file} or stock_weight={file}, or {example}"
        return AmbiguityError(part.place, cause, cure, "kind", vocabulary.WEIGHT_KINDS)
    if len(drafts) == 1 and not first.heading:
        cause, column = "nothing in its name or title says what the table holds.", None
        cure = f"Say so with KIND={file}, or {how_to_choose(file, **part.address, kind='KIND')}"
    else:
        names = listed([f'"{draft.label}"' for draft in drafts[:8]] + ["others"] * (len(drafts) > 8))
        cause, column = (
            f"no column is named as landings, effort, an index or data by age: it has {names}.",
            first.label,
        )
        example = how_to_choose(file, **part.address, columns={first.label: {"kind": "KIND"}})
        cure = f"Rename the columns, or say what they hold with KIND={file}, or {example}"
    kinds = vocabulary.kinds_for(first.by_age)
    cure += f" KIND is one of {', '.join(kinds[:7])} and so on."
    return AmbiguityError(part.place, cause, cure, "kind", kinds, column)
