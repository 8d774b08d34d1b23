"""The reported catch and the doubts about it, as the model's arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.arrays import Floats, Ints, Mask, T, pad
from fullcatch_core.catch._at_age import AgeCatch, part_shares
from fullcatch_core.catch._bounds import closed
from fullcatch_core.data._removals import Removals
from fullcatch_core.errors import InputError
from fullcatch_core.models.state_space._arrays import Errors, Fleet, Multiplier
from fullcatch_core.models.state_space._groups import Sharing, numbered
from fullcatch_core.models.state_space._presets import PRESETS, together
from fullcatch_core.models.state_space._settings import CATCH, StateSpaceSettings, year_groups
from fullcatch_core.wording import span, year_list

LEAST_TOTAL_SD = 0.01


@dataclass(frozen=True)
class Fishery:
    """One fleet, or the whole catch. By year and age: its share of the numbers caught, and a fish's weight.

    `in_group` is the share of its own numbers in each group of the bounds, by group, year and age.
    """

    name: str
    share: Floats
    weight: Floats
    in_group: Floats


def fleet_names(taken: Removals) -> list[str]:
    """None if the catch is not split by fleet."""
    names = list(dict.fromkeys(part.fleet or CATCH for part in taken.parts))
    return names if len(names) > 1 else []


def fisheries(frame: AgeFrame, caught: AgeCatch, separate: bool) -> list[Fishery]:
    """The frame must have every catch."""
    assert frame.removals
    parts, names, split = frame.removals.parts, fleet_names(frame.removals), caught.bounds.split
    if not (separate and names and split):
        return [Fishery(CATCH, np.ones(caught.value.shape), caught.value, caught.shares)]
    by_number, by_value = part_shares(parts, frame, weighed=caught.unit != caught.numbers_unit)
    found = []
    for name in names:
        own = np.array([(part.fleet or CATCH) == name for part in parts])
        share = by_number[own].sum(axis=0)
        divisor = np.where(share > 0, share, 1)
        members = (split.shares[:, own, :, None] > 0) & (caught.shares[:, None] > 0)
        weight = caught.value * np.where(share > 0, by_value[own].sum(axis=0) / divisor, 1)
        found.append(Fishery(name, share, weight, (members * by_number[own]).sum(axis=1) / divisor))
    return found


def as_fleet(
    fishery: Fishery,
    frame: AgeFrame,
    caught: AgeCatch,
    years: int,
    settings: StateSpaceSettings,
    sharing: Sharing,
    warnings: list[str],
) -> Fleet:
    """`frame` has the catch with its gaps. The model has `years` years, which may be one more."""
    preset, name, catch = PRESETS[settings.preset], fishery.name, frame.catch * fishery.share
    filled_total = (caught.at_age * fishery.share * fishery.weight).sum(axis=1)
    closed: Mask = ~caught.guessed & ~(caught.at_age * fishery.share > 0).any(axis=1)
    unaged: Mask = np.isnan(catch).all(axis=1) & ~caught.guessed & ~closed
    fished = [age for age, column in zip(frame.ages, catch.T, strict=True) if (column > 0).any()]
    if not fished:
        cause = f"nothing is caught at ages {span(frame.ages[0], frame.ages[-1])} in these years."
        raise InputError(f"Catch of {name}", cause, "Set separate_fleets to false, or fit other years.")
    warnings += _gap_warnings(fishery, frame, catch[:, np.isin(frame.ages, fished)], closed, unaged, settings)
    if preset.files_as_they_are:
        closed[:] = unaged[:] = False

    lower = upper = np.where(unaged, filled_total, np.nan)
    if preset.composition:
        lower, upper = (
            np.where(caught.guessed, np.nan, end) for end in (caught.bounds.lower, caught.bounds.upper)
        )
    f_groups = sharing.of("f_state_groups", name, preset.f_states, fished, frame.ages, is_fleet=True)
    with_f = np.array(frame.ages)[f_groups >= 0].tolist()
    observed, columns = (with_f[:-1], with_f[:-1]) if preset.composition else (with_f, frame.ages)
    distances = None
    if settings.catch_correlation == "ar" and len(observed) > 1:
        steps = [age for age in columns if observed[0] <= age < observed[-1]]
        distances = sharing.of("distance_groups", name, together, steps, columns[:-1], is_fleet=True)
    sds = sharing.of("sd_groups", name, preset.catch_sds, observed, columns, is_fleet=True)
    shared_sd = 0.0 if preset.composition else settings.catch_sd or 0.0
    return Fleet(
        name,
        catch=pad(catch, years, np.nan),
        weight=_carried_on(fishery.weight, years),
        errors=Errors(sds, distances, shared_sd > 0, shared_sd or None),
        f_groups=f_groups,
        f_sd_groups=sharing.of("f_sd_groups", name, together, with_f, frame.ages, is_fleet=True),
        is_open=_carried_on(~closed, years),
        total_lower=pad(lower, years, np.nan),
        total_upper=pad(upper, years, np.nan),
        total_sd=max(settings.catch_sd or 0.0, LEAST_TOTAL_SD),
        f_correlation=settings.f_correlation or "ar",
        separable=preset.composition,
        composition=preset.composition,
    )


def _carried_on(values: NDArray[T], years: int) -> NDArray[T]:
    return values[np.minimum(np.arange(years), len(values) - 1)]


def _gap_warnings(
    fishery: Fishery, frame: AgeFrame, catch: Floats, closed: Mask, unaged: Mask, settings: StateSpaceSettings
) -> list[str]:
    preset, subject = PRESETS[settings.preset], "The catch" + f" of {fishery.name}" * (fishery.name != CATCH)
    aged = np.asarray((catch > 0).any(axis=1))
    as_in_sam = "As in SAM, that is taken as missing, and F goes on. With no preset, "
    zeros = aged & (catch == 0).any(axis=1) & (not preset.composition)
    sentences = [
        (closed, "is zero", f"{as_in_sam}it is a closure." if preset.files_as_they_are else "F is 0 there."),
        (
            unaged,
            "has no ages",
            f"{as_in_sam}its total is used."
            if preset.files_as_they_are
            else "Its total is fitted, and its ages follow from the stock and the F of the years around.",
        ),
        (~(aged | closed | unaged), "is unknown", "It is estimated. If the fishery was closed, enter 0."),
        (
            aged & np.isnan(catch).any(axis=1),
            f"is missing at age {year_list(_ages_with(frame, fishery, np.isnan(frame.catch) & aged[:, None]))}",
            "The model estimates it there.",
        ),
        (
            zeros,
            "is zero at some ages",
            "Those cells are taken as missing, since a lognormal catch cannot be zero.",
        ),
    ]
    return [
        f"{subject} {what} in {year_list(frame.years[when])}. {then}"
        for when, what, then in sentences
        if when.any()
    ]


def _ages_with(frame: AgeFrame, fishery: Fishery, cells: Mask) -> Ints:
    return np.array(frame.ages)[cells.any(axis=0) & (frame.catch * fishery.share > 0).any(axis=0)]


def multipliers(
    caught: AgeCatch, fleets: list[Fishery], years: int, settings: StateSpaceSettings
) -> list[Multiplier]:
    """One for each group of the bounds, in their order."""
    found, zeros = [], np.zeros(years)
    for group, (lowest, highest) in enumerate(zip(caught.lowest, caught.highest, strict=True)):
        ends, free = [pad(np.log(end), years) for end in closed(lowest, highest)], np.full(years, -1)
        if settings.catch == "scaled":
            doubted = caught.bounds.years[highest > lowest].tolist()
            shared = [[y for y in one if y in doubted] for one in year_groups(settings.scaled_catch_years)]
            groups = [one for one in shared if one] or [[year] for year in doubted]
            ends, free = [zeros, zeros], pad(numbered(groups, caught.bounds.years.tolist()), years, -1)
        elif PRESETS[settings.preset].composition:  # the bounds are on its total
            ends = [zeros, zeros]
        shares = _carried_on(np.stack([fleet.in_group[group] for fleet in fleets], axis=1), years)
        whole = len(caught.lowest) == 1
        names = tuple(fleet.name for fleet in fleets)
        found.append(Multiplier(str(group + 1), names, ends[0], ends[1], free, None if whole else shares))
    return found
