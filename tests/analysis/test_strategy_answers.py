"""A strategy evaluation's design, statistics, search and words."""

import numpy as np
import pytest
from scipy.special import ndtr

from fullcatch import InputError, evaluate_strategies
from fullcatch_core import engine
from fullcatch_core._plans import plan_analysis
from fullcatch_core.advice._fitted_history import absolute_history
from fullcatch_core.advice._strategy import statistics
from fullcatch_core.advice._strategy.answer import RowAnswer
from fullcatch_core.advice._strategy.findings import Compared, findings
from fullcatch_core.advice._strategy.loop import Paths
from fullcatch_core.advice._strategy.options import Procedure, StrategyOptions
from fullcatch_core.advice._strategy.points import age_targets
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.contracts._closed_loop import SurveyPlan
from fullcatch_core.contracts._result import Fit
from tests.analysis.test_strategy_loop import NAME, RULE, haddock, real

SHORT_CUT = RULE | {"assessment": "shortcut"}


def paths_with(**tables):
    shape = np.shape(next(iter(tables.values())))
    return Paths(
        **{name: np.array(tables.get(name, np.ones(shape)), float) for name in Paths.__dataclass_fields__}
    )


def test_the_statistics_of_paths_worked_by_hand():
    paths = paths_with(
        over_limit=[[0.1, 0.9, 0.9, 2], [0.1, 2, 0.9, 2], [0.1, 2, 2, 0.9], [2, 2, 2, 2]],
        reported=[[10, 11, 0, 5], [10, 12, 12, 6], [10, 13, 13, 13], [0, 0, 0, 0]],
    )
    found = {name: one.value for name, one in statistics.measures(paths, range(1, 4)).items()}
    assert (found["risk1"], found["risk3"], found["risk2"]) == pytest.approx((1 / 3, 1 / 2, 3 / 4))
    # Of 0.1, 1; 0.2, 0, 0.5; 0.3, 0, 0. A change from no catch is passed over.
    assert found["variation"] == pytest.approx(0.15)
    assert found["reported"] == 8.5
    assert statistics.years_to_rebuild(paths) == (1, (1, None))


@pytest.mark.parametrize(
    ("years", "expected"),
    [
        (3, [(1, 3)]),
        (8, [(1, 5), (6, 8)]),
        (12, [(1, 5), (6, 12)]),
        (20, [(1, 5), (6, 10), (11, 20)]),
        (60, [(1, 5), (6, 10), (31, 60)]),
    ],
)
def test_the_periods(years, expected):
    assert [(one[0], one[-1]) for one in statistics.periods(years)] == expected


def test_monte_carlo_errors_match_the_scatter_of_repeated_evaluations_with_years_that_correlate():
    rng, found = np.random.default_rng(0), []
    for _ in range(300):
        stock = rng.normal(0, 0.5, (200, 1)) + rng.normal(0, 0.3, (200, 11))
        other = stock + rng.normal(0.1, 0.1, (200, 1))
        ours, theirs = (
            statistics.measures(paths_with(over_limit=2 * np.exp(one), landings=np.exp(one)), range(1, 11))
            for one in (stock, other)
        )
        measures = [ours[name] for name in ("risk1", "risk2", "risk3", "landings")]
        found.append(
            [(one.value, one.error) for one in (*measures, ours["landings"].minus(theirs["landings"]))]
        )
    values, errors = np.moveaxis(found, 2, 0)
    errors, scatter = errors.mean(axis=0), values.std(axis=0)
    np.testing.assert_allclose(np.delete(errors, 2), np.delete(scatter, 2), rtol=0.15)
    # Risk 3 has the error of its one year. As the highest of ten equal risks it scatters less, but is biased upwards.
    true_risk = ndtr(-np.log(2) / np.hypot(0.5, 0.3))
    assert scatter[2] < errors[2] < np.sqrt(np.mean((values[:, 2] - true_risk) ** 2))


@pytest.mark.parametrize(
    ("seen", "due", "early"),
    [
        ([-3, -2, -1], [0, 1, 2, 3, 4], False),
        ([-2, -1, 0], [1, 2, 3, 4], True),
        ([-8, -5, -2], [1, 4], False),
    ],
)
def test_a_survey_goes_on_as_often_as_it_has(seen, due, early):
    plan = SurveyPlan.of(np.array(seen))
    assert ([year for year in range(5) if plan.due(year)], plan.early) == (due, early)
    assert SurveyPlan.of(np.array(seen) - 9) is None


