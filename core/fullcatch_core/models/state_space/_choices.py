"""What a run chose and assumed, in words."""

import numpy as np

from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.arrays import Ints
from fullcatch_core.catch._at_age import AgeCatch
from fullcatch_core.catch._bounds import OPEN_END
from fullcatch_core.errors import InputError
from fullcatch_core.models.state_space._presets import PRESETS, Groups
from fullcatch_core.models.state_space._settings import StateSpaceSettings
from fullcatch_core.models.state_space._surveys import UsedIndex
from fullcatch_core.wording import listed, span, year_list

_RECRUITMENT = {
    "random-walk": "walks at random",
    "ricker": "varies about a Ricker curve",
    "beverton-holt": "varies about a Beverton-Holt curve",
    "constant": "varies about a constant",
}
_MEASURES = {"ssb": "SSB", "biomass": "biomass", "numbers": "total numbers"}


def _shared(groups: Groups) -> str:
    return listed(f"ages {year_list(group)}" for group in groups if len(group) > 1) or "no ages"


def _survey(index: UsedIndex, settings: StateSpaceSettings) -> str:
    source, errors = index.source, index.survey.errors
    if index.survey.of_ssb:
        return f"{source.name} follows SSB."
    if index.choice.measure and index.ages == [None]:
        return f"{source.name} follows {_MEASURES[index.choice.measure]} at {source.timing:g} of the year."
    extras = ["year effects"] * errors.year_effects + ["errors that correlate over ages"] * (
        errors.distance_groups is not None
    )
    return (
        f"{source.name} is timed at {source.timing:g} of the year, and "
        f"{_shared(settings.catchability_groups[source.index])} share a catchability."
        + f" It has {listed(extras)}."
        * bool(extras)
    )


def chosen(
    settings: StateSpaceSettings, frame: AgeFrame, years: Ints, caught: AgeCatch, indices: list[UsedIndex]
) -> list[str]:
    assert settings.fbar_ages and settings.recruitment  # noqa: PT018
    last = f"with age {frame.ages[-1]} as a plus group" if frame.plus_group else "with no plus group"
    shared_f = "; ".join(
        f"{name}: " * (len(settings.f_state_groups) > 1) + _shared(groups)
        for name, groups in settings.f_state_groups.items()
    )
    notes = [
        f"The fit covers {span(years[0], years[-1])} and ages {span(frame.ages[0], frame.ages[-1])}, {last}."
        + f" The catch ends in {frame.years[-1]}." * bool(years[-1] > frame.years[-1]),
        f"F is shared by {shared_f}. Fbar averages ages {span(*settings.fbar_ages)}. "
        f"Recruitment, the number at age {frame.ages[0]}, {_RECRUITMENT[settings.recruitment]}.",
        *(_survey(index, settings) for index in indices),
        'The "landings" of this model are the catch at age, times its weights if there are any, summed over ages. '
        "The catch is those times the year's multiplier. The catch that the fitted N and F predict differs a little.",
    ]
    if settings.preset == "ccam":
        notes[-1] = (
            "As in CCAM, F is a selectivity times a yearly level, the catch at age counts only as proportions, "
            "and SSB leaves out any F before spawning."
        )
    elif settings.catch_sd:
        notes.append(
            f"Each year's total is taken to be measured with a log sd of {settings.catch_sd:g} (catch_sd)."
        )
    if settings.weak_priors:
        notes.append("Each sd and correlation has a weak prior, which keeps it from collapsing.")
    open_ended = (np.isinf(caught.highest) | (caught.lowest == 0)).any(axis=0)
    if settings.catch in ("censored", "suspect") and settings.preset != "ccam" and open_ended.any():
        notes.append(
            f"Where a bound is missing ({year_list(frame.years[open_ended])}), it is put a factor of {OPEN_END:g} "
            'from the landings. For multipliers with no limit at all, set catch to "scaled".'
        )
    return notes


def bound_warnings(settings: StateSpaceSettings, caught: AgeCatch) -> list[str]:
    """Raises an `InputError` where the doubts leave nothing to fit to."""
    if (nothing := (caught.highest == 0).any(axis=0)).any():
        raise InputError(
            f"Bounds, {year_list(caught.bounds.years[nothing])}",
            "the upper bound is zero, though a catch is reported.",
            "Raise the bound, or set that catch to 0 in the data.",
        )
    doubted, fished = caught.highest > caught.lowest, caught.amounts > 0
    if settings.catch == "scaled" and doubted[fished].all():
        raise InputError(
            "Settings, catch",
            "every year is scaled, so nothing sets the size of the catch or of the stock.",
            'Trust some years, or use "censored" with bounds.',
        )
    if settings.catch != "reported" and (caught.lowest == 1).all() and (caught.highest == 1).all():
        return [
            f'Catch is "{settings.catch}", but no year of the fit has bounds, so every catch is the landings.'
        ]
    if caught.scale_is_arbitrary:
        return [
            "No year has an upper bound, so the scale of catch and stock is arbitrary: only their changes between "
            "years mean anything. Trust or bound some years."
        ]
    return []


def suspect_warnings(settings: StateSpaceSettings, indices: list[UsedIndex]) -> list[str]:
    """Of choices under which an honest catch is accused more often."""
    fewest = PRESETS[None].year_effects_from or 0
    bare = [
        one.survey.name
        for one in indices
        if len(one.ages) >= fewest
        and not one.survey.errors.year_effects
        and one.survey.errors.distance_groups is None
    ]
    lacking = [f"year effects in {listed(bare)}"] * bool(bare) + ["weak_priors"] * (not settings.weak_priors)
    if not lacking:
        return []
    return [
        f"Do not rely on the chances of hidden catch: without {' and '.join(lacking)}, noise passes for it."
    ]
