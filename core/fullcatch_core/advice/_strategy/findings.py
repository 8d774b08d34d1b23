"""The answer in words. A difference is stated only where it is beyond twice its Monte Carlo error."""

from math import sqrt
from typing import Literal, NamedTuple

from fullcatch_core.advice._advice_wording import in_words
from fullcatch_core.advice._strategy.answer import Candidate, Evaluation, RowAnswer, SearchAnswer
from fullcatch_core.advice._strategy.options import Procedure
from fullcatch_core.advice._strategy.statistics import Measure
from fullcatch_core.wording import listed, number, span

PRECAUTIONARY = 0.05
_FEW_REPLICATES, _MANY_FAILURES, _OFTEN_CAPPED, _FAR_ABOVE = 100, 0.01, 0.05, 1.5
_RULE_FIELDS = {"rule", "f", "trigger", "catch", "max_change"}

Verdict = Literal["yes", "no", "unsure"]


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
        aside = [one for one in own if one.procedure.assessment in yardsticks and len(possible) < len(own)]
        left_out = [f"That leaves aside {_names(aside)}, which no group can choose."] * bool(aside)
        sentences.append(" ".join([_standing(possible, unit), *left_out, *_costs_of_trust(own)]))
    return sentences + ([_searched(search, unit)] if search else [])


def verdict(risk: float, replicates: int, limit: float = PRECAUTIONARY) -> Verdict:
    """Whether a risk is within the limit. It is unsure where more replicates might put it on the other side."""
    if abs(risk - limit) < 2 * _error_at_limit(replicates, limit):
        return "unsure"
    return "yes" if risk <= limit else "no"


def _error_at_limit(replicates: int, limit: float = PRECAUTIONARY) -> float:
    return sqrt(limit * (1 - limit) / replicates)


def _too_few(risk: float, replicates: int, limit: float = PRECAUTIONARY) -> str:
    unsure = verdict(risk, replicates, limit) == "unsure"
    return f" There are too few replicates to tell that from {limit:.0%}." * unsure


def _names(found: list[Compared]) -> str:
    return listed(f"“{one.row.procedure}”" for one in found)


def _difference(ours: Compared, theirs: Compared, name: str) -> Measure:
    first, second = ours.measures[name], theirs.measures[name]
    assert first and second  # noqa: PT018
    return first.minus(second)


def _tied(best: Compared, found: list[Compared], name: str) -> list[Compared]:
    """Those that cannot be told from the best, which is among them."""
    return [one for one in found if not _difference(one, best, name).is_clear]


def _each(values: list[str]) -> str:
    return f"{values[0]} each" if len(set(values)) == 1 else listed(values)


def _standing(found: list[Compared], unit: str) -> str:
    """Which procedures are precautionary, by the verdicts of the table, and which of them does best."""
    row = found[0].row
    opening = f"{row.scenario}, {span(*row.years)}:"
    if len(found) == 1:
        return f"{opening} {_names(found)} {_lands(row, unit)}{_too_few(row.risk3, row.replicates)}"
    safe, unsure = (
        [one for one in found if verdict(one.row.risk3, one.row.replicates) == wanted]
        for wanted in ("yes", "unsure")
    )
    if len(unsure) == len(found):
        which = "either" if len(found) == 2 else "any"
        return f"{opening} there are too few replicates to tell whether {which} procedure is precautionary. {_safest(found)}"
    doubt = f" There are too few replicates to tell for {_names(unsure)}." * bool(unsure)
    if not safe:
        none = "is shown to keep" if unsure else "keeps"
        return (
            f"{opening} no procedure {none} the risk of falling below Blim within 5%.{doubt} {_safest(found)}"
        )
    if len(safe) == 1:
        only = "" if unsure else "only "
        return f"{opening} {only}{_names(safe)} is precautionary. It {_lands(safe[0].row, unit)}{doubt}"
    count = f"{len(safe)} of the" if len(safe) < len(found) else "both" if len(found) == 2 else "all"
    return f"{opening} {count} procedures are precautionary. {_most_landed(safe, unit)}{doubt}"


def _lands(row: RowAnswer, unit: str, rank: str = "") -> str:
    amount = f"{number(row.landings)} {unit}".strip()
    return f"lands {rank}{amount} a year, at a risk of {percent(row.risk3)}."


def _safest(found: list[Compared]) -> str:
    tied = _tied(min(found, key=lambda one: one.row.risk3), found, "risk3")
    risks = [percent(one.row.risk3) for one in tied]
    if len(tied) == 1:
        return f"The safest is {_names(tied)}, with a risk of {risks[0]}."
    return f"{_names(tied)} tie for the lowest risk, within Monte Carlo error: {_each(risks)}."


def _most_landed(found: list[Compared], unit: str) -> str:
    tied = _tied(max(found, key=lambda one: one.row.landings), found, "landings")
    if len(tied) == 1:
        return f"{_names(tied)} {_lands(tied[0].row, unit, 'the most, ')}"
    amounts = _each([f"{number(one.row.landings)} {unit}".strip() for one in tied])
    return f"{_names(tied)} tie for the most landings a year, within Monte Carlo error: {amounts}."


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
    risk, parts, unclear = _difference(trusting, other, "risk3"), [], []
    if risk.is_clear:
        way = "raises" if risk.value > 0 else "lowers"
        parts.append(f"{way} the risk from {percent(other.row.risk3)} to {percent(trusting.row.risk3)}")
    else:
        unclear.append("the risk")
    for name, verb, more, less in (
        ("ssb", "leaves the stock", "larger", "smaller"),
        ("landings", "lands", "more", "less"),
    ):
        change, base = _difference(trusting, other, name), getattr(other.row, name)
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
        least = min(search.candidates, key=lambda one: one.risk3)
        return (
            f"{opening} no F and trigger that was tried keeps the risk within {search.risk:.0%}. "
            f"The lowest is {percent(least.risk3)}.{_too_few(least.risk3, least.replicates, search.risk)} "
            "Try lower Fs or higher triggers."
        )
    near = sum(
        one is not best and one.risk3 <= search.risk and one.landings >= best.landings - best.landings_error
        for one in search.candidates
    )
    at_edge = best.f_multiple == max(one.f_multiple for one in search.candidates)
    return (
        f"{opening} an F of {number(best.f)} with a trigger of {number(best.trigger)} lands the most within a risk of "
        f"{search.risk:.0%}: {f'{number(best.landings)} {unit}'.strip()} a year, at {percent(best.risk3)}."
        + _too_few(best.risk3, best.replicates, search.risk)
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
