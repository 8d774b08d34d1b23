"""A user's choices, laid over the guesses for a table's drafts."""

from fullcatch_core.data.reading.choices import ColumnChoice, how_to_choose
from fullcatch_core.data.reading.drafts import Part
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.vocabulary import MASS_KINDS
from fullcatch_core.data.series import NAMED_KINDS
from fullcatch_core.errors import suggest

LANDINGS_PREFERRED = "the landings are read, and it is not their sum with discards. To use it, ignore those."


def apply_choices(part: Part) -> None:
    choice, drafts = part.choice, part.drafts
    labels = [draft.label for draft in drafts]
    by_label = {draft.label.casefold(): draft for draft in drafts}
    by_label |= {draft.label: draft for draft in drafts}
    picked = {label: by_label.get(label) or by_label.get(label.casefold()) for label in choice.columns}
    for label, draft in picked.items():
        if draft:
            draft.apply(choice.columns[label].model_copy(update={"name": None, "unit": None, "timing": None}))
        elif choice.table is not None:
            cure = suggest(label, labels[:40])
            part.faults.append(AmbiguityError(part.place, f'it has no column "{label}".', cure, "ignore"))
    wanted = [draft for draft in drafts if draft.wanted]
    main = [draft for draft in wanted if draft.kind not in ("index_se", "index_proportions")] or wanted
    indices = [draft for draft in main if draft.kind in NAMED_KINDS]
    if choice.name and len(indices or main) > 1:
        cure = f"Name each one {how_to_choose(choice.file, columns={main[0].label: {'name': choice.name}})}"
        cause = f'one name, "{choice.name}", is given to {len(indices or main)} series.'
        part.faults.append(AmbiguityError(part.place, cause, cure, "name", column=main[0].label))
    for draft in main:
        # In a table of several kinds, a unit is that of the catch; a name or timing is the index's.
        mixed = len({one.kind for one in main}) > 1
        unit = choice.unit if not mixed or draft.kind in MASS_KINDS else None
        name = choice.name if len(indices or main) == 1 and draft in (indices or main) else None
        draft.apply(
            ColumnChoice(name=name, unit=unit, timing=choice.timing if draft.kind == "index" else None)
        )
    for draft in wanted:
        draft.apply(ColumnChoice(error_form=choice.error_form, as_fleet=choice.as_fleet))
    for label, draft in picked.items():
        if draft:
            draft.apply(choice.columns[label])
            draft.errors_of = None if choice.columns[label].name else draft.errors_of
