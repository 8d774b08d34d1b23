"""A suspect catch in the production model, where the data say little."""

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core.data.reading import read, sources_from_paths
from fullcatch_core.errors import InputError
from tests.models.stocks import period
from tests.shared_data import shared

SETTINGS = {"model": "production", "catch": "suspect", "compare_reported": False}


@pytest.fixture(scope="module")
def appendix():
    return read(sources_from_paths([str(shared("hammond-trenkel/appendix.csv"))])).data


def test_the_chances_stay_near_the_prior_and_the_catch_carries_that_doubt(appendix):
    bounds = [period(2003, 2004, 1.2, 2), period(2005, 2010, 1, 2.5, chance=0.3)]
    fit = engine.fit(appendix, SETTINGS | {"bounds": bounds, "draws": 500})
    result, multiplier = fit.result, fit.draws["catch_multiplier"].reshape(-1, 10)
    assert result.converged
    assert "The data say little about hidden catch" in result.findings[0]
    assert "neither was weighed" in result.findings[0]
    assert multiplier[:, :2] == pytest.approx(1)
    assert 1.2 < multiplier[:, 2:4].min() < multiplier[:, 2:4].max() < 2
    chances = [point.estimate for point in result.series["p_under_reported"]]
    assert chances == pytest.approx((multiplier > 1.001).mean(0))
    assert chances[4:] == pytest.approx([0.3] * 6, abs=0.15)
    assert fit.draws["harvest_rate"] == pytest.approx(fit.draws["catch"] / fit.draws["biomass"][..., :-1])


def test_with_no_year_uncertain_the_model_is_the_censored_one(appendix):
    bounds = [period(2003, 2010, 1, 2, chance=1)]
    ours, theirs = (
        engine.prepare(appendix, SETTINGS | {"bounds": bounds, "catch": one})
        for one in ("suspect", "censored")
    )
    assert ours.guided
    for name in ("lower", "upper"):
        assert np.array_equal(getattr(ours.sampled_catch, name), getattr(theirs.sampled_catch, name))
    assert np.array_equal(ours.effort, theirs.effort)


def test_a_year_with_neither_landings_nor_bounds_is_refused(appendix):
    content = appendix.model_dump(mode="json")
    next(one for one in content["series"] if one["kind"] == "landings")["values"][3]["value"] = None
    bounds = [period(2004, 2004, 0, None, absolute=True), period(2005, 2010, 1, 2)]
    with pytest.raises(InputError, match=r"2004.*nothing sets the size of a suspect catch"):
        engine.prepare(type(appendix).model_validate(content), SETTINGS | {"bounds": bounds})
