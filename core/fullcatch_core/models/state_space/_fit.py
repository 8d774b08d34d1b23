"""Fits the state-space model, and makes its result."""

import numpy as np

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
from fullcatch_core.inference.verdict import Check, all_passed
from fullcatch_core.models.state_space._arrays import unseen_at_first
from fullcatch_core.models.state_space._errors import ErrorSizes, error_sizes
from fullcatch_core.models.state_space._observations import index_term
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._quantities import Quantities
from fullcatch_core.models.state_space._solve import Solution, solve_firmly
from fullcatch_core.models.state_space._suspect_quantities import EXTRA_MORTALITY, SuspectQuantities
from fullcatch_core.models.state_space._verdict import verdict
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._catch import (
    bound_drivers,
    catch_finding,
    catch_parts,
    catch_record,
)
from fullcatch_core.summaries._estimates import by_index, convergence_warnings
from fullcatch_core.summaries._stock_by_age import stock_finding, stock_quantities
from fullcatch_core.summaries._suspect_result import ALL_CERTAIN, add_without_rivals
from fullcatch_core.summaries._unexplained_deaths import survival_warnings
from fullcatch_core.wording import year_list


def fit(problem: StateSpaceProblem, progress: Progress) -> Fit:
    progress("finding the best fit", 0)
    rng = np.random.default_rng(problem.settings.seed)
    if problem.suspicion and problem.suspicion.uncertain.any():
        averaged = SuspectQuantities(problem, rng, progress)
        result = _result(averaged, averaged.labels(), averaged.checks())
        averaged.add_to(result)
        return Fit(result, averaged.draws)
    solution = solve_firmly(problem.arrays)
    progress("finding the intervals", 0.7)
    found = Quantities(problem, solution, rng)
    result = _result(found, {}, [])
    if problem.suspicion:
        caught = problem.catches
        add_without_rivals(
            result, problem.suspicion, caught.bounds, found.draws["catch"], caught.unit, ALL_CERTAIN
        )
    return Fit(result, found.draws)


def _result(found: Quantities, more_labels: dict[str, Quantity], more_checks: list[Check]) -> Result:
    problem, solution = found.problem, found.solution
    parameters = {
        name: Estimate(estimate=value, lower=lower, upper=upper)
        for name, (value, lower, upper) in found.scalars.items()
    }
    series, at_age, labels = _series(found), _at_age(found), _labels(found) | more_labels
    checks, doubts = verdict(solution, found.parameters, parameters, found.log_n_sd)
    if all_passed(checks):
        doubts = convergence_warnings(more_checks, "Raise draws, or doubt fewer years.") + doubts
    checks += more_checks
    caught, sizes, count = problem.catches, error_sizes(solution), len(solution.estimate.free)
    record = catch_record(found.draws["catch"], caught.bounds, problem.true_catch)
    return Result(
        model=problem.settings.model,
        converged=all_passed(checks),
        findings=[catch_finding(record, parameters, caught.unit), stock_finding(series, labels)],
        warnings=doubts + _survival(found) + _first_year(problem, solution) + problem.warnings,
        notes=problem.notes,
        drivers=[] if more_checks else bound_drivers(record) + _drivers(problem),
        settings=problem.settings.model_dump(mode="json"),
        checks=checks,
        parameters=parameters,
        series=series,
        at_age=at_age,
        quantities={name: labels[name] for name in (*parameters, *series, *at_age)},
        headline=[name for name in ("ssb", "fbar", "recruitment", "biomass") if name in series],
        catch_record=record,
        catch_parts=catch_parts(caught.bounds),
        indices=_index_fits(found, sizes),
        negative_log_likelihood=solution.nll,
        details={
            "ages": problem.frame.ages,
            "aic": 2 * (solution.nll + count),
            "parameters": count,
            "states": solution.estimate.layout.states,
            "observations": solution.model.observations(),
            "errors": {name: one.as_json() for name, one in sizes.items()},
        },
    )


def _series(found: Quantities) -> dict[str, list[YearEstimate]]:
    bounds = found.problem.catches.bounds
    own_years = {"catch_multiplier": bounds.years[bounds.reported > 0]}
    return {
        name: [
            YearEstimate(year=year, estimate=value, lower=lower, upper=upper)
            for year, (value, lower, upper) in zip(
                own_years.get(name, found.problem.years).tolist(), ends.tolist(), strict=False
            )
        ]
        for name, ends in found.yearly.items()
    }


