"""The answer in words. A difference is stated only where it is beyond twice its Monte Carlo error."""

from math import sqrt
from typing import NamedTuple

from fullcatch_core.advice._advice_wording import in_words
from fullcatch_core.advice._strategy.answer import Candidate, Evaluation, RowAnswer, SearchAnswer
from fullcatch_core.advice._strategy.options import Procedure
from fullcatch_core.advice._strategy.statistics import Measure
from fullcatch_core.wording import listed, number, span

PRECAUTIONARY = 0.05
_FEW_REPLICATES, _MANY_FAILURES, _OFTEN_CAPPED, _FAR_ABOVE = 100, 0.01, 0.05, 1.5
_RULE_FIELDS = {"rule", "f", "trigger", "catch", "max_change"}


class Compared(NamedTuple):
    """A row, and the measures of its last period."""

    procedure: Procedure
    row: RowAnswer
    measures: dict[str, Measure | None]


def percent(share: float) -> str:
    """A risk from a finite sample: to a tenth of a point where the 5% line is near."""
    return f"{share:.1%}" if 0 < share < 0.0995 else f"{share:.0%}"


def findings(found: list[Compared], search: SearchAnswer | None, unit: str) -> list[str]:
    """The last scenario leads, as the one that the others are controls for."""
    unit, sentences = f"({unit})" if " " in unit else in_words(unit), []
    for scenario in list(dict.fromkeys(one.row.scenario for one in found))[::-1]:
        own = [one for one in found if one.row.scenario == scenario]
        # No group can choose perfect knowledge, nor a short cut in the place of a real assessment.
        has_real = any(one.row.fits for one in own)
        yardsticks = ("perfect", "shortcut") if has_real else ("perfect",)
        possible = [one for one in own if one.procedure.assessment not in yardsticks] or own
        sentences.append(" ".join([_safest([one.row for one in possible], unit), *_costs_of_trust(own)]))
    return sentences + ([_searched(search, unit)] if search else [])


def is_close(risk: float, replicates: int) -> bool:
    """Whether more replicates might put it on the other side of 5%."""
    return abs(risk - PRECAUTIONARY) < 2 * _error_at_limit(replicates)


def _error_at_limit(replicates: int) -> float:
    return sqrt(PRECAUTIONARY * (1 - PRECAUTIONARY) / replicates)


def _safest(rows: list[RowAnswer], unit: str) -> str:
    opening = f"{rows[0].scenario}, {span(*rows[0].years)}:"
    safe = [row for row in rows if row.risk3 <= PRECAUTIONARY]
    chosen = max(safe, key=lambda row: row.landings) if safe else min(rows, key=lambda row: row.risk3)
    unsure = " There are too few replicates to tell that from 5%." * is_close(chosen.risk3, chosen.replicates)
    risk, name = f"a risk of {percent(chosen.risk3)}.{unsure}", f"“{chosen.procedure}”"
    amount = f"{number(chosen.landings)} {unit}".strip()
    if len(rows) == 1:
        return f"{opening} {name} lands {amount} a year, at {risk}"
    if not safe:
        return f"{opening} no procedure keeps the risk of falling below Blim within 5%. The safest is {name}, with {risk}"
    if len(safe) == 1:
        return f"{opening} only {name} is precautionary. It lands {amount} a year, at {risk}"
    count = f"{len(safe)} of the" if len(safe) < len(rows) else "both" if len(rows) == 2 else "all"
    return (
        f"{opening} {count} procedures are precautionary. {name} lands the most, {amount} a year, at {risk}"
    )


def _costs_of_trust(found: list[Compared]) -> list[str]:
    """Trusting the landings, against each way of doubting them under the same rule."""
    sentences = []
    for trusting in (one for one in found if one.procedure.assessment == "reported"):
        rule = trusting.procedure.model_dump(include=_RULE_FIELDS)
        for other in found:
            same_rule = other.procedure.model_dump(include=_RULE_FIELDS) == rule and rule["rule"] != "own"
            if same_rule and other.procedure.assessment in ("bounds", "suspect"):
                sentences.append(_cost_of_trust(trusting, other))
    return sentences[:3]


