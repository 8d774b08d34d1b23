"""A test for under-reporting in a stock without ages. It needs no JAX.

Unreported catch shows as years in which the stock did worse than its landings explain, in proportion to those landings.
The test uses only the indices. It leaves effort and the walk in F out, since a real change in fishing would fool those.
"""

from dataclasses import dataclass, replace
from typing import Any, NotRequired, Self, TypedDict

import numpy as np
from scipy.optimize import minimize

from fullcatch_core.arrays import Floats
from fullcatch_core.catch._scan import (
    JudgedScan,
    Scan,
    ScanOptions,
    ScanStep,
    SuggestedBounds,
    YearScores,
    judge_scan,
    scan_findings,
    scan_steps,
    suggested_bounds,
)
from fullcatch_core.contracts._analysis import Analysis, Answer, Context
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import FitError
from fullcatch_core.models.production.least_squares import Solution, StateSpace
from fullcatch_core.models.production.prepare import ProductionProblem, prepare
from fullcatch_core.progress import Progress
from fullcatch_core.wording import number

# The power is simulated, as the sds absorb some hidden catch and a formula would overstate it.
HIDDEN_MULTIPLIER = 2.0
POWER_SIMULATIONS = 40


class _Null(TypedDict):
    score: float


class _Simulations(TypedDict):
    scores: list[float]
    years: NotRequired[int]


class _Observed(Scan):
    rough_multiplier: float


class _Power(TypedDict):
    share: float
    years: int
    multiplier: float


class _Answer(Answer, JudgedScan):
    power: _Power
    rough_multiplier: float
    suggested_bounds: list[SuggestedBounds]


def _as_reported(data: StockData, problem: ProductionProblem) -> ProductionProblem:
    return prepare(data, problem.settings.model_copy(update={"catch": "reported", "bounds": []}))


@dataclass(frozen=True)
class Detector:
    """The fit with the landings as true, with its sds at the peak of their Laplace marginal posterior."""

    model: StateSpace
    best: Solution

    @classmethod
    def of(cls, model: StateSpace) -> Self:
        start = min((model.solve(one) for one in model.starts()), key=lambda solution: solution.squares)
        mean, sd = model.sd_prior

        def cost(log_sds: Floats) -> float:
            trial = replace(model, log_sds=log_sds)
            return (
                trial.laplace_cost(trial.solve(start.position))
                + float(np.sum(((log_sds - mean) / sd) ** 2)) / 2
            )

        limits = list(zip(mean - 4 * sd, mean + 4 * sd, strict=True))
        model = replace(
            model,
            log_sds=minimize(
                cost, mean, bounds=limits, tol=1e-4, options={"eps": 1e-3 * np.minimum(sd, 1)}
            ).x,
        )
        if not (best := model.solve(start.position)).converged:
            raise FitError("The fit with the landings as true found no maximum, so they cannot be tested.")
        return cls(model, best)

    def scores(self) -> YearScores:
        return _scores(self.model, self.best)

    def null(self, rng: np.random.Generator) -> _Null | None:
        honest, truth = self.model.simulate(self.best.position, rng)
        refit = honest.solve(truth)
        return {"score": _scores(honest, refit).largest()} if refit.converged else None

    def with_hidden_catch(self, rng: np.random.Generator) -> float:
        """The largest score of a simulation in which some period's catch is partly hidden, with its sds refitted."""
        honest, _ = self.model.simulate(self.best.position, rng)
        landed, length = honest.catch.copy(), hidden_years(len(honest.catch))
        first = rng.integers(len(landed) - length + 1)
        landed[first : first + length] /= HIDDEN_MULTIPLIER
        try:
            return Detector.of(replace(honest, catch=landed)).scores().largest()
        except FitError:
            return 0.0


def hidden_years(count: int) -> int:
    return min(8, count // 2)


def _scores(model: StateSpace, best: Solution) -> YearScores:
    """Scaled by the fit's own residual spread, so that they mean the same whether or not the sds are right."""
    slopes = model.catch_slopes(best.position)
    unexplained = slopes - best.jacobian @ np.linalg.lstsq(best.jacobian, slopes)[0]
    information = slopes.T @ unexplained
    spread = best.squares / (len(best.residuals) - len(best.position))
    return YearScores(-unexplained.T @ best.residuals, information, spread * information)


def plan(data: StockData, problem: ProductionProblem, options: ScanOptions) -> list[ScanStep]:
    _as_reported(data, problem)
    return [{"power": POWER_SIMULATIONS}, *scan_steps(options)]


def run_step(
    context: Context[ProductionProblem, ScanOptions], step: ScanStep, progress: Progress
) -> _Simulations | _Observed:
    problem = _as_reported(context.data, context.problem)
    progress("fitting", 0)
    detector = Detector.of(StateSpace.of(problem))
    if "power" in step:
        rng, found = np.random.default_rng(problem.settings.seed), []
        for i in range(step["power"]):
            progress("measuring its power", i / step["power"])
            found.append(detector.with_hidden_catch(rng))
        return {"scores": found, "years": hidden_years(len(problem.catch.years))}
    if step:
        seeds = ([problem.settings.seed, step["first"] + i] for i in range(step["count"]))
        return {
            "scores": [
                null["score"] for seed in seeds if (null := detector.null(np.random.default_rng(seed)))
            ]
        }
    scores, years = detector.scores(), problem.catch.years
    scan = scores.summary(years)
    inside = (years >= scan["period"][0]) & (years <= scan["period"][1])
    shift = (inside @ scores.score) / (inside @ scores.information @ inside)
    return {**scan, "rough_multiplier": max(1 + float(shift), 0)}


def combine(context: Context[ProductionProblem, ScanOptions], outputs: list[Any]) -> _Answer:
    hidden, observed, *batches = outputs
    answer = judge_scan(
        observed, [score for batch in batches for score in batch["scores"]], context.options.simulations
    )
    multiplier, findings = observed["rough_multiplier"], scan_findings(answer)
    if answer["evidence"]:
        findings.insert(
            1,
            f"A catch of roughly {number(multiplier)} times the landings would explain it. So would a run of poor "
            "recruitment, more natural deaths, or a fall in an index's catchability: without ages these look alike.",
        )
    power = float(np.mean(np.array(hidden["scores"]) > answer["threshold"]))
    findings.append(
        ("" if answer["evidence"] else "That does not show the landings to be right. ")
        + f"In {len(hidden['scores'])} simulations of this stock with half of the catch hidden for {hidden['years']} years, "
        f"the test noticed in {power:.0%}. Without ages, natural changes in growth mask missing catch."
    )
    return {
        **answer,
        "power": {"share": power, "years": hidden["years"], "multiplier": HIDDEN_MULTIPLIER},
        "rough_multiplier": multiplier,
        "suggested_bounds": suggested_bounds(answer, np.ceil(2 * multiplier)),
        "findings": findings,
    }


DETECTION = Analysis(
    name="detection",
    title="Test for under-reporting",
    question="Did the stock do worse in some period than the landings account for?",
    plan=plan,
    run_step=run_step,
    combine=combine,
    options=ScanOptions,
    leads=True,
)
