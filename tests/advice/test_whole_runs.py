"""From files to the advice, on odd stocks too."""

import json
import subprocess

import numpy as np
import pytest

from fullcatch import read
from fullcatch_core import engine
from fullcatch_core.ages._frame import choose_frame
from fullcatch_core.ages._landed import landed_at_age
from fullcatch_core.data._standard_graphs import parse
from fullcatch_core.data.series import StockData, age_series
from fullcatch_core.models.given._settings import GivenSettings
from fullcatch_frontend._advice.tables import forecast_tables
from fullcatch_frontend.figures.dashboard import dashboard_figures
from tests.advice.stocks import GIVEN, case_file, simulated_data, within_tolerance
from tests.servers import FULLCATCH
from tests.shared_data import shared


def test_saithe_from_its_folder_to_its_files(tmp_path):
    years, expected = [2004, 2013], case_file("saithe", "expected")["run_2"]
    options = {"curves": ["ricker", "hockey-stick"], "blim": 106_000, "f_cv": 0.24, "f_phi": 0.42}
    options |= {"biology_years": years, "selectivity_years": years}
    settings = GIVEN | {
        "analyses": ["reference-points", "forecast"],
        "analysis_options": {"reference-points": options},
    }
    (tmp_path / "settings.json").write_text(json.dumps(settings))
    command = [
        "fit",
        shared("advice/saithe"),
        "--settings",
        tmp_path / "settings.json",
        "--json",
        "--out",
        tmp_path,
    ]
    printed = subprocess.run([*FULLCATCH, *command], check=True, capture_output=True).stdout
    points = json.loads(printed)["analyses"]["reference-points"]["points"]
    for name, key in {
        "fmsy": "fmsy_linear",
        "fmsy_lower": "lower_linear",
        "fmsy_upper": "upper_linear",
    }.items():
        assert within_tolerance(points[name]["estimate"], expected[key])
    assert (
        parse((tmp_path / "standard-graphs.xml").read_text(encoding="utf-8"), "xml").stock["Blim"] == 106_000
    )
    assert {"advice.html", "advice.docx"} < {path.name for path in tmp_path.iterdir()}


def odd_stock(seed):
    """Any scale, and perhaps a closure, ages that never die naturally, or wild recruitment."""
    rng = np.random.default_rng(seed)
    slope, half, scale = rng.uniform(0.3, 4), 10 ** rng.uniform(2, 5), 10 ** rng.uniform(-6, 9)
    life = {
        "f_before": rng.choice([0, 0.6]),
        "m_before": rng.choice([0, 1]),
        "landed": rng.choice([1, 0.5, 0]),
    }
    data = simulated_data(
        lambda s: slope * s / (1 + s / half),
        rng.choice([0, 0.3, 1.5]),
        seed,
        years=rng.integers(10, 40),
        **life,
    )
    last, closed, immortal = data.series[0].years[-1], rng.integers(4), rng.random() < 0.3
    for series in data.series:
        for point in series.values:
            if series.kind == "stock_numbers":
                point.value *= scale
            elif (series.kind == "fishing_mortality" and point.year > last - closed) or (
                series.kind == "natural_mortality" and immortal and point.age == 1
            ):
                point.value = 0.0
    return data, {
        "plus_group": bool(rng.integers(2)),
        "ages": [int(rng.integers(1, 3)), int(rng.integers(7, 9))],
    }


@pytest.mark.parametrize("seed", range(8))
def test_any_stock_gets_ordered_points_and_rows_or_a_reason(seed):
    data, settings = odd_stock(seed)
    options = {
        "reference-points": {"replicates": 50, "f_values": 30},
        "forecast": {"years": 1, "multiplier": 1.2},
    }
    result = engine.fit(
        data, GIVEN | settings | {"analyses": list(options), "analysis_options": options}
    ).result
    json.dumps(result.analyses, allow_nan=False)
    points = result.analyses["reference-points"]["points"]
    for names in (("blim", "bpa", "msy_btrigger"), ("fmsy_lower", "fmsy", "fmsy_upper", "fp05")):
        values = [points[name]["estimate"] for name in names if points[name]["estimate"] is not None]
        assert values == sorted(values)
    rows = [row["outcome"] for row in result.analyses["forecast"]["scenarios"]["rows"] if row["outcome"]]
    rows.sort(key=lambda row: row["f"])
    for key, sign in (("catch", 1), ("ssb", -1), ("risk", 1)):
        values = [sign * (row[key] or 0) for row in rows]
        assert values == sorted(values)
    assert all(0 <= row["landings"] <= row["catch"] for row in rows)
    assert len(forecast_tables(result)) == 3
    assert "stock-recruitment" in [figure.key for figure in dashboard_figures(result)]


def test_the_landed_fraction_follows_from_fleets_landings_and_discards():
    years, ages = range(2001, 2011), [1, 2, 3, 4, 5]

    def series(kind, fleet, at_age):
        return age_series(kind, fleet, years, ages, np.broadcast_to(at_age, (10, 5)))

    data = StockData(
        series=[
            series("landings_at_age", "Trawl", 10),
            series("landings_at_age", "Nets", 30),
            series("discards_at_age", "Trawl", [40, 10, 0, 0, 0]),
            series("fleet_landing_weight", "Trawl", 1),
            series("fleet_landing_weight", "Nets", 2),
            series("fleet_discard_weight", "Trawl", 0.25),
        ]
    )
    frame = choose_frame(data, GivenSettings(), [])
    weights = frame.removals.weights
    fraction, ratio = landed_at_age(data, frame, weights, frame.table(weights))
    assert fraction[0] == pytest.approx([0.5, 0.8, 1, 1, 1])
    assert ratio[0] == pytest.approx([1.75, 1.75 / 1.45, 1, 1, 1])


def test_points_and_scenarios_say_once_when_the_fit_loses_fish_that_they_will_not():
    """Southern Gulf cod's M is known to have risen far above the 0.2 that the fit takes."""
    options = {"reference-points": {"replicates": 50}, "forecast": {"years": 1}}
    settings = {"model": "state-space", "analyses": list(options), "analysis_options": options}

    def said(folder):
        answers = engine.fit(read(shared(folder)).data, settings).result.analyses
        both = answers["reference-points"]["cautions"], answers["forecast"]["scenarios"]["cautions"]
        return [sum("too hopeful" in one for one in cautions) for cautions in both]

    assert said("gulf-cod") == [1, 1]
    assert said("formats/blue-whiting") == [0, 0]
