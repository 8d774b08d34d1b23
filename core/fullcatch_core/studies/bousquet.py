"""The simulation study of Bousquet et al. (2010): what censoring gains and loses in a cohort analysis."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.studies.measures import boxes, convergence_finding, error_ratio
from fullcatch_core.studies.spec import Cases, Json, Outcome, Row, StudyPlot, StudySpec, StudyTable

PERIODS = ((1971, 1984), (1985, 1992), (1993, 2005))
QUANTITIES = ("C", "F", "SSB", "R")
_HIDDEN = 1
_LENGTHS = np.array([last - first + 1 for first, last in PERIODS])


def _bounded(first: int, last: int, upper: float | None) -> Json:
    return {"catch": "censored", "bounds": [{"from": first, "to": last, "lower": 1, "upper": upper}]}


MODELS: dict[str, Json] = {
    "ADAPT": {"catch": "reported"},
    "CS1": {"catch": "noisy"},
    "CS2, 2": _bounded(*PERIODS[_HIDDEN], 2),
    "CS2, none": _bounded(*PERIODS[_HIDDEN], None),
    "CS3, 2": _bounded(1971, 2005, 2),
    "CS3, none": _bounded(1971, 2005, None),
}
Z_MODEL = "CS3, 2"
_BASE, _BEST = "ADAPT", "CS2, 2"
_CENSORED = {
    _BEST: "1985–1992 up to twice the landings",
    "CS2, none": "1985–1992 with no upper bound",
    Z_MODEL: "every year up to twice the landings",
    "CS3, none": "every year with no upper bound",
}
# The catch CV of the headline figures, and the paper's CS2 catch error there as a share of ADAPT's, by survey CV.
_CATCH_CV = 0.072
PAPER_SHARES = {0.2: 0.53, 0.4: 0.65, 0.8: 0.73}


def _accuracy(outputs: list[Json], model: str, quantity: str) -> tuple[Floats, Floats]:
    """Equations 16 and 17: the relative RMSE and bias in each period, and then over all years."""

    def total(rows: list[list[float]]) -> Floats:
        by_period = np.sum(rows, axis=0)
        return np.append(by_period, by_period.sum())

    squared, relative = (
        total([one[model][key][quantity] for one in outputs]) for key in ("squared", "relative")
    )
    size = total([one["truth_squared"][quantity] for one in outputs])
    return np.sqrt(squared / size), relative / len(outputs) / np.append(_LENGTHS, _LENGTHS.sum())


def _percent(values: Floats, sign: str = "") -> str:
    return "/".join(f"{round(100 * value):{sign}d}" for value in values)


def _tables(cases: Cases) -> list[StudyTable]:
    errors: list[Row] = []
    biases: list[Row] = []
    whole: list[Row] = []
    for quantity in QUANTITIES:
        for case, outputs in cases:
            found = {model: _accuracy(outputs, model, quantity) for model in MODELS}
            shares = {m: rmse if m == _BASE else rmse / found[_BASE][0] for m, (rmse, _) in found.items()}
            cvs = [f"{case['survey_cv']:g}", f"{case['catch_cv']:g}"]
            if case["scheme"] == "A":
                errors.append([quantity, *cvs, *(_percent(share[:3]) for share in shares.values())])
                biases.append([quantity, *cvs, *(_percent(bias[:3], "+") for _, bias in found.values())])
            elif quantity == "C":
                cells = (f"{_percent(shares[m][3:])} ({100 * found[m][1][3]:+.1f})" for m in MODELS)
                whole.append([*cvs, f"{case['kappa']:g}", *cells])
    by_period = "for 1971–1984 / 1985–1992 / 1993–2005"
    of_base = "ADAPT's is a percentage of the truth, and the others are percentages of ADAPT's"
    columns = ["Survey CV", "Catch CV"]
    return [
        StudyTable(
            title="Scheme A: RMSE (the paper's Table 1)",
            note=f"Each cell is {by_period}. {of_base}. C is catch in numbers, F the mean over ages, and R the "
            "mean number at ages 3 and 4.",
            columns=["", *columns, *MODELS],
            rows=errors,
        ),
        StudyTable(
            title="Scheme A: relative bias in % (the paper's Table 2)",
            note=f"Each cell is {by_period}.",
            columns=["", *columns, *MODELS],
            rows=biases,
        ),
        StudyTable(
            title="Scheme B: RMSE and bias of catch over all years (the paper's Table 3)",
            note=f"{of_base}; bias in % is in brackets. The row with κ = 0 is an honest stock.",
            columns=[*columns, "κ", *MODELS],
            rows=whole,
        ),
    ]


def _shares(cases: Cases) -> dict[str, dict[float, tuple[float, float, float]]]:
    """By quantity and survey CV: CS2's error in the misreported years over ADAPT's, with its interval."""
    return {
        quantity: {
            case["survey_cv"]: error_ratio(
                *([one[model]["squared"][quantity][_HIDDEN] for one in outputs] for model in (_BEST, _BASE))
            )
            for case, outputs in cases
            if case["scheme"] == "A" and case["catch_cv"] == _CATCH_CV
        }
        for quantity in QUANTITIES
    }


def _ssb_ratios(cases: Cases, model: str, scheme: str) -> Floats:
    """By case, and by period and then over all years: the model's RMSE of SSB over ADAPT's."""
    return np.array(
        [
            _accuracy(outputs, model, "SSB")[0] / _accuracy(outputs, _BASE, "SSB")[0]
            for case, outputs in cases
            if (case["scheme"], case["kappa"]) == (scheme, 0)
        ]
    )


def _ssb_finding(cases: Cases, model: str, what: str) -> str:
    def judged(ratios: Floats) -> str:
        low, high = (f"{ratio:.0%}" for ratio in (ratios.min(), ratios.max()))
        word = "worse" if ratios.min() > 1 else "better" if ratios.max() < 1 else "at times worse"
        return f"{low if low == high else f'{low} to {high}'} ({word})"

    hidden, honest = (_ssb_ratios(cases, model, scheme) for scheme in "AB")
    return (
        f"Censoring {what}, SSB's error as a share of ADAPT's is {judged(hidden[:, _HIDDEN])} in the misreported years, "
        f"{judged(hidden[:, [0, 2]])} in the others, and {judged(honest[:, -1])} for a stock that is honest throughout."
    )


def _findings(cases: Cases, shares: dict[str, dict[float, tuple[float, float, float]]]) -> list[str]:
    findings = [
        f"Survey CV {cv:g}: CS2's catch error in the misreported years is {share:.0%} of ADAPT's "
        f"({lower:.0%} to {upper:.0%}); the paper has {PAPER_SHARES[cv]:.0%}."
        for cv, (share, lower, upper) in shares["C"].items()
        if cv in PAPER_SHARES
    ]
    findings += [_ssb_finding(cases, model, what) for model, what in _CENSORED.items()]
    converged = [one[model]["converged"] for _, outputs in cases for one in outputs for model in MODELS]
    return findings + convergence_finding(converged, "counted all the same")


def _z_plot(cases: Cases) -> StudyPlot:
    labels = {("A", 0.0): "Scheme A", ("B", 0.0): "Honest"}
    return StudyPlot(
        title="Z_y with every year censored (the paper's Figure A2)",
        note="Survey CV 0.4. The line is 1.645. Honest stocks pass it too, so Z_y alone is no test.",
        kind="boxes",
        x_title="Year",
        y_title="Z_y",
        x=[float(year) for year in range(PERIODS[0][0], PERIODS[-1][1] + 1)],
        groups={
            labels[case["scheme"], case["kappa"]]: boxes([one["z"] for one in outputs])
            for case, outputs in cases
            if (case["scheme"], case["kappa"]) in labels
            and (case["survey_cv"], case["catch_cv"]) == (0.4, _CATCH_CV)
        },
        level=1.645,
    )


def summarise(cases: Cases) -> Outcome:
    shares = _shares(cases)
    gain = StudyPlot(
        title="CS2's error in the misreported years, as a share of ADAPT's",
        note="Scheme A, with an upper bound of 2. Below 1, censoring helps.",
        kind="lines",
        x_title="Survey CV",
        y_title="Ratio of RMSEs",
        x=list(shares["C"]),
        groups={quantity: [one[0] for one in found.values()] for quantity, found in shares.items()},
        level=1,
    )
    accuracy = [
        case
        | {
            measure: {q: {m: _accuracy(outputs, m, q)[i].tolist() for m in MODELS} for q in QUANTITIES}
            for i, measure in enumerate(("rmse", "bias"))
        }
        for case, outputs in cases
    ]
    numbers = {
        "shares": {q: {f"{cv:g}": one[0] for cv, one in found.items()} for q, found in shares.items()},
        "accuracy": accuracy,
    }
    return Outcome(_findings(cases, shares), _tables(cases), [gain, _z_plot(cases)], numbers)


def _case(scheme: str, survey_cv: float, catch_cv: float, kappa: float = 0.0) -> Json:
    return {"scheme": scheme, "survey_cv": survey_cv, "catch_cv": catch_cv, "kappa": kappa}


STUDY = StudySpec(
    name="bousquet",
    title="Bousquet and others (2010)",
    question="How much does censoring improve catch, F, SSB and recruitment in a cohort analysis, and when does it harm?",
    replicates=80,
    cases=[
        *(_case("A", survey, catch) for survey in (0.05, 0.2, 0.4, 0.8) for catch in (_CATCH_CV, 0.2)),
        *(
            _case("B", survey, catch, kappa)
            for catch in (_CATCH_CV, 0.2)
            for survey in (0.2, 0.4, 0.8)
            for kappa in (0.25, 0.5, 0.75)
        ),
        _case("B", 0.4, _CATCH_CV),
    ],
    trial="fullcatch_core.studies.bousquet_trials:trial",
    summarise=summarise,
    design="The paper's stock is not available, so these are simulated stocks made to resemble it: 35 years, 14 ages, "
    "and a collapse. In 1985–1992, scheme A divides each catch by a number from 1 to 2, and scheme B by 1 + κ. ADAPT "
    "trusts the landings, CS1 allows them noise, CS2 censors the right years, and CS3 every year, with an upper bound "
    "of 2 or none. Each model is given the true catch CV.",
    seconds=0.6,
)
