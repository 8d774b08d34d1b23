"""A weighing of suspect years in a result: its numbers under their public names, and its words."""

from statistics import median

from fullcatch_core.arrays import Floats
from fullcatch_core.catch._bounds import CatchBounds
from fullcatch_core.catch._suspicion import Suspicion
from fullcatch_core.contracts._result import Estimate, Quantity, Result, YearEstimate
from fullcatch_core.contracts._weighing import SuspectPeriod, Weighing, probability
from fullcatch_core.data._product_units import UNKNOWN_NUMBERS, UNKNOWN_WEIGHT
from fullcatch_core.summaries._estimates import pooled
from fullcatch_core.summaries._weighing import PROBABLE, STANDS_OUT, SuspectDraws, weighing_of
from fullcatch_core.wording import listed, number, span, year_list

BY_YEAR, ANY_YEAR = "p_under_reported", "p_any_under_reported"
ALL_CERTAIN = (
    "Every chance is 0 or 1, so the bounds are assumed, as in a censored run, and no rival was weighed."
)
# A period is called probable from this chance on, and only where its rivals were weighed.
_LIKELY = 2 / 3
# A rival that is this much likelier without the hidden catch than with it stands in for that catch.
_STANDS_IN = 0.25
_SURE = 0.9
# A period whose multiplier is this far up between its bounds presses against the upper one.
_NEAR_THE_TOP = 0.85
_CLEARLY_LESS = 0.95


def rivals_sentence(weighing: Weighing) -> str:
    rivals = "; ".join(f"{one.label} ({'chance ' * (i == 0)}{one})" for i, one in enumerate(weighing.rivals))
    return f"Rivals: {rivals}." if rivals else f"Rivals: none. {weighing.not_weighed}"


def _named(period: SuspectPeriod) -> str:
    return span(period.first, period.last)


def _by_how_much(periods: list[SuspectPeriod], unit: str | None) -> str:
    if unit in (None, "", UNKNOWN_WEIGHT, UNKNOWN_NUMBERS) or not all(one.missing for one in periods):
        return f"at about {listed(number(one.multiplier[0]) for one in periods)} times the landings"
    return f"by about {number(sum(one.missing[0] for one in periods if one.missing))} {unit}"


def says_little(weighing: Weighing) -> bool:
    """Whether the data have moved no chance of hidden catch far from its prior."""
    chances = [weighing.any_year, *weighing.years]
    return all(abs(one.posterior - one.prior) < 1.5 * STANDS_OUT for one in chances)


def confused_with(weighing: Weighing) -> list[str]:
    chance = weighing.periods[0].posterior if weighing.periods else weighing.any_year.posterior
    is_open = 1 - _SURE < chance < _SURE
    return [one.label for one in weighing.rivals if is_open and one.instead > _STANDS_IN]


def finding(weighing: Weighing, unit: str | None) -> str:
    """The catch, with its prior and its rivals. With no unit, it quotes no amount."""
    weighed = [one for one in weighing.periods if one.prior < 1]
    sure = [one.label for one in weighing.rivals if one.posterior > _SURE]
    # A rival has a simple shape. Where one is at work, what that shape misses may pass for hidden catch.
    likely = [one for one in weighed if one.posterior > (_SURE if sure else _LIKELY) and weighing.rivals]
    probable = sorted(likely, key=lambda one: one.first)
    certain = [one for one in weighing.periods if one.prior == 1]
    overall = f"the chance that any year was under-reported is {weighing.any_year} before the data"
    if certain and (others := [one for one in weighing.years if one.prior < 1]):
        overall = f"elsewhere the likeliest year has a chance of {max(others, key=lambda one: one.posterior)}"
    if probable:
        first, *rest = probable
        named = [
            f"{_named(first)} (chance {first} before the data)",
            *(f"{_named(one)} ({one})" for one in rest),
        ]
        text = f"Catch was probably under-reported in {listed(named)}, {_by_how_much(probable, unit)}."
    elif not weighing.years:
        text = "The bounds allow no catch above the landings, so under-reporting was not weighed."
    elif certain and all(one.prior == 1 for one in weighing.years):
        text = ""
    elif says_little(weighing):
        text = f"The data say little about hidden catch: {overall}."
    elif weighed:
        text = (
            f"Catch may have been under-reported in {_named(weighed[0])} (chance {weighed[0]} before the data), "
            f"{_by_how_much(weighed[:1], unit)} if so."
        )
    else:
        text = f"No year stands out as under-reported: {overall}."
    if certain:
        assumed = f"In {listed(map(_named, certain))} under-reporting is assumed, not found"
        text = f"{assumed}, {_by_how_much(certain, unit)}. {text}".rstrip()
    if confused := confused_with(weighing):
        text += f" The data cannot tell hidden catch from {' or '.join(confused)}."
    if sure:
        text += f" {'They' if confused else 'The data'} {'also ' * bool(probable)}show {listed(sure)}."
    return f"{text} {rivals_sentence(weighing)}"


