"""The experiments of Chen (2003): how far biased data and outliers move a production model's posterior."""

import numpy as np

from fullcatch_core.models.robust_production.four_way import LIKELIHOODS, SETS
from fullcatch_core.studies.measures import boxes, convergence_finding, mean_with_error
from fullcatch_core.studies.spec import Cases, Json, Outcome, Row, StudyPlot, StudySpec, StudyTable

PARAMETERS = ("K", "r", "Last biomass", "MSY", "Last B/K", "q1", "q2", "q3")
OUTLIERS = "outliers"
_BIASED = {"II": "II: CPUE biased", "III": "III: catch biased", "IV": "IV: both biased"}
_CONTRASTS = {
    ("robust", "I"): "robust, no outliers",
    ("normal", OUTLIERS): "normal, outliers",
    ("robust", OUTLIERS): "robust, outliers",
}
# The paper's Table 3, in the order of PARAMETERS.
PAPER_DI = {
    ("normal", "II"): (5.6, 4.4, 2.0, 2.8, 6.0, 6.6, 11.6, 4.2),
    ("normal", "III"): (15.4, 25.6, 16.4, 44.4, 49.4, 11.0, 19.0, 6.8),
    ("normal", "IV"): (17.0, 29.0, 17.2, 42.0, 51.4, 13.0, 9.0, 9.8),
    ("robust", "II"): (4.0, 2.6, 4.8, 2.8, 4.6, 6.2, 3.6, 3.6),
    ("robust", "III"): (9.8, 11.6, 26.8, 57.4, 39.8, 12.8, 7.8, 4.6),
    ("robust", "IV"): (12.0, 14.0, 25.6, 53.0, 43.8, 13.0, 6.8, 4.0),
}
# The first five parameters describe the stock. The others are catchabilities.
_STOCK = PARAMETERS[:5]


def _findings(outputs: list[Json], means: Json) -> list[str]:
    def typical(measure: str, likelihood: str, name: str) -> float:
        return float(np.mean([means[measure][likelihood][name][key] for key in _STOCK]))

    found, planted, false, others = np.sum([one["robust"][OUTLIERS]["marks"] for one in outputs], axis=0)
    fits = [fit for one in outputs for by_data in one.values() for fit in by_data.values()]
    return [
        f"Biased CPUE moves the posteriors of the stock's five quantities by a mean DI of "
        f"{typical('di', 'normal', 'II'):.0f}, and biased catch by {typical('di', 'normal', 'III'):.0f}. Under the "
        f"robust likelihood these are {typical('di', 'robust', 'II'):.0f} and {typical('di', 'robust', 'III'):.0f}.",
        f"Outliers move them by a mean CIndex of {typical('cindex', 'normal', OUTLIERS):.3f} under the normal "
        f"likelihood, and {typical('cindex', 'robust', OUTLIERS):.3f} under the robust one. Without outliers the two "
        f"differ by {typical('cindex', 'robust', 'I'):.3f}.",
        f"The robust fits marked {found} of {planted} planted outliers, and {false} of {others:,} other values.",
        *convergence_finding([fit["converged"] for fit in fits], "counted all the same"),
    ]


def summarise(cases: Cases) -> Outcome:
    [(_, outputs)] = cases

    def values(measure: str, likelihood: str, name: str) -> list[list[float]]:
        return [[one[likelihood][name][measure][key] for key in PARAMETERS] for one in outputs]

    means: Json = {
        measure: {
            likelihood: {
                name: dict(
                    zip(PARAMETERS, mean_with_error(values(measure, likelihood, name))[0], strict=True)
                )
                for name in (*SETS, OUTLIERS)
            }
            for likelihood in LIKELIHOODS
        }
        for measure in ("di", "cindex", "error")
    }
    di_rows: list[Row] = []
    for (likelihood, name), paper in PAPER_DI.items():
        cells = zip(means["di"][likelihood][name].values(), paper, strict=True)
        di_rows.append([likelihood, _BIASED[name], *(f"{ours:.0f} ({theirs:.0f})" for ours, theirs in cells)])
    moved = {label: mean_with_error(values("cindex", *key)) for key, label in _CONTRASTS.items()}
    tables = [
        StudyTable(
            title="DI: how far biased data move each posterior",
            note="Means over simulated stocks; in brackets, the paper's Table 3 for its own stock. DI is 0 for equal "
            "posteriors and 200 for ones that share no bin. Sampling noise alone gives about 7.",
            columns=["Likelihood", "Data", *PARAMETERS],
            rows=di_rows,
        ),
        StudyTable(
            title="CIndex: distance from the normal fit to data without outliers",
            note="Means over simulated stocks, ± one standard error.",
            columns=["Fit", *PARAMETERS],
            rows=[
                [label, *(f"{mean:.3f} ± {error:.3f}" for mean, error in zip(*found, strict=True))]
                for label, found in moved.items()
            ],
        ),
    ]
    plots = [
        StudyPlot(
            title="How far outliers move each posterior",
            note="Means over simulated stocks, with one standard error.",
            kind="bars",
            x_title="",
            y_title="CIndex",
            x=list(PARAMETERS),
            groups={label: found[0] for label, found in moved.items()},
            errors={label: found[1] for label, found in moved.items()},
        ),
        StudyPlot(
            title="Error of the posterior median with biased data",
            note="Under the normal likelihood, over simulated stocks.",
            kind="boxes",
            x_title="",
            y_title="Estimate / truth − 1",
            x=list(_STOCK),
            groups={
                label: boxes(values("error", "normal", name))[: len(_STOCK)]
                for name, label in ({"I": "I: unbiased"} | _BIASED).items()
            },
            level=0,
        ),
    ]
    return Outcome(_findings(outputs, means), tables, plots, means)


STUDY = StudySpec(
    name="chen",
    title="Chen (2003)",
    question="How much do biased catch, biased CPUE and outliers change an assessment, under each likelihood?",
    replicates=10,
    cases=[{"data": [*SETS, OUTLIERS]}],
    trial="fullcatch_core.studies.chen_trials:trial",
    summarise=summarise,
    design="The paper's lobster data are not available, so these are simulated stocks made to resemble them: 113 years "
    "of catch and three series of CPUE with a CV of 25%. In the last 28 years, 20% to 50% of the commercial catch goes "
    "unreported, and anglers add 15%. The outliers are nine CPUE values made 3 to 5 times too high or too low.",
    seconds=30,
)
