"""What each model declares is what its numerics and settings have, and released programs can still declare their own."""

import re
from pathlib import Path
from pkgutil import resolve_name

import numpy as np
import pytest

import fullcatch_frontend
from fullcatch_core import advice, analysis, engine
from fullcatch_core.contracts._settings import BoundedSettings
from fullcatch_core.models.production.examples import appendix_example
from fullcatch_core.models.registry import MODELS
from fullcatch_core.studies.registry import STUDIES


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_a_model_can_do_what_it_declares(model):
    numerics = model.numerics()
    has = {
        "replicate": numerics.replicate,
        "predict": numerics.predict,
        "history": numerics.history,
        "closed_loop": numerics.closed_loop,
        "project": numerics.project or numerics.history,
        "bounds": issubclass(model.settings, BoundedSettings),
        "indices": "indices" in model.settings.model_fields,
    }
    assert {ability for ability, held in has.items() if held} == model.can & set(has)
    assert {one.name for one in model.analyses if one.run_step is None} == set(numerics.steps)


def test_no_analysis_page_or_export_tests_a_models_name():
    names = "|".join(MODELS)
    compared = re.compile(rf"""model\w*["'\]]*\s*(===?|!==?|(not )?in)\s*[(\[{{]?["']({names})["']""")
    assert compared.search('if result.model == "cohort"')
    for package in (analysis, advice, fullcatch_frontend):
        for path in Path(package.__file__).parent.rglob("*"):
            if path.suffix in (".py", ".html", ".js"):
                assert not compared.search(path.read_text(encoding="utf-8")), path


def test_every_study_names_a_trial():
    assert all(callable(resolve_name(study.trial)) for study in STUDIES.values())


def test_a_model_and_an_analysis_declared_as_in_the_release_still_run(monkeypatch):
    released = {
        name: resolve_name(f"fullcatch_core.{name}")
        for name in ("models.spec:ModelSpec", "analysis.spec:AnalysisSpec")
    }
    robust = MODELS["robust-production"]
    shared = resolve_name("fullcatch_core.analysis.diagnostics.runs_test:RUNS_TEST")
    own = released["analysis.spec:AnalysisSpec"](
        "mine", "Mine", "?", shared.plan, shared.step, shared.combine
    )
    texts = robust.name, robust.title, robust.assumes, robust.method, robust.citation
    copy = released["models.spec:ModelSpec"](
        *texts, robust.settings, robust.prepare, robust.fit, list, (own,), project=robust.project
    )
    monkeypatch.setitem(MODELS, robust.name, copy)
    settings = {"model": robust.name, "draws": 200, "analyses": ["mine", "runs-test", "forecast"]}
    answers = engine.fit(appendix_example().data, settings).result.analyses
    assert answers["mine"] == answers["runs-test"]
    assert answers["forecast"]["catch_options"][0]["basis"] == "ices"


def test_renamed_arguments_and_attributes_answer_to_their_released_names():
    old = resolve_name("fullcatch_core.analysis.forecast.per_recruit:Schedules")
    schedules = old(np.ones((1, 2)), np.full(2, 0.2), np.ones(2), fecundity=np.arange(2.0), plus_group=False)
    assert (schedules.total(np.ones(1)).tolist(), schedules.mature_weight.tolist()) == ([[1.2, 1.2]], [0, 1])
    assert resolve_name("fullcatch_core.models.catch_evidence:prior_drivers")([], {}, watched=()) == []
