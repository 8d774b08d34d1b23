"""Numbers and fishing mortality at age, worked backwards from the survivors by Pope's approximation."""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array


class Structure(NamedTuple):
    """Which ages do what. Each is a vector over ages, or a flag."""

    followed: Array  # its numbers follow from its cohort's a year later
    sets_oldest_f: Array  # weights that sum to 1
    plus: Array
    combined: Array  # the plus group carries over between years


class Population(NamedTuple):
    """By year and age. `numbers` has one more row: the start of the year after the last."""

    numbers: Array
    fishing: Array


def population(catch: Array, mortality: Array, survivors: Array, ages: Structure) -> Population:
    """`survivors[a]` are the fish of age a in the last year that live to its end.

    N[y, a] = N[y + 1, a + 1]·exp(M) + C·exp(M/2), and at the oldest ages N = C·exp(M/2) / (1 − exp(−F)).
    """
    # With the catch taken in mid-year, this is what it would have added to the survivors.
    removed, growth = catch * jnp.exp(-mortality / 2), jnp.exp(mortality)
    carries = ages.combined & (jnp.arange(len(catch)) < len(catch) - 1)

    def year_before(left: Array, year: Any) -> tuple[Array, Any]:
        removed, growth, carries = year
        fishing = jnp.log1p(removed / jnp.where(ages.followed, left, 1.0))
        oldest = jnp.sum(ages.sets_oldest_f * fishing)
        pooled = jnp.log1p(jnp.sum(jnp.where(ages.followed, 0.0, removed)) / left[-1])
        oldest = jnp.where(carries, pooled, oldest)
        numbers = growth * (removed + jnp.where(ages.followed, left, removed / jnp.expm1(oldest)))
        return jnp.append(numbers[1:], numbers[-1]), (numbers, jnp.where(ages.followed, fishing, oldest))

    _, (numbers, fishing) = jax.lax.scan(year_before, survivors, (removed, growth, carries), reverse=True)
    alive = numbers[-1] * jnp.exp(-fishing[-1] - mortality[-1])
    # The newest recruits are unknown. The mean of the recent ones stands in, for indices that sum over ages.
    recruits = jnp.exp(jnp.mean(jnp.log(numbers[-5:, :1]), axis=0))
    after = jnp.concatenate([recruits, alive[:-1]]) + ages.plus * alive
    return Population(jnp.vstack([numbers, after]), fishing)
