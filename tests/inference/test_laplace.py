"""The Laplace engine, against dense linear algebra, closed forms and finite differences."""

import numpy as np
import pytest
from scipy import optimize, stats

from fullcatch_core.inference._laplace import band
from fullcatch_core.inference._laplace import expression as ex
from fullcatch_core.inference._laplace.estimate import confirmed, estimate
from fullcatch_core.inference._laplace.graph import Graph, Layout
from fullcatch_core.inference._laplace.joint import Joint, NoModeError
from fullcatch_core.inference._laplace.marginal import Marginal
from fullcatch_core.inference._laplace.one_step import Filter
from fullcatch_core.inference._laplace.tape import Tape

STEPS = 25


@pytest.mark.parametrize("seed", range(5))
def test_band_algebra_agrees_with_dense(seed):
    rng, size = np.random.default_rng(seed), 30
    ends = np.minimum(np.maximum.accumulate(np.arange(size) + rng.integers(1, 9, size)), size)
    reach = (ends - np.arange(size)).astype(np.uint32)
    cells = [(j, k) for j in range(size) for k in range(reach[j])]
    dense, stored = np.zeros((size, size)), np.zeros((size, reach.max()))
    for j, k in cells:
        dense[j + k, j] = dense[j, j + k] = stored[j, k] = rng.normal() + 12 * (k == 0)
    assert np.isnan(band.cholesky(-stored, reach))
    assert band.cholesky(stored, reach) == pytest.approx(np.linalg.slogdet(dense)[1] / 2)
    right, inverse = rng.normal(size=(size, 3)), np.linalg.inv(dense)
    assert band.solve(stored, reach, right[:, 0].copy()) == pytest.approx(inverse @ right[:, 0])
    solved = right.copy()
    band.solve_lower(stored, reach, solved)
    band.solve_upper(stored, reach, solved)
    assert solved == pytest.approx(inverse @ right)
    selected = band.selected_inverse(stored, reach)
    assert [selected[j, reach.max() + k] for j, k in cells] == pytest.approx(
        [inverse[j, j + k] for j, k in cells]
    )


def interval(s):
    return -np.log(stats.norm.cdf((1 - s) / 0.5) - stats.norm.cdf((-0.4 - s) / 0.5))


FUNCTIONS = {
    "exp": (ex.exp, np.exp),
    "log": (lambda x: ex.log(x + 3), lambda s: np.log(s + 3)),
    "softplus": (ex.softplus, lambda s: np.logaddexp(0, s)),
    "log_mean_decay": (ex.log_mean_decay, lambda s: np.log(-np.expm1(-s) / s)),
    "normal_cdf": (ex.normal_cdf, stats.norm.cdf),
    "tanh": (ex.tanh, np.tanh),
    "power": (lambda x: ex.power(x, np.arange(6)), lambda s: s ** np.arange(6)),
    "outside": (lambda x: ex.outside(x, np.full(6, -0.4), np.ones(6), 0.5), interval),
}


def derivatives(function, points):
    """The value and three derivatives in the node's own sum, and that sum's slope in the input."""
    graph = Graph(1)
    nodes = graph.nodes_of(function(graph.states("x", points[None])[0]))
    tape = Tape(graph, Layout(graph), nodes)
    return tape.evaluate(points)[:, tape.number[nodes]], tape.edges.weight[-1]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_has_its_value_and_three_derivatives(name):
    function, plain = FUNCTIONS[name]
    points, h = np.array([-1.3, 0.004, 0.049, 0.051, 0.7, 2.5]), 1e-4
    (phi, slope), (above, _), (below, _) = (derivatives(function, points + shift) for shift in (0, h, -h))
    assert phi[0] == pytest.approx(plain(points), rel=1e-9)
    assert phi[1:] * slope == pytest.approx((above - below)[:3] / (2 * h), rel=1e-5, abs=1e-7)


def test_a_bound_keeps_its_slope_far_outside():
    points = np.array([-40.0, -0.36, -0.34, 5.0])
    phi, _ = derivatives(lambda x: ex.outside(x, np.zeros(4), np.ones(4), 0.01), points)
    beyond = np.maximum(-points, points - 1) / 0.01
    assert phi[0] == pytest.approx(-stats.norm.logsf(beyond), rel=1e-10)
    assert np.abs(phi[1]) == pytest.approx(beyond + 1 / beyond, rel=1e-5)


def level_data():
    rng = np.random.default_rng(3)
    y = rng.normal(0, 0.5, (STEPS, 1)).cumsum(0) + np.array([0, 1, 0]) + rng.normal(0, 0.4, (STEPS, 3))
    y[rng.random(y.shape) < 0.15] = np.nan
    return y


def level_graph(y):
    """A random walk from N(0, 1), seen three times a step with correlated errors, once with an offset."""
    graph, lag = Graph(len(y)), np.abs(np.subtract.outer(np.arange(3), np.arange(3)))
    level, theta = graph.states("level", np.zeros((len(y), 1))), graph.parameters("theta", np.zeros(4))
    graph.normal("first", level[:1], 0.0)
    graph.normal("steps", level[1:] - level[:-1], theta[0])
    correlation = ex.power(ex.tanh(theta[2]), lag)
    graph.normal("y", y - level - theta[3] * np.array([0, 1, 0]), theta[1], correlation, ~np.isnan(y))
    return graph


