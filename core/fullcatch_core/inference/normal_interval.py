"""The log probability that a standard normal falls in an interval."""

import jax.numpy as jnp
from jax import Array
from jax.scipy.special import log_ndtr


def log_normal_interval(lower: Array, upper: Array) -> Array:
    """log(Φ(upper) − Φ(lower)), finite and with a useful gradient however far out the interval lies.

    An interval in the right tail is mirrored into the left, where the log-CDF keeps its precision.
    """
    mirrored = lower + upper > 0
    near = log_ndtr(jnp.where(mirrored, -lower, upper))
    far = log_ndtr(jnp.where(mirrored, -upper, lower))
    return near + jnp.log(-jnp.expm1(far - near))
