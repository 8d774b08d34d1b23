"""Whether a state-space fit can be trusted, and what to change if not."""

from collections.abc import Mapping

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Estimate
from fullcatch_core.inference._laplace.estimate import CONVERGED, LEAST_INFORMATION
from fullcatch_core.inference.verdict import Check
from fullcatch_core.models.state_space._dispersion import SURVIVAL_SD
from fullcatch_core.models.state_space._parameters import Parameter
from fullcatch_core.models.state_space._solve import Solution
from fullcatch_core.summaries._estimates import convergence_warnings
from fullcatch_core.wording import listed

COLLAPSED_SD = 0.01
COLLAPSED_CORRELATION = 0.9995
# With a larger sd in most years' log N, the data do not tell the size of the stock.
LARGEST_STOCK_SD = 1.5
_CURE = "Let more ages share parameters, use a younger plus group, or leave out a survey that fits badly."


def verdict(
    solution: Solution, parameters: Mapping[int, Parameter], values: Mapping[str, Estimate], log_n_sd: Floats
) -> tuple[list[Check], list[str]]:
    """The checks, and the warnings that follow from them. `parameters` are by their place in the Hessian."""
    estimate, weak_priors = solution.estimate, solution.model.stock.weak_priors
    curvatures, directions = np.linalg.eigh(estimate.information)
    loose = [parameters.get(int(np.abs(direction).argmax())) for direction in directions.T]
    checks = [
        Check.below("newton", "Gain left in the log likelihood", min(estimate.gain, 1e9), CONVERGED),
        # Along a parameter that has run to its limit the curvature is 0, give or take rounding error.
        Check.at_least(
            "hessian",
            "Smallest eigenvalue of the Hessian",
            float(curvatures[0]),
            -LEAST_INFORMATION,
            loose[0].label if loose[0] else "a catch multiplier",
        ),
        Check.at_most("scale", "Median sd of log N", min(float(np.median(log_n_sd)), 1e9), LARGEST_STOCK_SD),
    ]
    cure = _CURE if weak_priors else f"Set weak_priors to true. If that fails: {_CURE[0].lower()}{_CURE[1:]}"
    if not checks[1].passed:
        cure = f"The Hessian is not positive definite, so this is no maximum and the intervals mean nothing. {cure}"
    warnings = convergence_warnings(checks, cure)

    collapsed = [
        one for one in parameters.values() if _has_collapsed(one, values[one.key].estimate, weak_priors)
    ]
    if collapsed and weak_priors:
        warnings.append(
            f"{_labels(collapsed)} collapsed to the least that the model allows: it can follow those data almost "
            "exactly, as it can data that were simulated, smoothed or filled in. If they are raw samples, the "
            f"intervals are too narrow: share the parameter with other ages ({_cures(collapsed)})."
        )
    elif collapsed:
        warnings.append(
            f"{_labels(collapsed)} collapsed to the end of its range, so the intervals may be too narrow. "
            f"Set weak_priors to true, or simplify {_cures(collapsed)}."
        )
    flat = [one for one, size in zip(loose, curvatures, strict=True) if one and abs(size) < LEAST_INFORMATION]
    if flat := [one for one in dict.fromkeys(flat) if one not in collapsed]:
        warnings.append(
            f"The data do not determine {_labels(flat)}: the Hessian is flat there, and not positive definite. "
            f"The intervals take its sd as 10. Simplify {_cures(flat)}."
        )
    return checks, warnings


def _has_collapsed(parameter: Parameter, value: float, weak_priors: bool) -> bool:
    if parameter.scale == "atanh":
        return abs(value) > COLLAPSED_CORRELATION and not weak_priors
    if weak_priors:  # a year effect or an F step that comes to nothing does no harm
        return parameter.key.startswith(("sd[", "sd_n[")) and value < 1.1 * SURVIVAL_SD.least
    return parameter.is_sd and value < COLLAPSED_SD


def _labels(parameters: list[Parameter]) -> str:
    return listed(f'"{one.label}"' for one in parameters)


def _cures(parameters: list[Parameter]) -> str:
    return listed(dict.fromkeys(one.cure for one in parameters))
