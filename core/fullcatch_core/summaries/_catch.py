"""What a fit's draws say about the catch, and how much of that the bounds had already said."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.catch._bounds import CatchBounds
from fullcatch_core.contracts._result import CatchPart, CatchYear, Density, Estimate, Quantity
from fullcatch_core.data._product_units import UNKNOWN_NUMBERS, UNKNOWN_WEIGHT
from fullcatch_core.data._removals import Part
from fullcatch_core.summaries._estimates import pooled, with_interval
from fullcatch_core.wording import listed, number, year_list

# A catch up to this multiple of the landings counts as honestly reported.
_HONEST = 1.1
# Where there is no upper bound, the evidence is weighed against bounds that reach this multiple.
_OPEN_END = 5.0
# A catch is at a bound when its outer tenth holds this share of the draws.
_AT_BOUND = 0.3
# Below these, the data have added little to the bounds, or to a prior.
_LITTLE_NARROWING = 0.2
_LITTLE_LEARNED = 0.25
# A catch is only the middle of its bounds if this share of its years are hardly narrowed, and it is this near to
# the middle, as a share of the bounds' width in logarithms.
_MOST_YEARS, _NEAR_MIDDLE = 2 / 3, 0.15
_RAISED = ": such bounds raise honest landings too"


def _part_key(part: Part) -> str:
    return f"catch[{part.label}]"


def catch_draws(catch: Floats, bounds: CatchBounds, by_group: Floats | None = None) -> dict[str, Floats]:
    """Draws of the multiplier (for years with landings), of each part, and of sums over the censored years.

    `by_group` is the catch of each group of the bounds, where the model tells them apart.
    """
    draws = {"catch_multiplier": catch[..., bounds.reported > 0] / bounds.reported[bounds.reported > 0]}
    if split := bounds.split:
        by_part = split.by_part(split.by_group(catch) if by_group is None else by_group)
        draws |= {_part_key(part): by_part[..., i, :] for i, part in enumerate(split.parts)}
    draws["total_catch"] = catch.sum(axis=-1)
    compared = bounds.censored & ~np.isnan(bounds.reported)
    if (landed := bounds.reported[compared].sum()) > 0:
        taken = catch[..., compared].sum(axis=-1)
        taken = np.where(np.isclose(taken, landed, rtol=1e-12, atol=0), landed, taken)
        draws |= {"total_missing_catch": taken - landed, "period_multiplier": taken / landed}
    return draws


def catch_quantities(unit: str) -> dict[str, Quantity]:
    return {
        "catch": Quantity(label="Catch", unit=unit),
        "catch_multiplier": Quantity(label="Catch multiplier", unit="catch / landings"),
        "total_catch": Quantity(label="Catch over all years", unit=unit),
        "total_missing_catch": Quantity(label="Unreported catch in the bounded years", unit=unit),
        "period_multiplier": Quantity(
            label="Catch multiplier over the bounded years", unit="catch / landings"
        ),
    }


def part_quantities(bounds: CatchBounds, unit: str) -> dict[str, Quantity]:
    parts = bounds.split.parts if bounds.split else []
    return {
        _part_key(part): Quantity(label=part.label[0].upper() + part.label[1:], unit=unit) for part in parts
    }


def catch_parts(bounds: CatchBounds) -> list[CatchPart]:
    if bounds.split is None:
        return []
    reported = np.where(np.isnan(bounds.reported), np.nan, bounds.split.reported)
    return [
        CatchPart(
            key=_part_key(part), fleet=part.fleet, part=part.fate, reported=[_finite(one) for one in amounts]
        )
        for part, amounts in zip(bounds.split.parts, reported, strict=True)
    ]


def catch_record(catch: Floats, bounds: CatchBounds, true_catch: Floats) -> list[CatchYear]:
    record = []
    for i, draws in enumerate(pooled(catch).T):
        reported, lower, upper = bounds.reported[i], bounds.lower[i], bounds.upper[i]
        year = CatchYear(
            year=int(bounds.years[i]),
            reported=_finite(reported),
            lower=_finite(lower),
            upper=_finite(upper),
            censored=bool(bounds.censored[i]),
            true_catch=_finite(true_catch[i]),
        )
        if year.censored and lower > 0:
            _weigh(year, draws, reported, lower, upper)
        elif year.censored and reported > 0:
            year.under_reported = bool(np.mean(draws < _HONEST * reported) < 0.025)
        record.append(year)
    return record


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def _weigh(year: CatchYear, draws: Floats, reported: float, lower: float, upper: float) -> None:
    """Compare a year's draws with a catch spread evenly, in logarithms, over its bounds."""
    width = np.log(upper / lower if np.isfinite(upper) else _OPEN_END)
    place = np.log(draws / lower) / width
    if np.isfinite(upper):
        year.narrowed = float(np.clip(1 - np.ptp(np.quantile(place, [0.05, 0.95])) / 0.9, 0, 1))
        year.presses = "upper" if np.mean(place > 0.9) > _AT_BOUND else None
    if np.mean(place < 0.1) > _AT_BOUND:
        year.presses = "lower"
    if reported > 0:
        honest = np.log(_HONEST * reported / lower) / width
        after = np.mean(place < honest)
        informed = year.narrowed is None or year.narrowed >= _LITTLE_NARROWING
        year.under_reported = bool(informed and after < min(0.05, honest / 3))


