"""From draws of a suspect catch to the chances of its years, periods and rivals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.catch._bounds import CatchBounds
from fullcatch_core.catch._rivals import Rival
from fullcatch_core.catch._suspicion import Suspicion
from fullcatch_core.contracts._weighing import Chance, RivalChance, SuspectPeriod, Weighing, YearChance
from fullcatch_core.wording import spans

PROBABLE = 0.5
# A year whose chance rises by less than this does not stand out.
STANDS_OUT = 0.1
# No sample shows a chance to be nearer than this to 0 or to 1.
_NEAREST = 1e-3
_PRIOR_DRAWS = 20_000


@dataclass(frozen=True)
class SuspectDraws:
    """A row a draw: each year's catch, whether it was under-reported, and the sizes of each rival's candidates."""

    catch: Floats
    under_reported: Mask
    rivals: Sequence[tuple[Rival, Floats]]


def prior_chances(suspicion: Suspicion) -> tuple[Floats, float]:
    """That each year is under-reported, and that any is. Exact, but where bounds also allow over-reporting."""
    runs, cells = suspicion.runs(), suspicion.cells
    if (suspicion.log_lower[cells] > -1e-9).all():
        years = np.nonzero(cells)[1]
        by_year = [runs.chance_of_any(years == year) for year in range(cells.shape[1])]
        return np.round(by_year, 12), runs.chance_of_any(years >= 0)
    drawn = suspicion.log_multipliers(runs.draw(np.random.default_rng(0), _PRIOR_DRAWS))
    is_under = np.asarray((drawn > 0).any(1))
    return is_under.mean(0), float(is_under.any(1).mean())


def _updated(prior: float, happened: Mask) -> dict[str, float]:
    posterior = prior if prior in (0, 1) else float(np.clip(happened.mean(), _NEAREST, 1 - _NEAREST))
    return {"prior": prior, "posterior": posterior}


def weighing_of(
    suspicion: Suspicion, bounds: CatchBounds, draws: SuspectDraws, interval: float, not_weighed: str = ""
) -> Weighing:
    (priors, any_prior), is_under = prior_chances(suspicion), draws.under_reported
    years = [
        YearChance(year=year, **_updated(float(priors[i]), is_under[:, i]))
        for i, year in enumerate(bounds.years.tolist())
        if priors[i] > 0
    ]
    periods = [_period(run, years, suspicion, bounds, draws, interval) for run in _standing_out(years)]
    periods.sort(key=lambda period: (period.prior == 1, -period.posterior))
    focus = (bounds.years >= periods[0].first) & (bounds.years <= periods[0].last) if periods else slice(None)
    return Weighing(
        any_year=Chance(**_updated(any_prior, np.asarray(is_under.any(1)))),
        years=years,
        periods=periods,
        rivals=_rivals(draws, bounds.years, np.asarray(is_under[:, focus].any(1))),
        not_weighed=not_weighed,
    )


def _standing_out(years: list[YearChance]) -> list[tuple[int, int]]:
    """Runs of probable years; failing any, the years round the likeliest. Years taken as certain stand apart."""
    risen = [one for one in years if one.posterior > min(one.prior + STANDS_OUT, (1 + one.prior) / 2)]
    runs = spans(one.year for one in risen if one.posterior > PROBABLE)
    if risen and not runs:
        top = max(risen, key=lambda one: one.posterior)
        near = spans(one.year for one in risen if one.posterior > 2 / 3 * top.posterior)
        runs = [run for run in near if run[0] <= top.year <= run[1]]
    return runs + spans(one.year for one in years if one.prior == 1)


def _period(
    run: tuple[int, int],
    years: list[YearChance],
    suspicion: Suspicion,
    bounds: CatchBounds,
    draws: SuspectDraws,
    interval: float,
) -> SuspectPeriod:
    inside = (bounds.years >= run[0]) & (bounds.years <= run[1])
    own = [one for one in years if run[0] <= one.year <= run[1]]
    known = inside & (bounds.reported > 0)
    if not known.any():
        landed, taken = 1.0, np.ones(1)
    else:
        landed = bounds.reported[known].sum()
        taken = draws.catch[draws.under_reported[:, inside].any(1)][:, known].sum(1)
    ends = np.quantile(taken, [0.5, (1 - interval) / 2, (1 + interval) / 2])
    cells = suspicion.cells[:, : len(inside)] & inside
    lowest, highest = (end[:, : len(inside)][cells] for end in (suspicion.log_lower, suspicion.log_upper))
    return SuspectPeriod(
        first=run[0],
        last=run[1],
        prior=float(np.mean([one.prior for one in own])),
        posterior=float(np.mean([one.posterior for one in own])),
        multiplier=tuple(ends / landed),
        missing=tuple(ends - landed) if known.any() else None,
        bounds=(round(float(np.exp(lowest.min())), 3), round(float(np.exp(highest.max())), 3)),
    )


def _rivals(draws: SuspectDraws, years: Ints, hidden: Mask) -> list[RivalChance]:
    def weighed(key: str, label: str, own: Sequence[tuple[Rival, Floats]]) -> RivalChance:
        happened = np.any([sizes.any(1) for _, sizes in own], axis=0)
        prior = 1 - float(np.prod([1 - rival.candidates.chance for rival, _ in own]))
        both = 0 < hidden.mean() < 1
        instead = float(happened[~hidden].mean() - happened[hidden].mean()) if both else 0.0
        return RivalChance(key=key, label=label, instead=instead, **_updated(round(prior, 12), happened))

    labels: Mapping[str, str] = {"mortality_change": "a change in M", "survey_drift": "a drifting survey"}
    found = [
        weighed(key, label, own)
        for key, label in labels.items()
        if (own := [one for one in draws.rivals if one[0].kind == key])
    ]
    jumps = [
        weighed("fishing_jump", f"a jump in F in {years[0] + int(one[0].shapes.argmax())}", [one])
        for one in draws.rivals
        if one[0].kind == "fishing_jump"
    ]
    return found + sorted(jumps, key=lambda jump: -jump.posterior)[:1]
