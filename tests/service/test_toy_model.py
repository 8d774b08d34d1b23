"""A whole model in one file gets a form, a dashboard, a retrospective and a report, with no other change."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pytest
from pydantic import Field

from fullcatch_core.contracts._families import Family
from fullcatch_core.contracts._model import Model, Numerics
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit, Quantity, Result
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data._ranges import choose_years
from fullcatch_core.models.registry import MODELS
from fullcatch_core.summaries._estimates import parameters_and_series
from fullcatch_worker.tasks import Worker


class ToySettings(Settings):
    model: Literal["toy"] = "toy"
    catchability: float = Field(0.25, gt=0, title="Swept share of the stock")


@dataclass(frozen=True)
class ToyProblem(Problem):
    years: np.ndarray
    index: np.ndarray


def prepare(data, settings):
    known = data.find("index").years
    years = choose_years(settings.years, known, known)
    filled = settings.model_copy(update={"years": (int(years[0]), int(years[-1]))})
    return ToyProblem(filled, [], [], years, data.by_year("index", years))


def fit(problem, progress):
    """Biomass is the mean of a year's index and the next, over a known catchability."""
    settings, smooth = problem.settings, (problem.index + np.append(problem.index[1:], problem.index[-1])) / 2
    draws = {"biomass": smooth / settings.catchability * np.exp(np.linspace(-0.2, 0.2, 40)).reshape(4, 10, 1)}
    parameters, series = parameters_and_series(draws, problem.years, settings.interval)
    result = Result(
        model="toy",
        converged=True,
        findings=["The toy has spoken."],
        warnings=[],
        notes=[],
        settings=settings.model_dump(mode="json"),
        checks=[],
        parameters=parameters,
        series=series,
        quantities={"biomass": Quantity(label="Swept-area biomass", unit="t")},
        headline=["biomass"],
    )
    return Fit(result, draws)


TOY = Model(
    name="toy",
    title="Swept area",
    assumes="The survey catches a known share of the stock.",
    method="Division.",
    citation="",
    settings=ToySettings,
    prepare=prepare,
    family=Family("biomass", "", "", "biomass", (), lambda result, advice: {}),
    can=frozenset({"refit"}),
    numerics=lambda: Numerics(fit),
)


def test_a_toy_model_is_served_whole(monkeypatch, app, api, stock):
    monkeypatch.setitem(MODELS, "toy", TOY)
    form = api.client.get(f"/stocks/{stock['id']}/runs/new").text
    assert "Swept area" in form
    assert "Swept share of the stock" in form

    settings = {
        "model": "toy",
        "analyses": ["retrospective"],
        "analysis_options": {"retrospective": {"peels": 1}},
    }
    path = "/runs/" + api("POST", "/runs", json={"stock_id": stock["id"], "settings": settings})["id"]
    while Worker(app.state.sessions, app.state.config).work():
        pass
    rho = api("GET", f"{path}/result")["analyses"]["retrospective"]["mohn_rho"]
    assert rho == {"biomass": pytest.approx(39.73 / ((39.73 + 49.09) / 2) - 1)}
    assert [offer["name"] for offer in api("GET", f"{path}/analyses")] == ["retrospective"]
    assert "The toy has spoken." in api.client.get(path).text
    assert {"biomass", "retrospective-biomass"} <= {figure["key"] for figure in api("GET", f"{path}/figures")}
    report = api.client.get(f"/api/v1{path}/files/report.html").text
    assert "The toy has spoken." in report
    assert "rho is -0.11 for Swept-area biomass" in report
