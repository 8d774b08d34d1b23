"""The simulation experiment of Hammond and Trenkel (2005): which treatment of catch has the lowest Bayes risk?"""

import numpy as np
from scipy.stats import wilcoxon

from fullcatch_core.inference._classification_tree import grow, held_out_accuracy
from fullcatch_core.studies.measures import boxes, convergence_finding, mean_with_error
from fullcatch_core.studies.spec import Cases, Json, Outcome, Row, StudyPlot, StudySpec, StudyTable
from fullcatch_core.wording import listed, number

METHODS = ("censored", "effort", "reported")
RISKS = ("X, squared", "X, absolute", "MSY, squared", "MSY, absolute")
PAPER = {
    "scenario_1": {
        "censored": (0.077, 0.162, 2279, 20.25),
        "effort": (0.098, 0.178, 3098, 25.75),
        "reported": (0.108, 0.214, 2728, 23.35),
    },
    "scenario_2": {
        "censored": (0.109, 0.226, 1675, 26.1),
        "effort": (0.14, 0.245, 3441, 35.7),
        "reported": (0.201, 0.335, 2401, 27.0),
    },
}
FEATURES = {
    "r": "r",
    "K": "K",
    "initial_depletion": "first B/K",
    "process_sd": "process sd",
    "index_sd": "survey sd",
    "q": "survey q",
    "effort_sd": "catch sd",
    "effort_q": "fleet q",
    "hyperstability": "δ",
    "catch_over_landings": "catch / landings",
}
# The paper's smallest group, of its 40 stocks. With more stocks, a leaf holds at least a tenth of them.
_SMALLEST_GROUP = 8


