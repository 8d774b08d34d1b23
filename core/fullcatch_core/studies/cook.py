"""Cook's (2013) survey-only model, tried on stocks whose truth is known, with one survey and with several."""

import numpy as np

from fullcatch_core.studies.measures import boxes, convergence_finding, holds, mean_with_error
from fullcatch_core.studies.spec import Cases, Json, Outcome, Row, StudyPlot, StudySpec, StudyTable

YEARS = np.arange(1996, 2026)
HIDDEN = (YEARS >= 2007) & (YEARS <= 2014)
SURVEYS = {"one survey": 1, "three surveys": 3}
QUANTITIES = {"fbar": "Fbar", "ssb_over_mean": "SSB over its mean", "catch": "Catch"}


def _recovery(fits: list[Json]) -> Json:
    found: Json = {}
    for key in QUANTITIES:
        errors, sds, ranks = (np.array([fit[key][part] for fit in fits]) for part in ("error", "sd", "rank"))
        found[key] = {
            "rmse": float(np.sqrt(np.mean(errors**2))),
            "bias": float(errors.mean()),
            "sd": float(sds.mean()),
            "coverage": mean_with_error(holds(ranks, 0.95).mean(axis=1)),
        }
    hidden, honest = np.mean([fit["flagged"] for fit in fits], axis=0)
    return found | {
        "missing_catch": {
            "found": float(np.median([fit["missing"]["found"] for fit in fits])),
            "coverage": float(holds([fit["missing"]["rank"] for fit in fits], 0.95).mean()),
            "clear": float(np.mean([fit["missing"]["below_zero"] < 0.025 for fit in fits])),
            "hidden_flagged": float(hidden),
            "honest_flagged": float(honest),
        }
    }


def _tables(recovery: Json) -> list[StudyTable]:
    rows: list[Row] = [
        [
            label,
            name,
            *(f"{found[key][part]:{sign}.3f}" for part, sign in (("rmse", ""), ("bias", "+"), ("sd", ""))),
            "{:.1%} ± {:.1%}".format(*found[key]["coverage"]),
        ]
        for key, label in QUANTITIES.items()
        for name, found in recovery.items()
    ]
    return [
        StudyTable(
            title="Recovery of the yearly truth",
            note="On the log scale, so 0.1 is about 10%. ± is one standard error over stocks.",
            columns=["Quantity", "Fitted to", "RMSE", "Bias", "Posterior sd", "95% intervals hold it"],
            rows=rows,
        ),
        StudyTable(
            title="The missing catch of 2007–2014",
            note="A year is flagged as under-reported by the rule of the run's dashboard.",
            columns=[
                "Fitted to",
                "Estimate / truth, median",
                "95% interval holds it",
                "Clearly above zero",
                "Hidden years flagged",
                "Honest years flagged",
            ],
            rows=[
                [name, *(f"{value:.0%}" for value in found["missing_catch"].values())]
                for name, found in recovery.items()
            ],
        ),
    ]


def summarise(cases: Cases) -> Outcome:
    [(_, outputs)] = cases
    fits = {name: [one[name] for one in outputs] for name in SURVEYS}
    recovery = {name: _recovery(found) for name, found in fits.items()}
    findings = [
        f"With {name}, the typical yearly error is {found['fbar']['rmse']:.0%} in Fbar and "
        f"{found['ssb_over_mean']['rmse']:.0%} in SSB. The missing catch is clearly above zero in "
        f"{found['missing_catch']['clear']:.0%} of stocks, and its median estimate is "
        f"{found['missing_catch']['found']:.0%} of the truth."
        for name, found in recovery.items()
    ]
    years = YEARS.astype(float).tolist()
    plots = [
        StudyPlot(
            title=f"Error in {label}",
            note="The posterior median, over simulated stocks.",
            kind="boxes",
            x_title="Year",
            y_title="log(estimate / truth)",
            x=years,
            groups={name: boxes([fit[key]["error"] for fit in found]) for name, found in fits.items()},
            level=0,
        )
        for key, label in QUANTITIES.items()
    ]
    alone, together = (
        {label: np.mean([fit[key]["sd"] for fit in found], axis=0) for key, label in QUANTITIES.items()}
        for found in fits.values()
    )
    gain = StudyPlot(
        title="Gain in precision from more surveys",
        note="The second survey starts in 2001 and the third in 2008. Below 1 is a gain.",
        kind="lines",
        x_title="Year",
        y_title="Posterior sd, three over one",
        x=years,
        groups={label: (together[label] / alone[label]).tolist() for label in alone},
        level=1,
    )
    converged = [fit["converged"] for found in fits.values() for fit in found]
    findings += convergence_finding(converged, "counted all the same")
    return Outcome(findings, _tables(recovery), [*plots, gain], {"recovery": recovery})


STUDY = StudySpec(
    name="cook",
    title="Cook (2013)",
    question="How well do surveys alone recover F, SSB and missing catch, and what do more surveys add?",
    replicates=50,
    cases=[{"surveys": SURVEYS}],
    trial="fullcatch_core.studies.cook_trials:trial",
    summarise=summarise,
    design="The paper assessed one real stock, whose truth is unknown. These are simulated stocks of 30 years and six "
    "ages, with fishing, selectivity and natural mortality drawn from its priors. Half of the catch of 2007–2014 goes "
    "unreported. The fits use the default priors, and scale the catch to the landings of 1996–2005.",
    seconds=6,
)
