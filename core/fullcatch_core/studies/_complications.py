"""What closures, gaps and fleets cost an assessment, against the same stocks without them."""

import numpy as np

from fullcatch_core.studies.measures import convergence_finding
from fullcatch_core.studies.spec import Cases, Outcome, Row, StudyPlot, StudySpec, StudyTable

COMPLICATIONS = {
    "closed-first": "Closed in the first 3 years",
    "closed-middle": "Closed in 3 middle years",
    "closed-last": "Closed in the last 3 years",
    "no-ages": "A year with landings but no ages",
    "no-catch": "A year with neither",
    "biology-gaps": "A tenth of the weights, maturity and M missing or zero",
    "fleets": "Two fleets, each with discards",
}
MODELS = ("cohort", "state-space")
_MEASURES = {"all": "all years", "affected": "the years concerned"}


def summarise(cases: Cases) -> Outcome:
    ((case, outputs),) = cases
    rows: list[Row] = []
    medians: dict[str, dict[str, dict[str, list[float]]]] = {}
    for model in case["models"]:
        for key in case["complications"]:
            errors = {
                m: np.median([one[model][key][m] for one in outputs], axis=0).tolist() for m in _MEASURES
            }
            medians.setdefault(model, {})[key] = errors
            rows.append(
                [
                    model,
                    COMPLICATIONS[key],
                    *(f"{plain:.1%} → {other:.1%}" for plain, other in errors.values()),
                ]
            )
    costs = {
        model: [100 * (one["affected"][1] - one["affected"][0]) for one in found.values()]
        for model, found in medians.items()
    }
    findings = [
        f"In the {model} model no complication adds more than {max(added):.1f} points to the median error of SSB in the "
        "years concerned."
        for model, added in costs.items()
    ]
    converged = [
        found["converged"] for one in outputs for by_model in one.values() for found in by_model.values()
    ]
    table = StudyTable(
        title="Median error of SSB, without → with the complication",
        note="Each stock's error is the mean of |estimate / truth − 1|. The years concerned are those of the closure or "
        "the gap, with one on either side.",
        columns=["Model", "Complication", *(f"Over {words}" for words in _MEASURES.values())],
        rows=rows,
    )
    plot = StudyPlot(
        title="Error of SSB that each complication adds",
        kind="bars",
        x_title="",
        y_title="Percentage points, in the years concerned",
        x=[COMPLICATIONS[key] for key in case["complications"]],
        groups=costs,
        level=0,
    )
    return Outcome(
        findings + convergence_finding(converged, "kept"), [table], [plot], {"median_errors": medians}
    )


STUDY = StudySpec(
    name="complications",
    title="Closures, gaps and fleets",
    question="Is SSB still right when the fishery closes, the data have gaps, or the catch comes by fleet?",
    replicates=100,
    cases=[{"models": list(MODELS), "complications": list(COMPLICATIONS)}],
    trial="fullcatch_core.studies._complication_trials:trial",
    summarise=summarise,
    design="Simulated stocks of 35 years and 14 ages, with a survey CV of 0.3, are fitted as they are and again with "
    "each complication, from the same random numbers. The cohort model has a plus group from age 13, and the "
    "state-space model its defaults.",
    seconds=4,
)
