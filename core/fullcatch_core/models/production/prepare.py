"""Checks a stock against the production model's settings and fills in every default."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.biomass._indices import BiomassIndex, biomass_indices
from fullcatch_core.biomass._late_index import index_is_late
from fullcatch_core.catch._bounds import CatchBounds
from fullcatch_core.catch._groups import bounds_in_use, yearly_bounds
from fullcatch_core.catch._reported import catch_years, reported_removals
from fullcatch_core.catch._suspicion import (
    Suspicion,
    base_catch,
    in_force,
    open_to_honesty,
    suspect_periods,
    total_suspicion,
)
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data._catch.tables import Provenance
from fullcatch_core.data._ranges import check_within, choose_years
from fullcatch_core.data._removals import Part
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.production.default_priors import LIGHTLY_FISHED, PRESETS, default_priors
from fullcatch_core.models.production.settings import IndexSettings, ProductionPriors, ProductionSettings
from fullcatch_core.priors._positive import Flat, layered
from fullcatch_core.wording import year_list


@dataclass(frozen=True)
class ProductionProblem(Problem):
    """`effort` is NaN in the years whose catch it does not guide.

    `room` is the years and indices of the whole data set: fits to any part of it share one compilation.
    """

    settings: ProductionSettings
    catch: CatchBounds
    effort: Floats
    indices: list[BiomassIndex]
    unit: str | None
    true_catch: Floats
    room: tuple[int, int]
    late_index: bool = False
    suspicion: Suspicion | None = None

    @property
    def weighed(self) -> Suspicion | None:
        """The suspicion, unless it leaves no year uncertain, and so is plain censoring."""
        return self.suspicion if self.suspicion and self.suspicion.uncertain.any() else None

    @property
    def guided(self) -> bool:
        """Whether effort or a random walk guides the harvest rate."""
        return self.settings.catch != "reported" and not self.weighed

    @property
    def sampled_catch(self) -> CatchBounds:
        """The bounds that the sampler moves within. A suspect catch is summed over, as multiples of a fixed one."""
        return CatchBounds.trusted(self.catch.years, base_catch(self.catch)) if self.weighed else self.catch


def prepare(data: StockData, settings: ProductionSettings) -> ProductionProblem:
    warnings: list[str] = []
    treatment = settings.treatment(data)
    years = _years(data, settings, treatment)
    if treatment == "suspect":
        settings = settings.model_copy(update={"bounds": suspect_periods(settings.bounds, data, years)})
    source = reported_removals(data)
    reported = source.series.by_year(years) if source else np.full(len(years), np.nan)
    account, parts = (source.account, source.parts) if source else (Provenance(), [])
    warnings += account.warnings
    used, unused = bounds_in_use(treatment, settings.bounds, data, years, warnings)
    effort = data.by_year("effort", years)
    catch = _catch(data, settings, treatment, years, reported, parts, effort, warnings)
    suspicion = total_suspicion(catch, settings.bounds) if treatment == "suspect" else None
    if suspicion and suspicion.uncertain.any():
        catch, effort = open_to_honesty(catch, suspicion), np.full(len(years), np.nan)
        unused["effort"] = (
            "with a suspect catch, a fleet that grew less efficient would pass for hidden catch"
        )
    elif treatment == "reported" or (treatment != "effort" and not settings.use_effort):
        effort = np.full(len(years), np.nan)
        unused["effort"] = "effort guides only a censored catch, and only with use_effort"
    effort = _guiding_effort(effort, catch, warnings)
    indices = biomass_indices(data, years, settings.indices, warnings)

    process_error, priors = _priors(settings, catch, effort if treatment == "effort" else None)
    late = treatment != "effort" and index_is_late(years, catch.lower, indices)
    evened = late and settings.priors.K is None and settings.preset is None
    filled = settings.model_copy(
        update={
            "catch": treatment,
            "years": (int(years[0]), int(years[-1])),
            "process_error": process_error,
            "priors": priors,
            "first_depletion": settings.first_depletion or ("even" if evened else "implied"),
            "indices": settings.indices | {index.name: _with_timing(settings, index) for index in indices},
        }
    )
    count = sum(
        1 + len(settings.indices.get(one.name, IndexSettings()).breaks) for one in data.of_kind("index")
    )
    return ProductionProblem(
        settings=filled,
        warnings=warnings,
        notes=_notes(filled, catch, effort) + account.notes,
        used=used + account.used + data.of_kind("effort") * bool(np.isfinite(effort).any()),
        unused=unused,
        catch=catch,
        effort=effort,
        late_index=late,
        suspicion=suspicion,
        indices=indices,
        unit=source.series.unit if source else None,
        room=(max(len(years), len(catch_years(data))), count),
        true_catch=data.by_year("true_catch", years),
    )


def _with_timing(settings: ProductionSettings, index: BiomassIndex) -> IndexSettings:
    return settings.indices.get(index.name, IndexSettings()).model_copy(update={"timing": index.timing})


def _years(data: StockData, settings: ProductionSettings, treatment: str) -> Ints:
    known = catch_years(data)
    if treatment == "effort":
        effort = data.find("effort")
        if effort is None:
            raise InputError(
                "Settings, catch",
                '"effort" needs an effort series, and the stock has none.',
                'Add one, or use "censored" or "reported".',
            )
        known = known or effort.years
    if not known:
        raise InputError(
            "Data",
            "the stock has no landings.",
            'Add the yearly landings by weight, as a column named "landings" or "catch".',
        )
    # Absolute bounds can stand in for landings in any year that has other data.
    every_year = sorted({year for series in data.series for year in series.years})
    check_within([period for period in settings.bounds if not period.absolute], known, "Bounds")
    check_within(settings.bounds, every_year, "Bounds", "data")
    if treatment in ("censored", "suspect"):
        known = sorted({*known, *(year for p in settings.bounds for year in (p.first, p.last))})
    return choose_years(settings.years, known, every_year)


def _catch(
    data: StockData,
    settings: ProductionSettings,
    treatment: str,
    years: Ints,
    reported: Floats,
    parts: list[Part],
    effort: Floats,
    warnings: list[str],
) -> CatchBounds:
    if treatment == "effort":
        return CatchBounds(years, reported, np.zeros(len(years)), np.where(effort == 0, 0.0, np.inf))
    censored = treatment != "reported"
    periods = in_force(settings.bounds) if treatment == "suspect" else settings.bounds
    catch = yearly_bounds(
        periods if censored else None, data, years, reported, parts, warnings, treatment == "suspect"
    )
    if censored and not catch.censored.any():
        warnings.append("No year of the fit has bounds, so every catch is taken as reported.")
    if (unknown := np.isnan(catch.lower) | np.isnan(catch.upper)).any():
        raise InputError(
            f"Landings, {year_list(years[unknown])}",
            "there is no value, and the model needs every year's catch.",
            "Add it (0 if nothing was caught), give absolute bounds there, or fit fewer years.",
        )
    if not (catch.lower > 0).any():
        raise InputError(
            "Landings and bounds",
            "the catch may be zero in every year, so nothing sets the size of the stock.",
            "Check the landings, and give at least one year a lower bound above zero.",
        )
    return catch


def _guiding_effort(effort: Floats, catch: CatchBounds, warnings: list[str]) -> Floats:
    fished = catch.upper > 0
    usable = fished & (effort > 0)
    if catch.lower.max() == 0 and not usable.any():
        raise InputError(
            "Effort",
            "no year of the fit has an effort above zero.",
            'Choose years that have effort, or set catch to "censored" or "reported".',
        )
    if not np.isnan(effort).all() and (lacking := fished & ~usable).any():
        warnings.append(
            f"Effort is missing or zero in {year_list(catch.years[lacking])}. "
            "There the harvest rate follows a random walk from the neighbouring year."
        )
    return np.where(usable, effort, np.nan)


def _priors(
    settings: ProductionSettings, catch: CatchBounds, lone_effort: Floats | None
) -> tuple[str, ProductionPriors]:
    """The user's priors, else the preset's, else the defaults."""
    largest = float(np.fmax(catch.reported, np.nan_to_num(catch.lower)).max())
    process_error, preset = PRESETS[settings.preset] if settings.preset else ("lognormal", ProductionPriors())
    mean_effort = None if lone_effort is None else float(np.nanmean(lone_effort))
    priors = layered(
        ProductionPriors, default_priors(largest, settings.resilience, mean_effort), preset, settings.priors
    )
    if priors.K is None:
        raise InputError(
            "Settings, priors, K",
            "without landings nothing sets the size of the stock.",
            "Give a prior on K, choose a preset, or add the landings.",
        )
    if mean_effort and isinstance(priors.effort_q, Flat):
        raise InputError(
            "Settings, priors, effort_q",
            'with catch "effort" a flat prior gives no answer, since nothing rules out a catch of zero.',
            "Remove it to use the default, or give a lognormal prior.",
        )
    return settings.process_error or process_error, priors


def _notes(filled: ProductionSettings, catch: CatchBounds, effort: Floats) -> list[str]:
    notes = []
    if filled.catch == "censored":
        notes.append(
            "Within the bounds, the harvest rate follows a random walk, as no effort series is used."
            if np.isnan(effort).all()
            else "Within the bounds, the catch follows effort times biomass."
        )
    if filled.priors.initial_depletion == LIGHTLY_FISHED:
        heavy = catch.lower[:3].mean() > 0.4 * catch.lower.max() > 0
        notes.append(
            f"The default prior takes the stock to be lightly fished in {catch.years[0]} (B/K near 0.9)."
            + (" Catches were already high then: lower that prior if the fishery is older." if heavy else "")
        )
    return notes
