"""Checks a stock against the robust production model's settings and fills in every default."""

import re
from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.biomass._default_priors import scaled_priors
from fullcatch_core.biomass._indices import BiomassIndex, biomass_indices
from fullcatch_core.biomass._late_index import index_is_late
from fullcatch_core.catch._bounds import has_stored_bounds
from fullcatch_core.catch._reported import reported_by_year, reported_removals
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data._observations import check_index_names
from fullcatch_core.data._ranges import check_within, choose_years
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.robust_production.settings import IndexSettings, RobustPriors, RobustSettings
from fullcatch_core.priors._positive import AnyPrior, Fixed, layered
from fullcatch_core.wording import listed, year_list

UNFISHED = Fixed(value=1)
_MID_YEAR = 0.5
_CPUE = re.compile(r"[cl]pue", re.IGNORECASE)


@dataclass(frozen=True)
class Segment:
    """A period of an index with its own q and sd. `index` holds its values, adjusted as the settings ask."""

    label: str
    index: BiomassIndex
    divisor: Floats
    q: AnyPrior
    sd: AnyPrior


@dataclass(frozen=True)
class RobustProblem(Problem):
    """`catch` is what the model removes: `reported`, adjusted as the settings ask."""

    settings: RobustSettings
    years: Ints
    reported: Floats
    catch: Floats
    segments: list[Segment]
    unit: str | None
    true_catch: Floats
    late_index: bool = False


def prepare(data: StockData, settings: RobustSettings) -> RobustProblem:
    warnings: list[str] = []
    found = reported_removals(data)
    if found is None:
        raise InputError(
            "Data",
            "the stock has no landings.",
            'Add the yearly landings by weight, as a column named "landings" or "catch".',
        )
    source = found.series
    check_within(settings.adjustments, source.years, "Settings, adjustments")
    years = choose_years(settings.years, source.years, source.years)
    reported = _reported(data, years, warnings)
    catch = reported
    if settings.adjust_catch:
        unreported, recreational = _shares(settings, years)
        catch = reported / (1 - unreported) * (1 + recreational)

    check_index_names(settings.indices, data)
    yearly = {series.name: series for series in data.of_kind("index") if not series.ages}
    choices = settings.indices | {name: _choice(settings, series) for name, series in yearly.items()}
    usual = scaled_priors(float(catch.max()), settings.resilience)
    priors = layered(RobustPriors, usual, RobustPriors(initial_depletion=UNFISHED), settings.priors)
    indices = biomass_indices(data, years, choices, warnings)
    late = index_is_late(years, catch, indices)
    first_depletion = settings.first_depletion or (
        "even" if late and settings.priors.K is None else "implied"
    )
    filled = settings.model_copy(
        update={
            "years": (int(years[0]), int(years[-1])),
            "indices": choices,
            "priors": priors,
            "first_depletion": first_depletion,
        }
    )
    segments = [_segment(index, filled) for index in indices]
    warnings += _unadjusted(filled, segments)
    if priors.initial_depletion == UNFISHED and catch[:3].mean() > 0.4 * catch.max():
        warnings.append(
            f"The stock is taken as unfished in {years[0]}, but catches were already high then. "
            "If the fishery is older, set a prior on B/K in the first year."
        )
    return RobustProblem(
        settings=filled,
        warnings=warnings,
        notes=_notes(filled, years) + found.account.notes,
        used=found.account.used,
        years=years,
        reported=reported,
        catch=catch,
        segments=segments,
        late_index=late,
        unit=source.unit,
        true_catch=data.by_year("true_catch", years),
    )


def _reported(data: StockData, years: Ints, warnings: list[str]) -> Floats:
    reported = reported_by_year(data, years, warnings)
    if (unknown := np.isnan(reported)).any():
        raise InputError(
            f"Landings, {year_list(years[unknown])}",
            "there is no value, and the model needs every year's catch.",
            "Add it (0 if nothing was caught), or fit fewer years.",
        )
    if not reported.any():
        cause = "they are zero in every year, so nothing sets the size of the stock."
        raise InputError("Landings", cause, "Check the landings, or choose other years.")
    if has_stored_bounds(data):
        warnings.append(
            "This model takes the catch as known, and does not estimate it within the stock's bounds. "
            "The production model does, and also has the robust likelihood."
        )
    return reported


def _shares(settings: RobustSettings, years: Ints) -> tuple[Floats, Floats]:
    unreported, recreational = np.zeros((2, len(years)))
    for period in settings.adjustments:
        inside = period.covers(years)
        unreported[inside], recreational[inside] = period.unreported, period.recreational
    return unreported, recreational


def _choice(settings: RobustSettings, series: Series) -> IndexSettings:
    """An index counts as made from the landings if its name or unit says so: a survey must not be adjusted."""
    choice = settings.indices.get(series.name, IndexSettings())
    timing = next(one for one in (choice.timing, series.timing, _MID_YEAR) if one is not None)
    named = bool(_CPUE.search(f"{series.name} {series.unit or ''}"))
    from_landings = named if choice.from_landings is None else choice.from_landings
    return choice.model_copy(
        update={"timing": timing, "breaks": sorted(set(choice.breaks)), "from_landings": from_landings}
    )


def _segment(index: BiomassIndex, filled: RobustSettings) -> Segment:
    choice = filled.indices[index.name]
    q, sd = choice.q or filled.priors.q, choice.sd or filled.priors.index_sd
    assert q is not None
    assert sd is not None
    divisor = 1 - _shares(filled, index.years)[0] * bool(filled.adjust_cpue and choice.from_landings)
    adjusted = replace(index, values=index.values / divisor)
    spread = filled.sigma == "index-spread"
    return Segment(index.label, adjusted, divisor, q, _spread(index.label, adjusted.values) if spread else sd)


def _spread(label: str, values: Floats) -> Fixed:
    """Chen's equation 7."""
    if np.ptp(values) == 0:
        raise InputError("Settings, sigma", f"{label} is constant, so it has no spread.", 'Use "estimated".')
    return Fixed(value=float(np.log(values).std(ddof=1)))


def _unadjusted(filled: RobustSettings, segments: list[Segment]) -> list[str]:
    if not filled.adjust_cpue:
        return []
    names = dict.fromkeys(
        index.name
        for index in (segment.index for segment in segments)
        if not filled.indices[index.name].from_landings and _shares(filled, index.years)[0].any()
    )
    if not names:
        return []
    return [
        f"The unreported share is not applied to {listed(names)}, taken to be independent of the landings. "
        "For a CPUE made from the reported landings, say so in that index's settings (from_landings)."
    ]


def _notes(filled: RobustSettings, years: Ints) -> list[str]:
    notes = ["The stock follows the production curve exactly: all error is put down to the indices."]
    if filled.priors.initial_depletion == UNFISHED:
        notes.append(f"Biomass is at carrying capacity at the start of {years[0]}.")
    cpue = [name for name, choice in filled.indices.items() if choice.use and choice.from_landings]
    if cpue and filled.adjust_cpue and any(period.unreported for period in filled.adjustments):
        notes.append(f"The values fitted and shown for {listed(cpue)} are raised by the unreported share.")
    if filled.sigma == "index-spread":
        notes.append(
            "Each index's error sd is the spread of its own logarithm, which counts its trend as noise. "
            "The intervals are then too wide, and outliers are hard to see."
        )
    return notes
