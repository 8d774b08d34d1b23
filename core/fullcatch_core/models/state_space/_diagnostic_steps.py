"""The fits behind the residuals and the jitter. Each first repeats the run's fit, which is quick and exact."""

from collections.abc import Sequence

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._analysis import Context, NoOptions, OnlyStep
from fullcatch_core.errors import FitError
from fullcatch_core.models.state_space import _jitter as jitter
from fullcatch_core.models.state_space import _residuals as residuals
from fullcatch_core.models.state_space._observations import catch_term, index_term, total_term
from fullcatch_core.models.state_space._one_step import one_step_residuals
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._settings import CATCH
from fullcatch_core.models.state_space._solve import Solution, solve
from fullcatch_core.models.state_space._suspect_quantities import run_extension, run_solution
from fullcatch_core.progress import Progress


def _cells(table: Floats, first_year: int, ages: Sequence[int | None]) -> list[residuals.Residual]:
    return [
        {"year": first_year + row, "age": ages[column], "value": float(table[row, column])}
        for row, column in np.argwhere(np.isfinite(table)).tolist()
    ]


def process_residuals(solution: Solution, name: str, draw: Floats) -> Floats:
    """The steps of one draw of the states, whitened. Those of the estimate itself would be shrunk and correlated."""
    graph = solution.model.graph
    term = graph.normals[name]
    nodes = [term.residual, term.log_sd] + ([] if term.correlation is None else [term.correlation])
    step, log_sd, *correlation = (
        one[0] for one in solution.estimate.evaluate([graph.at(n) for n in nodes], draw)
    )
    scaled = step * np.exp(-log_sd)
    return np.linalg.solve(np.linalg.cholesky(correlation[0]), scaled.T).T if correlation else scaled


def residuals_step(
    context: Context[StateSpaceProblem, NoOptions], step: OnlyStep, progress: Progress
) -> residuals.Output:
    problem, rng = context.problem, np.random.default_rng(context.problem.settings.seed)
    solution, first, ages = (
        run_solution(problem, context.fit.result),
        int(problem.years[0]),
        np.array(problem.frame.ages),
    )
    tables = one_step_residuals(solution, rng, progress=progress)
    draw = solution.estimate.draws(rng, 1, hold_parameters=True)
    process = {"log N": _cells(process_residuals(solution, "n_step", draw), first + 1, problem.frame.ages)}
    one_step = {}
    for fleet in problem.arrays.fleets:
        name = "Catch" if fleet.name == CATCH else f"Catch of {fleet.name}"
        columns = ages[fleet.f_groups >= 0] if fleet.composition else ages
        one_step[name] = _cells(tables[catch_term(fleet)], first, columns.tolist())
        if total_term(fleet) in tables:
            one_step[f"{name}, total"] = _cells(tables[total_term(fleet)], first, [None])
        youngest = [int(ages[fleet.f_groups == group][0]) for group in range(fleet.f_groups.max() + 1)]
        steps = process_residuals(solution, f"f_step/{fleet.name}", draw)
        label = "log F" + f" of {fleet.name}" * (fleet.name != CATCH)
        process[label] = _cells(steps, first + 1, [None] if fleet.separable else youngest)
    for index in problem.indices:
        name = index.survey.name + " (index)" * (index.survey.name in one_step)
        one_step[name] = _cells(tables[index_term(index.survey)], first, index.ages)
    return {"one_step": {name: cells for name, cells in one_step.items() if cells}, "process": process}


def jitter_step(
    context: Context[StateSpaceProblem, jitter.JitterOptions], step: OnlyStep, progress: Progress
) -> jitter.Output:
    problem, options = context.problem, context.options
    run, rng = run_solution(problem, context.fit.result), np.random.default_rng(problem.settings.seed)

    def log_stock(solution: Solution) -> Floats:
        model = solution.model
        return solution.estimate.evaluate(
            [model.log_ssb if "ssb" in context.fit.result.series else model.log_n[:, 0]]
        )[0]

    refits: list[jitter.Refit] = []
    for number in range(options.starts):
        progress("refitting", number / options.starts)
        start = {
            name: values + rng.normal(0, options.sd, values.shape)
            if name in run.model.graph.parameter_inputs
            else values
            for name, values in run.estimate.values.items()
        }
        try:
            other = solve(run.model.stock, start, run_extension(problem, context.fit.result))
        except FitError:
            continue
        if other.estimate.converged:
            change = np.abs(np.expm1(np.nan_to_num(log_stock(other)) - np.nan_to_num(log_stock(run)))).max()
            refits.append({"gain": run.estimate.nll - other.estimate.nll, "change": float(change)})
    return {"refits": refits}
