"""Suspect years: what doubting every year gains and costs, whether the chances are true ones, and their computation."""

import numpy as np

from fullcatch_core.studies.measures import mean_with_error
from fullcatch_core.studies.spec import Cases, Json, Outcome, Row, StudyPlot, StudySpec, StudyTable

METHODS = ("reported", "right bounds", "random walk", "suspect")
CASES = {
    "honest": "Honest",
    "period": "1.8 times in 8 middle years",
    "recent": "1.8 times in the last 7",
    "two-periods": "1.7 times in two periods",
    "ramp": "A ramp to 2 times over 20 years",
    "cut": "Honest; F cut by 1.8 in 8 middle years",
    "late-cut": "Honest; F cut by 1.8 in the last 7",
    "mortality": "Honest; M doubles in the last 15",
    "drift": "Honest; catchability rises 2% a year in the last 19",
}
SURE = 0.9
_TRIALS = "fullcatch_core.studies._suspect_years_trials"
_STOCKS = (
    "Simulated stocks have 35 years and 8 ages, a smooth F, a catch at age with an sd of 0.15, and one survey with an "
    "sd of 0.3 and year effects of 0.2. The suspect fit doubts the last 30 years, from 1 to 2.5 times the landings."
)
_MEANS = ("any", "hidden", "others", "mortality_change", "survey_drift", "holds_hidden")


def _measures(outputs: list[Json]) -> Json:
    found: Json = {"stocks": len(outputs), "sure": float(np.mean([one["any"] > SURE for one in outputs]))}
    for key in _MEANS:
        found[key] = None if outputs[0][key] is None else float(np.mean([one[key] for one in outputs]))
    for method in METHODS:
        keys = ("ssb", "last_f", "holds_ssb", "holds_catch")
        (square, bias, ssb, catch), (_, error, *_) = mean_with_error(
            [[one["methods"][method][key] for key in keys] for one in outputs]
        )
        found[method] = {
            "rmse_ssb": square**0.5,
            "bias_last_f": bias,
            "bias_error": error,
            "holds_ssb": ssb,
            "holds_catch": catch,
        }
    return found


def _findings(found: Json) -> list[str]:
    def ratio(case: str, method: str) -> str:
        return f"{found[case]['suspect']['rmse_ssb'] / found[case][method]['rmse_ssb']:.2f}"

    def bias(case: str, method: str) -> str:
        return f"{found[case][method]['bias_last_f']:+.2f}"

    rivals = [key for key in ("cut", "late-cut", "mortality", "drift") if key in found]
    findings = []
    if "honest" in found:
        findings.append(
            f"On honest stocks, doubting every year gives {ratio('honest', 'reported')} times the error in SSB of "
            f"trusting the landings, and {found['honest']['sure']:.1%} of them get a chance over {SURE}."
        )
    if "period" in found:
        findings.append(
            f"With 8 hidden years that are not given, the error in SSB is {ratio('period', 'right bounds')} times that "
            f"of bounding the right years, and {ratio('period', 'random walk')} times that of a multiplier that walks."
        )
    if "recent" in found:
        findings.append(
            f"With the last 7 years hidden, the bias of the last log F goes from {bias('recent', 'reported')} to "
            f"{bias('recent', 'suspect')}."
        )
    if rivals:
        worst = max(found[key]["sure"] for key in rivals)
        findings.append(
            f"Of honest stocks that only look guilty, at most {worst:.1%} get a chance over {SURE}."
        )
    return findings


def summarise(cases: Cases) -> Outcome:
    found = {case["key"]: _measures(outputs) for case, outputs in cases}

    def by_method(title: str, key: str, form: str, note: str = "") -> StudyTable:
        rows: list[Row] = [
            [CASES[case], *(f"{one[method][key]:{form}}" for method in METHODS)]
            for case, one in found.items()
        ]
        return StudyTable(title=title, note=note, columns=["Truth", *METHODS], rows=rows)

    def shown(value: float | None, form: str) -> str | None:
        return None if value is None else f"{value:{form}}"

    chances = StudyTable(
        title="The suspect fit's chances",
        note="Before the data, a year has a chance of 0.15, and a change in M and a drifting survey 0.3 each.",
        columns=["Truth", f"Stocks over {SURE}", "Any year", "Hidden years", "Other years", "M", "Survey"],
        rows=[
            [CASES[case], f"{one['sure']:.1%}", *(shown(one[key], ".2f") for key in _MEANS[:-1])]
            for case, one in found.items()
        ],
    )
    coverage = StudyTable(
        title="How often the suspect fit's 95% intervals hold the truth",
        note="The catch is the one that N and F predict. The multiplier is counted in the hidden years alone.",
        columns=["Truth", "SSB", "Catch", "Multiplier"],
        rows=[
            [
                CASES[case],
                *(f"{one['suspect'][key]:.1%}" for key in ("holds_ssb", "holds_catch")),
                shown(one["holds_hidden"], ".1%"),
            ]
            for case, one in found.items()
        ],
    )
    error = max(one["suspect"]["bias_error"] for one in found.values())
    tables = [
        by_method("Root mean squared error of log SSB", "rmse_ssb", ".3f"),
        by_method("Bias of the last log F", "bias_last_f", "+.2f", f"Standard errors are up to {error:.2f}."),
        chances,
        coverage,
    ]
    plot = StudyPlot(
        title="Error in SSB",
        kind="bars",
        x_title="",
        y_title="Root mean squared log error",
        x=list(found),
        groups={method: [one[method]["rmse_ssb"] for one in found.values()] for method in METHODS},
    )
    return Outcome(_findings(found), tables, [plot], {"cases": found})


