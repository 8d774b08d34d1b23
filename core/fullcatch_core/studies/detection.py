"""How often the test for under-reporting raises a false alarm, and how often it finds a hidden period."""

import numpy as np

from fullcatch_core.catch._scan import LEVEL
from fullcatch_core.studies.spec import (
    Cases,
    Json,
    Outcome,
    StudyPlot,
    StudySpec,
    StudyTable,
    share_with_error,
)

# Fewer than a run's 199, for speed. The test is still exact at 5%, with slightly less power.
SIMULATIONS = 59


def found(output: Json, hidden: list[int] | None) -> bool:
    """Whether the test fires and, where a period is hidden, most of the flagged years lie within it."""
    if output["p_value"] > LEVEL or hidden is None:
        return bool(output["p_value"] <= LEVEL)
    first, last = output["period"]
    return bool(min(last, hidden[1]) - max(first, hidden[0]) + 1 >= (last - first + 1) / 2)


def summarise(cases: Cases) -> Outcome:
    findings, rows, rates, curves = [], [], {}, {}
    levels = [i / 20 for i in range(21)]
    for case, outputs in cases:
        share, error = share_with_error([found(output, case["hidden"]) for output in outputs])
        what = "period found" if case["hidden"] else "false alarms"
        rates[case["key"]] = share
        fired = float(np.mean([output["p_value"] <= LEVEL for output in outputs]))
        rows.append([case["label"], what, 100 * share, 100 * error, 100 * fired])
        findings.append(f"{case['label']}: {what} in {share:.1%} of {len(outputs)} simulated stocks.")
        curves[case["label"]] = [
            float(np.mean([output["p_value"] <= level for output in outputs])) for level in levels
        ]
    table = StudyTable(
        title="The test at 5%",
        note="A period counts as found when the test fires and at least half of the flagged years lie within it.",
        columns=["Simulated stocks", "Outcome", "%", "Standard error", "Test fired, %"],
        rows=rows,
    )
    plot = StudyPlot(
        title="The distribution of p-values",
        note="For honest stocks, a calibrated test follows the diagonal.",
        kind="lines",
        x_title="p-value",
        y_title="Share of stocks at or below it",
        x=levels,
        groups=curves,
    )
    return Outcome(findings, [table], [plot], {"rates": rates})


COHORT = StudySpec(
    name="detection",
    title="The test for under-reporting, with ages",
    question="Does the test for under-reporting with ages raise 5% false alarms, and find a hidden period?",
    replicates=200,
    cases=[
        {"key": "honest", "label": "Honest", "hidden": None, "scenario": {}},
        {
            "key": "honest_year_effects",
            "label": "Honest, survey year effects of sd 0.2",
            "hidden": None,
            "scenario": {"year_effect_sd": 0.2},
        },
        {
            "key": "scheme_a",
            "label": "Scheme A, survey CV 0.4",
            "hidden": [1985, 1992],
            "scenario": {"scheme": "A"},
        },
    ],
    trial="fullcatch_core.studies.detection_trials:cohort_trial",
    summarise=summarise,
    design=f"Simulated stocks of 35 years and 14 ages are each tested against {SIMULATIONS} honest simulations.",
)

PRODUCTION = StudySpec(
    name="detection-production",
    title="The test for under-reporting, without ages",
    question="Does the test for under-reporting without ages raise 5% false alarms, and how weak is it?",
    replicates=200,
    cases=[
        {"key": "honest", "label": "Honest", "hidden": None, "multiplier": 1},
        *(
            {
                "key": f"times_{k:g}",
                "label": f"Catch {k:g} times the landings for 8 years",
                "hidden": [2003, 2010],
                "multiplier": k,
            }
            for k in (1.5, 3)
        ),
    ],
    trial="fullcatch_core.studies.detection_trials:production_trial",
    summarise=summarise,
    design=f"Simulated stocks of 35 years with one index are each tested against {SIMULATIONS} honest simulations.",
    seconds=0.5,
)
