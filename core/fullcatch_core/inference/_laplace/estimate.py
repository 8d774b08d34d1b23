"""A fitted graph: its estimates, and their joint normal approximation with the doubt in θ carried into u."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.inference._laplace import band, curvature, functions, search, sweeps
from fullcatch_core.inference._laplace.compiled import Indices
from fullcatch_core.inference._laplace.expression import Expression
from fullcatch_core.inference._laplace.graph import Graph, Layout
from fullcatch_core.inference._laplace.joint import Joint
from fullcatch_core.inference._laplace.marginal import Marginal
from fullcatch_core.inference._laplace.tape import Tape

CONVERGED = 1e-4
# A direction of θ with less information than this has an sd over 10, and is given that sd.
LEAST_INFORMATION = 1e-2


@dataclass(frozen=True)
class Estimate:
    point: Marginal
    free: Ints  # the parameters that were estimated
    gain: float  # what one more Newton step is expected to take off nll
    steps: int

    @property
    def converged(self) -> bool:
        return self.gain < CONVERGED

    @property
    def layout(self) -> Layout:
        return self.point.joint.layout

    @property
    def nll(self) -> float:
        return self.point.nll

    @cached_property
    def values(self) -> dict[str, Floats]:
        """States and parameters by name. They can start another fit."""
        return self.layout.named(self.point.x)

    @cached_property
    def information(self) -> Floats:
        """The Hessian of nll in the free parameters."""
        return search.observed_information(self.point, self.free)

    @cached_property
    def spread(self) -> Floats:
        """B, a row an input, such that x has the covariance H⁻¹ + BB′: dx/dθ times a root of θ's covariance."""
        values, vectors = np.linalg.eigh(self.information)
        root = vectors / np.sqrt(np.maximum(np.abs(values), LEAST_INFORMATION))
        return np.ascontiguousarray(self.point.sensitivity[:, self.free] @ root)

    def covariance(self, places: Ints) -> Floats:
        """The covariance of all of x, by rows, with x[places]. `layout.places` gives the places by name."""
        joint, columns = self.point.joint, np.zeros((len(self.point.x), len(places)))
        columns[places, np.arange(len(places))] = places < joint.states
        band.solve_lower(self.point.mode.factor, joint.reach, columns[: joint.states])
        band.solve_upper(self.point.mode.factor, joint.reach, columns[: joint.states])
        return columns + self.spread @ self.spread[places].T

    def draws(self, rng: np.random.Generator, count: int, hold_parameters: bool = False) -> Floats:
        """Joint draws of x, one a row. The second half mirrors the first. `layout.named` splits them."""
        joint, half = self.point.joint, (count + 1) // 2
        moves = np.zeros((len(self.point.x), half))
        rng.standard_normal(out=moves[: joint.states])
        band.solve_upper(self.point.mode.factor, joint.reach, moves[: joint.states])
        if not hold_parameters:
            moves += self.spread @ rng.standard_normal((len(self.free), half))
        draws, x = np.empty((len(moves), count)), self.point.x[:, None]
        np.add(x, moves, out=draws[:, :half])
        np.subtract(x, moves[:, : count - half], out=draws[:, half:])
        return draws.T

    def summarise(self, expressions: Sequence[Expression]) -> list[tuple[Floats, Floats]]:
        """The value and the sd of each expression, whose elements may each use the states of one step only.

        var = g_u′H⁻¹g_u + |g′B|², by the delta method.
        """
        nodes = [self.point.joint.graph.nodes_of(expression) for expression in expressions]
        tape, roots = self._tape(nodes)
        phi = tape.evaluate(self.point.x)
        g = sweeps.gradients(tape.edges, tape.sparsity, phi, len(self.point.x))
        variance = curvature.pair_covariances(
            tape.sparsity, g, roots, roots, np.zeros(len(roots)), self.point.inverse, np.zeros(len(g))
        )
        variance += (curvature.jacobian_times(tape.sparsity, g, roots, self.spread) ** 2).sum(1)
        with np.errstate(invalid="ignore"):  # the log of 0 has no sd
            sd = np.abs(phi[1, roots]) * np.sqrt(np.maximum(variance, 0))
        return list(zip(_split(phi[0, roots], nodes), _split(sd, nodes), strict=True))

    def evaluate(self, expressions: Sequence[Expression], draws: Floats | None = None) -> list[Floats]:
        """The value of each expression: at the estimate, or with a first axis for `draws`."""
        nodes = [self.point.joint.graph.nodes_of(expression) for expression in expressions]
        tape, roots = self._tape(nodes)
        if draws is None:
            return _split(tape.evaluate(self.point.x)[0, roots], nodes)
        columns = np.ascontiguousarray(draws.T)
        return _split(
            functions.values_at(tape.function, tape.constant, tape.detail, *tape.edges, columns, roots).T,
            nodes,
        )

    def _tape(self, nodes: list[Ints]) -> tuple[Tape, Indices]:
        flat = np.concatenate([part.ravel() for part in nodes])
        tape = Tape(self.point.joint.graph, self.layout, flat)
        return tape, tape.number[flat]


def _split(flat: Floats, like: list[Ints]) -> list[Floats]:
    parts = np.split(flat, np.cumsum([nodes.size for nodes in like])[:-1], axis=-1)
    return [part.reshape(flat.shape[:-1] + nodes.shape) for part, nodes in zip(parts, like, strict=True)]


def estimate(
    graph: Graph,
    start: Mapping[str, Floats] | None = None,
    fixed: Collection[str] = (),
    tolerance: float = 1e-8,
) -> Estimate:
    """Minimise nll over the parameters not named in `fixed`, until a step would gain less than `tolerance`.

    Standard errors cost nothing until they are asked for. Raises NoModeError if the start has no mode.
    """
    joint = Joint(graph)
    is_free = joint.tape.reached.astype(bool)
    for name in fixed:
        is_free[joint.layout.places[name]] = False
    free = np.flatnonzero(is_free[joint.states :])
    first = Marginal(joint, joint.layout.packed(start or {}), 1e-4)
    return _finished(search.descend(first, free, tolerance), free, 0)


def confirmed(found: Estimate, tolerance: float = 1e-7) -> Estimate:
    """`found`, with the search resumed where the true Hessian shows that it stopped short."""
    for _ in range(3):
        further = search.descend(found.point, found.free, tolerance, found.information)
        if not further.steps:
            break
        found = _finished(further, found.free, found.steps)
    return found


def _finished(minimum: search.Minimum, free: Ints, earlier_steps: int) -> Estimate:
    point = search.refined(minimum.point)
    return Estimate(point, free, minimum.gain, earlier_steps + minimum.steps)
