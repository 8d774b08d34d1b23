"""Arrays of expressions, which add, scale, index and broadcast as NumPy's arrays do."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.inference._laplace import functions


class Recorder(Protocol):
    def record(self, function: int, argument: "Expression", detail: ArrayLike = 0.0) -> "Expression": ...


class Expression:
    """Each element is c + Σ wⱼ·vⱼ over nodes j of a graph. The terms j lie along a hidden last axis."""

    __slots__ = ("constant", "graph", "nodes", "weights")
    __array_ufunc__ = None

    def __init__(self, graph: Recorder, nodes: Ints, weights: Floats, constant: Floats) -> None:
        self.graph, self.nodes, self.weights, self.constant = graph, nodes, weights, constant

    @property
    def shape(self) -> tuple[int, ...]:
        return self.constant.shape

    def __getitem__(self, key: Any) -> "Expression":
        return Expression(self.graph, self.nodes[key], self.weights[key], np.asarray(self.constant[key]))

    def __add__(self, other: "Expression | ArrayLike") -> "Expression":
        if not isinstance(other, Expression):
            constant = np.asarray(self.constant + np.asarray(other))
            if constant.shape == self.shape:
                return Expression(self.graph, self.nodes, self.weights, constant)
            return _joined(constant, self)
        return _joined(np.asarray(self.constant + other.constant), self, other)

    def __mul__(self, factor: ArrayLike) -> "Expression":
        factors = np.asarray(factor, dtype=float)
        weights, nodes = self.weights * factors[..., None], self.nodes
        if weights.shape != nodes.shape:
            nodes = spread(nodes, weights.shape)
        return Expression(self.graph, nodes, weights, np.asarray(self.constant * factors))

    def __radd__(self, other: ArrayLike) -> "Expression":
        return self + other

    def __neg__(self) -> "Expression":
        return Expression(self.graph, self.nodes, -self.weights, np.asarray(-self.constant))

    def __sub__(self, other: "Expression | ArrayLike") -> "Expression":
        return self + (-other if isinstance(other, Expression) else -np.asarray(other))

    def __rsub__(self, other: ArrayLike) -> "Expression":
        return -self + other

    def sum(self) -> "Expression":
        """The sum over the last axis."""
        shape = (*self.shape[:-1], self.shape[-1] * self.nodes.shape[-1])
        constant = np.asarray(self.constant.sum(-1))
        return Expression(self.graph, self.nodes.reshape(shape), self.weights.reshape(shape), constant)


def spread(values: ArrayLike, shape: tuple[int, ...]) -> Any:
    """A broadcast copy. For arrays as small as these, it takes a fifth of np.broadcast_to's time."""
    given = np.asarray(values)
    copy = np.empty(shape, given.dtype)
    copy[...] = given
    return copy


def _joined(constant: Floats, *parts: Expression) -> Expression:
    shape = (*constant.shape, sum(part.nodes.shape[-1] for part in parts))
    nodes, weights, start = np.empty(shape, np.int64), np.empty(shape), 0
    for part in parts:
        end = start + part.nodes.shape[-1]
        nodes[..., start:end], weights[..., start:end] = part.nodes, part.weights
        start = end
    return Expression(parts[0].graph, nodes, weights, constant)


def concatenate(parts: Sequence[Expression]) -> Expression:
    """The parts side by side, along their last axis."""
    constant = np.concatenate([part.constant for part in parts], axis=-1)
    shape = (*constant.shape, max(part.nodes.shape[-1] for part in parts))
    nodes, weights, start = np.zeros(shape, np.int64), np.zeros(shape), 0
    for part in parts:
        place = (..., slice(start, start + part.shape[-1]), slice(part.nodes.shape[-1]))
        nodes[place], weights[place] = part.nodes, part.weights
        start += part.shape[-1]
    return Expression(parts[0].graph, nodes, weights, constant)


def exp(x: Expression) -> Expression:
    return x.graph.record(functions.EXP, x)


def log(x: Expression) -> Expression:
    return x.graph.record(functions.LOG, x)


def softplus(x: Expression) -> Expression:
    """log(1 + eˣ)."""
    return x.graph.record(functions.SOFTPLUS, x)


def log_mean_decay(x: Expression) -> Expression:
    """log((1 − e⁻ˣ)/x)."""
    return x.graph.record(functions.LOG_MEAN_DECAY, x)


def normal_cdf(x: Expression) -> Expression:
    return x.graph.record(functions.NORMAL_CDF, x)


def tanh(x: Expression) -> Expression:
    return x.graph.record(functions.TANH, x)


def power(x: Expression, exponent: Ints) -> Expression:
    """x to whole exponents of 0 or more."""
    return x.graph.record(functions.POWER, x + np.zeros(exponent.shape), exponent)


def outside(x: Expression, lower: Floats, upper: Floats, sd: float) -> Expression:
    """−log[Φ((upper − x)/sd) − Φ((lower − x)/sd)]: flat between finite bounds, and steep beyond them."""
    return x.graph.record(functions.OUTSIDE, (x - (lower + upper) / 2) * (1 / sd), (upper - lower) / (2 * sd))
