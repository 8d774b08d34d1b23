"""The state-space model on stocks that it did not simulate: its intervals, and its errors beside the cohort model's."""

import numpy as np

from fullcatch_core.studies.measures import convergence_finding, error_ratio, mean_with_error
from fullcatch_core.studies.spec import Cases, Json, Outcome, Row, StudyPlot, StudySpec, StudyTable

MODELS = ("state-space", "cohort")
COVERED = {"ssb": "SSB", "fbar": "Fbar"}
COMPARED = {"catch_bounded": "Catch in the bounded years", "catch": "Catch in all years", "ssb": "SSB"}


def _coverage(case: Json, outputs: list[Json]) -> tuple[list[Row], Json]:
    rows: list[Row] = []
    numbers = {}
    for key, label in COVERED.items():
        (held, last, bias, square), (error, *_) = mean_with_error([output[key] for output in outputs])
        rmse = float(np.sqrt(square))
        numbers[key] = {"held": held, "error": error, "held_last_year": last, "bias": bias, "rmse": rmse}
        rows.append(
            [case["label"], label, f"{held:.1%} ({error:.1%})", f"{last:.1%}", f"{bias:+.3f}", f"{rmse:.3f}"]
        )
    return rows, numbers


def _comparison(outputs: list[Json]) -> tuple[list[Row], Json]:
    rows: list[Row] = []
    numbers = {}
    for key, label in COMPARED.items():
        ours, theirs = ([output[model][key] for output in outputs] for model in MODELS)
        (ratio, lower, upper), errors = (
            error_ratio(ours, theirs),
            np.sqrt(np.mean([ours, theirs], axis=1)).tolist(),
        )
        numbers[key] = dict(zip(MODELS, errors, strict=True)) | {
            "ratio": ratio,
            "lower": lower,
            "upper": upper,
        }
        rows.append([label, *(f"{one:.3f}" for one in errors), f"{ratio:.2f} ({lower:.2f} to {upper:.2f})"])
    return rows, numbers


def summarise(cases: Cases) -> Outcome:
    *own, (_, scheme_a) = cases
    covered = {case["key"]: _coverage(case, outputs) for case, outputs in own}
    coverage, (compared_rows, errors) = (
        {key: found for key, (_, found) in covered.items()},
        _comparison(scheme_a),
    )
    findings = [
        f"{case['label']}: 95% intervals held the true SSB in {coverage[case['key']]['ssb']['held']:.0%} of years, "
        f"and Fbar in {coverage[case['key']]['fbar']['held']:.0%}."
        for case, _ in own
    ]
    findings.append(
        f"Under scheme A, the state-space model's error is {errors['catch_bounded']['ratio']:.2f} times the cohort "
        f"model's for the catch of the bounded years, and {errors['ssb']['ratio']:.2f} times for SSB."
    )
    converged = [output["converged"] for _, outputs in cases for output in outputs]
    tables = [
        StudyTable(
            title="How often 95% intervals hold the truth",
            note="The standard error over stocks is in brackets. Bias and RMSE are on the log scale.",
            columns=["Simulated stocks", "Series", "All years", "Last year", "Bias", "RMSE"],
            rows=[row for rows, _ in covered.values() for row in rows],
        ),
        StudyTable(
            title="Root mean squared log error under scheme A",
            columns=["Series", *MODELS, "Ratio (95% interval)"],
            rows=compared_rows,
        ),
    ]
    plot = StudyPlot(
        title="Errors under scheme A",
        kind="bars",
        x_title="",
        y_title="Root mean squared log error",
        x=list(COMPARED.values()),
        groups={model: [errors[key][model] for key in COMPARED] for model in MODELS},
    )
    numbers = {"coverage": coverage, "scheme_a": errors, "converged": float(np.mean(converged))}
    return Outcome(findings + convergence_finding(converged, "counted all the same"), tables, [plot], numbers)


STUDY = StudySpec(
    name="state-space",
    title="The state-space model's intervals and errors",
    question="Do its intervals hold when its assumptions do not, and does it beat the cohort model on hidden catch?",
    replicates=200,
    cases=[
        {"key": "honest", "label": "Honest landings", "hidden": None},
        {
            "key": "hidden",
            "label": "Catch 1.8 times the landings in 8 years, bounded at 1 to 2.5",
            "hidden": [2001, 2008],
        },
        {"key": "scheme-a", "label": "Scheme A of Bousquet et al. (2010)"},
    ],
    trial="fullcatch_core.studies._state_space_trials:trial",
    summarise=summarise,
    design="For the intervals, stocks of 35 years and 8 ages have a smooth F, a drifting selectivity, an M that varies "
    "unknown to the fit, a sampled catch and two surveys with skewed errors and year effects. For scheme A, the cohort "
    "model's own simulated cod has the catch of 1985–1992 divided by a uniform draw from 1 to 2, and both models are given "
    "those bounds. Both run on their defaults.",
    seconds=0.6,
)