def level_moments(y, theta):
    """The exact covariances of the levels, of the levels with the data, and of the data; and the data less their mean."""
    has, steps = ~np.isnan(y.ravel()), np.arange(len(y))
    levels = 1 + np.exp(2 * theta[0]) * np.minimum.outer(steps, steps)
    errors = np.exp(2 * theta[1]) * np.tanh(theta[2]) ** np.abs(np.subtract.outer(np.arange(3), np.arange(3)))
    data = np.kron(levels, np.ones((3, 3))) + np.kron(np.eye(len(y)), errors)
    centred = (y - theta[3] * np.array([0, 1, 0])).ravel()[has]
    return levels, np.repeat(levels, 3, axis=1)[:, has], data[np.ix_(has, has)], centred


def level_nll(theta, y):
    *_, data, centred = level_moments(y, theta)
    return -stats.multivariate_normal.logpdf(centred, cov=data)


def test_a_linear_model_has_its_exact_likelihood_and_covariance():
    y = level_data()
    found = confirmed(estimate(level_graph(y)))
    exact = optimize.minimize(level_nll, np.zeros(4), (y,))
    theta = found.values["theta"]
    assert found.converged
    assert (found.nll, *theta) == pytest.approx((exact.fun, *exact.x), abs=2e-4)

    def smoothed(at):
        _, cross, data, centred = level_moments(y, at)
        return np.r_[cross @ np.linalg.solve(data, centred), at]

    moves = optimize.approx_fprime(theta, smoothed, 1e-6)
    hessian = optimize.approx_fprime(theta, lambda at: optimize.approx_fprime(at, level_nll, 1e-4, y), 1e-4)
    levels, cross, data, _ = level_moments(y, theta)
    expected = moves @ np.linalg.inv(hessian) @ moves.T
    expected[:STEPS, :STEPS] += levels - cross @ np.linalg.solve(data, cross.T)
    assert found.covariance(np.arange(STEPS + 4)) == pytest.approx(expected, abs=2e-4)
    [(mean, sd)] = found.summarise([found.point.joint.graph.named("level")[:, 0] * 2])
    assert mean == pytest.approx(2 * smoothed(theta)[:STEPS])
    assert sd == pytest.approx(2 * np.sqrt(expected.diagonal()[:STEPS]), rel=2e-3)
    assert np.cov(found.draws(np.random.default_rng(0), 40_000).T) == pytest.approx(expected, abs=4e-3)


def test_one_step_residuals_of_a_linear_model_are_its_whitened_data():
    y, theta = level_data()[:6], np.array([-0.5, -0.8, 0.6, 1.0])
    found = []
    for step in range(len(y)):
        steps = Filter(level_graph(y[: step + 1]), {"theta": theta}, ["y"], [])
        found += [steps.enter("y", column) for column in np.flatnonzero(~np.isnan(y[step]))]
    *_, data, centred = level_moments(y, theta)
    assert found == pytest.approx(np.linalg.solve(np.linalg.cholesky(data), centred), abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_the_gradient_is_exact_through_every_function(seed):
    rng, graph = np.random.default_rng(seed), Graph(8)
    u, theta = graph.states("u", np.zeros((8, 2))), graph.parameters("theta", rng.normal(0, 0.3, 6))
    sometimes = graph.states("sometimes", np.zeros((8, 1)), np.arange(8)[:, None] % 3 == 0)
    graph.normal("prior", ex.concatenate([u, sometimes]), theta[0])
    graph.normal("lag", u[2:] - ex.softplus(u[:-2] + theta[1]), theta[[2, 0]])
    total = ex.log(ex.exp(u + theta[3]).sum())
    seen = ex.concatenate(
        [total[:, None], ex.log_mean_decay(ex.exp(u)) + ex.normal_cdf(sometimes - theta[1])]
    )
    correlation = ex.power(ex.tanh(theta[4]), 1 - np.eye(3, dtype=int))
    log_sd = ex.log(ex.exp(theta[5]) + rng.random((8, 3)))
    graph.normal("y", rng.normal(size=(8, 3)) - seen, log_sd, correlation, rng.random((8, 3)) < 0.8)
    graph.penalty("bounds", ex.outside(total + ex.tanh(u[:, 0]), np.full(8, 1.2), np.full(8, 2.0), 0.2))
    joint = Joint(graph)
    point = Marginal(joint, joint.layout.start)
    sides = [[point.moved(sign * 1e-5 * e, 1e-11) for sign in (1, -1)] for e in np.eye(6)]
    assert point.gradient == pytest.approx([(a.nll - b.nll) / 2e-5 for a, b in sides], rel=1e-6, abs=1e-6)
    assert pytest.approx(np.array([(a.x - b.x) / 2e-5 for a, b in sides]), abs=1e-6) == point.sensitivity.T


def test_fixed_and_unused_parameters_stay_at_their_start():
    graph = level_graph(level_data())
    graph.parameters("unused", [3.0])
    assert estimate(graph).values["unused"] == 3
    held = estimate(graph, {"theta": np.full(4, 0.1)}, fixed=["theta"])
    assert held.nll == pytest.approx(level_nll(np.full(4, 0.1), level_data()))


def test_states_without_a_mode_are_an_error():
    graph = Graph(3)
    graph.normal("only the first", graph.states("u", np.zeros((3, 1)))[:1], graph.parameters("log_sd", 0.0))
    with pytest.raises(NoModeError):
        estimate(graph)
