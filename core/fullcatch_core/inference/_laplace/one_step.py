"""One-step-ahead residuals: each observation against its prediction from those before it (Thygesen et al. 2017)."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from scipy.special import wrightomega

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.inference._laplace.joint import Joint, NoModeError

DIFFERENCE = 1e-4
# The first few observations leave long, narrow, curved valleys.
NEWTON_STEPS = 5000


class Filter:
    """Lets the observations in the last row of some terms enter one at a time, with θ held.

    `normals` and `penalties` name the terms whose last row has yet to enter.
    """

    def __init__(
        self, graph: Graph, start: Mapping[str, Floats], normals: Sequence[str], penalties: Sequence[str]
    ) -> None:
        self._whole = Joint(graph)
        self._graph, self._waiting = graph, set(penalties)
        self._entered: dict[str, Mask] = {name: graph.normals[name].present.copy() for name in normals}
        for entered in self._entered.values():
            entered[-1] = False
        self.x, self._nll = self._whole.layout.packed(start), math.nan
        self._refit()

    @property
    def values(self) -> dict[str, Floats]:
        return self._whole.layout.named(self.x)

    def enter(self, name: str, column: int) -> float:
        """The residual of the next observation, NaN if the states have no mode with it or without.

        If it raises nll by v, and g is the new nll's derivative in it, the residual e has g's sign and solves
        e²·exp(e²) = g²·exp(2v)/2π. In a linear model that is (observed − predicted)/sd.
        """
        before, self._entered[name][-1, column] = self._nll, True
        self._refit()
        slope = self._slope(int(self._graph.normals[name].residual[-1, column]))
        if slope == 0 or math.isnan(slope + before):
            return slope + 0 * before
        square = wrightomega(2 * (math.log(abs(slope)) + self._nll - before) - math.log(2 * math.pi))
        return math.copysign(math.sqrt(square), slope)

    def enter_penalty(self, name: str) -> None:
        self._waiting.discard(name)
        self._refit()

    def _refit(self) -> None:
        graph = self._graph
        normals = graph.normals | {
            name: graph.normals[name]._replace(present=entered) for name, entered in self._entered.items()
        }
        penalties = [
            nodes[: -1 if name in self._waiting else None] for name, nodes in graph.penalties.items()
        ]
        self.joint = self._whole.with_fewer(normals, np.concatenate([np.zeros(0, np.int64), *penalties]))
        try:
            mode = self.joint.mode(self.x, most_steps=NEWTON_STEPS)
        except NoModeError:
            self._nll = math.nan
        else:
            self.x, self._nll = mode.x, mode.nll

    def _slope(self, node: int) -> float:
        """nll's derivative in the constant of a residual, by a central difference."""
        constant, place = self.joint.tape.constant, self.joint.tape.number[node]
        observed, sides = constant[place], []
        try:
            for shift in (DIFFERENCE, -DIFFERENCE):
                constant[place] = observed + shift
                sides.append(self.joint.mode(self.x).nll)
        except NoModeError:
            return math.nan
        finally:
            constant[place] = observed
        return (sides[0] - sides[1]) / (2 * DIFFERENCE)
