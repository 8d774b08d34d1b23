"""The part of the sensitivity analysis that a suspect catch adds: the run again with other prior chances."""

from statistics import fmean
from typing import Any

from fullcatch_core.contracts._weighing import Chance, Weighing, probability
from fullcatch_core.wording import span

Chances = dict[str, dict[str, float]]


def with_chance(periods: list[dict[str, Any]], chance: float) -> list[dict[str, Any]]:
    """Periods that are trusted or certain stay so."""

    def is_uncertain(period: dict[str, Any]) -> bool:
        if period.get("chance") is not None:
            return bool(0 < period["chance"] < 1)
        return not period["absolute"] and (period["lower"] or 0) <= 1 <= (period["upper"] or 1)

    return [one | {"chance": chance} if is_uncertain(one) else one for one in periods]


def chances_of(refit: Weighing, run: Weighing) -> Chances:
    """By label: the refit's chances of the run's likeliest period, of any year, and of the rivals."""
    found: dict[str, Chance] = {}
    for period in [one for one in run.periods if one.prior < 1][:1]:
        years = [one for one in refit.years if period.first <= one.year <= period.last]
        found[f"Under-reporting in {span(period.first, period.last)}"] = Chance(
            prior=fmean(one.prior for one in years), posterior=fmean(one.posterior for one in years)
        )
    found["Under-reporting in any year"] = refit.any_year
    for rival in refit.rivals:
        # Each refit names the year of its own likeliest jump.
        label = "the likeliest jump in F" if rival.key == "fishing_jump" else rival.label
        found[f"Rival: {label}"] = rival
    return {label: {"prior": one.prior, "posterior": one.posterior} for label, one in found.items()}


def chance_finding(labels: list[str], chances: list[Chances], not_weighed: str) -> str:
    """Of the first and last prior chance tried."""

    def moves(name: str) -> str:
        return " to ".join(probability(one[name]["posterior"]) for one in (chances[0], chances[-1]))

    main, *others = chances[0]
    rivals = "; ".join(
        f"{name.removeprefix('Rival: ')} (chance {moves(name)}, from {probability(chances[0][name]['prior'])})"
        for name in others
        if name.startswith("Rival: ")
    )
    return (
        f"As a year's chance before the data goes from {labels[0]} to {labels[-1]}, the chance of {main.lower()} "
        f"goes from {moves(main)}. " + (f"Rivals: {rivals}." if rivals else not_weighed)
    )