def summarise_calibration(cases: Cases) -> Outcome:
    [(_, outputs)] = cases
    chance, hidden = (np.array([one[key] for one in outputs], float) for key in ("chance", "hidden"))
    fifth = np.minimum(5 * chance, 4).astype(int)
    fifths: list[Json] = []
    for number in np.unique(fifth).tolist():
        own = fifth == number
        share = float(hidden[own].mean())
        # The years of a stock are not independent, so each stock's misses are summed first.
        error = float(np.linalg.norm((own * (hidden - share)).sum(1)) / own.sum())
        fifths.append(
            {"range": f"{number / 5:g}–{(number + 1) / 5:g}", "years": int(own.sum())}
            | {"chance": float(chance[own].mean()), "share": share, "error": error}
        )
    gap = max(abs(one["share"] - one["chance"]) for one in fifths)
    table = StudyTable(
        title="Years by the chance that they were given",
        columns=["Chance", "Years", "Mean chance", "Under-reported", "Standard error"],
        rows=[
            [one["range"], one["years"], *(f"{one[key]:.2f}" for key in ("chance", "share", "error"))]
            for one in fifths
        ],
    )
    plot = StudyPlot(
        title="Chances against what happened",
        kind="bars",
        x_title="Chance given",
        y_title="Share of years",
        x=[one["range"] for one in fifths],
        groups={
            "mean chance": [one["chance"] for one in fifths],
            "under-reported": [one["share"] for one in fifths],
        },
    )
    finding = (
        f"In each fifth of the range, the share of under-reported years is within {gap:.2f} of their chance."
    )
    return Outcome([finding], [table], [plot], {"fifths": fifths, "largest_gap": gap})


def summarise_exact(cases: Cases) -> Outcome:
    [(_, outputs)] = cases
    gaps = [float(np.abs(np.subtract(one["fast"], one["exact"])).max()) for one in outputs]
    table = StudyTable(
        title="A run's chances beside the exact sampler's",
        note="The last column shows the exact sampler's own noise.",
        columns=["Stock", "Largest chance", "Largest gap in a year", "Largest gap between its halves"],
        rows=[
            [number, *(f"{value:.2f}" for value in (max(one["exact"]), gap, one["halves"]))]
            for number, (one, gap) in enumerate(zip(outputs, gaps, strict=True), 1)
        ],
    )
    worst = outputs[int(np.argmax(gaps))]
    plot = StudyPlot(
        title="The stock on which they differ most",
        kind="lines",
        x_title="Doubted year",
        y_title="Chance of under-reporting",
        x=[float(year) for year in range(1, len(worst["fast"]) + 1)],
        groups={"a run": worst["fast"], "exact": worst["exact"]},
    )
    finding = f"No year's chance differs from the exact sampler's by more than {max(gaps):.2f}."
    return Outcome([finding], [table], [plot], {"gaps": gaps, "halves": [one["halves"] for one in outputs]})


STUDY = StudySpec(
    name="suspect-years",
    title="Letting the data say which years were under-reported",
    question="What does doubting every year gain where catch is hidden, and cost where it is not?",
    replicates=200,
    cases=[{"key": key} for key in CASES],
    trial=f"{_TRIALS}:trial",
    summarise=summarise,
    design=f"{_STOCKS} Beside it are the landings as reported, bounds on exactly the hidden years, and a multiplier "
    "that walks at random.",
    seconds=0.7,
)
CALIBRATION = StudySpec(
    name="suspect-calibration",
    title="Are the chances of suspect years true ones?",
    question="Are years with a chance of p under-reported that often?",
    replicates=600,
    cases=[{"key": "prior"}],
    trial=f"{_TRIALS}:calibration_trial",
    summarise=summarise_calibration,
    design=f"{_STOCKS} Each stock's hidden catch and its rivals are drawn from their prior.",
    seconds=0.5,
)
EXACT = StudySpec(
    name="suspect-exact",
    title="Suspect years beside an exact sampler",
    question="Does a run's quick weighing give the chances of a slow exact sampler?",
    replicates=5,
    cases=[{"key": "prior", "steps": 20_000}],
    trial=f"{_TRIALS}:exact_trial",
    summarise=summarise_exact,
    design=f"{_STOCKS} Each stock is drawn from the prior, given that its log multipliers sum to 1.5 or more. "
    "The exact sampler draws the model's parameters along with the hidden catch and its rivals, by Metropolis-Hastings.",
    seconds=90,
)
