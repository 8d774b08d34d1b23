"""The minimiser, on a function whose minimum is known."""

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.optimize import rosen, rosen_der, rosen_hess

from fullcatch_core.inference.newton import Objective, minimise


def derivatives(x, _):
    """Rosenbrock's valley in the first two coordinates, whose only minimum is (1, 1), and a bowl at 5 in the third."""
    valley = x[:2]
    return (
        rosen(valley) + (x[2] - 5) ** 2,
        np.append(rosen_der(valley), 2 * (x[2] - 5)),
        block_diag(rosen_hess(valley), 2),
    )


@pytest.mark.parametrize(
    "objective",
    [
        Objective.of(lambda x, _: derivatives(x, _)[0], derivatives, None, np.arange(3) < 2),
        Objective.with_slope(lambda x, _: derivatives(x, _)[:2], derivatives, None, np.arange(3) < 2),
    ],
)
def test_it_follows_a_curved_valley_and_leaves_a_held_coordinate_alone(objective):
    found = minimise(objective, np.array([-1.2, 1.0, 3.0]))
    assert found.converged
    assert found.position == pytest.approx([1, 1, 3], abs=1e-3)
    assert found.hessian == pytest.approx(rosen_hess(found.position[:2]))
    assert found.iterations < 10


def test_a_search_ends_at_a_known_minimum_only_if_it_is_in_that_bowl():
    def wells(x, _):
        return float((x[0] ** 2 - 1) ** 2), 4 * x * (x**2 - 1), 12 * x[None] ** 2 - 4

    objective = Objective.with_slope(lambda x, _: wells(x, _)[:2], wells, None, np.ones(1, bool))
    right = minimise(objective, np.array([2.0]))
    assert minimise(objective, np.array([3.0]), [right]) is right
    assert minimise(objective, np.array([-2.0]), [right]).position == pytest.approx([-1], abs=1e-3)
