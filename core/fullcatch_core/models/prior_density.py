"""The priors of `priors.py` as JAX functions of their unconstrained coordinates."""

import jax
import jax.numpy as jnp
from jax import Array

from fullcatch_core.models.priors import PriorTerms


def log_value(u: Array, prior: PriorTerms) -> Array:
    """The logarithm of the quantity that u stands for."""
    inside = prior.offset + prior.width * jax.nn.sigmoid(jnp.where(prior.bounded, u, 0.0))
    return jnp.where(prior.bounded, jnp.log(inside), u)


def log_prior(u: Array, prior: PriorTerms) -> Array:
    """Σ −½·precision·(u − mean)² + slope·u − rate·exp(power·u) + a·log s(u) + b·log s(−u)."""
    log_share = jax.nn.log_sigmoid(u)
    return jnp.sum(
        -0.5 * prior.precision * (u - prior.mean) ** 2
        + prior.slope * u
        - prior.rate * jnp.exp(prior.power * u)
        + prior.a * log_share
        + prior.b * (log_share - u)
    )