def add_chances(result: Result, weighing: Weighing) -> None:
    """Each label holds the prior and the rivals, so that no table or file shows a chance without them."""

    def point(chance: float) -> dict[str, float]:
        return {"estimate": chance, "lower": chance, "upper": chance}

    result.weighing, rivals = weighing, rivals_sentence(weighing)
    chances = {one.year: one.posterior for one in weighing.years}
    priors = "; ".join(
        f"{probability(prior)} in {year_list(one.year for one in weighing.years if one.prior == prior)}"
        for prior in dict.fromkeys(one.prior for one in weighing.years)
    )
    years = sorted(
        {*chances, *(one.year for one in result.catch_record or result.series.get("catch_multiplier", []))}
    )
    result.series[BY_YEAR] = [YearEstimate(year=year, **point(chances.get(year, 0.0))) for year in years]
    result.parameters[ANY_YEAR] = Estimate(**point(weighing.any_year.posterior))
    labels = {
        BY_YEAR: f"Chance that the year was under-reported (before the data, {priors or 0}). {rivals}",
        ANY_YEAR: "Chance that any year was under-reported "
        f"(before the data, {probability(weighing.any_year.prior)}). {rivals}",
    }
    for rival in weighing.rivals:
        result.parameters[f"p_{rival.key}"] = Estimate(**point(rival.posterior))
        labels[f"p_{rival.key}"] = (
            f"Chance of {rival.label} (before the data, {probability(rival.prior)}), as a rival to hidden catch"
        )
    result.quantities |= {key: Quantity(label=label, unit="probability") for key, label in labels.items()}


def _over_reported(result: Result) -> str:
    lower = [one for one in result.series.get("catch_multiplier", []) if one.estimate < _CLEARLY_LESS]
    if not lower:
        return ""
    return (
        f" As the bounds allow, the catch of {year_list(one.year for one in lower)} is put below the landings, at "
        f"about {number(median(one.estimate for one in lower))} times."
    )


def add_weighing(result: Result, weighing: Weighing, unit: str | None) -> None:
    """Put the weighing in the place of what the result says of a censored catch."""
    add_chances(result, weighing)
    result.findings[0] = finding(weighing, unit) + _over_reported(result)
    for period in (one for one in weighing.periods if one.missing):
        key, (estimate, lower, upper) = f"missing_catch[{_named(period)}]", period.missing or (0, 0, 0)
        result.parameters[key] = Estimate(estimate=estimate, lower=lower, upper=upper)
        label = f"Unreported catch in {_named(period)}, if there was any"
        result.quantities[key] = Quantity(label=label, unit=result.quantities["catch"].unit)
    chances = {one.year: one for one in weighing.years}
    for year in result.catch_record:
        chance = chances.get(year.year)
        if chance is None or chance.prior < 1:
            year.narrowed = year.presses = None
            year.under_reported = chance is not None and chance.posterior > max(_SURE, (1 + chance.prior) / 2)
        if chance and chance.prior < 1 and year.lower is not None and year.reported is not None:
            year.lower = min(year.lower, year.reported)
        year.under_reported &= bool(weighing.rivals) or (chance is not None and chance.prior == 1)
    result.drivers = _drivers(weighing) + result.drivers
    if any(one.prior < 1 for one in weighing.years) and not any(
        one.upper for one in result.catch_record if not one.censored
    ):
        result.drivers.append(
            "No year is trusted, so catch that was hidden alike in every year cannot be seen."
        )


def _drivers(weighing: Weighing) -> list[str]:
    drivers = []
    if says_little(weighing) and any(one.prior < 1 for one in weighing.years):
        drivers.append("The chances of hidden catch are mostly the prior's. The intervals carry that doubt.")
    if any(one.key == "mortality_change" and one.posterior > _SURE for one in weighing.rivals):
        drivers.append(
            "Fish go missing in a way that a change in natural mortality explains best, and the estimates and "
            "forecasts use that M. It is one step, the same at all ages, so a slower rise or one in old fish alone "
            "may leave a remainder that passes for hidden catch. If you know how M changed, give it."
        )
    if any(one.key == "survey_drift" and one.posterior > _SURE for one in weighing.rivals):
        drivers.append(
            "A survey parts from the catch in a way that a drift in its catchability explains best, and the estimates "
            "allow for that. Catch that is hidden more with every year looks much the same."
        )
    for one in weighing.periods:
        if one.posterior > PROBABLE and one.multiplier[0] > one.bounds[1] ** _NEAR_THE_TOP:
            drivers.append(
                f"In {_named(one)} the catch presses against its upper bound. It may be higher: try a wider bound."
            )
    return drivers


def add_without_rivals(
    result: Result, suspicion: Suspicion, bounds: CatchBounds, catch: Floats, unit: str | None, reason: str
) -> None:
    """`catch` is by chain, draw and year, and `reason` says why no rival was weighed."""
    if not suspicion.cells.any():
        return
    draws = SuspectDraws(pooled(catch), pooled(catch) > bounds.reported * (1 + 1e-9), [])
    add_weighing(result, weighing_of(suspicion, bounds, draws, result.settings["interval"], reason), unit)
