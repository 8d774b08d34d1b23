"""From draws to the robust production model's result."""

from collections.abc import Mapping

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.biomass._late_index import first_index_year
from fullcatch_core.biomass._settings import outliers_of
from fullcatch_core.contracts._result import CatchYear, IndexFit, Result
from fullcatch_core.equations._mid_year_production import surveyed
from fullcatch_core.inference.verdict import Check, all_passed
from fullcatch_core.models.robust_production.density import SCALARS, priors_in_use
from fullcatch_core.models.robust_production.prepare import RobustProblem, Segment
from fullcatch_core.priors._positive import Fixed
from fullcatch_core.summaries import _estimates as summaries
from fullcatch_core.summaries._catch import prior_drivers
from fullcatch_core.summaries._outliers import LIKELY, judged_index_fit, outlier_findings
from fullcatch_core.summaries._surplus import (
    HEADLINE,
    size_warnings,
    status_with_caveat,
    surplus_quantities,
)
from fullcatch_core.wording import listed, number, year_list

_CURE = "Raise draws, narrow the widest priors, or leave out an index that contradicts the others."


def expected_index(
    problem: RobustProblem, segment: Segment, draws: Mapping[str, Floats]
) -> tuple[Floats, Floats]:
    """The log of q·B, and the error sd, for each of the segment's observations."""
    index = segment.index
    biomass = surveyed(draws["biomass"], index.years - problem.years[0], index.timing)
    q, sd = (draws[f"{key}[{segment.label}]"][..., None] for key in ("q", "index_sd"))
    return np.log(q * biomass), np.sqrt(sd**2 + index.se**2)


def build_result(
    problem: RobustProblem, draws: dict[str, Floats], checks: list[Check], rng: np.random.Generator
) -> Result:
    settings, years = problem.settings, problem.years
    parameters, series = summaries.parameters_and_series(draws, years, settings.interval)
    densities = [
        summaries.density(key, draws[key], prior, rng)
        for key, prior in priors_in_use(problem).items()
        if not isinstance(prior, Fixed)
    ]
    quantities = surplus_quantities(problem.unit, [segment.label for segment in problem.segments])
    indices = _index_fits(problem, draws, rng)
    late_from = (
        first_index_year([segment.index for segment in problem.segments]) if problem.late_index else None
    )
    status, caveats = status_with_caveat(series, draws, late_from)
    return Result(
        model=settings.model,
        converged=all_passed(checks),
        findings=[status, *outlier_findings(indices), _catch_finding(problem)],
        warnings=summaries.convergence_warnings(checks, _CURE)
        + caveats
        + size_warnings(draws["msy"])
        + problem.warnings
        + _runs(indices),
        notes=problem.notes,
        drivers=prior_drivers(densities, quantities, SCALARS),
        settings=settings.model_dump(mode="json"),
        checks=checks,
        parameters=parameters,
        series=series,
        quantities={key: quantities[key] for key in (*parameters, *series)},
        headline=HEADLINE,
        catch_record=[
            CatchYear(
                year=int(year),
                reported=reported,
                lower=catch,
                upper=catch,
                censored=False,
                true_catch=None if np.isnan(true) else true,
            )
            for year, reported, catch, true in zip(
                years, problem.reported, problem.catch, problem.true_catch, strict=True
            )
        ],
        indices=indices,
        densities=densities,
        status=summaries.status(int(years[-1]), draws["b_over_bmsy"][..., -2], draws["f_over_fmsy"][..., -1]),
    )


def _index_fits(problem: RobustProblem, draws: dict[str, Floats], rng: np.random.Generator) -> list[IndexFit]:
    outliers, interval = outliers_of(problem.settings), problem.settings.interval
    return summaries.by_index(
        judged_index_fit(segment.index, *expected_index(problem, segment, draws), outliers, interval, rng)
        for segment in problem.segments
    )


def _catch_finding(problem: RobustProblem) -> str:
    raised = problem.catch > problem.reported
    if not raised.any():
        return "The landings are taken as the true catch in every year."
    multiple = number(problem.catch[raised].sum() / problem.reported[raised].sum())
    return (
        f"In {year_list(problem.years[raised])} the catch is set to {multiple} times the landings. "
        "That is the adjustment you gave, not an estimate."
    )


def _runs(indices: list[IndexFit]) -> list[str]:
    """A warning where successive residuals are alike, beyond two standard errors of their correlation."""
    alike = []
    for index in indices:
        residuals = np.array([p.residual for p in index.points if (p.outlier_probability or 0) <= LIKELY])
        product, square = residuals[1:] @ residuals[:-1], residuals @ residuals
        if product * np.sqrt(len(residuals)) > 2 * square:
            alike.append(f"{index.name} (correlation {product / square:.2f})")
    if not alike:
        return []
    return [
        f"Successive residuals are alike in {listed(alike)}, so the stock strays from a fixed production curve "
        "and these intervals are too narrow. Compare with the production model, which allows for that."
    ]
