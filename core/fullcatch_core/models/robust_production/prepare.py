"""Checks a stock against the robust production model's settings and fills in every default."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.biomass_indices import BiomassIndex, biomass_indices, check_index_names
from fullcatch_core.models.bounds import check_within, has_stored_bounds
from fullcatch_core.models.catch_history import choose_years, reported_by_year, reported_catch
from fullcatch_core.models.priors import AnyPrior, Fixed
from fullcatch_core.models.production.default_priors import default_priors
from fullcatch_core.models.robust_production.settings import IndexSettings, RobustPriors, RobustSettings
from fullcatch_core.models.spec import Problem
from fullcatch_core.wording import listed, span, year_list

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


def prepare(data: StockData, settings: RobustSettings) -> RobustProblem:
    warnings: list[str] = []
    source = reported_catch(data)
    if source is None:
        raise InputError(
            "Data",
            "the stock has no landings.",
            'Add the yearly landings by weight, as a column named "landings" or "catch".',
        )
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
    usual = default_priors(float(catch.max()), settings.resilience, None)
    defaults = RobustPriors(
        r=usual.r, K=usual.K, initial_depletion=UNFISHED, index_sd=usual.index_sd, q=usual.q
    )
    priors = RobustPriors(**{name: p for layer in (defaults, settings.priors) for name, p in layer if p})
    filled = settings.model_copy(
        update={"years": (int(years[0]), int(years[-1])), "indices": choices, "priors": priors}
    )
    segments = [
        segment
        for index in biomass_indices(data, years, choices, warnings)
        for segment in _segments(index, yearly[index.name], filled, warnings)
    ]
    if all(len(segment.index.years) < 3 for segment in segments):
        raise InputError(
            "Settings, indices",
            "no period of any index has three values, so none shows a trend.",
            "Remove a break.",
        )
    warnings += _unadjusted(filled, segments)
    if priors.initial_depletion == UNFISHED and catch[:3].mean() > 0.4 * catch.max():
        warnings.append(
            f"The stock is taken as unfished in {years[0]}, but catches were already high then. "
            "If the fishery is older, set a prior on B/K in the first year."
        )
    return RobustProblem(
        settings=filled,
        warnings=warnings,
        notes=_notes(filled, years),
        years=years,
        reported=reported,
        catch=catch,
        segments=segments,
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
    for year in choice.breaks:
        if not series.years[0] < year <= series.years[-1]:
            raise InputError(
                f"Settings, indices, {series.name}, breaks",
                f"{year} does not split the index, which covers {span(series.years[0], series.years[-1])}.",
                "Give the first year of each later period.",
            )
    timing = next(one for one in (choice.timing, series.timing, _MID_YEAR) if one is not None)
    named = bool(_CPUE.search(f"{series.name} {series.unit or ''}"))
    from_landings = named if choice.from_landings is None else choice.from_landings
    return choice.model_copy(
        update={"timing": timing, "breaks": sorted(set(choice.breaks)), "from_landings": from_landings}
    )


def _segments(
    index: BiomassIndex, series: Series, filled: RobustSettings, warnings: list[str]
) -> list[Segment]:
    choice = filled.indices[index.name]
    q, sd = choice.q or filled.priors.q, choice.sd or filled.priors.index_sd
    assert q is not None
    assert sd is not None
    divisor = 1 - _shares(filled, index.years)[0] * bool(filled.adjust_cpue and choice.from_landings)
    segments = []
    for first, after in pairwise([series.years[0], *choice.breaks, series.years[-1] + 1]):
        label = f"{index.name}, {span(first, after - 1)}" if choice.breaks else index.name
        inside = (index.years >= first) & (index.years < after)
        if inside.sum() < 2:
            warnings.append(f"{label} is left out: with fewer than two usable values it shows no trend.")
            continue
        values = (index.values / divisor)[inside]
        part = replace(index, years=index.years[inside], values=values, se=index.se[inside])
        if filled.sigma == "index-spread":
            sd = _spread(label, values)
        segments.append(Segment(label, part, divisor[inside], q, sd))
    return segments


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
