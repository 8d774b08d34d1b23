"""Biology that is given once, with no years, holds in every year of the stock."""

from collections.abc import Sequence
from dataclasses import replace

from fullcatch_core.data import limits
from fullcatch_core.data.reading._placed import observations, ready, years_of
from fullcatch_core.data.reading.drafts import Claim, Part
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.vocabulary import WEIGHT_KINDS
from fullcatch_core.data.series import Kind
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span

_BIOLOGY: tuple[Kind, ...] = (
    *WEIGHT_KINDS,
    "maturity",
    "natural_mortality",
    "length",
    "f_before_spawning",
    "m_before_spawning",
    "landing_fraction",
)


def keep_biology(part: Part) -> None:
    for draft in list(part.drafts):
        if draft.kind is None and words(draft.heading) in ("weight", "weights", "mean weight", "wt", "waa"):
            draft.kind, draft.claim, draft.left_out = "stock_weight", Claim.SECOND, None
            part.drafts.append(
                replace(draft, label=f"{draft.label}, in the catch", kind="catch_weight", notes=[])
            )
            draft.notes.append(
                "it does not say whose weights it holds, so they serve the stock and the catch."
            )
            for one in (draft, part.drafts[-1]):
                if chosen := part.choice.columns.get(one.label):
                    one.apply(chosen)
        elif draft.wanted and draft.kind not in _BIOLOGY:
            draft.left_out = "it has no years, which only weights, maturity and the like can do without."


def spread_over_years(parts: Sequence[Part]) -> None:
    years = {year for _, draft in ready(parts) if not draft.every_year for year in years_of(draft)}
    for part, draft in ready(parts):
        if not draft.every_year:
            continue
        row, draft.values = draft.values or [], None
        if years:
            every = range(min(years), max(years) + 1)
            limits.check_limit(part.place, len(every), limits.MAX_YEARS, "years")
            draft.values = observations({(year, point.age): point.value for year in every for point in row})
            draft.notes.append(
                f"it has no years, so its row is used in every year, {span(every[0], every[-1])}."
            )
            # A table of the same kind that has years says more.
            draft.claim = Claim.SECOND if draft.claim < Claim.STATED and part.address else draft.claim
        elif not any(other.faults for other in parts):
            cause = "it has no years, and nothing given with it has any."
            part.faults.append(
                InputError(part.place, cause, "Give it together with the catch, or add a column of years.")
            )
