"""The limit on a run's size counts its ages."""

import pytest

from fullcatch_core import engine
from fullcatch_core.data.series import StockData
from fullcatch_core.models.registry import MODELS
from tests.service.people import refusal


def stock_of(years, ages):
    def series(kind, value):
        cells = [(year, age) for year in range(2020 - years, 2020) for age in range(1, ages + 1)]
        values = [{"year": year, "age": age, "value": value * 0.9**age} for year, age in cells]
        return {"kind": kind, "name": kind, "values": values}

    return StockData(series=[series("catch_at_age", 1000), series("index", 50), series("catch_weight", 2)])


def check(api, data, settings):
    body = {"stock_id": api.add_stock("Large", data)["id"], "settings": settings}
    return api.client.post("/api/v1/runs/check", json=body)


def test_by_default_a_long_real_series_may_have_the_most_draws_and_a_vast_one_may_not(api):
    settings = {"model": "cohort", "draws": 10_000}
    assert check(api, stock_of(65, 15), settings).status_code == 200
    assert "150 years times 60 ages times 10,000 draws" in refusal(check(api, stock_of(150, 60), settings))


@pytest.mark.parametrize(
    "model", [name for name, spec in MODELS.items() if "ages" in spec.settings.model_fields]
)
def test_every_model_with_ages_counts_them(app, api, model):
    example = MODELS[model].examples()[0]
    filled = engine.prepare(example.data, example.settings).settings
    size = (filled.years[1] - filled.years[0] + 1) * (filled.ages[1] - filled.ages[0] + 1) * filled.draws
    app.state.config.max_run_size_by_age = size
    assert check(api, example.data, example.settings).status_code == 200
    app.state.config.max_run_size_by_age = size - 1
    assert "fewer draws, years or ages" in refusal(check(api, example.data, example.settings))