def _tree(label: str, column: int, outputs: list[Json]) -> StudyTable:
    features = np.array([[one["drawn"][key] for key in FEATURES] for one in outputs])
    winners = np.array([[one[method]["losses"][column] for method in METHODS] for one in outputs]).argmin(1)
    smallest, names = max(_SMALLEST_GROUP, len(outputs) // 10), list(FEATURES.values())
    tree = grow(features, winners, smallest)
    rows: list[Row] = [
        [
            listed(f"{names[i]} {'≥' if above else '<'} {number(cut)}" for i, above, cut in way) or "all",
            int(leaf.counts.sum()),
            " or ".join(METHODS[i] for i in np.flatnonzero(leaf.counts == leaf.counts.max())),
            f"{leaf.counts.max() / leaf.counts.sum():.0%}",
        ]
        for way, leaf in tree.leaves()
    ]
    note = (
        f"On stocks that it has not seen, such a tree names the winner in "
        f"{held_out_accuracy(features, winners, smallest):.0%}. Always naming {METHODS[tree.winner]} is right in "
        f"{np.mean(winners == tree.winner):.0%}; a tree that does no better shows only chance."
        if tree.branches
        else "No split of these stocks changes the winner."
    )
    title = f"{label}: which method has the least loss in {RISKS[column]}"
    return StudyTable(title=title, note=note, columns=["Branch", "Stocks", "Winner", "It wins in"], rows=rows)


def _verdict(label: str, risks: Json, tests: Json) -> str:
    best = [min(METHODS, key=lambda method: risks[method][i]) for i in range(len(RISKS))]
    lost = [
        f"“{name}” is lowest with {method}"
        for method, name in zip(best, RISKS, strict=True)
        if method != "censored"
    ]
    ranking = f"{4 - len(lost)} of the four risks; {listed(lost)}" if lost else "all four risks"
    largest = max(p for values in tests.values() for p in values)
    return (
        f"{label}: the censored method is lowest in {ranking}. "
        f"The largest p-value of its eight paired Wilcoxon tests is {largest:.1g}."
    )


def _error_plots(cases: Cases) -> list[StudyPlot]:
    return [
        StudyPlot(
            title=f"Error of the posterior median of {name}",
            note="Over simulated stocks. Above zero is too optimistic.",
            kind="boxes",
            x_title="",
            y_title=unit,
            x=[case["label"] for case, _ in cases],
            groups={
                method: [boxes([one[method]["median_errors"][i] for one in found]) for _, found in cases]
                for method in METHODS
            },
            level=0,
        )
        for i, (name, unit) in enumerate((("X", "Estimate − truth"), ("MSY", "Estimate / truth − 1")))
    ]


def summarise(cases: Cases) -> Outcome:
    numbers: Json = {"risks": {}, "standard_errors": {}, "wilcoxon": {}}
    risk_rows: list[Row] = []
    test_rows: list[Row] = []
    findings, rule_tables, plots = [], [], []
    for case, outputs in cases:
        key, label = case["key"], case["label"]
        losses = {method: np.array([one[method]["losses"] for one in outputs]) for method in METHODS}
        found = {method: mean_with_error(table) for method, table in losses.items()}
        numbers["risks"][key] = risks = {method: means for method, (means, _) in found.items()}
        numbers["standard_errors"][key] = {method: errors for method, (_, errors) in found.items()}
        numbers["wilcoxon"][key] = tests = {
            rival: wilcoxon(losses["censored"], losses[rival]).pvalue.tolist() for rival in METHODS[1:]
        }
        for method in METHODS:
            cells = zip(*found[method], PAPER[key][method], strict=True)
            risk_rows.append([label, method, *(f"{number(m)} ± {number(e, 2)} ({p:g})" for m, e, p in cells)])
        test_rows += [[label, rival, *(f"{p:.1g}" for p in values)] for rival, values in tests.items()]
        findings.append(_verdict(label, risks, tests))
        rule_tables += [_tree(label, column, outputs) for column in (0, 2)]
        base = np.array(risks["censored"])
        plots.append(
            StudyPlot(
                title=f"{label}: Bayes risks",
                note="As multiples of the censored method's, with one standard error. Lower is better.",
                kind="bars",
                x_title="Loss",
                y_title="Relative risk",
                x=list(RISKS),
                groups={method: (means / base).tolist() for method, (means, _) in found.items()},
                errors={method: (errors / base).tolist() for method, (_, errors) in found.items()},
                level=1,
            )
        )
    converged = [one[method]["converged"] for _, outputs in cases for one in outputs for method in METHODS]
    tables = [
        StudyTable(
            title="Bayes risks",
            note="± one standard error; in brackets, the paper's from 40 stocks. "
            "The squared loss is the posterior mean of the squared error, so it includes the posterior's variance. "
            "The absolute loss is the error of the posterior mean.",
            columns=["Scenario", "Catch", *RISKS],
            rows=risk_rows,
        ),
        StudyTable(
            title="Paired Wilcoxon tests",
            note="Two-sided p-values for the censored method's losses. The paper has each below 0.000001.",
            columns=["Scenario", "Against", *RISKS],
            rows=test_rows,
        ),
    ]
    findings += convergence_finding(converged, "counted all the same")
    return Outcome(findings, tables + rule_tables, plots + _error_plots(cases), numbers)


STUDY = StudySpec(
    name="hammond-trenkel",
    title="Hammond and Trenkel (2005)",
    question="Is a production model more accurate with catch censored, taken as reported, or inferred from effort?",
    replicates=40,
    cases=[
        {"key": f"scenario_{i}", "label": f"Scenario {i}", "preset": f"hammond-trenkel-{i}"} for i in (1, 2)
    ],
    trial="fullcatch_core.studies.hammond_trenkel_trials:trial",
    summarise=summarise,
    design="Each simulated stock has ten years, and parameters drawn from the paper's priors. Between 40% and all of "
    "its catch is landed. The censored method is told that the catch is 1 to 2 times the landings. "
    "Scenario 2 has a slower stock and a noisier survey. "
    "The methods are judged on MSY and on X, which is B/Bmsy in year 10.",
    seconds=2,
)
