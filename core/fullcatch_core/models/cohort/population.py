"""Numbers and fishing mortality at age, worked backwards from the survivors by Pope's approximation."""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from fullcatch_core.equations._catch import pope_f, pope_numbers, pope_survivors
from fullcatch_core.equations._survival import alive_at, one_year_older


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


def population(
    catch: Array, mortality: Array, survivors: Array, ages: Structure, oldest_survivors: Array | None = None
) -> Population:
    """`survivors[a]` are the fish of age a in the last year that live to its end.

    Each cohort is worked back from them or, at the oldest ages, from its catch and F. Where that catch cannot tell,
    `oldest_survivors` has them, by year and age; elsewhere it is 0.
    """
    # Counted as what it would have added to the survivors, the catch obeys Pope's equations with M = 0.
    removed, growth = catch * jnp.exp(-mortality / 2), jnp.exp(mortality)
    carries = ages.combined & (jnp.arange(len(catch)) < len(catch) - 1)
    if oldest_survivors is not None:
        carries &= ~(oldest_survivors > 0).any(axis=1)

    def year_before(following: Array, year: Any) -> tuple[Array, Any]:
        removed, growth, carries, given = year
        known, left = (
            (ages.followed, following)
            if given is None
            else (ages.followed | (given > 0), jnp.where(given > 0, given, following))
        )
        fishing = pope_f(jnp.where(known, left, 1.0), removed, 0.0)
        pooled = pope_f(following[-1], jnp.sum(jnp.where(ages.followed, 0.0, removed)), 0.0)
        oldest = jnp.where(carries, pooled, jnp.sum(ages.sets_oldest_f * fishing))
        # In a closure every age is known, and this F of zero must not reach a division.
        from_catch = pope_survivors(removed, jnp.where(oldest > 0, oldest, 1.0), 0.0)
        numbers = growth * pope_numbers(jnp.where(known, left, from_catch), removed, 0.0)
        return jnp.append(numbers[1:], numbers[-1]), (numbers, jnp.where(known, fishing, oldest))

    years = removed, growth, carries, oldest_survivors
    _, (numbers, fishing) = jax.lax.scan(year_before, survivors, years, reverse=True)
    # The newest recruits are unknown. The mean of the recent ones stands in, for indices that sum over ages.
    recruits = jnp.exp(jnp.mean(jnp.log(numbers[-5:, 0])))
    after = one_year_older(alive_at(numbers[-1], fishing[-1] + mortality[-1]), recruits, ages.plus[-1])
    return Population(jnp.vstack([numbers, after]), fishing)
