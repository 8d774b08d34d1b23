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
