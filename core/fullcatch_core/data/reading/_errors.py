"""An index's errors and age composition: whose they are, and what form the errors take."""

from collections.abc import Sequence
from statistics import median

from fullcatch_core.data._catch.gathering import holds_proportions
from fullcatch_core.data._index_errors import ERROR_FORMS, likely_form
from fullcatch_core.data.reading import vocabulary
from fullcatch_core.data.reading._placed import ready
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Claim, Draft, Part
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.errors import suggest

_LARGEST_CV = 2


def pair_within_table(drafts: list[Draft]) -> None:
    """Standard errors go with the index that they name, or else the one just before them."""
    indices = [draft for draft in drafts if draft.kind == "index"]
    for at, draft in enumerate(drafts):
        if draft.kind != "index_se" or draft.given_name:
            continue
        rest = vocabulary.without_error_words(draft.name)
        named = [index for index in indices if words(index.name) in (rest, words(draft.name))]
        if not named and not rest and at and drafts[at - 1].kind == "index":
            named = [drafts[at - 1]]
        elif (
            not named
            and not rest
            and indices
            and at
            and not vocabulary.is_other_quantity(drafts[at - 1].heading)
        ):
            draft.left_out = "it does not name an index or stand next to one."
        draft.errors_of = named[0] if len(named) == 1 else None


def pair_across_tables(parts: Sequence[Part]) -> None:
    indices = [draft for part in parts for draft in part.drafts if draft.kind == "index"]
    by_name: dict[str, list[Draft]] = {}
    for index in indices:
        for name in {index.final_name, words(index.final_name), words(index.name)}:
            by_name.setdefault(name, []).append(index)
    for part, draft in ready(parts, "index_se"):
        if draft.errors_of:
            continue
        name = draft.final_name
        rest = vocabulary.without_error_words(name)
        named = by_name.get(name) or by_name.get(words(name)) or by_name.get(rest) or []
        named = [index for index in named if index.final_name == name] or named
        lone = len(indices) == 1 and sum(other.wanted for other in part.drafts) == 1
        if not named and lone and (draft.claim == Claim.STATED or not rest) and not draft.given_name:
            named = indices
        if len(named) == 1:
            draft.errors_of = named[0]
        elif draft.claim == Claim.STATED:
            names = [index.final_name for index in indices]
            cure = suggest(name, names) if names else "Add the index that they belong to."
            cause = f'the standard errors "{name}" do not have the name of one index.'
            part.faults.append(AmbiguityError(part.place, cause, cure, "name", names, draft.label))
            draft.values = None
        else:
            draft.left_out = "it looks like standard errors, but no one index has its name."


def settle_forms(parts: Sequence[Part]) -> None:
    """The header says what errors are, or else their values do, or else the user is asked."""
    for part, draft in ready(parts, "index_se"):
        index = draft.errors_of
        if draft.exact or index is None or index.values is None:
            continue
        errors = draft.series()
        header = words(f"{draft.heading} {draft.key[0]}")
        said = next(
            (t for t in (header, *map(words, part.context)) if vocabulary.without_error_words(t) != t), ""
        )
        is_cv = "cv" in said.split() or errors.unit == "%"
        known = [point.value for point in errors.values if point.value is not None]
        if draft.error_form is None and (is_cv or "log" in said or vocabulary.says_log(said)):
            draft.error_form = "cv" if is_cv else "log"
        if draft.error_form == "cv" and (errors.unit == "%" or median(known) > _LARGEST_CV):
            for point in draft.values or ():
                point.value = None if point.value is None else point.value / 100
            draft.unit = None
            draft.notes.append("percentages are divided by 100.")
        if draft.error_form:
            continue
        form = likely_form(errors, index.series(), called_se=bool(said))
        if form is None:
            example = how_to_choose(
                part.guess.file, **part.address, columns={draft.label: {"error_form": "natural"}}
            )
            cause = f"the errors of {index.final_name} could be in its own unit, CVs, or errors of its log."
            cure = f"Say which, with natural, cv or log, {example}"
            part.faults.append(
                AmbiguityError(part.place, cause, cure, "error_form", list(ERROR_FORMS), draft.label)
            )
            draft.values = None
        elif form == "natural":
            draft.error_form = form
            draft.notes.append(
                "its values go with the size of the index, so they are read as standard errors in its own unit. "
                "A fit converts them to the log scale."
            )
        else:
            draft.notes.append("it is read as the standard error of the log index, which is about its CV.")


def pair_compositions(parts: Sequence[Part]) -> None:
    """Proportions at age split the yearly index whose name is in theirs, or the only one."""
    yearly = [draft for _, draft in ready(parts, "index") if not draft.by_age]
    for _, draft in ready(parts):
        shares = draft.kind == "index" and draft.by_age and holds_proportions(draft.series())
        if draft.exact or draft.errors_of or not (shares or draft.kind == "index_proportions"):
            continue
        own = set(words(draft.final_name).split())
        named = [index for index in yearly if set(words(index.final_name).split()) <= own] or yearly
        if len(named) == 1:
            draft.kind, draft.errors_of = "index_proportions", named[0]
            draft.notes.append(
                f"it holds proportions at age, and is read as the ages of {named[0].final_name}."
            )
        elif draft.kind == "index_proportions" and draft.claim < Claim.STATED:
            draft.left_out = "it holds proportions at age, but no one yearly index has its name."
