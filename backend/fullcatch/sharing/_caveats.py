"""A link without data makes the run's own claims, with the run's own caveats. Only amounts are taken out of them."""

import re

from fullcatch.sharing._texts import Allowed
from fullcatch_core.contracts._result import Result
from fullcatch_core.contracts._weighing import probability
from fullcatch_core.wording import number
from fullcatch_frontend._dashboard.story import story_of

# The clause in which a finding turns a multiple of the landings into an amount.
_AMOUNT = re.compile(r",? (?:or|by about) [\d.,e+]+ [^.;:]*?(?:(?:more|less) than reported|(?=[.;:]))")
# A chance, a share or a p-value tells no amount.
_NO_AMOUNT = re.compile(r"((?<![\d.,])\d{1,3}%|\bp = 0\.\d+)")


def with_caveats(shown: Result, result: Result) -> Result:
    """`shown` is `result` cut down to its ratios."""
    story, allowed = story_of(result), _numbers_in(shown)

    def masked(text: str) -> str:
        pieces = _NO_AMOUNT.split(text)
        return "".join(piece if i % 2 else allowed.masked(piece) for i, piece in enumerate(pieces))

    claim, *rest = (_AMOUNT.sub("", sentence) for sentence in story.lead)
    # A sentence that is all amounts gives way to the ratios that stand for them.
    told = [one for one in rest if masked(one) == one]
    ratios = [one for one in shown.findings if not one.startswith(("This run takes", "Catch multiplier"))]
    doubts = [*filter(None, [story.failures]), *story.warnings, *story.bookkeeping]
    return shown.model_copy(
        update={
            "findings": [masked(claim), *(told or [" ".join(ratios)] * bool(ratios))],
            "warnings": [*shown.warnings[: not shown.converged], *map(masked, doubts)],
            "notes": shown.notes + [f"{story.pending}."] * bool(story.pending),
            "drivers": [masked(one) for one in result.drivers],
        }
    )


def _numbers_in(shown: Result) -> Allowed:
    """The years, the parameters and the series' last values, as sentences write them."""
    values = [*shown.parameters.values(), *(point for one in shown.series.values() for point in one[-2:])]
    ends = [end for one in values for end in (one.estimate, one.lower, one.upper)]
    years = [point.year for points in shown.series.values() for point in points]
    # Runs stored by earlier releases wrote some numbers to two figures.
    written = {number(end, digits) for end in ends for digits in (2, 3)}
    if weighing := shown.weighing:
        chances = [weighing.any_year, *weighing.years, *weighing.periods, *weighing.rivals]
        written |= {probability(end).split()[-1] for one in chances for end in (one.prior, one.posterior)}
        written |= {number(one.multiplier[0]) for one in weighing.periods}
    return Allowed(Allowed.of(years).numbers | written)
