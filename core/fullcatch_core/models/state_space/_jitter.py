"""The analysis `jitter`: does the search end at the same maximum from other starts?"""

from typing import TypedDict

from pydantic import Field

from fullcatch_core.contracts._analysis import Analysis, Context, Verdict, one_step
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data.series import Strict

# Two fits are the same if their log likelihoods are closer than this,
SAME = 0.01
# and a lower maximum is a rival if it is within this of the run's, and its stock differs by more than this share.
RIVAL, DIFFERENT_STOCK = 2.0, 0.01


class JitterOptions(Strict):
    starts: int = Field(20, ge=2, le=500, title="Starts")
    sd: float = Field(0.5, gt=0, le=3, title="Sd of the noise on each parameter")


class Refit(TypedDict):
    """`gain` is its log likelihood less the run's, and `change` its largest relative difference in a year's stock."""

    gain: float
    change: float


class Output(TypedDict):
    refits: list[Refit]


class _Answer(Verdict, Output):
    failed: int


def combine(context: Context[Problem, JitterOptions], outputs: list[Output]) -> _Answer:
    refits, starts = sorted(outputs[0]["refits"], key=lambda one: -one["gain"]), context.options.starts
    stock = "SSB" if "ssb" in context.fit.result.series else "recruitment"
    same = sum(abs(one["gain"]) <= SAME and one["change"] <= DIFFERENT_STOCK for one in refits)
    rivals = [
        one
        for one in refits
        if one["gain"] > SAME or (one["gain"] > -RIVAL and one["change"] > DIFFERENT_STOCK)
    ]
    findings = [f"{same} of {starts} jittered starts ended at this run's maximum."]
    if rivals:
        best = rivals[0]
        findings.append(
            f"{'A better' if best['gain'] > SAME else 'A nearly as good'} maximum exists: its log likelihood differs "
            f"by {best['gain']:+.2f}, and its {stock} by up to {best['change']:.0%}. The intervals do not cover that doubt."
        )
    if failed := starts - len(refits):
        findings.append(f"{failed} found no maximum.")
    passed = False if rivals else None if same < starts / 2 else True
    return {"refits": refits, "failed": failed, "passed": passed, "findings": findings}


JITTER = Analysis(
    name="jitter",
    title="Jitter",
    question="Does the search find the same fit from other starting values?",
    plan=one_step,
    run_step=None,
    combine=combine,
    options=JitterOptions,
    remedy="Let more ages share parameters, or set weak_priors. With the ccam preset, compare with no preset, "
    "whose bounds are smooth.",
)