def compared(name, replicates, below, landings, assessment="bounds"):
    """A procedure under which the first `below` replicates fall under Blim."""
    spread = np.linspace(0.5, 1.5, replicates)
    if name == "B":
        spread = spread[::-1]
    measures = {
        "risk3": statistics.share(np.arange(replicates) < below),
        "landings": statistics.median(landings * spread[:, None]),
    }
    values = {key: one.value for key, one in measures.items()}
    row = RowAnswer.model_construct(
        procedure=name, scenario="S", years=(2030, 2039), replicates=replicates, fits=1, **values
    )
    return Compared(Procedure(assessment=assessment), row, measures)


@pytest.mark.parametrize(
    ("replicates", "below", "landings", "said", "unsaid"),
    [
        (10, (0, 0), (100, 200), "too few replicates to tell whether either", "are precautionary"),
        (10, (6, 6), (100, 100), "“A” and “B” tie for the lowest risk", "safest"),
        (100, (40, 41), (100, 100), "within Monte Carlo error: 40% and 41%", "safest"),
        (100, (60, 30), (100, 100), "within 5%. The safest is “B”, with a risk of 30%", "tie"),
        (100, (4, 30), (100, 100), "is shown to keep the risk", "is precautionary"),
        (100, (0, 4), (100, 200), "too few replicates to tell for “B”", "only"),
        (100, (0, 30), (100, 200), "only “A” is precautionary. It lands 100 ", "too few"),
        (100, (0, 0), (100, 101), "are precautionary. “A” and “B” tie for the most", "lands the most"),
        (100, (0, 0), (100, 200), "are precautionary. “B” lands the most, 200 ", "tie"),
    ],
)
def test_a_finding_has_the_tables_verdict_and_calls_a_tie_a_tie(replicates, below, landings, said, unsaid):
    rows = [compared(name, replicates, *own) for name, *own in zip("AB", below, landings, strict=True)]
    (finding,) = findings(rows, None, "t")
    assert said in finding
    assert unsaid not in finding


def test_a_finding_names_the_yardstick_that_it_leaves_aside():
    rows = [compared("A", 100, 50, 1), compared("B", 100, 50, 1), compared("C", 100, 0, 1, "perfect")]
    (finding,) = findings(rows, None, "t")
    assert "no procedure keeps" in finding
    assert "That leaves aside “C”" in finding


def test_the_defaults_compare_trust_with_bounds_and_say_what_trust_costs():
    run = haddock()
    settings = run.settings | {"analyses": [NAME], "analysis_options": {NAME: {"replicates": 6, "years": 8}}}
    answer = engine.fit(run.data, settings).result.analyses[NAME]
    assert [(row["procedure"], row["scenario"], row["fits"]) for row in answer["rows"]] == [
        (procedure, scenario, 48)
        for scenario in ("No misreporting", "Misreporting as estimated")
        for procedure in ("Trust the landings, ICES rule", "Bound the catch (1–2), ICES rule")
    ]
    trusting, bounding = answer["rows"][2:]
    assert answer["findings"][0].startswith("Misreporting as estimated, 2027–2029:")
    assert f"leaves the stock {1 - trusting['ssb'] / bounding['ssb']:.0%} smaller" in answer["findings"][0]
    assert any("With 6 replicates" in caution for caution in answer["cautions"])


def test_a_stock_with_no_blim_is_measured_against_its_lowest_ssb_and_told_so_unless_it_has_agreed_points():
    run, options = (
        real("north-sea-cod"),
        {"replicates": 5, "years": 2, "procedures": [{"assessment": "shortcut"}]},
    )
    answer = run.analyse(NAME, **options)
    assert answer["blim"] == pytest.approx(min(point.estimate for point in run.result.series["ssb"]))
    assert answer["cautions"][0].startswith("The stock has no Blim")
    assert answer["rows"][0]["landings"] < answer["rows"][0]["reported"]

    points = {"blim": 107_000, "msy_btrigger": 150_000, "fmsy": 0.31}
    agreed = run.analyse(
        NAME, **options, agreed_points={"points": points, "reason": "Benchmark", "agreed_on": "2020-01-01"}
    )
    assert agreed["blim"] == 107_000
    assert any("150,000" in note and "0.310" in note for note in agreed["assumptions"])
    assert not any("no Blim" in caution for caution in agreed["cautions"])


def test_a_blim_given_for_the_reference_points_is_the_same_amount_in_every_draw():
    run = haddock()
    points = run.analyse("reference-points", replicates=50, blim=70_000)
    fit = Fit(run.result.model_copy(update={"analyses": {"reference-points": points}}), run.fit.draws)
    context = Context(run.data, run.problem, fit, StrategyOptions())
    targets = age_targets(context, absolute_history(run.problem, fit))
    assert set(targets.limit) == {70_000}
    assert "Blim was given" in targets.notes[0]


