"""A result without its input data.

Hiding the observed values is not enough. Catch in a trusted year is the landings, catch over its multiplier is
the landings in any year, biomass times F is catch, and the default prior on K follows from the largest catch.
So only ratios and rates go out, and each is named here, down to its fields: whatever a new model or analysis
adds is withheld until it is listed.
"""

from statistics import fmean
from typing import Any, TypeVar

from pydantic import BaseModel

from fullcatch.sharing._texts import Allowed
from fullcatch_core.contracts._result import (
    Baseline,
    Estimate,
    Quantity,
    Result,
    Status,
    YearEstimate,
    latest,
)
from fullcatch_core.contracts._weighing import Chance, RivalChance, SuspectPeriod, Weighing, YearChance
from fullcatch_core.inference.verdict import Check
from fullcatch_core.models.registry import MODELS
from fullcatch_core.summaries._estimates import with_interval
from fullcatch_core.summaries._suspect_result import add_chances

_Part = TypeVar("_Part", bound=BaseModel)

WITHHELD = (
    "This link shows ratios and rates only. It leaves out the input data and what would give them away: every "
    "amount of catch, biomass or fish, the indices and the fit to them, values by age, priors, bounds that are "
    "amounts, further analyses, and the numbers in remarks and in the reasons for bounds."
)

_SERIES = ("catch_multiplier", "b_over_bmsy", "f_over_fmsy", "ssb_over_mean", "fbar", "recruitment_over_mean")
_OVER_MEAN = {"ssb": "SSB over its mean", "recruitment": "Recruitment over its mean"}
_PARAMETERS = ("period_multiplier", "r", "fmsy")
_SETTINGS = ("model", "catch", "likelihood", "years", "ages", "plus_group", "interval", "draws", "seed")
_BOUND_FIELDS = ("from", "to", "lower", "upper", "absolute", "chance")
_CHECKS = ("r_hat", "ess_bulk", "ess_tail", "divergent", "newton", "weights", "chance_error")
_FIELDS: dict[type[BaseModel], set[str]] = {
    Estimate: {"estimate", "lower", "upper"},
    YearEstimate: {"year", "estimate", "lower", "upper"},
    Quantity: {"label", "unit", "relative"},
    Status: {"year", "b_over_bmsy", "f_over_fmsy", "quadrants"},
    Check: {"key", "label", "value", "rule", "passed"},
    Chance: {"prior", "posterior"},
    YearChance: {"year", "prior", "posterior"},
    RivalChance: {"key", "label", "instead", "prior", "posterior"},
    SuspectPeriod: {"first", "last", "multiplier", "prior", "posterior"},
}
_NOT_CONVERGED = "The fit did not converge, so do not rely on these numbers."


def without_data(result: Result) -> Result:
    series, parameters = _series(result), _parameters(result)
    labels = {f"{key}_over_mean": Quantity(label=label, unit="ratio") for key, label in _OVER_MEAN.items()}
    labels |= result.quantities
    years = Allowed.of(_years(result))
    warnings = result.warnings if result.converged else [_NOT_CONVERGED, *result.warnings[1:]]
    other = result.baseline
    shown = Result(
        engine=result.engine,
        model=result.model,
        converged=result.converged,
        findings=[],
        warnings=years.sentences(warnings, "warnings"),
        notes=[WITHHELD],
        drivers=years.sentences(result.drivers, "cautions"),
        settings=_settings(result),
        checks=[
            _listed(Check, one, worst=one.worst and years.masked(one.worst))
            for one in result.checks
            if one.key in _CHECKS
        ],
        parameters=parameters,
        series=series,
        quantities={key: _listed(Quantity, labels[key]) for key in (*parameters, *series)},
        headline=[key for key in (*parameters, *series) if key != "catch_multiplier"],
        status=result.status and _listed(Status, result.status),
        baseline=other
        and Baseline(converged=other.converged, parameters=_parameters(other), series=_series(other)),
    )
    leading = [key for key in shown.headline if key == "period_multiplier" or key in series]
    shown.findings = [_finding(shown, key) for key in leading[:3]]
    if result.settings.get("catch") == "reported":
        shown.findings.insert(0, "This run takes the landings as the true catch in every year.")
    if result.weighing:
        add_chances(shown, _weighing(result.weighing))
    return shown


def name_without_data(name: str, result: Result) -> str:
    return _years_and_multiples(result).run_name(
        name, MODELS[result.model].title, result.settings.get("bounds") or []
    )


def _listed(kind: type[_Part], part: _Part, **more: Any) -> _Part:
    return kind(**{field: getattr(part, field) for field in _FIELDS[kind]}, **more)


def _weighing(whole: Weighing) -> Weighing:
    """A period's bounds may have been given as amounts, so they give way to the interval of its multiplier."""
    return Weighing(
        any_year=_listed(Chance, whole.any_year),
        years=[_listed(YearChance, one) for one in whole.years],
        periods=[
            _listed(SuspectPeriod, one, missing=None, bounds=one.multiplier[1:]) for one in whole.periods
        ],
        rivals=[_listed(RivalChance, one) for one in whole.rivals],
        not_weighed=whole.not_weighed,
    )


def _series(source: Result | Baseline) -> dict[str, list[YearEstimate]]:
    scaled = {
        f"{key}_over_mean": _over_mean(source.series[key]) for key in _OVER_MEAN if source.series.get(key)
    }
    known = scaled | source.series
    if all(point.lower == point.upper == 1 for point in known.get("catch_multiplier", [])):
        known.pop("catch_multiplier", None)
    return {key: [_listed(YearEstimate, point) for point in known[key]] for key in _SERIES if known.get(key)}


def _over_mean(points: list[YearEstimate]) -> list[YearEstimate]:
    mean = fmean(point.estimate for point in points) or 1.0
    return [
        YearEstimate(year=p.year, estimate=p.estimate / mean, lower=p.lower / mean, upper=p.upper / mean)
        for p in points
    ]


def _parameters(source: Result | Baseline) -> dict[str, Estimate]:
    return {key: _listed(Estimate, source.parameters[key]) for key in _PARAMETERS if key in source.parameters}


def _multiples(result: Result) -> list[dict[str, Any]]:
    """The periods whose bounds are multiples of the landings."""
    return [period for period in result.settings.get("bounds") or [] if period.get("absolute") is False]


def _years(result: Result) -> set[int]:
    return {point.year for points in result.series.values() for point in points}


def _years_and_multiples(result: Result) -> Allowed:
    limits = [limit for period in _multiples(result) for limit in (period["lower"] or 0, period["upper"])]
    return Allowed.of([*_years(result), *limits])


def _settings(result: Result) -> dict[str, Any]:
    allowed = _years_and_multiples(result)
    bounds = [
        {key: period[key] for key in _BOUND_FIELDS if key in period}
        | {"reason": allowed.masked(period["reason"])}
        for period in _multiples(result)
    ]
    return {key: result.settings[key] for key in _SETTINGS if key in result.settings} | {"bounds": bounds}


def _finding(result: Result, key: str) -> str:
    found = latest(result, key)
    assert found is not None
    year, value = found
    return f"{result.quantities[key].label}{f' in {year}' if year else ''}: {with_interval(value)}."
