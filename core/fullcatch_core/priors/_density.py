"""The priors on positive quantities as functions of their unconstrained coordinates, for NumPy or JAX arrays."""

from typing import Any

from fullcatch_core.equations._namespace import namespace
from fullcatch_core.priors._positive import PriorTerms


def _log_share(u: Any) -> Any:
    return -namespace(u).logaddexp(0.0, -u)


def log_value(u: Any, prior: PriorTerms) -> Any:
    """The logarithm of the quantity that u stands for."""
    xp = namespace(u)
    inside = prior.offset + prior.width * xp.exp(_log_share(xp.where(prior.bounded, u, 0.0)))
    return xp.where(prior.bounded, xp.log(inside), u)


def log_densities(u: Any, prior: PriorTerms) -> Any:
    """−½·precision·(u − mean)² + slope·u − rate·exp(power·u) + a·log s(u) + b·log s(−u), for each u."""
    log_share = _log_share(u)
    return (
        -0.5 * prior.precision * (u - prior.mean) ** 2
        + prior.slope * u
        - prior.rate * namespace(u).exp(prior.power * u)
        + prior.a * log_share
        + prior.b * (log_share - u)
    )


def log_prior(u: Any, prior: PriorTerms) -> Any:
    return log_densities(u, prior).sum()
