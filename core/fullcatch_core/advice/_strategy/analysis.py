"""Strategy evaluation as an analysis. Each step is a batch, and any of them together make an answer."""

from collections.abc import Mapping
from typing import Any, TypedDict

from fullcatch_core._fitting import model_of
from fullcatch_core.advice._strategy import statistics as stats
from fullcatch_core.advice._strategy.answer import Candidate, Evaluation, RowAnswer, SearchAnswer
from fullcatch_core.advice._strategy.design import NAME, PLACE, Batch, Row, design_of, treatment_of
from fullcatch_core.advice._strategy.findings import Compared, cautions, findings
from fullcatch_core.advice._strategy.loop import Paths, simulate
from fullcatch_core.advice._strategy.operating import operating_model, recruitment_options
from fullcatch_core.advice._strategy.options import BY_AGE_ONLY, Search, StrategyOptions
from fullcatch_core.advice._strategy.rules import Rule
from fullcatch_core.analysis._refits import fitted_years
from fullcatch_core.contracts._analysis import Analysis, Context, Json
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._model import Model
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.progress import Progress

Asked = Context[Problem, StrategyOptions]


class Output(TypedDict):
    """Each batch also holds what only a worker can work out, so that the web process can combine them."""

    batch: Batch
    paths: str
    blim: float
    f: float
    trigger: float
    assumptions: list[str]
    cautions: list[str]


def plan(
    data: StockData, problem: Problem, options: StrategyOptions, rules: Mapping[str, Rule] | None = None
) -> list[Batch]:
    model = model_of(problem)
    for one in options.procedures:
        if one.rule == "own" and one.name not in (rules or {}):
            raise InputError(
                f"{PLACE}, procedures",
                "a rule of your own is a Python function, and none is given under this procedure's name.",
                "Pass it to fullcatch.evaluate_strategies. A server runs no code of yours.",
            )
    if model.check_projection:
        model.check_projection(problem, ForecastOptions())
    if model.has_absolute_ages:
        try:
            recruitment_options(problem, options)
        except InputError as error:
            raise InputError(f"{PLACE}, ssb_years", error.cause, error.cure) from None
    elif given := [name for name in ("curves", "ssb_years") if getattr(options, name)]:
        raise InputError(f"{PLACE}, {given[0]}", "this model has no recruitment.", "Remove it.")
    return design_of(data, problem, options).batches()


def run_batch(
    context: Asked, batch: Batch, progress: Progress, rules: Mapping[str, Rule] | None = None
) -> Output:
    progress("drawing the true stocks", 0)
    operating = operating_model(context)
    row, targets = operating.design.rows[batch["row"]], operating.targets
    replicates, own = (
        operating.replicates(batch["first"], batch["count"]),
        (rules or {}).get(str(row.procedure.name)),
    )
    paths = simulate(operating, row, replicates, _first_year(context), own, progress)
    return Output(
        batch=batch,
        paths=paths.packed(),
        blim=targets.blim,
        f=targets.f,
        trigger=targets.trigger,
        assumptions=operating.assumptions,
        cautions=targets.cautions,
    )


def _first_year(context: Asked) -> int:
    return fitted_years(context.problem.settings)[1] + 1