def test_the_search_finds_the_most_yield_within_the_risk_and_its_best_repeats_as_a_procedure():
    run, shared = haddock(), {"replicates": 200, "years": 12, "blim": 70_000, "scenarios": [{}]}
    search = {"f_multiples": [0.5, 1, 2, 4], "trigger_multiples": [0.5, 1.5]}
    answer = run.analyse(NAME, procedures=[SHORT_CUT], search=search, **shared)
    best, candidates = answer["search"]["best"], answer["search"]["candidates"]
    assert len(candidates) == 8
    assert best["risk3"] <= 0.05 < max(one["risk3"] for one in candidates)
    assert all(one["risk3"] > 0.05 for one in candidates if one["landings"] > best["landings"])
    assert f"an F of {best['f']:#.3g}" in answer["findings"][-1]
    again = run.analyse(NAME, procedures=[SHORT_CUT | {"f": best["f"], "trigger": best["trigger"]}], **shared)
    assert (again["rows"][0]["risk3"], again["rows"][0]["landings"]) == (best["risk3"], best["landings"])

    hopeless = run.analyse(
        NAME, procedures=[SHORT_CUT], search={"f_multiples": [1]}, **shared | {"blim": 1e7}
    )
    assert hopeless["search"]["best"] is None
    assert "no procedure" not in hopeless["findings"][-1]
    assert "no F and trigger" in hopeless["findings"][-1]
    assert hopeless["cautions"][0].startswith("Check the unit of Blim")


def test_some_of_the_batches_make_an_answer_with_no_finding():
    run = haddock()
    plan = plan_analysis(run.data, run.problem, NAME, {"procedures": [SHORT_CUT], "blim": 70_000, "years": 3})
    partial = plan.combine(run.fit, [plan.run_step(1, run.fit)])
    assert (partial["complete"], partial["findings"]) == (False, [])
    assert [row["scenario"] for row in partial["rows"]] == ["Misreporting as estimated"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"replicates": 10_000, "years": 100}, "hours of one core. The limit is 6"),
        (
            {"replicates": 10_000, "years": 200, "procedures": [SHORT_CUT], "search": {}},
            "The limit is 2,000,000",
        ),
        ({"procedures": [{"rule": "own", "name": "Mine"}]}, "runs no code of yours"),
        ({"procedures": [{}, {}]}, "is there twice"),
        ({"procedures": [{"assessment": "none"}]}, "needs an assessment"),
        ({"procedures": [{"rule": "index", "f": 0.2}]}, "no use for f"),
        ({"procedures": [{"upper": 3}]}, "have an upper bound"),
        ({"scenarios": [{"misreporting": "tonnage"}]}, "has no value"),
        ({"scenarios": [{"value": 2}]}, "takes no value"),
        ({"scenarios": [{"misreporting": "multiple", "value": 5000}]}, "no likely multiple"),
        ({"search": {"scenario": "No misreportin"}}, 'Did you mean "No misreporting"'),
        ({"procedures": [{"rule": "index"}], "search": {}}, "no procedure has the ICES rule"),
        ({"ssb_years": [2016, 2020]}, "strategy-evaluation, ssb_years: they leave 4 pairs"),
    ],
)
def test_a_design_that_cannot_be_run_is_refused_at_once(options, words):
    with pytest.raises(InputError, match=words):
        plan_analysis(haddock().data, haddock().problem, NAME, options)


def test_a_run_that_trusts_the_landings_has_no_estimate_to_carry_on():
    problem = engine.prepare(haddock().data, {"model": "state-space"})
    with pytest.raises(InputError, match="no estimate of misreporting"):
        plan_analysis(haddock().data, problem, NAME, {"scenarios": [{"misreporting": "estimated"}]})


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        (lambda seen: -1.0, "negative, infinite or missing"),
        (lambda seen: seen.last_advice * np.nan, "advice for 2022"),
        (lambda seen: np.ones(7), "each of the 2 replicates"),
        (lambda seen: seen.ssb, "has no assessment"),
        (0.2, "not a function"),
    ],
)
def test_a_rule_of_ones_own_that_goes_wrong_is_named(rule, words):
    options = {
        "replicates": 2,
        "years": 2,
        "blim": 1e5,
        "procedures": [{"name": "Mine", "assessment": "none"}],
    }
    with pytest.raises(InputError, match=words):
        evaluate_strategies(haddock().data, haddock().fit, options, rules={"Mine": rule})


def test_a_fit_whose_fish_keep_going_missing_is_not_carried_on_without_a_caution():
    """Gulf cod's M has risen far above the 0.2 that its data leave the model to assume."""

    def cautions(run):
        answer = run.analyse(NAME, replicates=2, years=1, blim=50_000, procedures=[SHORT_CUT])
        return [one for one in answer["cautions"] if "as if M were" in one]

    (caution,) = cautions(real("gulf-cod"))
    assert "too hopeful" in caution
    assert not cautions(haddock())
