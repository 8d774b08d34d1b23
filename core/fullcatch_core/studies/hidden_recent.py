"""What censoring does to the retrospective pattern, and to the advice, when recent catch is hidden."""

import numpy as np

from fullcatch_core.studies.measures import boxes
from fullcatch_core.studies.spec import Cases, Outcome, StudyPlot, StudySpec, StudyTable

MEASURES = {
    "rho_ssb": "Mohn's rho, SSB",
    "rho_fbar": "Mohn's rho, Fbar",
    "ssb": "Error in the last SSB",
    "removals": "Error in advised removals",
    "realised": "Error in removals under the quota",
}
METHODS = ("reported", "censored")


def summarise(cases: Cases) -> Outcome:
    rows, plots, findings, numbers = [], [], [], {}
    for case, outputs in cases:
        sound = [output for output in outputs if output["converged"]]
        values = {
            method: np.array([[one[method][key] for key in MEASURES] for one in sound]) for method in METHODS
        }
        means = {
            method: dict(zip(MEASURES, table.mean(axis=0).tolist(), strict=True))
            for method, table in values.items()
        }
        numbers[case["key"]] = means
        for method, table in values.items():
            spreads = zip(table.mean(axis=0), table.std(axis=0, ddof=1), strict=True)
            rows.append([case["label"], method, *(f"{mean:+.2f} ({sd:.2f})" for mean, sd in spreads)])
        before, after = (means[method] for method in METHODS)
        findings.append(
            f"{case['label']}: censoring takes the mean rho of SSB from {before['rho_ssb']:+.2f} "
            f"to {after['rho_ssb']:+.2f}, "
            f"and the error in advised removals from {before['removals']:+.0%} to {after['removals']:+.0%} "
            f"({len(sound)} of {len(outputs)} simulated stocks converged throughout)."
        )
        plots.append(
            StudyPlot(
                title=case["label"],
                kind="boxes",
                x_title="",
                y_title="Relative error",
                x=list(MEASURES.values()),
                groups={method: boxes(table) for method, table in values.items()},
                level=0,
            )
        )
    note = "Mean (sd) over simulated stocks. Advice is next year's catch at F40%; its quota assumes misreporting goes on."
    table_ = StudyTable(
        title="Relative errors",
        note=note,
        columns=["Simulated stocks", "Catch", *MEASURES.values()],
        rows=rows,
    )
    return Outcome(findings, [table_], plots, {"means": numbers})


STUDY = StudySpec(
    name="hidden-recent",
    title="Hidden recent catch, the retrospective and the advice",
    question="Does censoring the last years remove a retrospective pattern, and improve the advice?",
    replicates=100,
    cases=[
        {"key": "hidden", "label": "Catch 1.75 times the landings in the last 8 years", "kappa": 0.75},
        {"key": "honest", "label": "Honest landings, bounded all the same", "kappa": 0.0},
    ],
    trial="fullcatch_core.studies.hidden_recent_trials:trial",
    summarise=summarise,
    design="Simulated stocks of 35 years and 14 ages are fitted by the cohort model with five peels, once as reported "
    "and once with their last eight years bounded at 1 to 2.5 times the landings.",
    seconds=1,
)