def combine(context: Asked, outputs: list[Output]) -> Json:
    design, result = design_of(context.data, context.problem, context.options), context.fit.result
    options, first_year, shared = design.options, _first_year(context), outputs[0]
    packed: dict[int, list[str]] = {}
    for output in sorted(outputs, key=lambda one: (one["batch"]["row"], one["batch"]["first"])):
        packed.setdefault(output["batch"]["row"], []).append(output["paths"])
    compared, candidates = [], []
    for number, batches in packed.items():
        row, paths = design.rows[number], Paths.unpacked(batches, options.years + 1)
        if row.multiples:
            candidates.append(_candidate(row, paths, options.years, shared))
        else:
            compared.append(_compared(row, paths, options.years, first_year))

    size_key = model_of(context.problem).family.projected
    size, catch_unit = result.quantities[size_key], result.quantities["catch"].unit
    answer = Evaluation(
        findings=[],
        complete=sum(one["batch"]["count"] for one in outputs) == len(design.rows) * options.replicates,
        years=list(range(first_year, first_year + options.years + 1)),
        blim=shared["blim"],
        size_label=size.label,
        size_unit=size.unit,
        catch_unit=catch_unit,
        procedures=options.procedures,
        scenarios=options.scenarios,
        rows=[one.row for one in compared],
        search=_search(options.search, candidates) if options.search and candidates else None,
        assumptions=[*shared["assumptions"], *_weighing_notes(options)],
        cautions=[],
    )
    answer.cautions = shared["cautions"] + cautions(
        answer, max(one.estimate for one in result.series[size_key])
    )
    if answer.complete:
        answer.findings = findings(compared, answer.search, catch_unit)
    if not result.converged:
        answer.findings.insert(0, "The run did not converge, so do not rely on this evaluation.")
    return answer.model_dump(mode="json")


def _counts(row: Row, paths: Paths, years: int) -> dict[str, Any]:
    fits = len(paths) * years * (treatment_of(row.procedure) is not None)
    return {"replicates": len(paths), "fits": fits, "failed_fits": int(paths.failed.sum())}


def _compared(row: Row, paths: Paths, years: int, first_year: int) -> Compared:
    measured = [(period, stats.measures(paths, period)) for period in stats.periods(years)]
    periods = [stats.statistics(found, period, first_year) for period, found in measured]
    rebuild_years, rebuild_range = stats.years_to_rebuild(paths)
    answer = RowAnswer(
        **periods[-1].model_dump(),
        **_counts(row, paths, years),
        procedure=str(row.procedure.name),
        scenario=str(row.scenario.name),
        capped=float(paths.capped[:, 1:].mean()),
        rebuild_years=rebuild_years,
        rebuild_years_range=rebuild_range,
        periods=periods,
        trajectories=stats.trajectories(paths),
    )
    return Compared(row.procedure, answer, measured[-1][1])


def _candidate(row: Row, paths: Paths, years: int, shared: Output) -> Candidate:
    assert row.multiples
    procedure, period = row.procedure, stats.periods(years)[-1]
    found = stats.statistics(stats.measures(paths, period), period, 0)
    return Candidate(
        f=row.multiples[0] * (shared["f"] if procedure.f is None else procedure.f),
        trigger=row.multiples[1] * (procedure.trigger or shared["trigger"]),
        f_multiple=row.multiples[0],
        trigger_multiple=row.multiples[1],
        **found.model_dump(include={"risk3", "risk3_error", "landings", "landings_error"}),
        **_counts(row, paths, years),
    )


def _search(search: Search, candidates: list[Candidate]) -> SearchAnswer:
    safe = [one for one in candidates if one.risk3 <= search.risk]
    return SearchAnswer(
        procedure=str(search.procedure),
        scenario=str(search.scenario),
        risk=search.risk,
        candidates=candidates,
        best=max(safe, key=lambda one: (one.landings, -one.risk3), default=None),
    )


def _weighing_notes(options: StrategyOptions) -> list[str]:
    return [
        f"“{one.name}” weighs the years with far fewer draws than a run does"
        + f", every {one.weigh_every} years. In between it refits with the last weighing carried on"
        * (one.weigh_every > 1)
        + "."
        for one in options.procedures
        if one.assessment == "suspect"
    ]


def _narrow(schema: Json, model: Model[Any]) -> Json:
    hidden = ("agreed_points", *(() if model.has_absolute_ages else BY_AGE_ONLY))
    return schema | {
        "properties": {name: one for name, one in schema["properties"].items() if name not in hidden}
    }


STRATEGY_EVALUATION: Analysis[Any, StrategyOptions, Batch, Output] = Analysis(
    name=NAME,
    title="Strategy evaluation",
    question="Which rule keeps the stock safe if the misreporting goes on?",
    plan=plan,
    run_step=run_batch,
    combine=combine,
    options=StrategyOptions,
    needs=frozenset({"closed_loop", "bounds"}),
    narrow=_narrow,
    fills_in=True,
)
