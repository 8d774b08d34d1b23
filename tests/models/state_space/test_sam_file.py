"""SAM's saved configuration."""

import pytest

from fullcatch_core import engine
from fullcatch_core.errors import InputError
from tests.models.state_space.arrays import stock, stored

NONE = "-1 -1 -1 -1 -1 -1\n"
SCALED_COD = {
    "minAge": "1",
    "maxAge": "6",
    "maxAgePlusGroup": "1 0 0",
    "keyLogFsta": f"0 1 2 3 4 5\n{NONE}{NONE}",
    "corFlag": "2",
    "keyLogFpar": f"{NONE}0 1 2 3 4 -1\n5 6 7 8 -1 -1",
    "keyQpow": NONE * 3,
    "keyVarF": f"0 1 1 1 1 1\n{NONE}{NONE}",
    "keyVarLogN": "0 1 1 1 1 1",
    "keyVarObs": "0 1 2 2 2 2\n3 4 4 4 4 -1\n5 6 6 6 -1 -1",
    "obsCorStruct": '"ID" "ID" "ID"',
    "keyCorObs": "NA NA NA NA NA\nNA NA NA NA -1\nNA NA NA -1 -1",
    "stockRecruitmentModelCode": "0",
    "noScaledYears": "13",
    "keyScaledYears": " ".join(map(str, range(1993, 2006))),
    "keyParScaledYA": "\n".join(f"{row} " * 6 for row in range(13)),
    "fbarRange": "2 4",
    "keyBiomassTreat": "-1 -1 -1",
    "obsLikelihoodFlag": '"LN" "LN" "LN"',
    "fracMixF": "0",
    "constRecBreaks": "",
    "keyMatureMean": "NA NA NA NA NA NA",
}


def settings(**changes):
    options = (
        f"${name}\n# About it, with $signs and 1 2 3\n {text} \n"
        for name, text in (SCALED_COD | changes).items()
    )
    return {"model": "state-space", "sam_configuration": "# Saved\r\n" + "\n".join(options)}


def test_the_file_alone_gives_sams_fit():
    result = engine.fit(stock("north-sea-cod"), settings() | {"compare_reported": False}).result
    assert result.negative_log_likelihood == pytest.approx(
        stored("north-sea-cod-scaled", "fit")["nll"], abs=1e-5
    )
    assert (result.settings["preset"], result.settings["catch"], result.settings["sam_configuration"]) == (
        "sam",
        "scaled",
        None,
    )
    assert result.settings["sd_groups"]["catch"] == [[1], [2], [3, 4, 5, 6]]


def test_correlated_errors_are_read_and_the_users_own_settings_win():
    correlated = settings(
        obsCorStruct='"ID" "AR" "ID"', keyCorObs="NA NA NA NA NA\n0 1 1 1 -1\nNA NA NA -1 -1"
    )
    filled = engine.prepare(stock("north-sea-cod"), correlated | {"fbar_ages": [3, 5]}).settings
    assert filled.distance_groups == {"IBTS_Q1_gam": [[1], [2, 3, 4]]}
    assert [one.correlation for one in filled.indices.values()] == ["ar", "independent"]
    assert filled.fbar_ages == (3, 5)


def test_scaled_years_that_are_counted_as_none_are_not_scaled():
    assert engine.prepare(stock("north-sea-cod"), settings(noScaledYears="0")).settings.catch == "reported"


def test_every_option_that_we_lack_is_named_at_once():
    lacking = {
        "keyQpow": f"{NONE}0 -1 -1 -1 -1 -1\n{NONE}",
        "obsCorStruct": '"ID" "US" "ID"',
        "keyVarObs": "0 1 2 2 2 2\n3 4 4 4 4 -1\n3 4 4 4 -1 -1",
        "keyParScaledYA": "0 1 1 1 1 1\n" * 13,
        "stockRecruitmentModelCode": "61",
        "fracMixF": "0.05",
        "newOption": "3",
    }
    with pytest.raises(InputError) as refusal:
        engine.prepare(stock("north-sea-cod"), settings(**lacking))
    assert {word for word in str(refusal.value).split() if word.startswith("$")} == {
        f"${name}" for name in lacking
    }


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"keyLogFpar": NONE * 2}, "12 values.*need 18"),
        ({"minAge": "one"}, "whole numbers"),
        ({"maxAge": "0"}, "1 to 0"),
        ({"keyLogFsta": f"-1 0 1 2 3 4\n{NONE}{NONE}"}, "an F fixed at 0 at age 1"),
        ({"keyLogFpar": f"{NONE}0 1 2 3 -1 -1\n5 6 7 8 -1 -1"}, "IBTS_Q1_gam fixed at 1 at age 5"),
    ],
)
def test_a_file_that_does_not_fit_the_stock_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        engine.prepare(stock("north-sea-cod"), settings(**changes))