def _cost_of_trust(trusting: Compared, other: Compared) -> str:
    def difference(name: str) -> Measure:
        ours, theirs = trusting.measures[name], other.measures[name]
        assert ours and theirs  # noqa: PT018
        return ours.minus(theirs)

    risk, parts, unclear = difference("risk3"), [], []
    if risk.is_clear:
        way = "raises" if risk.value > 0 else "lowers"
        parts.append(f"{way} the risk from {percent(other.row.risk3)} to {percent(trusting.row.risk3)}")
    else:
        unclear.append("the risk")
    for name, verb, more, less in (
        ("ssb", "leaves the stock", "larger", "smaller"),
        ("landings", "lands", "more", "less"),
    ):
        change, base = difference(name), getattr(other.row, name)
        if change.is_clear and abs(change.value) >= 0.005 * base:
            size = f" {abs(change.value) / base:.0%}" if abs(change.value) < 10 * base else " far"
            parts.append(f"{verb}{size} {more if change.value > 0 else less}")
        elif name == "landings":
            unclear.append("the yield")
    parts += [f"makes no clear difference to {' or '.join(unclear)}"] * bool(unclear)
    return f"Against “{other.row.procedure}”, trusting the landings {listed(parts)}."


def _searched(search: SearchAnswer, unit: str) -> str:
    best, opening = search.best, f"Search, for “{search.procedure}” under “{search.scenario}”:"
    if best is None:
        least = min(one.risk3 for one in search.candidates)
        return (
            f"{opening} no F and trigger that was tried keeps the risk within {search.risk:.0%}. "
            f"The lowest is {percent(least)}. Try lower Fs or higher triggers."
        )
    near = sum(
        one is not best and one.risk3 <= search.risk and one.landings >= best.landings - best.landings_error
        for one in search.candidates
    )
    at_edge = best.f_multiple == max(one.f_multiple for one in search.candidates)
    return (
        f"{opening} an F of {number(best.f)} with a trigger of {number(best.trigger)} lands the most within a risk of "
        f"{search.risk:.0%}: {f'{number(best.landings)} {unit}'.strip()} a year, at {percent(best.risk3)}."
        + f" {near} other {'pair lands' if near == 1 else 'pairs land'} as much, within Monte Carlo error."
        * (near > 0)
        + " That is the highest F that was tried, so a higher one may do better." * at_edge
    )


def cautions(answer: Evaluation, highest_seen: float) -> list[str]:
    rows, found = answer.rows, []
    counted: list[RowAnswer | Candidate] = [*rows, *(answer.search.candidates if answer.search else [])]
    if failed := sum(one.failed_fits for one in counted):
        fits = sum(one.fits for one in counted)
        found.append(
            f"{failed:,} of {fits:,} fits failed, and each left the quota as it was."
            + " That is enough to bear on the results."
            * any(r.failed_fits > _MANY_FAILURES * r.fits for r in counted)
        )
    if answer.complete and (fewest := min(row.replicates for row in rows)) < _FEW_REPLICATES:
        found.append(
            f"With {fewest} replicates, a risk of 5% has a standard error of {100 * _error_at_limit(fewest):.1f} "
            "points, and risk 3 is biased upwards. ICES asks for 1,000."
        )
    if (capped := max((row.capped for row in rows), default=0)) > _OFTEN_CAPPED:
        found.append(
            f"In up to {capped:.0%} of years the fleet could not take all that it wanted, so the highest F that it "
            "can reach bears on the results."
        )
    if (largest := max((row.ssb for row in rows), default=0)) > _FAR_ABOVE * highest_seen:
        found.append(
            f"The median stock grows to {number(largest / highest_seen)} times the largest ever estimated, so the "
            "yields rest on how it would grow at sizes that no data have seen."
        )
    if any(one.assessment in ("shortcut", "perfect") for one in answer.procedures):
        found.append(
            "A short cut or perfect knowledge starts from the truth, recent misreporting included, so it cannot show "
            "what misreporting does to an assessment."
        )
    return found
