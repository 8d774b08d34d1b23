"""Whether each model's intervals hold the truth as often as they claim."""

import numpy as np
from scipy.stats import binom

from fullcatch_core.studies.measures import LEVELS, convergence_finding, holds, mean_with_error
from fullcatch_core.studies.spec import Cases, Json, Outcome, Row, StudyPlot, StudySpec, StudyTable
from fullcatch_core.wording import listed

# A 95% interval is sound if it holds the truth this often.
SOUND = (0.9, 0.98)
_BINS = 10


def _coverage(ranks: dict[str, list[float]]) -> Json:
    """By quantity and level: the share of stocks, and its standard error. "All" is the mean over quantities."""
    tables = {"All": np.array(list(ranks.values())).T} | {
        key: np.array(one)[:, None] for key, one in ranks.items()
    }
    return {
        key: {f"{level:g}": mean_with_error(holds(table, level).mean(axis=1)) for level in LEVELS}
        for key, table in tables.items()
    }


def _finding(case: Json, coverage: Json, outputs: list[Json]) -> str:
    shares = {key: one["0.95"][0] for key, one in coverage.items()}
    sentence = f"{case['label']}: 95% intervals hold the truth {shares.pop('All'):.1%} of the time"
    # A quantity is named only where chance would seldom put a sound interval this far out.
    low, high = binom.ppf([0.025, 0.975], len(outputs), SOUND) / len(outputs)
    if off := [f"{share:.0%} for “{key}”" for key, share in shares.items() if not low <= share <= high]:
        sentence += f", but {listed(off)}"
    return sentence + "."


def _histogram(case: Json, ranks: dict[str, list[float]]) -> StudyPlot:
    count = len(next(iter(ranks.values())))
    low, high = binom.interval(0.99, count, 1 / _BINS)
    return StudyPlot(
        title=f"Ranks: {case['label']}",
        note=f"If the intervals are right, the bars are level, and 99% of them lie from {low:.0f} to {high:.0f}. "
        "High ends mean narrow intervals, and a slope means bias.",
        kind="bars",
        x_title="Share of the draws below the truth",
        y_title="Simulated stocks",
        x=[(i + 0.5) / _BINS for i in range(_BINS)],
        groups={key: np.histogram(one, _BINS, (0, 1))[0].tolist() for key, one in ranks.items()},
        level=count / _BINS,
    )


def summarise(cases: Cases) -> Outcome:
    findings, plots, coverages = [], [], {}
    overall: list[Row] = []
    detail: list[Row] = []
    for case, outputs in cases:
        if not (sound := [one for one in outputs if one["converged"]]):
            continue
        ranks = {key: [one["ranks"][key] for one in sound] for key in sound[0]["ranks"]}
        coverages[case["key"]] = coverage = _coverage(ranks)
        findings.append(_finding(case, coverage, sound))
        plots.append(_histogram(case, ranks))
        cells = {
            key: ["{:.1%} ± {:.1%}".format(*pair) for pair in one.values()] for key, one in coverage.items()
        }
        pressed = f"{np.mean([one['pressed'] for one in sound]):.0%}" if "upper" in case else None
        vague = None if sound[0]["vague"] is None else f"{np.mean([one['vague'] for one in sound]):.0%}"
        overall.append([case["label"], len(sound), *cells.pop("All"), pressed, vague])
        detail += [[case["label"], key, *row] for key, row in cells.items()]
    levels = [f"{level:.0%} interval" for level in LEVELS]
    tables = [
        StudyTable(
            title="How often the intervals hold the truth",
            note="The mean over the quantities below, ± one standard error. The last columns are the shares of runs "
            "that say some year's catch presses on its upper bound, and that the stock's size is poorly known.",
            columns=["Model", "Stocks", *levels, "Warns of its bound", "Warns of its size"],
            rows=overall,
        ),
        StudyTable(title="By quantity", columns=["Model", "Quantity", *levels], rows=detail),
    ]
    converged = [one["converged"] for _, outputs in cases for one in outputs]
    findings += convergence_finding(converged, "left out, as their dashboards would say not to rely on them")
    return Outcome(findings, tables, plots, {"coverage": coverages})


def _production(key: str, label: str, **changes: object) -> Json:
    return {
        "key": key,
        "label": f"Production, {label}",
        "model": "production",
        "effort": False,
        "upper": 2,
    } | changes


STUDY = StudySpec(
    name="calibration",
    title="Calibration of the intervals",
    question="Do the 50%, 80% and 95% intervals hold the truth that often, and what if the bounds are too tight?",
    replicates=200,
    cases=[
        _production("production_effort", "with effort", effort=True),
        _production("production", "without effort"),
        {"key": "cohort", "label": "Cohort", "model": "cohort", "upper": 2},
        {"key": "survey_only", "label": "Survey only", "model": "survey-only"},
        {"key": "robust_production", "label": "Robust production", "model": "robust-production"},
        _production("production_defaults", "default priors", defaults=True),
        {"key": "production_late", "label": "Production, survey begun late", "model": "late-survey"},
        _production("production_tight", "bounds too tight", upper=1.25, tight=True),
        {
            "key": "cohort_tight",
            "label": "Cohort, bounds too tight",
            "model": "cohort",
            "upper": 1.25,
            "tight": True,
        },
    ],
    trial="fullcatch_core.studies.calibration_trials:trial",
    summarise=summarise,
    design="The first five cases simulate stocks under each model's own assumptions; the Bayesian models' parameters "
    "are drawn from the priors of the fit. The sixth fits the production model with its default priors instead. So "
    "does the seventh, to one stock whose heavy catches came before its survey began. In "
    "bounded years the catch is 1 to 2 times the landings; in the last two cases the fit is told 1 to 1.25.",
    seconds=2,
)
