"""Checks a stock against the state-space model's settings, fills in every default, and makes its arrays."""

from dataclasses import dataclass, replace

import numpy as np
from pydantic import ValidationError

from fullcatch_core.ages._biology import Biology, check_projectable
from fullcatch_core.ages._catch_gaps import with_every_catch
from fullcatch_core.ages._frame import AgeFrame, check_age_range
from fullcatch_core.ages._prepared import prepare_ages
from fullcatch_core.arrays import Floats, Ints, Mask, pad
from fullcatch_core.catch._at_age import AgeCatch, age_catch
from fullcatch_core.catch._bounds import BoundPeriod
from fullcatch_core.catch._groups import bounds_in_use
from fullcatch_core.catch._suspicion import Suspicion, in_force, period_chances, suspect_periods
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data._removals import Removals, removals
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.state_space import _sam_file as sam_file
from fullcatch_core.models.state_space._arrays import StockArrays, suspicion_of
from fullcatch_core.models.state_space._choices import bound_warnings, chosen, suspect_warnings
from fullcatch_core.models.state_space._fisheries import as_fleet, fisheries, fleet_names, multipliers
from fullcatch_core.models.state_space._frame import choose_frame, peeled_as_in_sam
from fullcatch_core.models.state_space._groups import Sharing, completed, numbered
from fullcatch_core.models.state_space._presets import PRESETS, with_defaults, youngest_apart
from fullcatch_core.models.state_space._settings import (
    CATCH,
    StateSpaceIndex,
    StateSpaceSettings,
    year_groups,
)
from fullcatch_core.models.state_space._surveys import UsedIndex, used_indices
from fullcatch_core.validation import explain


@dataclass(frozen=True)
class StateSpaceProblem(Problem):
    """`years` are the model's: those of the frame and its catch, and one more if a survey has seen it."""

    settings: StateSpaceSettings
    years: Ints
    frame: AgeFrame
    biology: Biology
    catches: AgeCatch
    indices: list[UsedIndex]
    arrays: StockArrays
    true_catch: Floats
    suspicion: Suspicion | None = None


def prepare(data: StockData, settings: StateSpaceSettings) -> StateSpaceProblem:
    warnings: list[str] = []
    taken = removals(data)
    settings = _before_the_data(data, taken, settings)
    preset = PRESETS[settings.preset]
    frame = choose_frame(data, taken, settings, warnings)
    stock = prepare_ages(
        data,
        frame,
        settings.indices,
        settings.natural_mortality,
        warnings,
        zeros_are_values=preset.files_as_they_are,
    )
    if preset.files_as_they_are:
        stock = peeled_as_in_sam(data, stock)
    life, years = (
        stock.biology,
        np.arange(frame.years[0], max(frame.years[-1], stock.observations.year.max()) + 1),
    )
    if preset.composition:
        life = replace(life, f_before_spawning=0 * life.f_before_spawning)
    settings = with_defaults(
        settings.model_copy(
            update={"years": (int(frame.years[0]), int(frame.years[-1])), "catch": settings.treatment(data)}
        ),
        {
            "ages": (frame.ages[0], frame.ages[-1]),
            "plus_group": frame.plus_group,
            "fbar_ages": frame.main_ages(),
        },
    )
    _check(settings, frame, life)

    if settings.catch == "suspect":
        settings = settings.model_copy(update={"bounds": suspect_periods(settings.bounds, data, frame.years)})
    whole, guessed = with_every_catch(frame, life.catch_weight, [])
    by_bounds = settings.catch == "scaled" and not settings.scaled_catch_years
    bound_series, unused = bounds_in_use(
        "censored" if by_bounds else settings.treatment(data), settings.bounds, data, frame.years, warnings
    )
    caught = _bounded_catch(data, settings, whole, life, warnings, guessed)
    warnings += bound_warnings(settings, caught)

    sharing = Sharing(settings, frame.ages, fleet_names(taken), [one.name for one in data.of_kind("index")])
    indices = used_indices(stock, years, settings, sharing, warnings)
    if settings.catch == "suspect":
        warnings += suspect_warnings(settings, indices)
    fleets = fisheries(whole, caught, bool(settings.separate_fleets))
    n_sd_groups = completed(settings.n_sd_groups, youngest_apart, frame.ages, frame.ages)
    assert settings.fbar_ages and settings.recruitment  # noqa: PT018
    arrays = StockArrays(
        first_age=frame.ages[0],
        plus_group=frame.plus_group,
        natural_mortality=life.mortality[: len(years)],
        stock_weight=np.nan_to_num(life.stock_weight[: len(years)], nan=1),
        maturity=np.nan_to_num(life.maturity[: len(years)], nan=1),
        f_before_spawning=life.f_before_spawning[: len(years)],
        m_before_spawning=life.m_before_spawning[: len(years)],
        fbar_ages=frame.within(settings.fbar_ages),
        fleets=tuple(as_fleet(one, frame, caught, len(years), settings, sharing, warnings) for one in fleets),
        surveys=tuple(one.survey for one in indices),
        n_sd_groups=numbered(n_sd_groups, frame.ages),
        recruitment=settings.recruitment,
        multipliers=tuple(multipliers(caught, fleets, len(years), settings)),
        survival_year_effects=bool(settings.survival_year_effects),
        first_year_prior=bool(settings.weak_priors),
        weak_priors=bool(settings.weak_priors),
    )
    choices = settings.indices | {one.source.index: one.choice for one in indices}
    filled = settings.model_copy(update={**sharing.filled, "n_sd_groups": n_sd_groups, "indices": choices})
    unused["landings"] = "the catch at age times its weights gives the total"
    return StateSpaceProblem(
        filled,
        warnings,
        chosen(filled, frame, years, caught, indices) + stock.notes,
        years,
        frame,
        life,
        caught,
        indices,
        arrays,
        data.by_year("true_catch", frame.years),
        _suspicion(arrays, settings, years, caught) if settings.catch == "suspect" else None,
        used=stock.used + bound_series,
        unused=unused,
        peel_lead=(len(years) - len(frame.years)) * preset.files_as_they_are,
    )


