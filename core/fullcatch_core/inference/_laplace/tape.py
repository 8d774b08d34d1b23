"""The part of a graph that some roots depend on, as flat arrays, with the inputs x as its first nodes."""

from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.inference._laplace import functions
from fullcatch_core.inference._laplace.compiled import Indices, kernel
from fullcatch_core.inference._laplace.graph import Graph, Layout


class Edges(NamedTuple):
    """Node i sums the edges from first[i] up to first[i + 1]."""

    first: Indices
    parent: Indices
    weight: Floats


class Sparsity(NamedTuple):
    """The gradient of node i has the entries from first[i] up to first[i + 1], those of states first."""

    first: Indices
    first_parameter: Indices
    column: Indices  # of each entry, its place in x
    first_target: Indices  # of each edge
    target: Indices  # for each entry of an edge's parent, the entry of the child that it adds to


class Tape:
    def __init__(self, graph: Graph, layout: Layout, roots: Ints) -> None:
        nodes = graph.all_nodes()
        self.number, kept, first, parent, weight, self.reached = _prune(
            nodes.edges, nodes.parent, nodes.weight, layout.nodes, roots
        )
        self.function = nodes.function[kept].astype(np.uint32)
        self.constant, self.detail = nodes.constant[kept], nodes.detail[kept]
        self.edges = Edges(first, parent, weight)
        self.sparsity = Sparsity(*_sparsity(first, parent, layout.states, len(layout.nodes)))

    def evaluate(self, x: Floats) -> Floats:
        """Rows φ, φ′, φ″ and φ‴, with a column for each node."""
        return functions.evaluate(self.function, self.constant, self.detail, *self.edges, x)


@kernel
def _prune(
    edges: Ints, parent: Ints, weight: Floats, inputs: Ints, roots: Ints
) -> tuple[Indices, Indices, Indices, Indices, Floats, Indices]:
    """Each old node's new number, each new node's old one, the new edges, and 1 for each input in use."""
    size = len(edges)
    start, live = np.zeros(size + 1, np.uint32), np.zeros(size, np.uint32)
    for i in range(size):
        start[i + 1] = start[i] + edges[i]
    for root in roots:
        live[root] = 1
    for i in range(size - 1, -1, -1):
        for edge in range(start[i], start[i + 1]):
            if live[i] and weight[edge] != 0:
                live[parent[edge]] = 1
    number, kept = np.zeros(size, np.uint32), np.zeros(size, np.uint32)
    reached = np.zeros(len(inputs), np.uint32)
    for i in range(len(inputs)):
        number[inputs[i]], kept[i], reached[i], live[inputs[i]] = i, inputs[i], live[inputs[i]], 0
    first, new_parent = np.zeros(size + 1, np.uint32), np.zeros(len(parent), np.uint32)
    new_weight, count, used = np.zeros(len(parent)), len(inputs), 0
    for i in range(size):
        if live[i]:
            for edge in range(start[i], start[i + 1]):
                if weight[edge] != 0:
                    new_parent[used], new_weight[used] = number[parent[edge]], weight[edge]
                    used += 1
            number[i], kept[count], first[count + 1] = count, i, used
            count += 1
    return number, kept[:count], first[: count + 1], new_parent[:used], new_weight[:used], reached


@kernel
def _with_room(values: Indices, size: int) -> Indices:
    if size <= len(values):
        return values
    longer = np.zeros(2 * size, np.uint32)
    for i in range(len(values)):
        longer[i] = values[i]
    return longer


@kernel
def _sparsity(
    first_edge: Indices, parent: Indices, states: int, inputs: int
) -> tuple[Indices, Indices, Indices, Indices, Indices]:
    """A node depends on the inputs that its parents depend on."""
    size = len(first_edge) - 1
    first, first_parameter = np.zeros(size + 1, np.uint32), np.zeros(size, np.uint32)
    first_target, entry_of = np.zeros(len(parent) + 1, np.uint32), np.zeros(inputs, np.uint32)
    column, target = np.zeros(4 * size, np.uint32), np.zeros(4 * size, np.uint32)
    for i in range(inputs):
        column[i], first[i + 1], first_parameter[i] = i, i + 1, i + (i < states)
    end = inputs
    for i in range(inputs, size):
        for edge in range(first_edge[i], first_edge[i + 1]):
            first_target[edge + 1] = first_target[edge] + first[parent[edge] + 1] - first[parent[edge]]
        needed = inputs + first_target[first_edge[i + 1]]
        if needed > len(column):
            column, target = _with_room(column, needed), _with_room(target, needed)
        for of_parameters in range(2):
            first_parameter[i] = end
            for edge in range(first_edge[i], first_edge[i + 1]):
                j = parent[edge]
                for entry in range(first[j], first[j + 1]):
                    place = column[entry]
                    if (place >= states) == of_parameters:
                        if entry_of[place] < first[i]:
                            entry_of[place], column[end] = end, place
                            end += 1
                        target[first_target[edge] + entry - first[j]] = entry_of[place]
        first[i + 1] = end
    return first, first_parameter, column[:end], first_target, target
