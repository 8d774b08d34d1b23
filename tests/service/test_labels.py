"""Pages name a setting as its form does. The API keeps the key."""

import pytest

from fullcatch_core.priors._positive import Lognormal
from fullcatch_frontend._dashboard.labels import labelled
from fullcatch_frontend._dashboard.settings import setting_rows


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Set weak_priors to true.", "Set “Weak priors” to yes."),
        (
            'Use "censored", or the "production" model.',
            "Use “Within bounds”, or the “Surplus production” model.",
        ),
        ("natural_mortality.csv has IBTS_Q1_gam and my_survey.", None),
        ('The "landings" are taken as true.', None),
    ],
)
def test_keys_become_labels_and_other_words_stay(text, shown):
    assert labelled(text) == (shown or text)


def test_only_a_page_is_refused_in_labels(api, stock):
    body = {"stock_id": stock["id"], "settings": {"model": "production", "bmsy_over_k": 7}}
    plain, page = (
        api.client.post("/api/v1/runs", json=body, headers=headers).json()["detail"]
        for headers in ({}, {"Prefer": "labels"})
    )
    assert plain.startswith("Settings, bmsy_over_k:")
    assert page.startswith("Settings, “Bmsy/K”:")


def test_a_key_that_two_forms_have_gets_the_label_of_its_own():
    rows = setting_rows(
        {
            "model": "state-space",
            "f_correlation": "ar",
            "bounds": [{"from": 1993, "to": 2005, "lower": 1.0, "upper": 2.0, "absolute": False}],
            "analysis_options": {"detection": {"upper": 3.0}, "forecast": {"years": 2}},
        }
    )
    assert rows["Bounds: 1993–2005"] == "lower 1, upper 2"
    assert rows["Options: Test for under-reporting: Upper bound of the fit behind Z_y"] == "3"
    assert rows["Options: Catch options: Years of advice"] == "2"
    assert rows["F steps over ages"] == "autocorrelated"


def test_a_prior_is_written_as_other_numbers_are():
    assert str(Lognormal(median=154_213.77, sd=0.125)) == "lognormal, median 154,000, sd 0.125"