def _suspicion(arrays: StockArrays, settings: StateSpaceSettings, years: Ints, caught: AgeCatch) -> Suspicion:
    """Where nothing was reported, nothing can have been under-reported."""
    chance = period_chances(settings.bounds, years, len(arrays.multipliers))
    return suspicion_of(arrays, np.where(pad(caught.guessed, len(years)), 0, chance))


def _before_the_data(data: StockData, taken: Removals, settings: StateSpaceSettings) -> StateSpaceSettings:
    """The settings, with what they leave open taken from SAM's file and then from the preset."""
    surveys = data.of_kind("index")
    if settings.sam_configuration:
        raw = sam_file.settings_from(
            settings.sam_configuration, fleet_names(taken) or [CATCH], surveys, taken.numbers
        )
        try:
            saved = StateSpaceSettings.model_validate(raw | {"preset": "sam"})
        except ValidationError as error:
            raise explain(error.errors(), sam_file.PLACE, list(raw)) from None
        indices = saved.indices | {
            name: saved.indices.get(name, own).model_copy(update=own.model_dump(exclude_none=True))
            for name, own in settings.indices.items()
        }
        settings = with_defaults(settings, {key: getattr(saved, key) for key in saved.model_fields_set})
        settings = settings.model_copy(update={"indices": indices, "sam_configuration": None})
    preset = PRESETS[settings.preset]
    if any(name in settings.distance_groups for name in (CATCH, *fleet_names(taken))):
        settings = with_defaults(settings, {"catch_correlation": "ar"})
    if settings.preset:
        indices = dict(settings.indices)
        for series in surveys:
            own = indices.get(series.name, StateSpaceIndex())
            by_age = series.ages or data.find("index_proportions", series.name)
            usual = {"plus_group": False} if by_age else {"measure": series.measure or "ssb"}
            indices[series.name] = own.model_copy(update=usual | own.model_dump(exclude_none=True))
        settings = settings.model_copy(update={"indices": indices})
    if settings.treatment(data) == "suspect":
        ours = PRESETS[None].settings
        settings = with_defaults(settings, {key: ours[key] for key in ("catch_sd", "weak_priors")})
    return with_defaults(settings, preset.settings)


def _check(settings: StateSpaceSettings, frame: AgeFrame, life: Biology) -> None:
    for name, ages in (("fbar_ages", settings.fbar_ages), ("censored_ages", settings.censored_ages)):
        if ages:
            check_age_range(ages, frame.ages, name)
    if settings.recruitment in ("ricker", "beverton-holt") and not (life.mature_weight.sum(axis=1) > 0).all():
        raise InputError(
            "Settings, recruitment",
            f'"{settings.recruitment}" needs the SSB of every year, and so weights and maturity at every age.',
            'Add them to the stock\'s data, or use "random-walk".',
        )
    if settings.preset == "ccam" and settings.catch == "suspect":
        raise InputError(
            "Settings, catch",
            'the "ccam" preset censors every bounded total, and cannot give a year a chance of being honest.',
            'Remove the preset, or set catch to "censored".',
        )
    if settings.preset == "ccam" and (settings.separate_fleets or settings.censored_ages):
        raise InputError(
            "Settings, preset",
            '"ccam" bounds one total, over all fleets and ages.',
            "Remove the preset, or separate_fleets and censored_ages.",
        )


def _bounded_catch(
    data: StockData,
    settings: StateSpaceSettings,
    frame: AgeFrame,
    life: Biology,
    warnings: list[str],
    guessed: Mask,
) -> AgeCatch:
    """A scaled year has no bounds at all."""
    periods = None if settings.catch == "reported" else settings.bounds
    if settings.catch == "suspect":
        periods = in_force(settings.bounds)
    if settings.catch == "scaled":
        free = {"lower": None, "upper": None, "absolute": False}
        if years := [year for group in year_groups(settings.scaled_catch_years) for year in group]:
            periods = [BoundPeriod.model_validate(free | {"from": year, "to": year}) for year in years]
            data = StockData(
                series=[one for one in data.series if one.kind not in ("catch_lower", "catch_upper")]
            )
        else:
            periods = [
                one if one.lower == one.upper == 1 else one.model_copy(update=free) for one in settings.bounds
            ]
    elif settings.scaled_catch_years:
        warnings.append(f'The scaled years are not used, because catch is "{settings.catch}".')
    return age_catch(
        data, frame, life, periods, warnings, settings.censored_ages, guessed, settings.catch == "suspect"
    )


def check_projection(problem: StateSpaceProblem, options: ForecastOptions) -> None:
    check_projectable(problem.biology, problem.frame)