def _at_age(found: Quantities) -> dict[str, list[AgeEstimate]]:
    problem = found.problem
    cells = [(year, age) for year in problem.years.tolist() for age in problem.frame.ages]
    columns = {f"q[{one.survey.name}]": [(None, age) for age in one.ages] for one in problem.indices}
    fished = {
        int(year)
        for year, ends in zip(problem.frame.years, found.yearly["fbar"], strict=False)
        if ends[0] > 0
    }

    def table(name: str, ends: Floats) -> list[AgeEstimate]:
        return [
            AgeEstimate(year=year, age=age, estimate=value, lower=lower, upper=upper)
            for (year, age), (value, lower, upper) in zip(
                columns.get(name, cells), ends.reshape(-1, 3).tolist(), strict=True
            )
            if name != "selectivity" or year in fished
        ]

    return {name: table(name, ends) for name, ends in found.at_age.items()}


def _index_fits(found: Quantities, sizes: dict[str, ErrorSizes]) -> list[IndexFit]:
    """The prediction leaves out the year effects, and so they are part of the residuals and their sd."""
    problem, solution, fits = found.problem, found.solution, []
    terms = [index_term(index.survey) for index in problem.indices]
    logs = solution.estimate.evaluate([solution.model.predicted[term] for term in terms])
    for index, term, log_predicted in zip(problem.indices, terms, logs, strict=True):
        rows, columns = cells = np.nonzero(index.survey.index > 0)
        sd = np.broadcast_to(sizes[term].total_sd(index.survey.errors.known_sd), log_predicted.shape)[cells]
        observed, predicted, reach = (
            index.survey.index[cells],
            np.exp(log_predicted[cells]),
            np.exp(found.reach * sd),
        )
        values = np.column_stack(
            [observed, predicted, predicted / reach, predicted * reach, np.log(observed / predicted) / sd]
        )
        points = [
            IndexPoint(
                year=year,
                age=index.ages[column],
                observed=seen,
                predicted=fitted,
                lower=lower,
                upper=upper,
                residual=residual,
            )
            for year, column, (seen, fitted, lower, upper, residual) in zip(
                problem.years[rows].tolist(), columns.tolist(), values.tolist(), strict=True
            )
        ]
        fits.append(IndexFit(name=index.source.index, unit=index.source.unit, points=points))
    return by_index(fits)


def _labels(found: Quantities) -> dict[str, Quantity]:
    problem, caught = found.problem, found.problem.catches
    assert problem.settings.fbar_ages
    surveys = [one.name for one in problem.arrays.surveys]
    labels = stock_quantities(
        caught, problem.biology.biomass_unit, problem.frame.ages[0], problem.settings.fbar_ages, surveys
    ) | {
        "predicted_catch": Quantity(label="Catch that N and F predict", unit=caught.unit),
        "selectivity": Quantity(label="Selectivity", unit="F / Fbar"),
    }
    for fleet in problem.arrays.fleets:
        labels[f"fbar[{fleet.name}]"] = Quantity(
            label=f"{labels['fbar'].label} of {fleet.name}", unit="per year"
        )
    return labels | {one.key: Quantity(label=one.label, unit=one.unit) for one in found.parameters.values()}


def _survival(found: Quantities) -> list[str]:
    problem, frame = found.problem, found.problem.frame
    fished = slice(len(frame.years))
    numbers, f = (found.at_age[name][fished, :, 0] for name in ("numbers", "fishing_mortality"))
    m = problem.arrays.natural_mortality[fished]
    if EXTRA_MORTALITY in found.yearly:
        m = m + found.yearly[EXTRA_MORTALITY][fished, :1]
    return survival_warnings(frame.years, numbers, f + m, frame.plus_group)


def _first_year(problem: StateSpaceProblem, solution: Solution) -> list[str]:
    if "first_year" not in solution.model.graph.normals:
        return []
    ages = year_list(np.array(problem.frame.ages)[unseen_at_first(problem.arrays)])
    return [
        f"Nothing observes the fish of age {ages} in {problem.years[0]} on their own, so their numbers are guessed "
        "from the younger ages. A younger plus group, or a later first year, avoids that."
        + " Without the guess there is no maximum, so this is not the preset's own model."
        * (not problem.arrays.first_year_prior)
    ]


def _drivers(problem: StateSpaceProblem) -> list[str]:
    doubted = problem.catches.bounds.censored
    if not doubted.any():
        return []
    drivers = [
        "Natural mortality is taken as known, so a lasting rise in other deaths would be counted as catch."
    ]
    if problem.settings.preset == "ccam":
        drivers.append(
            "CCAM's likelihood often has several maxima, and the intervals describe one. Run the jitter."
        )
    if doubted[-1] and problem.settings.catch != "scaled":
        drivers.append(
            f"Surveys have seen little of the catch of {problem.frame.years[-1]}, so the bounds do much to set that "
            "catch and its F. If that year was honest, its F is too high and advice from this run too low."
        )
    return drivers
