"""Detection of under-reporting in a stock with ages: its plan, and its answer in words."""

import numpy as np
from pydantic import Field

from fullcatch_core.analysis.scan import ScanOptions, detectable, judge_scan, scan_findings, scan_steps
from fullcatch_core.analysis.spec import AnalysisSpec, Context, Json
from fullcatch_core.data.series import StockData
from fullcatch_core.models.spec import Problem
from fullcatch_core.wording import number, span

# One explanation fits clearly better when its log likelihood is this much higher.
_CLEARLY_BETTER = 2.0
# A fishery counts as small when its reported F is below this share of natural mortality.
_SMALL_FISHERY = 0.35
# So small a fishery could hardly hide a multiplier above this.
_HARD_TO_HIDE = 2.0


class DetectionOptions(ScanOptions):
    upper: float = Field(2, gt=1, le=10, title="Upper bound of the fit behind Z_y")


def plan(data: StockData, problem: Problem, options: DetectionOptions) -> list[Json]:
    return scan_steps(options)


def combine(context: Context, outputs: list[Json]) -> Json:
    observed, *batches = outputs
    nulls = [null for batch in batches for null in batch["nulls"]]
    answer = judge_scan(observed, [null["score"] for null in nulls], context.options.simulations)
    lower, upper = np.quantile([null["z"] for null in nulls], [0.025, 0.975], axis=0)
    answer["z"] = [
        {"year": year, "value": value, "null_lower": float(low), "null_upper": float(high)}
        for year, value, low, high in zip(observed["years"], observed["z"], lower, upper, strict=True)
    ]
    falls = np.quantile([null["tau_ratio"] for null in nulls], [0.025, 0.975]) * observed["tau"]["noisy"]
    answer["tau"] = observed["tau"] | {"honest_lower": float(falls[0]), "honest_upper": float(falls[1])}
    answer |= {
        key: observed[key]
        for key in ("multiplier", "extra_mortality", "missing_catch", "fishery", "year_effect_sd")
    }
    answer["detectable"] = detectable(observed, answer["threshold"])
    answer["likelier"] = _likelier(answer)
    verdict, *rest = scan_findings(answer)
    explained = (
        _explanations(answer, context.fit.result.quantities["catch"].unit)
        if answer["evidence"]
        else [_reach(answer["detectable"])]
    )
    answer["suggested_bounds"] = [_suggested_bounds(answer)] if answer["evidence"] else []
    return answer | {"findings": [verdict, *explained, *rest]}


def _reach(reach: Json) -> str:
    return (
        f"That does not show the landings to be right. Over {reach['years']} years, the catch would typically have "
        f"to be {reach['multiplier']:.1f} times the landings for these data to show it four times in five "
        f"({reach['best']:.1f} times in the best-informed years)."
    )


def _likelier(answer: Json) -> str:
    """One of "catch", "natural_mortality" and "either"."""
    lead = answer["multiplier"]["gain"] - answer["extra_mortality"]["gain"]
    small = answer["fishery"]["reported_f"] < _SMALL_FISHERY * answer["fishery"]["natural_mortality"]
    if lead < -_CLEARLY_BETTER or (small and answer["multiplier"]["estimate"] > _HARD_TO_HIDE):
        return "natural_mortality"
    return "catch" if lead > _CLEARLY_BETTER else "either"


def _explanations(answer: Json, unit: str) -> list[str]:
    multiplier, extra, fishery = answer["multiplier"], answer["extra_mortality"], answer["fishery"]
    lead = multiplier["gain"] - extra["gain"]
    sizes = (
        f"If fishing killed the missing fish, the catch was about {number(multiplier['estimate'], 2)} times the landings "
        f"({number(multiplier['lower'], 2)} to {number(multiplier['upper'], 2)}), "
        f"or {number(answer['missing_catch'])} {unit} "
        f"unreported. If they died naturally, M was higher by about {extra['estimate']:.2f} a year "
        f"({extra['lower']:.2f} to {extra['upper']:.2f}), on top of the {fishery['natural_mortality']:.2f} assumed."
    )
    if answer["likelier"] == "natural_mortality":
        reasons = [f"it fits the surveys better, by {-lead:.0f} in log likelihood"] * (
            lead < -_CLEARLY_BETTER
        )
        if fishery["reported_f"] < _SMALL_FISHERY * fishery["natural_mortality"]:
            reasons.append(
                f"the fishery was small in most of those years (median reported F {fishery['reported_f']:.2g}, against "
                f"{fishery['other_f']:.2g} in the others), so that much catch would be hard to hide"
            )
        weighed = f"A rise in natural mortality is the likelier cause: {', and '.join(reasons)}."
        if lead > _CLEARLY_BETTER:
            weighed += (
                " The surveys alone lean towards catch, but only against an M that rises equally at all ages."
            )
        weighed += " Review M before you bound these years."
    elif answer["likelier"] == "catch":
        weighed = f"Unreported catch fits the surveys better than a rise in M at all ages, by {lead:.0f} in log likelihood."
    else:
        weighed = "The surveys fit both about equally well, so other knowledge of the fishery must decide."
    return [
        sizes,
        f"{weighed} A drift in survey catchability, or fish leaving the area, would leave the same trace.",
    ]


def _suggested_bounds(answer: Json) -> Json:
    """Wide enough that the bound does not set the answer: single years stray further than the period's mean."""
    first, last = answer["period"]
    upper = float(np.clip(np.ceil(2.5 * answer["multiplier"]["upper"]) / 2, 2, 20))
    reason = f"The scan flagged {span(first, last)} (p = {answer['p_value']:.2g})"
    return {"from": first, "to": last, "lower": 1, "upper": upper, "reason": reason}


DETECTION = AnalysisSpec(
    name="detection",
    title="Test for under-reporting",
    question="Did more fish die in some period than the landings account for?",
    plan=plan,
    step="fullcatch_core.models.cohort.detection_steps:run_step",
    combine=combine,
    options=DetectionOptions,
    leads=True,
)
