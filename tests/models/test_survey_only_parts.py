"""The survey-only model's density against an independent one, and what it does with awkward input."""

import jax
import numpy as np
import pytest
from scipy import stats

from fullcatch_core import engine
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.errors import InputError
from fullcatch_core.models.survey_only.density import unpack
from fullcatch_core.models.survey_only.examples import examples
from fullcatch_core.models.survey_only.findings import on_guesses
from fullcatch_core.models.survey_only.target import build_target
from tests.models.stocks import altered, without

MODEL = {"model": "survey-only"}
STOCK = examples()[0].data
SPRING, AUTUMN = "Spring survey", "Autumn survey"


def restated(data, kind, factor=1.0, **fields):
    """`data` with one kind's values multiplied, and its unit or other fields replaced."""
    copy = altered(data, kind, lambda _, value: value * factor)
    copy.series = [one.model_copy(update=fields) if one.kind == kind else one for one in copy.series]
    return copy


def said(problem, words):
    return any(words in warning for warning in problem.warnings)


def parameters(state):
    """The parameters of the test's problem, on the scales on which `plain_log_posterior` has its priors."""
    sds = jax.numpy.concatenate([state.log_sd[0], state.log_sd[1, :-1]])
    parts = [state.scalars, state.survey_range, state.a50, state.log_q[1:], sds, state.log_f[1:9]]
    return jax.numpy.concatenate(parts)


def plain_log_posterior(values, problem):
    """Cook's equations an observation at a time, with the cohorts' sizes integrated out by linear algebra."""
    (log_f1, l50, fleet_range, alpha, beta), ranges, a50, (log_q,), log_sd, log_f = np.split(
        values, [5, 7, 9, 10, 21]
    )
    log_f = np.append(log_f1, log_f)
    fleet = 1 / (1 + 9 ** ((l50 - problem.biology.length) / fleet_range))
    z = np.exp(log_f)[:, None] * fleet + alpha * problem.biology.grams**beta
    births, targets, sds = [], [], []
    for k, survey in enumerate(problem.surveys):
        for y, a in np.argwhere(survey.observed):
            lost = sum(z[y - back, a - back] for back in range(1, min(y, a) + 1)) + survey.timing * z[y, a]
            selected = 1 / (1 + 9 ** ((a50[k] - (a + 1)) / ranges[k]))
            targets.append(np.log(survey.values[y, a] / selected) - k * log_q + lost)
            births.append(y - a)
            sds.append(np.exp(log_sd[6 * k + a]))
    design = (np.array(births)[:, None] == np.unique(births)) / np.array(sds)[:, None]
    squares = np.linalg.lstsq(design, np.array(targets) / sds)[1][0]
    precisions = np.exp(-2 * log_sd)
    return (
        -squares / 2
        - np.log(sds).sum()
        - np.linalg.slogdet(design.T @ design)[1] / 2
        + stats.norm.logpdf(
            [l50, fleet_range, alpha, beta], [33, 6, 3.69, -0.305], np.sqrt([60, 2, 0.25, 8e-4])
        ).sum()
        + stats.norm.logpdf(np.diff(log_f), 0, 0.22).sum()
        + np.sum(stats.gamma.logpdf(precisions, 0.1, scale=10) + np.log(precisions))
    )


def test_the_density_is_cooks_posterior_with_every_jacobian():
    gappy = altered(STOCK, "index", lambda year, value: None if year == 1999 else value)
    problem = engine.prepare(gappy, MODEL | {"years": [1996, 2004], "minimum_landing_size": 33})
    target, rng = build_target(problem), np.random.default_rng(1)

    @jax.jit
    def evaluate(position):
        def values(one):
            return parameters(unpack(one, target.data))

        return target.log_density(position, target.data), values(position), jax.jacfwd(values)(position)

    gaps = []
    for _ in range(6):
        density, values, jacobian = evaluate(
            target.start + 1.5 * target.active * rng.normal(size=target.start.size)
        )
        log_jacobian = np.linalg.slogdet(np.asarray(jacobian)[:, target.active])[1]
        gaps.append(density - plain_log_posterior(np.asarray(values), problem) - log_jacobian)
    assert np.ptp(gaps) < 1e-6


def test_peels_and_single_surveys_share_one_compilation():
    changes = ({}, {"years": [1996, 2015]}, {"indices": {AUTUMN: {"use": False}}})
    targets = [build_target(engine.prepare(STOCK, MODEL | change)) for change in changes]
    assert len({(str(jax.tree.map(jax.typeof, target.data)), target.leading) for target in targets}) == 1


def test_every_default_comes_from_the_data():
    problem = engine.prepare(STOCK, MODEL)
    settings = problem.settings
    assert (settings.years, settings.ages, settings.fbar_ages) == ((1996, 2025), (1, 6), (2, 5))
    assert (settings.reference, settings.weight_unit, settings.calibration) == (SPRING, "kg", (1996, 2025))
    assert settings.minimum_landing_size == round(
        STOCK.find("length").by_year_and_age(problem.years, [1, 2]).mean()
    )
    assert said(problem, "equals the default")
    assert said(problem, "the missing catch sums to zero")


@pytest.mark.parametrize(
    ("data", "settings"),
    [
        (STOCK, {}),
        (restated(without(STOCK, "length", "landings"), "stock_weight", unit=None), {"zeros": "replace"}),
        (STOCK, {"years": [1996, 2018], "calibration": [2015, 2025]}),
        (
            STOCK,
            {"reference": SPRING, "ages": [1, 6], "years": [1996, 2025], "indices": {SPRING: {"use": False}}},
        ),
    ],
)
def test_filled_settings_give_the_same_problem(data, settings):
    first = engine.prepare(data, MODEL | settings)
    second = engine.prepare(data, first.settings.model_dump(mode="json"))
    assert (second.settings, second.warnings, second.notes) == (first.settings, first.warnings, first.notes)


