"""The minimiser, on a function whose minimum is known."""

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess

from fullcatch_core.inference.newton import Objective, minimise


def derivatives(x, _):
    return rosen(x), rosen_der(x), rosen_hess(x)


@pytest.mark.parametrize(
    "objective",
    [
        Objective.of(lambda x, _: rosen(x), derivatives, None, np.arange(4) < 3),
        Objective.with_slope(lambda x, _: derivatives(x, _)[:2], derivatives, None, np.arange(4) < 3),
    ],
)
def test_it_follows_a_curved_valley_and_leaves_a_held_coordinate_alone(objective):
    found = minimise(objective, np.array([-1.2, 1.0, -0.5, 1.0]))
    assert found.converged
    assert found.position == pytest.approx(np.ones(4), abs=1e-3)
    assert found.position[3] == 1
    assert found.hessian == pytest.approx(rosen_hess(found.position)[:3, :3])
    assert found.iterations < 10


def test_a_search_ends_at_a_known_minimum_only_if_it_is_in_that_bowl():
    def wells(x, _):
        return float((x[0] ** 2 - 1) ** 2), 4 * x * (x**2 - 1), 12 * x[None] ** 2 - 4

    objective = Objective.with_slope(lambda x, _: wells(x, _)[:2], wells, None, np.ones(1, bool))
    right = minimise(objective, np.array([2.0]))
    assert minimise(objective, np.array([3.0]), [right]) is right
    assert minimise(objective, np.array([-2.0]), [right]).position == pytest.approx([-1], abs=1e-3)
