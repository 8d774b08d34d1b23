"""How far the headline estimates move when a prior does.

No refit is needed. Weighting the draws by exp(±θ/s), with θ on the prior's own scale and s its sd, moves a normal or
lognormal prior by exactly one sd, and tilts any other by about as much.
"""

from typing import TypedDict

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._analysis import Analysis, Context, NoOptions, OnlyStep, Verdict, one_step
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed

# An estimate is sensitive when it moves by more than this many of its own posterior sds.
LIMIT = 0.5


class _Shift(TypedDict):
    prior: str
    quantity: str
    down: float
    up: float
    sds: float


class _Output(TypedDict):
    shifts: list[_Shift]


class _Answer(Verdict, _Output):
    pass


def tilted_median(values: Floats, tilt: Floats) -> float:
    weights = np.exp(tilt - tilt.max())
    return float(np.quantile(values, 0.5, weights=weights, method="inverted_cdf"))


def run_step(context: Context[Problem, NoOptions], step: OnlyStep, progress: Progress) -> _Output:
    result, draws = context.fit.result, context.fit.draws
    targets = {
        key: draws[key] if draws[key].ndim == 2 else draws[key][..., -1] for key in result.headline[:3]
    }
    shifts: list[_Shift] = []
    for density in result.densities:
        if density.learned is None:
            continue
        theta = (np.log(draws[density.parameter]) if density.log else draws[density.parameter]).ravel()
        prior_sd = theta.std() / np.sqrt(max(1 - density.learned, 1e-12))
        for key, values in targets.items():
            if (values > 0).all():
                flat = values.ravel()
                down, middle, up = (tilted_median(flat, sign * theta / prior_sd) for sign in (-1, 0, 1))
                moved = float(max(abs(np.log(one / middle)) for one in (down, up)) / np.log(flat).std())
                shifts.append(
                    {
                        "prior": density.parameter,
                        "quantity": key,
                        "down": down / middle - 1,
                        "up": up / middle - 1,
                        "sds": moved,
                    }
                )
    return {"shifts": shifts}


def combine(context: Context[Problem, NoOptions], outputs: list[_Output]) -> _Answer:
    shifts, labels = outputs[0]["shifts"], context.fit.result.quantities
    large = [
        f"{labels[one['quantity']].label} by up to {max(abs(one['down']), abs(one['up'])):.0%} "
        f"({labels[one['prior']].label})"
        for one in shifts
        if one["sds"] > LIMIT
    ]
    finding = (
        f"Moving one prior by its sd moves {listed(large)}, which is over half of the estimate's own sd."
        if large
        else "Moving any one prior by its sd moves no headline estimate by more than half of its own sd."
    )
    return {"shifts": shifts, "passed": not large, "findings": [finding]}


PRIOR_SENSITIVITY = Analysis(
    name="prior-sensitivity",
    title="Prior sensitivity",
    question="Would other plausible priors change the answer?",
    plan=one_step,
    run_step=run_step,
    combine=combine,
    options=NoOptions,
    needs=frozenset({"priors"}),
    remedy="Justify the priors that it names from outside knowledge, and report runs with them set lower and higher.",
)