def catch_finding(record: list[CatchYear], parameters: dict[str, Estimate], unit: str | None) -> str:
    """What the data say of the catch, and then what the bounds assume."""
    found = _estimated_catch(record, parameters, unit)
    if assumed := [year.year for year in record if assumes_under_reporting(year)]:
        found += f" In {year_list(assumed)} the bounds assume under-reporting, so it is not tested there."
    return found


def assumes_under_reporting(year: CatchYear) -> bool:
    """Whether a year's lower bound rules out honest landings, whatever the data say."""
    if not (year.censored and year.lower) or year.reported is None:
        return False
    return year.lower >= _HONEST * year.reported * (1 - 1e-9)


def _estimated_catch(record: list[CatchYear], parameters: dict[str, Estimate], unit: str | None) -> str:
    censored = [year for year in record if year.censored]
    if not censored:
        return "The estimates of this run take the landings as honest in every year."
    years = year_list(year.year for year in censored)
    if "period_multiplier" not in parameters:
        return f"Catch is estimated in {years}; over all years it sums to {with_interval(parameters['total_catch'], unit)}."
    missing = parameters["total_missing_catch"].estimate
    amount = f", or {number(abs(missing))} {unit} {'more' if missing >= 0 else 'less'} than reported"
    size = f"In {years} the catch was about {with_interval(parameters['period_multiplier'], 'times the landings')}"
    flagged = [year.year for year in censored if year.under_reported]
    if _mid_bounds(censored, parameters["period_multiplier"].estimate):
        size += " if the bounds are right, but that is only their middle: the data cannot tell"
        if flagged:
            return f"{size}. They do point to under-reporting in {year_list(flagged)}, which clears no other year."
        return f"{size}. That does not show under-reporting{_RAISED * _only_upwards(censored)}."
    size += amount * (unit not in (None, "", UNKNOWN_WEIGHT, UNKNOWN_NUMBERS))
    if flagged:
        return f"{size}; under-reporting stands out in {year_list(flagged)}."
    if _only_upwards(censored):
        return f"{size}, if the bounds are right. That does not show under-reporting{_RAISED}."
    return f"{size}; no single year stands out beyond what the bounds assume."


def set_by_bounds(year: CatchYear) -> bool:
    """Whether the data hardly narrow a year's catch within its bounds."""
    return year.narrowed is not None and year.narrowed < _LITTLE_NARROWING


def _mid_bounds(censored: list[CatchYear], multiplier: float) -> bool:
    """Whether the bounds alone would give this multiplier over these years, near enough."""
    known = [year for year in censored if year.reported is not None]
    if sum(map(set_by_bounds, known)) < _MOST_YEARS * len(known) or not all(
        y.lower and y.upper for y in known
    ):
        return False
    landed, lower, upper = np.array([[y.reported, y.lower, y.upper] for y in known], float).sum(axis=0)
    return bool(abs(np.log(multiplier * landed / lower) / np.log(upper / lower) - 0.5) < _NEAR_MIDDLE)


def _only_upwards(censored: list[CatchYear]) -> bool:
    return all(year.reported is not None and (year.lower or 0) >= year.reported for year in censored)


def bound_drivers(record: list[CatchYear]) -> list[str]:
    """Sentences on where the bounds, and not the data, set the catch."""
    drivers = []
    if loose := [y.year for y in record if set_by_bounds(y)]:
        drivers.append(
            f"In {year_list(loose)} the data hardly narrow the catch within its bounds. "
            "The estimate there comes mostly from the bounds and the model's assumptions."
        )
    if capped := [year.year for year in record if year.presses == "upper"]:
        drivers.append(
            f"In {year_list(capped)} the catch presses against its upper bound. "
            "The true catch may be higher: try a wider bound."
        )
    censored = [year for year in record if year.censored]
    if censored and _only_upwards(censored):
        drivers.append(
            "The bounds allow no catch below the landings, so some unreported catch is found even in honest years."
        )
    if censored and not any(year.upper for year in record if not year.censored):
        drivers.append(
            "No year is trusted, so the overall level of catch and biomass rests on the bounds and priors alone."
        )
    return drivers


def prior_drivers(
    densities: list[Density], quantities: dict[str, Quantity], parameters: tuple[str, ...]
) -> list[str]:
    """A sentence on those of the `parameters` parameters about which the data say little."""
    unlearned = [
        quantities[one.parameter].label
        for one in densities
        if one.parameter in parameters and one.learned is not None and one.learned < _LITTLE_LEARNED
    ]
    if not unlearned:
        return []
    return [f"The data narrow the prior very little for: {listed(unlearned)}. Try other plausible priors."]
