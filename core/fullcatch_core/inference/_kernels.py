"""Two ways to move one chain through a block of iterations. Each compiles once for all data of one shape.

In a frame that makes the posterior nearly a standard normal, a good length of trajectory is known beforehand. Plain
Hamiltonian Monte Carlo then needs fewer gradients for each effective draw than the no-U-turn sampler, and compiles
sooner. The no-U-turn sampler finds the length itself, and is kept for posteriors that no frame tames.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from fullcatch_core.inference.metric import Frame, stretch_factor
from fullcatch_core.inference.runtime import configure

# Importing BlackJAX starts XLA, which reads its flags only then. Without them a gradient takes up to five times as long.
configure()

import blackjax  # noqa: E402
from blackjax.adaptation.step_size import dual_averaging_adaptation  # noqa: E402

BLOCK = 250
_MAX_DOUBLINGS = 10
# A trajectory is cut at this many steps for each unit of its mean duration. That bounds the cost of a poor frame.
_STEPS_PER_TIME = 15
# Durations and step sizes vary by these shares, so that no period of the posterior resonates with them.
_DURATION_JITTER, _STEP_JITTER = 0.6, 0.2
# An error in the energy above this is a divergence, as in Stan and BlackJAX.
_DIVERGENCE = 1000.0

LogDensity = Callable[[Array, Any], Array]


class Trace(NamedTuple):
    """What the sampler recorded, by chain and iteration."""

    z: Any
    gradient: Any
    divergent: Any
    leapfrogs: Any


class RandomInputs(NamedTuple):
    """A block's random numbers, by iteration. NumPy draws them faster than compiled code does."""

    momentum: Any
    duration: Any
    step_factor: Any
    threshold: Any
    most_steps: Any

    @classmethod
    def drawn(cls, rng: np.random.Generator, size: int, duration: float) -> "RandomInputs":
        return cls(
            rng.standard_normal((BLOCK, size)),
            duration * rng.uniform(1 - _DURATION_JITTER, 1 + _DURATION_JITTER, BLOCK),
            rng.uniform(1 - _STEP_JITTER, 1 + _STEP_JITTER, BLOCK),
            -rng.standard_exponential(BLOCK),
            np.float64(duration * _STEPS_PER_TIME),
        )


def whiten(log_density: LogDensity, data: Any, frame: Frame) -> Callable[[Array], Array]:
    """The log density of the frame's z."""

    def whitened(z: Array) -> Array:
        factors = (
            stretch_factor(frame.stretch @ z[: frame.leading], jnp.exp) if frame.leading else jnp.ones_like(z)
        )
        return log_density(jnp.dot(frame.scale, z * factors) + frame.centre, data) + jnp.log(factors).sum()

    return whitened


def _empty_trace(z: Array) -> Trace:
    rows = jnp.zeros((BLOCK, z.size))
    return Trace(rows, rows, jnp.zeros(BLOCK, bool), jnp.zeros(BLOCK, int))


def _recorded(trace: Trace, i: Array, row: Trace) -> Any:
    return jax.tree.map(
        lambda column, value: jax.lax.dynamic_update_index_in_dim(column, value, i, 0), trace, row
    )


@partial(jax.jit, static_argnums=0)
def hamiltonian(
    log_density: LogDensity,
    data: Any,
    frame: Frame,
    z: Array,
    randoms: RandomInputs,
    iterations: int,
    step_size: float,
    acceptance: float,
) -> tuple[Trace, Array]:
    """Up to `BLOCK` iterations of one chain. A positive `acceptance` tunes the step size towards it.

    Iteration −1 is a step of length zero that finds the density at the start, so the gradient is compiled only once.
    """
    evaluate = jax.value_and_grad(whiten(log_density, data, frame))
    start_tuning, tune, tuned = dual_averaging_adaptation(acceptance)

    def iterate(number: Array, carry: Any) -> Any:
        state, tuning, trace = carry
        begun, i = number >= 0, jnp.maximum(number, 0)
        step = jnp.where(acceptance > 0, jnp.exp(tuning.log_step_size), step_size) * randoms.step_factor[i]
        steps = jnp.clip(begun * jnp.ceil(randoms.duration[i] / step), 1, randoms.most_steps).astype(int)
        step *= begun

        def leapfrog(_: Array, moving: Any) -> Any:
            (z, _, gradient), momentum = moving
            momentum += step / 2 * gradient
            z += step * momentum
            value, gradient = evaluate(z)
            return (z, value, gradient), momentum + step / 2 * gradient

        proposal, momentum = jax.lax.fori_loop(0, steps, leapfrog, (state, randoms.momentum[i]))
        gain = proposal[1] - state[1] + jnp.sum(randoms.momentum[i] ** 2 - momentum**2) / 2
        gain = jnp.where(jnp.isfinite(gain), gain, -jnp.inf)
        state = jax.tree.map(partial(jnp.where, (gain > randoms.threshold[i]) | ~begun), proposal, state)
        tuning = jax.tree.map(partial(jnp.where, begun), tune(tuning, jnp.exp(jnp.minimum(gain, 0))), tuning)
        return state, tuning, _recorded(trace, i, Trace(state[0], state[2], gain < -_DIVERGENCE, steps))

    carry = (z, 0.0, jnp.zeros_like(z)), start_tuning(step_size), _empty_trace(z)
    _, tuning, trace = jax.lax.fori_loop(-1, iterations, iterate, carry)
    return trace, tuned(tuning)


@partial(jax.jit, static_argnums=0)
def no_u_turn(
    log_density: LogDensity,
    data: Any,
    frame: Frame,
    z: Array,
    key: Array,
    iterations: int,
    step_size: float,
    acceptance: float,
) -> tuple[Trace, Array]:
    """As `hamiltonian`, by BlackJAX's no-U-turn sampler."""
    whitened, kernel = whiten(log_density, data, frame), blackjax.nuts.build_kernel()
    start_tuning, tune, tuned = dual_averaging_adaptation(acceptance)

    def iterate(i: Array, carry: Any) -> Any:
        state, tuning, trace = carry
        step = jnp.where(acceptance > 0, jnp.exp(tuning.log_step_size), step_size)
        state, info = kernel(
            jax.random.fold_in(key, i), state, whitened, step, jnp.ones_like(z), _MAX_DOUBLINGS
        )
        row = Trace(state.position, state.logdensity_grad, info.is_divergent, info.num_integration_steps)
        return state, tune(tuning, info.acceptance_rate), _recorded(trace, i, row)

    carry = blackjax.nuts.init(z, whitened), start_tuning(step_size), _empty_trace(z)
    _, tuning, trace = jax.lax.fori_loop(0, iterations, iterate, carry)
    return trace, tuned(tuning)
