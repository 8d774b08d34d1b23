"""From the maximum and the draws to the cohort model's result."""

import numpy as np
from scipy.special import ndtri

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import (
    AgeEstimate,
    Estimate,
    Fit,
    IndexFit,
    IndexPoint,
    Quantity,
    Result,
    YearEstimate,
)
from fullcatch_core.inference.newton import Minimum
from fullcatch_core.inference.posterior import Posterior
from fullcatch_core.inference.verdict import all_passed
from fullcatch_core.models.cohort._stored_draws import named_draws
from fullcatch_core.models.cohort.layout import integrated, padding
from fullcatch_core.models.cohort.likelihood import Fitted
from fullcatch_core.models.cohort.point_fit import fitted_at, relative_sd
from fullcatch_core.models.cohort.prepare import CohortProblem
from fullcatch_core.models.cohort.quantities import Quantities
from fullcatch_core.models.cohort.year_effects import survey_noise
from fullcatch_core.summaries._catch import (
    bound_drivers,
    catch_finding,
    catch_parts,
    catch_record,
)
from fullcatch_core.summaries._estimates import by_index, convergence_warnings, quantiles
from fullcatch_core.summaries._stock_by_age import stock_finding, stock_quantities
from fullcatch_core.wording import listed

_CURE = (
    "Raise draws, use a younger plus group, narrow the widest bounds, or leave out a survey that fits badly."
)
# Above this share of a survey's variance, its year effects are worth a warning.
_STRONG_YEAR_EFFECTS = 0.25


def _estimates(best: Floats, draws: Floats, interval: float) -> list[dict[str, float]]:
    """Each value at the maximum with its interval, which is stretched to hold it where it falls outside."""
    _, lower, upper = quantiles(draws, interval)
    ends = zip(best.ravel(), np.minimum(lower, best).ravel(), np.maximum(upper, best).ravel(), strict=True)
    return [{"estimate": value, "lower": low, "upper": high} for value, low, high in ends]


def build_fit(
    quantities: Quantities, best: Minimum, sampled: Posterior, doubts: list[str], rng: np.random.Generator
) -> Fit:
    problem, interval = quantities.problem, quantities.problem.settings.interval
    at_best, states = quantities.states(best.position[None, None]), quantities.states(sampled.positions)
    tau_best, tau_draws, log_q = _survey_parameters(quantities, at_best, states, rng)
    values, draws = quantities.yearly_of(at_best) | tau_best, sampled.draws | tau_draws

    found = {name: _estimates(values[name], draws[name], interval) for name in draws}
    parameters = {name: Estimate(**found[name][0]) for name in draws if draws[name].ndim == 2}
    series = {
        name: [
            YearEstimate(year=int(y), **one)
            for y, one in zip(quantities.years_of(name), found[name], strict=True)
        ]
        for name in draws
        if draws[name].ndim == 3
    }
    catch_sd = float(quantities.inputs.catch_sd)
    if problem.settings.catch != "reported":
        parameters["catch_sd"] = Estimate(estimate=catch_sd, lower=catch_sd, upper=catch_sd)
    at_age = _tables(problem, at_best, states) | _catchabilities(problem, np.asarray(at_best.log_q), log_q)
    labels, point = _labels(problem), fitted_at(best.position, quantities.inputs)
    record = catch_record(draws["catch"], problem.catches.bounds, problem.true_catch)
    result = Result(
        model=problem.settings.model,
        converged=all_passed(sampled.checks),
        findings=[catch_finding(record, parameters, problem.catches.unit), stock_finding(series, labels)],
        warnings=convergence_warnings(sampled.checks, _CURE)
        + doubts
        + problem.warnings
        + _year_effects(quantities, point),
        notes=problem.notes,
        drivers=bound_drivers(record) + _drivers(problem),
        settings=problem.settings.model_dump(mode="json"),
        checks=sampled.checks,
        parameters=parameters,
        series=series,
        at_age=at_age,
        quantities={name: labels[name] for name in (*parameters, *series, *at_age)},
        headline=[name for name in ("ssb", "fbar", "recruitment", "biomass", "tau") if name in draws],
        catch_record=record,
        catch_parts=catch_parts(problem.catches.bounds),
        indices=_index_fits(problem, point, parameters),
        details={
            "ages": problem.frame.ages,
            "log_likelihood": -best.value,
            "residuals": int(quantities.inputs.observed.sum()),
        },
    )
    last = {
        "numbers_last": np.asarray(states.stock.numbers)[..., -2, :],
        "f_last": np.asarray(states.stock.fishing)[..., -1, :],
    }
    return Fit(result, draws | last | named_draws(sampled.positions, problem, quantities.inputs))


