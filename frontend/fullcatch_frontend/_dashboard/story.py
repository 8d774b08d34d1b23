"""What a result leads with, and how far to trust it. Every view and export takes these from here."""

import re
from dataclasses import dataclass
from typing import Any

from fullcatch_core._analyses import analyses_for
from fullcatch_core.contracts._result import Result
from fullcatch_core.wording import listed

# A stored warning is plain text, so its words rank it. One that matches neither keeps its place in between.
_GRAVE = re.compile(
    r"^Failed diagnostics|[Dd]o not (rely|take)|miss the truth|rests? on the priors|not determined by|Every estimate depends"
    r"|[Cc]heck (for a misplaced|that|its unit|the unit|their unit)|own upper bound|mark the bounds"
)
_BOOKKEEPING = re.compile(
    r"outside the (years|ages) of the fit|summed to match the plus group|that cohort is not yet in the catch"
    r"|which has no catch yet|stands as the reported catch|catch at age includes discards|a plus group, which"
    r"|since a lognormal catch cannot be zero"
)
# This finding doubts the one after it, so the two are read as one.
_DOUBTS_NEXT = "The upper bound for"
_STILL_TO_RUN, _NONE_RUN = "Diagnostics still to run: ", "No diagnostics have been run"
# The first makes the second needless.
_NOT_COUNTED = " No plot or advice here counts those fish."
_ALL_HONEST = "The estimates of this run take the landings as honest"


@dataclass(frozen=True)
class Story:
    """`lead` is the main claim with its caveats, then the next. `failed` and `untried` are diagnostics' titles by name."""

    lead: list[str]
    further: list[str]
    warnings: list[str]
    bookkeeping: list[str]
    failed: dict[str, str]
    untried: dict[str, str]
    passed: int

    @property
    def gravest(self) -> str:
        """The first sentence of the first warning, if that is grave."""
        if not (self.warnings and _GRAVE.search(self.warnings[0])):
            return ""
        return self.warnings[0].partition(". ")[0].removesuffix(".") + "."

    @property
    def pending(self) -> str:
        if not self.untried:
            return ""
        return f"{_STILL_TO_RUN}{len(self.untried)}" if self.passed or self.failed else _NONE_RUN

    @property
    def failures(self) -> str:
        return f"Failed diagnostics: {listed(self.failed.values())}." if self.failed else ""


def story_of(result: Result) -> Story:
    offered = analyses_for(result.model)
    answers = {name: result.analyses[name] for name in offered if name in result.analyses}
    tests = [answer for name, answer in answers.items() if offered[name].leads]
    own = [one for one in result.findings if all(one != answer["findings"][0] for answer in tests)]
    first = 1 + (bool(own) and own[0].startswith(_DOUBTS_NEXT))
    verdicts = [_with_caveat(answer, result) for answer in tests]
    said = any(one.endswith(_NOT_COUNTED) for one in verdicts)
    claim = " ".join([*verdicts, *(one for one in own[:first] if not (said and one.startswith(_ALL_HONEST)))])

    # The warning that a fit did not converge is its verdict.
    warnings = result.warnings[not result.converged :]
    doubts = [one for one in warnings if _GRAVE.search(one) or not _BOOKKEEPING.search(one)]
    diagnostics = {name: spec.title for name, spec in offered.items() if spec.remedy}
    outcomes = {name: answers[name].get("passed") for name in diagnostics if name in answers}
    if len(result.indices) < 2:
        diagnostics.pop("leave-one-out", None)
    return Story(
        lead=[claim, *own[first : first + 1]],
        further=own[first + 1 :],
        warnings=sorted(doubts, key=lambda one: not _GRAVE.search(one)),
        bookkeeping=[one for one in warnings if one not in doubts],
        failed={name: offered[name].title for name, passed in outcomes.items() if passed is False},
        untried={name: title for name, title in diagnostics.items() if name not in outcomes},
        passed=sum(passed is True for passed in outcomes.values()),
    )


def pending_in(notes: list[str]) -> list[str]:
    """A link without data has no analyses, so its notes say what has not been run."""
    return [one for one in notes if one.startswith((_STILL_TO_RUN, _NONE_RUN))]


def _with_caveat(test: dict[str, Any], result: Result) -> str:
    """A test's verdict, what it does not show, and whether the run's own numbers count what it found."""
    verdict: str = test["findings"][0]
    if "evidence" not in test:
        return verdict
    if not test["evidence"]:
        return f"{verdict} That does not show the landings to be right."
    rivals = (
        "A rise in natural mortality is the likelier cause."
        if test.get("likelier") == "natural_mortality"
        else "Natural deaths or a drifting survey could also cause that."
    )
    first, last = test["period"]
    counted = any(year.censored for year in result.catch_record if first <= year.year <= last)
    return f"{verdict} {rivals}" + ("" if counted else _NOT_COUNTED)
