"""Chen's comparison: catch and CPUE each adjusted or not (his Table 1), under both likelihoods."""

from collections.abc import Callable, Sequence
from typing import TypedDict

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._analysis import Analysis, Answer, Context, NoOptions
from fullcatch_core.contracts._result import Interval, as_interval
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.inference._sample import Sample
from fullcatch_core.inference.verdict import all_passed
from fullcatch_core.models.robust_production.prepare import RobustProblem, prepare
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._estimates import estimate
from fullcatch_core.wording import listed

BINS = 20
# Whether the catch, and the CPUE, are adjusted.
SETS = {"I": (True, True), "II": (True, False), "III": (False, True), "IV": (False, False)}
LIKELIHOODS = ("normal", "robust")
# A step hands on each posterior as its quantiles at these probabilities.
_LEVELS = np.linspace(0, 1, 401)


class _Step(TypedDict):
    set: str
    likelihood: str


class _Output(_Step):
    converged: bool
    ess: float
    cpue_adjusted: bool
    estimates: dict[str, Interval]
    quantiles: dict[str, list[float]]


class _Compared(_Step, Interval):
    shares: list[float]
    di: float
    cindex: float


class _Parameter(TypedDict):
    label: str
    unit: str
    edges: list[float]
    fits: list[_Compared]


class _Answer(Answer):
    converged: bool
    noise_di: float
    parameters: dict[str, _Parameter]


def difference_index(p: Floats, q: Floats) -> float:
    """DI = 100·Σ|p − q|: 0 for equal posteriors, and 200 for ones that share no bin."""
    return float(100 * np.abs(p - q).sum())


def comparison_index(p: Floats, q: Floats) -> float:
    """CIndex = √Σ(p − q)²."""
    return float(np.sqrt(((p - q) ** 2).sum()))


def shared_bins(posteriors: Sequence[Sequence[float]]) -> tuple[Floats, Floats]:
    """The edges of equal bins over the central 99% of every posterior, and each one's share in each bin.

    A posterior is given as evenly spaced quantiles. The end bins also hold the tails.
    """
    ends = np.quantile(posteriors, [0.005, 0.995], axis=1)
    edges = np.linspace(ends.min(), ends.max(), BINS + 1)
    below = [np.interp(edges[1:-1], one, np.linspace(0, 1, len(one))) for one in posteriors]
    return edges, np.diff(below, prepend=0, append=1)


def _variant(data: StockData, problem: RobustProblem, name: str, likelihood: str) -> RobustProblem:
    """Every variant keeps the run's priors, so that only the data and the likelihood differ."""
    changes = {"adjust_catch": SETS[name][0], "adjust_cpue": SETS[name][1], "likelihood": likelihood}
    return prepare(data, problem.settings.model_copy(update=changes))


def plan(data: StockData, problem: RobustProblem, options: object) -> list[_Step]:
    variants = {name: _variant(data, problem, name, "robust") for name in SETS}
    if (variants["I"].catch == problem.reported).all():
        raise InputError(
            "Settings, analyses, four-way",
            "it compares adjusted with unadjusted data, and no year of the fit is adjusted.",
            "Give an unreported or recreational share under adjustments, or remove the analysis.",
        )
    return [{"set": name, "likelihood": likelihood} for likelihood in LIKELIHOODS for name in SETS]


def fit_variant(
    sample: Callable[[RobustProblem, np.random.Generator, Progress], Sample],
    context: Context[RobustProblem, NoOptions],
    planned: _Step,
    progress: Progress,
) -> _Output:
    problem = _variant(context.data, context.problem, planned["set"], planned["likelihood"])
    rng = np.random.default_rng(problem.settings.seed)
    posterior = sample(problem, rng, progress)
    draws = {key: posterior.draws[key] for key in ("K", "r", "msy")}
    draws |= {key: posterior.draws[key][..., -1] for key in ("biomass", "b_over_k")}
    draws |= {key: values for key, values in posterior.draws.items() if key.startswith("q[")}
    return {
        **planned,
        "converged": all_passed(posterior.checks),
        "ess": next(check.value for check in posterior.checks if check.key == "ess_bulk"),
        "cpue_adjusted": any((segment.divisor < 1).any() for segment in problem.segments),
        "estimates": {
            key: as_interval(estimate(one, problem.settings.interval)) for key, one in draws.items()
        },
        "quantiles": {key: np.quantile(one, _LEVELS).tolist() for key, one in draws.items()},
    }


def combine(context: Context[RobustProblem, NoOptions], outputs: list[_Output]) -> _Answer:
    result = context.fit.result
    place = {(one["likelihood"], one["set"]): i for i, one in enumerate(outputs)}
    parameters: dict[str, _Parameter] = {}
    for key in outputs[0]["quantiles"]:
        edges, shares = shared_bins([one["quantiles"][key] for one in outputs])
        if edges[0] == edges[-1]:
            continue
        fits: list[_Compared] = [
            {
                "likelihood": likelihood,
                "set": name,
                **outputs[i]["estimates"][key],
                "shares": shares[i].tolist(),
                "di": difference_index(shares[i], shares[place[likelihood, "I"]]),
                "cindex": comparison_index(shares[i], shares[place["normal", "I"]]),
            }
            for (likelihood, name), i in place.items()
        ]
        year = f" in {result.series[key][-1].year}" if key in result.series else ""
        quantity = result.quantities[key]
        parameters[key] = {
            "label": quantity.label + year,
            "unit": quantity.unit,
            "edges": edges.tolist(),
            "fits": fits,
        }
    # The mean of DI between two samples of this size from one posterior, at its largest: with equal bins.
    noise = 200 * float(np.sqrt((BINS - 1) / np.pi / max(min(one["ess"] for one in outputs), 1)))
    return {
        "converged": all(one["converged"] for one in outputs),
        "noise_di": noise,
        "parameters": parameters,
        "findings": _findings(outputs, place, result.settings["likelihood"]),
    }


def _percent(change: float) -> str:
    return f"{change:+.0%}" if abs(change) >= 0.01 else "under 1%"


def _findings(outputs: list[_Output], place: dict[tuple[str, str], int], likelihood: str) -> list[str]:
    def changes(other: tuple[str, str], base: tuple[str, str]) -> str:
        after, before = (outputs[place[fit]]["estimates"] for fit in (other, base))
        return listed(
            f"{label} by {_percent(after[key]['estimate'] / before[key]['estimate'] - 1)}"
            for key, label in (("msy", "MSY"), ("K", "K"), ("b_over_k", "the latest B/K"))
        )

    findings = [
        f"Leaving catch and CPUE unadjusted changes {changes((likelihood, 'IV'), (likelihood, 'I'))}.",
        f"On the adjusted data, the normal likelihood in place of the robust one changes "
        f"{changes(('normal', 'I'), ('robust', 'I'))}.",
    ]
    if not any(one["cpue_adjusted"] for one in outputs):
        findings.append("No index is a CPUE with an unreported share, so set II equals I, and IV equals III.")
    if failed := [f"set {one['set']} ({one['likelihood']})" for one in outputs if not one["converged"]]:
        findings.insert(0, f"These fits did not converge, so do not rely on them: {listed(failed)}.")
    return findings


FOUR_WAY = Analysis(
    name="four-way",
    title="Adjusted against unadjusted data",
    question="How much do the adjustments of catch and of CPUE, and the likelihood, change the answer?",
    plan=plan,
    run_step=None,
    combine=combine,
    options=NoOptions,
)