def _survey_parameters(
    quantities: Quantities, at_best: Fitted, states: Fitted, rng: np.random.Generator
) -> tuple[dict[str, Floats], dict[str, Floats], Floats]:
    """τ at the maximum, and draws of τ and log Q, which were integrated out, given each sampled position."""
    inputs = quantities.inputs
    counts, groups = np.asarray(inputs.freedom), np.asarray(inputs.tau_groups)
    if states.variance is None:
        best = np.asarray(at_best.squares) / counts
        variance = np.asarray(states.squares) / rng.chisquare(
            np.asarray(integrated(inputs).freedom), states.squares.shape
        )
    else:
        best, variance = np.asarray(at_best.variance), np.asarray(states.variance)

    def named(variance: Floats) -> dict[str, Floats]:
        own = {
            f"tau[{one.name}]": np.sqrt(variance @ groups[:, i])
            for i, one in enumerate(quantities.problem.surveys)
        }
        return {"tau": np.sqrt(variance @ counts / counts.sum())} | (own if len(counts) > 1 else {})

    error = np.sqrt((variance @ groups)[..., None] * np.einsum("skk->sk", inputs.q_average))
    return (
        named(best),
        named(variance),
        np.asarray(states.log_q + error * rng.standard_normal(error.shape)),
    )


def _tables(problem: CohortProblem, at_best: Fitted, states: Fitted) -> dict[str, list[AgeEstimate]]:
    tables = {}
    for name, best, draws in zip(("numbers", "fishing_mortality"), at_best.stock, states.stock, strict=True):
        cells = [
            (int(problem.frame.years[0]) + row, age)
            for row in range(best.shape[2])
            for age in problem.frame.ages
        ]
        found = _estimates(np.asarray(best), np.asarray(draws), problem.settings.interval)
        # The recruits of the year after the last are not estimated.
        unknown = (problem.frame.years[-1] + 1, problem.frame.ages[0])
        tables[name] = [
            AgeEstimate(year=y, age=a, **one)
            for (y, a), one in zip(cells, found, strict=True)
            if (y, a) != unknown
        ]
    return tables


def _catchabilities(problem: CohortProblem, best: Floats, draws: Floats) -> dict[str, list[AgeEstimate]]:
    tables = {}
    for i, survey in enumerate(problem.surveys):
        found = _estimates(np.exp(best[:, :, i]), np.exp(draws[:, :, i]), problem.settings.interval)
        columns = np.flatnonzero(~np.isnan(survey.values).all(axis=0))
        tables[f"q[{survey.name}]"] = [
            AgeEstimate(age=problem.frame.ages[k] if survey.by_age else None, **found[k]) for k in columns
        ]
    return tables


def _index_fits(problem: CohortProblem, point: Fitted, parameters: dict[str, Estimate]) -> list[IndexFit]:
    fits = []
    rows = np.s_[:, padding(problem) :]
    for survey, residuals, relative in zip(
        problem.surveys, np.asarray(point.residuals)[rows], relative_sd(point)[rows], strict=True
    ):
        sd = relative * max(parameters.get(f"tau[{survey.name}]", parameters["tau"]).estimate, 1e-9)
        reach = np.exp(sd * ndtri((1 + problem.settings.interval) / 2))
        predicted = survey.values * np.exp(-residuals)
        points = [
            IndexPoint(
                year=int(problem.frame.years[0] + row),
                age=problem.frame.ages[k] if survey.by_age else None,
                observed=survey.values[row, k],
                predicted=predicted[row, k],
                lower=predicted[row, k] / reach[row, k],
                upper=predicted[row, k] * reach[row, k],
                residual=residuals[row, k] / sd[row, k],
            )
            for row, k in np.argwhere(~np.isnan(survey.values))
        ]
        fits.append(IndexFit(name=survey.index, unit=survey.unit, points=points))
    return by_index(fits)


def _labels(problem: CohortProblem) -> dict[str, Quantity]:
    assert problem.settings.fbar_ages
    surveys = [one.name for one in problem.surveys]
    return stock_quantities(
        problem.catches,
        problem.biology.biomass_unit,
        problem.frame.ages[0],
        problem.settings.fbar_ages,
        surveys,
    ) | {
        "catch_numbers": Quantity(label="Catch in numbers", unit=problem.catches.numbers_unit),
        "tau": Quantity(label="Survey error sd, tau", unit="log scale"),
        "catch_sd": Quantity(label="Catch error sd (held fixed in the fit)", unit="log scale"),
        **{f"tau[{name}]": Quantity(label=f"Tau of {name}", unit="log scale") for name in surveys},
    }


def _drivers(problem: CohortProblem) -> list[str]:
    if not problem.catches.bounds.censored.any():
        return []
    last = (
        f"Surveys have seen little of the catch of {problem.frame.years[-1]}, so that catch and its F sit near the middle "
        "of the bounds. If that year was honest, its F is much too high and advice from this run too low."
    )
    return [last] * bool(problem.catches.bounds.censored[-1]) + [
        "Natural mortality is taken as known, so deaths from any other cause that it leaves out are counted as catch.",
        "Censoring makes SSB and recruitment less accurate in years that were honest, and the more so the more years "
        "are bounded and the wider their bounds. Bound only the years that you have reason to doubt.",
    ]


def _year_effects(quantities: Quantities, point: Fitted) -> list[str]:
    noise = survey_noise(
        np.asarray(point.residuals) / relative_sd(point), np.asarray(quantities.inputs.observed)
    )
    strong = [
        one.name
        for one, share in zip(quantities.problem.surveys, noise.shared, strict=True)
        if share > _STRONG_YEAR_EFFECTS
    ]
    if not strong:
        return []
    return [
        f"In {listed(strong)} the ages of one year tend to err together. "
        "The intervals assume they do not, so they are too narrow."
    ]
