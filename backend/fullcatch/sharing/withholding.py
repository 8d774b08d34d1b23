"""A result without its input data.

Hiding the observed values is not enough. Catch in a trusted year is the landings, catch over its multiplier is
the landings in any year, biomass times F is catch, and the default prior on K follows from the largest catch.
So only ratios and rates go out, and each is named here: whatever a new model or analysis adds is withheld
until it is listed.
"""

import re
from statistics import fmean
from typing import Any

from fullcatch_core.models.result import Baseline, Estimate, Quantity, Result, YearEstimate, latest
from fullcatch_core.models.summaries import with_interval

WITHHELD = (
    "This link shows ratios and rates only. It leaves out the input data and what would give them away: every "
    "amount of catch, biomass or fish, the indices and the fit to them, values by age, priors, bounds that are "
    "amounts, further analyses, and remarks that quote a number."
)

_SERIES = ("catch_multiplier", "b_over_bmsy", "f_over_fmsy", "ssb_over_mean", "fbar", "recruitment_over_mean")
_OVER_MEAN = {"ssb": "SSB over its mean", "recruitment": "Recruitment over its mean"}
_PARAMETERS = ("period_multiplier", "r", "fmsy")
_SETTINGS = ("model", "catch", "likelihood", "years", "ages", "plus_group", "interval", "draws", "seed")
_NOT_CONVERGED = "The fit did not converge, so do not rely on these numbers."


def without_data(result: Result) -> Result:
    series, parameters = _series(result), _parameters(result)
    labels = {f"{key}_over_mean": Quantity(label=label, unit="ratio") for key, label in _OVER_MEAN.items()}
    labels |= result.quantities
    years = {str(point.year) for points in series.values() for point in points}
    warnings = result.warnings if result.converged else [_NOT_CONVERGED, *result.warnings[1:]]
    other = result.baseline
    shown = Result(
        engine=result.engine,
        model=result.model,
        converged=result.converged,
        findings=[],
        warnings=_harmless(warnings, years, "warnings"),
        notes=[WITHHELD],
        drivers=_harmless(result.drivers, years, "cautions"),
        settings=_settings(result.settings),
        checks=result.checks,
        parameters=parameters,
        series=series,
        quantities={key: labels[key] for key in (*parameters, *series)},
        headline=[key for key in (*parameters, *series) if key != "catch_multiplier"],
        status=result.status,
        baseline=other
        and Baseline(converged=other.converged, parameters=_parameters(other), series=_series(other)),
    )
    leading = [key for key in shown.headline if key == "period_multiplier" or key in series]
    shown.findings = [_finding(shown, key) for key in leading[:3]]
    if result.settings.get("catch") == "reported":
        shown.findings.insert(0, "This run takes the landings as the true catch in every year.")
    return shown


def _series(source: Result | Baseline) -> dict[str, list[YearEstimate]]:
    scaled = {
        f"{key}_over_mean": _over_mean(source.series[key]) for key in _OVER_MEAN if source.series.get(key)
    }
    known = scaled | source.series
    if all(point.lower == point.upper == 1 for point in known.get("catch_multiplier", [])):
        known.pop("catch_multiplier", None)
    return {key: known[key] for key in _SERIES if known.get(key)}


def _over_mean(points: list[YearEstimate]) -> list[YearEstimate]:
    mean = fmean(point.estimate for point in points) or 1.0
    return [
        YearEstimate(year=p.year, estimate=p.estimate / mean, lower=p.lower / mean, upper=p.upper / mean)
        for p in points
    ]


def _parameters(source: Result | Baseline) -> dict[str, Estimate]:
    return {key: source.parameters[key] for key in _PARAMETERS if key in source.parameters}


def _settings(settings: dict[str, Any]) -> dict[str, Any]:
    bounds = [period for period in settings.get("bounds") or [] if not period["absolute"]]
    return {key: settings[key] for key in _SETTINGS if key in settings} | {"bounds": bounds}


def _harmless(sentences: list[str], years: set[str], what: str) -> list[str]:
    """Those whose only numbers are years, and then a count of the rest."""
    kept = [one for one in sentences if set(re.findall(r"\d+(?:[.,]\d+)*", one)) <= years]
    if hidden := len(sentences) - len(kept):
        kept.append(f"This link leaves out {hidden} of the run's {what}. Ask the person who shared it.")
    return kept


def _finding(result: Result, key: str) -> str:
    found = latest(result, key)
    assert found is not None
    year, value = found
    return f"{result.quantities[key].label}{f' in {year}' if year else ''}: {with_interval(value)}."