def test_leaving_out_the_reference_survey_narrows_the_fit_and_says_so():
    filled = engine.prepare(STOCK, MODEL).settings.model_dump(mode="json")
    filled["indices"][SPRING]["use"] = False
    problem = engine.prepare(STOCK, filled)
    assert (problem.years[0], problem.ages[-1]) == (2001, 5)
    assert said(problem, f"relative to {AUTUMN} instead")
    assert said(problem, "covers only 2001–2025")


@pytest.mark.parametrize(
    ("factor", "unit", "settings"),
    [(1000, "g", {}), (1, None, {}), (1000, None, {}), (1000, "stone", {"weight_unit": "g"})],
)
def test_weights_reach_lorenzens_relation_in_grams(factor, unit, settings):
    problem = engine.prepare(restated(STOCK, "stock_weight", factor, unit=unit), MODEL | settings)
    kg = STOCK.find("stock_weight").by_year_and_age(problem.years, problem.ages)
    np.testing.assert_allclose(problem.biology.grams, 1000 * kg)
    assert said(problem, "give no known unit") == (unit != "g")


def test_the_weight_of_a_default_is_found_by_reweighting():
    """With draws from the prior and Fbar = exp(L50/100), each change follows from the prior's new mean."""
    problem, rng = engine.prepare(without(STOCK, "length"), MODEL), np.random.default_rng(1)
    size = problem.settings.minimum_landing_size
    draws = {key: getattr(problem.settings.priors, key).draw(rng, 200_000) for key in ("l50", "fleet_range")}
    draws |= {"fbar": np.exp(draws["l50"] / 100)[:, None], "ssb_over_mean": np.ones((200_000, 1))}
    of_size, of_lengths = on_guesses(problem, draws)
    assert f"Fbar by {np.expm1(-0.002 * size):+.0%} or {np.expm1(0.002 * size):+.0%} and" in of_size
    shorter, longer = (np.expm1((size / factor - size) / 100) for factor in (0.8, 1.2))
    assert f"Fbar by {shorter:+.0%} or {longer:+.0%} and" in of_lengths


def test_zeros_are_missing_unless_replaced():
    data = altered(STOCK, "index", lambda year, value: 0 if year == 2000 else value)
    dropped, replaced = (engine.prepare(data, MODEL | {"zeros": zeros}) for zeros in ("missing", "replace"))
    assert np.isnan(dropped.surveys[0].values[4]).all()
    assert (replaced.surveys[0].values[4] == 0.01).all()
    assert said(dropped, "zero at some ages in 2000")


def test_a_plus_group_is_not_fitted_as_a_true_age():
    problem = engine.prepare(restated(STOCK, "index", plus_group=True), MODEL)
    assert [problem.ages[survey.has_age][-1] for survey in problem.surveys] == [5, 4]
    assert said(problem, f"{AUTUMN} is left out at age 5, a plus group")


APART = {SPRING: {"years": [1996, 2002]}, AUTUMN: {"years": [2015, 2025]}}
NO_AGES = StockData(series=[yearly_series("index", "CPUE", range(2000, 2010), np.ones(10))])
LATE_WEIGHTS = age_series("stock_weight", "Weight", [2000], [3, 4, 5, 6], np.ones((1, 4)), unit="kg")


@pytest.mark.parametrize(
    ("data", "settings", "words"),
    [
        (STOCK, {"calibration": [1990, 2000]}, "reaches outside the catch, which covers 1996–2025"),
        (STOCK, {"calibration": [2020, 2025], "years": [1996, 2010]}, "no catch is reported in 2020–2025"),
        (without(STOCK, "landings"), {"calibration": [1996, 2000]}, "no catch to calibrate on"),
        (restated(STOCK, "stock_weight", 50, unit=None), {}, "the unit is unclear"),
        (restated(STOCK, "stock_weight", unit="stone"), {}, "the unit is unclear"),
        (STOCK, {"weight_unit": "g"}, "the data say that Weight in the stock is in kg"),
        (restated(STOCK, "length", 10, unit=None), {}, "State the unit of the lengths"),
        (restated(STOCK, "maturity", 100), {}, "not percentages"),
        (without(STOCK, "stock_weight"), {}, "no weight in the stock by age"),
        (
            StockData(series=[*without(STOCK, "stock_weight").series, LATE_WEIGHTS]),
            {"ages": [1, 6]},
            "age 1–2",
        ),
        (NO_AGES, {}, "no survey by age"),
        (STOCK, {"ages": [2, 3]}, "would have 2 ages"),
        (STOCK, {"fbar_ages": [2, 9]}, "outside the ages of the fit"),
        (STOCK, {"reference": "Spring"}, 'Did you mean "Spring survey"'),
        (STOCK, {"indices": APART}, "no cohort is shared"),
        (STOCK, {"indices": {AUTUMN: {"use": False}}, "analyses": ["precision"]}, "one survey"),
        (
            STOCK,
            {"priors": {"fleet_range": {"distribution": "normal", "mean": 6, "sd": 2}}},
            "lower limit above 0",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(data, settings, words):
    with pytest.raises(InputError, match=words):
        engine.prepare(data, MODEL | settings)
