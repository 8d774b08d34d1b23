"""Reordering a vector in a way whose gradient is another reordering, and not a slow scatter."""

from typing import Any, NamedTuple

import jax
import numpy as np
from jax import Array

from fullcatch_core.arrays import Ints


class Permutation(NamedTuple):
    order: Any
    inverse: Any

    @classmethod
    def of(cls, order: Ints) -> "Permutation":
        return cls(order, np.argsort(order))


@jax.custom_vjp
def permute(values: Array, permutation: Permutation) -> Array:
    return values[permutation.order]


def _forward(values: Array, permutation: Permutation) -> tuple[Array, Permutation]:
    return values[permutation.order], permutation


def _backward(permutation: Permutation, gradient: Array) -> tuple[Array, None]:
    return gradient[permutation.inverse], None


permute.defvjp(_forward, _backward)
