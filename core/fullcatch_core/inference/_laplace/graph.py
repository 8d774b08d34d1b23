"""A model as a graph: states, parameters, nodes φ(c + Σ w·v) made of them, and the terms of J."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.inference._laplace import functions
from fullcatch_core.inference._laplace.expression import Expression, spread

ZERO, ONE = 0, 1  # every graph's first nodes


class Nodes(NamedTuple):
    """Nodes in the order of their making, with their edges one after another."""

    function: Ints
    constant: Floats
    detail: Floats
    edges: Ints
    parent: Ints
    weight: Floats


class NormalTerm(NamedTuple):
    """Independent rows of residuals. Each array holds nodes, but for `present`."""

    residual: Ints  # (rows, columns)
    log_sd: Ints  # (rows, columns)
    correlation: Ints | None  # (columns, columns)
    present: Mask  # (rows, columns)


class Inputs(NamedTuple):
    nodes: Ints
    start: Floats
    present: Mask


class Graph:
    """A model over `steps` time steps. The cost is linear in them if each term spans only a few.

    >>> graph = Graph(len(y))
    >>> level = graph.states("level", y[:, None])
    >>> log_sd = graph.parameters("log_sd", [0.0, 0.0])
    >>> graph.normal("steps", level[1:] - level[:-1], log_sd[0])
    >>> graph.normal("observations", y[:, None] - level, log_sd[1])
    """

    def __init__(self, steps: int) -> None:
        self.steps = steps
        self.state_inputs: dict[str, Inputs] = {}
        self.parameter_inputs: dict[str, Inputs] = {}
        self.normals: dict[str, NormalTerm] = {}
        self.penalties: dict[str, Ints] = {}
        self.derived: dict[str, Expression] = {}  # whatever the model wants to find again by name
        self._batches: list[Nodes] = []
        self._size = 0
        self.record(functions.IDENTITY, self.constant([0.0, 1.0]))

    def constant(self, values: ArrayLike) -> Expression:
        constant = np.asarray(values, dtype=float)
        shape = (*constant.shape, 0)
        return Expression(self, np.zeros(shape, np.int64), np.zeros(shape), constant)

    def states(self, name: str, start: Floats, present: Mask | None = None) -> Expression:
        """Random effects, a row a step, with a flat prior until a term gives them one. 0 where not present."""
        exists: Mask = spread(True if present is None else present, start.shape)
        made = self.record(functions.INPUT, self.constant(start))
        self.state_inputs[name] = Inputs(made.nodes[..., 0], start, exists)
        return made * exists

    def parameters(self, name: str, start: ArrayLike) -> Expression:
        """A vector of fixed effects. One that no term depends on stays at its start."""
        values = np.atleast_1d(np.asarray(start, dtype=float))
        made = self.record(functions.INPUT, self.constant(values))
        self.parameter_inputs[name] = Inputs(made.nodes[..., 0], values, np.ones(len(values), bool))
        return made

    def named(self, name: str) -> Expression:
        """The states or parameters that were made under this name."""
        inputs = (self.state_inputs | self.parameter_inputs)[name]
        return self.at(inputs.nodes) * inputs.present

    def normal(
        self,
        name: str,
        residual: Expression,
        log_sd: Expression | ArrayLike,
        correlation: Expression | None = None,
        present: Mask | None = None,
    ) -> None:
        """Add to J the negative log density of each row of residuals, with what is not present left out.

        The sds and the correlation between columns may depend on parameters, but not on states.
        """
        shape = residual.shape if len(residual.shape) == 2 else (residual.constant.size, 1)
        log_sds = self.nodes_of(log_sd if isinstance(log_sd, Expression) else self.constant(log_sd))
        self.normals[name] = NormalTerm(
            self.nodes_of(residual, anew=True).reshape(shape),
            spread(log_sds, residual.shape).reshape(shape),
            None if correlation is None else self.nodes_of(correlation),
            spread(True if present is None else present, residual.shape).reshape(shape),
        )

    def penalty(self, name: str, value: Expression) -> None:
        """Add each element to J as it is."""
        self.penalties[name] = self.nodes_of(value).ravel()

    def record(self, function: int, argument: Expression, detail: ArrayLike = 0.0) -> Expression:
        """New nodes that apply `function` to each element."""
        shape, count = argument.shape, argument.constant.size
        self._batches.append(
            Nodes(
                spread(function, (count,)),
                argument.constant.ravel(),
                spread(np.asarray(detail, dtype=float), shape).ravel(),
                spread(argument.nodes.shape[-1], (count,)),
                argument.nodes.ravel(),
                argument.weights.ravel(),
            )
        )
        nodes = np.arange(self._size, self._size + count).reshape((*shape, 1))
        self._size += count
        return Expression(self, nodes, spread(1.0, nodes.shape), np.zeros(shape))

    def nodes_of(self, x: Expression, anew: bool = False) -> Ints:
        """A node for each element."""
        if anew or x.nodes.shape[-1] != 1 or x.constant.any() or (x.weights != 1).any():
            x = self.record(functions.IDENTITY, x)
        return x.nodes[..., 0]

    def at(self, nodes: Ints) -> Expression:
        """The values of these nodes."""
        return Expression(self, nodes[..., None], np.ones((*nodes.shape, 1)), np.zeros(nodes.shape))

    def all_nodes(self) -> Nodes:
        return Nodes(*(np.concatenate(arrays) for arrays in zip(*self._batches, strict=True)))


class Layout:
    """Where each named state and parameter lies in x = (u, θ). States are in order of time."""

    def __init__(self, graph: Graph) -> None:
        states, parameters = graph.state_inputs, graph.parameter_inputs
        present = np.hstack([inputs.present for inputs in states.values()])
        places = np.where(present, present.cumsum().reshape(present.shape) - 1, -1)
        self.states = int(present.sum())
        self.step_ends: Ints = present.sum(1).cumsum()
        self.places: dict[str, Ints] = {}  # −1 where a state is not present
        column, size = 0, self.states
        for name, inputs in states.items():
            self.places[name] = places[:, column : column + inputs.start.shape[1]]
            column += inputs.start.shape[1]
        for name, inputs in parameters.items():
            self.places[name] = np.arange(size, size + len(inputs.start))
            size += len(inputs.start)
        self.nodes, self.start = np.empty(size, np.int64), np.empty(size)
        for name, inputs in (states | parameters).items():
            where = self.places[name][inputs.present]
            self.nodes[where], self.start[where] = inputs.nodes[inputs.present], inputs.start[inputs.present]

    def named(self, x: Floats) -> dict[str, Floats]:
        """The values by name, 0 where not present. `x` may have leading axes, as draws do."""
        return {name: x[..., places] * (places >= 0) for name, places in self.places.items()}

    def packed(self, values: Mapping[str, Floats]) -> Floats:
        """The start, overwritten by what `values` has in the right shape.

        States may come from a fit with the same first step and another length: its last step is repeated.
        A vector of parameters may be longer or shorter too.
        """
        x = self.start.copy()
        for name, places in self.places.items():
            given = values.get(name)
            if given is not None and given.ndim == 2:
                given = given[np.minimum(np.arange(len(places)), len(given) - 1)]
            elif given is not None:
                places, given = places[: len(given)], given[: len(places)]
            if given is not None and given.shape == places.shape:
                x[places[places >= 0]] = given[places >= 0]
        return x
