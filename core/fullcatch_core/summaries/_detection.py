"""The test for under-reporting in a stock with ages: its plan, and its answer in words.

A model with ages offers `DETECTION`, and its numerics give the step: `Observed` for the stock's own data, and
`Nulls` for a batch of honest simulations.
"""

from typing import Any, Literal, NotRequired, TypedDict

import numpy as np
from pydantic import Field

from fullcatch_core.catch._scan import (
    Detectable,
    JudgedScan,
    Scan,
    ScanOptions,
    ScanStep,
    SuggestedBounds,
    detectable,
    judge_scan,
    scan_findings,
    scan_steps,
    suggested_bounds,
)
from fullcatch_core.contracts._analysis import Analysis, Answer, Context
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Interval
from fullcatch_core.data.series import StockData
from fullcatch_core.wording import number

# One explanation fits clearly better when its log likelihood is this much higher.
_CLEARLY_BETTER = 2.0


# A fishery counts as small when its reported F is below this share of natural mortality.
_SMALL_FISHERY = 0.35


# So small a fishery could hardly hide a multiplier above this.
_HARD_TO_HIDE = 2.0


class DetectionOptions(ScanOptions):
    upper: float = Field(2, gt=1, le=10, title="Upper bound of the fit behind Z_y")


class Explanation(Interval):
    """The size of one cause of the missing fish, and the log likelihood that it gains."""

    gain: float


class Fishery(TypedDict):
    """Median reported F inside and outside the flagged period, and the mean M inside it."""

    reported_f: float
    other_f: float
    natural_mortality: float


class Causes(TypedDict):
    """`tau` is the surveys' error sd in each of the fits behind the test."""

    tau: dict[str, float]
    multiplier: Explanation
    extra_mortality: Explanation
    missing_catch: float
    fishery: Fishery
    year_effect_sd: dict[str, float]


class Observed(Scan, Causes):
    years: list[int]
    z: list[float]


class Null(TypedDict):
    """One honest simulation's largest score, its Z_y, and tau in its censored fit over tau in its noisy one."""

    score: float
    z: NotRequired[list[float]]
    tau_ratio: NotRequired[float]


class Nulls(TypedDict):
    nulls: list[Null]


class _Z(TypedDict):
    year: int
    value: float
    null_lower: float
    null_upper: float


_Cause = Literal["catch", "natural_mortality", "either"]


class _Answer(Answer, JudgedScan, Causes):
    z: list[_Z]
    detectable: Detectable
    likelier: _Cause
    suggested_bounds: list[SuggestedBounds]


def plan(data: StockData, problem: Problem, options: DetectionOptions) -> list[ScanStep]:
    return scan_steps(options)


def combine(context: Context[Problem, DetectionOptions], outputs: list[Any]) -> _Answer:
    observed: Observed = outputs[0]
    nulls: list[Null] = [null for batch in outputs[1:] for null in batch["nulls"]]
    scan = judge_scan(observed, [null["score"] for null in nulls], context.options.simulations)
    lower, upper = np.quantile([null["z"] for null in nulls], [0.025, 0.975], axis=0)
    falls = np.quantile([null["tau_ratio"] for null in nulls], [0.025, 0.975]) * observed["tau"]["noisy"]
    reach, unit = detectable(observed, scan["threshold"]), context.fit.result.quantities["catch"].unit
    verdict, *rest = scan_findings(scan)
    return {
        **scan,
        "z": [
            {"year": year, "value": value, "null_lower": float(low), "null_upper": float(high)}
            for year, value, low, high in zip(observed["years"], observed["z"], lower, upper, strict=True)
        ],
        "tau": observed["tau"] | {"honest_lower": float(falls[0]), "honest_upper": float(falls[1])},
        "multiplier": observed["multiplier"],
        "extra_mortality": observed["extra_mortality"],
        "missing_catch": observed["missing_catch"],
        "fishery": observed["fishery"],
        "year_effect_sd": observed["year_effect_sd"],
        "detectable": reach,
        "likelier": _likelier(observed),
        # Wide enough that the bound does not set the answer: single years stray further than the period's mean.
        "suggested_bounds": suggested_bounds(scan, np.ceil(2.5 * observed["multiplier"]["upper"]) / 2),
        "findings": [
            verdict,
            *(_explanations(observed, unit) if scan["evidence"] else [_reach(reach)]),
            *rest,
        ],
    }


def _reach(reach: Detectable) -> str:
    """To two figures, as these are rough thresholds and not estimates."""
    return (
        f"That does not show the landings to be right. Over {reach['years']} years, the catch would typically have "
        f"to be {number(reach['multiplier'], 2)} times the landings for these data to show it four times in five "
        f"({number(reach['best'], 2)} times in the best-informed years)."
    )


def _likelier(answer: Causes) -> _Cause:
    lead = answer["multiplier"]["gain"] - answer["extra_mortality"]["gain"]
    small = answer["fishery"]["reported_f"] < _SMALL_FISHERY * answer["fishery"]["natural_mortality"]
    if lead < -_CLEARLY_BETTER or (small and answer["multiplier"]["estimate"] > _HARD_TO_HIDE):
        return "natural_mortality"
    return "catch" if lead > _CLEARLY_BETTER else "either"


def _explanations(answer: Causes, unit: str) -> list[str]:
    multiplier, extra, fishery = answer["multiplier"], answer["extra_mortality"], answer["fishery"]
    lead = multiplier["gain"] - extra["gain"]
    sizes = (
        f"If fishing killed the missing fish, the catch was about {number(multiplier['estimate'])} times the landings "
        f"({number(multiplier['lower'])} to {number(multiplier['upper'])}), "
        f"or {number(answer['missing_catch'])} {unit} "
        f"unreported. If they died naturally, M was higher by about {number(extra['estimate'])} a year "
        f"({number(extra['lower'])} to {number(extra['upper'])}), "
        f"on top of the {number(fishery['natural_mortality'])} assumed."
    )
    if _likelier(answer) == "natural_mortality":
        reasons = [f"it fits the surveys better, by {-lead:.1f} in log likelihood"] * (
            lead < -_CLEARLY_BETTER
        )
        if fishery["reported_f"] < _SMALL_FISHERY * fishery["natural_mortality"]:
            reasons.append(
                f"the fishery was small in most of those years (median reported F {number(fishery['reported_f'])}, against "
                f"{number(fishery['other_f'])} in the others), so that much catch would be hard to hide"
            )
        weighed = f"A rise in natural mortality is the likelier cause: {', and '.join(reasons)}."
        if lead > _CLEARLY_BETTER:
            weighed += (
                " The surveys alone lean towards catch, but only against an M that rises equally at all ages."
            )
        weighed += " Review M before you bound these years."
    elif _likelier(answer) == "catch":
        weighed = f"Unreported catch fits the surveys better than a rise in M at all ages, by {lead:.1f} in log likelihood."
    else:
        weighed = "The surveys fit both about equally well, so other knowledge of the fishery must decide."
    return [
        sizes,
        f"{weighed} A drift in survey catchability, or fish leaving the area, would leave the same trace.",
    ]


DETECTION = Analysis(
    name="detection",
    title="Test for under-reporting",
    question="Did more fish die in some period than the landings account for?",
    plan=plan,
    run_step=None,
    combine=combine,
    options=DetectionOptions,
    leads=True,
)
