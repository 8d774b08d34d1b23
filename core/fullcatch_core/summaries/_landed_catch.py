"""What is landed of a fit's catch: as reported, and as really taken, where bounds scale some parts and not others."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fullcatch_core.ages._biology import Biology
from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.catch._at_age import part_shares
from fullcatch_core.catch._bounds import BoundPeriod
from fullcatch_core.contracts._result import Result


def _parts(result: Result) -> tuple[Floats, Floats]:
    """The estimated and the reported amounts, by part and year. Both are 0 where nothing was reported."""
    reported = np.array([part.reported for part in result.catch_parts], float)
    estimated = np.array([[one.estimate for one in result.series[part.key]] for part in result.catch_parts])
    return np.where(reported > 0, estimated, 0), np.nan_to_num(reported)


def _quotient(above: Floats, below: Floats) -> Floats:
    return np.asarray(np.divide(above, below, out=np.ones_like(above), where=below > 0))


def reported_landed_share(result: Result, years: int) -> float:
    """Of the reported catch of the last `years`, by weight."""
    amounts = [(one.part, sum(filter(None, one.reported[-years:]))) for one in result.catch_parts]
    whole = sum(amount for _, amount in amounts)
    return sum(amount for part, amount in amounts if part == "landings") / whole if whole else 1.0


def last_landings(result: Result) -> float | None:
    """As reported, without discards."""
    reported = result.catch_record[-1].reported if result.catch_record else None
    return reported and reported * reported_landed_share(result, 1)


def landings_multiplier(result: Result, years: int) -> float | None:
    """Landings really made for each unit reported, in the last `years`. None if nothing is discarded, or landed."""
    landed = np.array([part.part == "landings" for part in result.catch_parts], bool)
    if landed.all():
        return None
    estimated, reported = (float(one[landed, -years:].sum()) for one in _parts(result))
    return estimated / reported if reported > 0 and estimated > 0 else None


def missing_landed_share(result: Result, periods: Sequence[BoundPeriod], rows: Ints) -> float | None:
    """Of the missing catch of those years. None unless bounds on some part of the catch set it apart."""
    if not (result.catch_parts and any(period.subject for period in periods)):
        return None
    estimated, reported = _parts(result)
    missing = (estimated - reported)[:, rows].sum(axis=1)
    landed = [part.part == "landings" for part in result.catch_parts]
    return float(np.clip(missing[landed].sum() / missing.sum(), 0, 1)) if missing.sum() > 0 else None


def as_removed(
    life: Biology,
    frame: AgeFrame,
    periods: Sequence[BoundPeriod],
    censored_ages: tuple[int, int] | None,
    result: Result,
) -> Biology:
    """`life` has the weights and the landed fraction of the reported catch. This has those of the estimated one."""
    if not (frame.removals and result.catch_parts and any(period.subject for period in periods)):
        return life
    numbers, mass = part_shares(frame.removals.parts, frame, weighed=True)
    scaled = frame.within(censored_ages or (0, frame.ages[-1]))
    estimated, reported = _parts(result)
    amounts = np.nan_to_num(mass * frame.catch * life.catch_weight[:-1])
    in_scaled = _quotient(amounts[..., scaled].sum(axis=-1), amounts.sum(axis=-1))
    extra = np.where(in_scaled > 0, _quotient(_quotient(estimated, reported) - 1, in_scaled), 0)
    multiplier = 1 + extra[..., None] * scaled

    def growth(shares: Floats, fates: tuple[str, ...]) -> Floats:
        """By year and age, the year after included: the mean multiplier of these parts."""
        own = shares * np.array([part.part in fates for part in result.catch_parts])[:, None, None]
        mean = _quotient((own * multiplier).sum(axis=0), own.sum(axis=0))
        return np.vstack([mean, mean[-1]])

    landed, everything = ("landings",), ("landings", "discards")
    kept = life.landed_fraction * growth(numbers, landed)
    thrown = (1 - life.landed_fraction) * growth(numbers, ("discards",))
    heavier = _quotient(growth(mass, everything), growth(numbers, everything))
    landed_heavier = _quotient(growth(mass, landed), growth(numbers, landed))
    return replace(
        life,
        catch_weight=life.catch_weight * heavier,
        landed_fraction=_quotient(kept, kept + thrown),
        landed_weight_ratio=life.landed_weight_ratio * _quotient(landed_heavier, heavier),
    )
