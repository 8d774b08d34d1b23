from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.analyses import service
from fullcatch.runs._later_units import later_units
from fullcatch.runs.dependencies import PathRun
from fullcatch.runs.service import get_result
from fullcatch.web import Db, page
from fullcatch_core.advice._strategy.design import NAME, design_of
from fullcatch_core.advice._strategy.options import StrategyOptions
from fullcatch_core.errors import InputError
from fullcatch_frontend._strategies.form import cost_in_words, fault_in_words
from fullcatch_frontend.figures.analyses._strategy_evaluation import figures

router = APIRouter(prefix="/parts/runs/{run_id}")


@router.post("/strategy-check")
def check_while_typing(run: PathRun, options: dict[str, Any]) -> dict[str, str]:
    """What a design would cost, or its fault. A half-typed one is no failed request."""
    try:
        plan = service.plan_for(run, NAME, options)
    except InputError as error:
        return {"fault": fault_in_words(error)}
    assert isinstance(plan.options, StrategyOptions)
    return {"cost": cost_in_words(design_of(plan.data, plan.problem, plan.options))}


@router.get("/analyses/{analysis_id}")
def results_so_far(request: Request, db: Db, run: PathRun, analysis_id: str) -> HTMLResponse:
    """Empty until a batch has ended."""
    analysis = service.get_analysis(db, run, analysis_id)
    answer = analysis.name == NAME and service.answer_so_far(db, run, analysis)
    if not answer:
        return HTMLResponse("")
    result = get_result(db, run)
    result.analyses[NAME] = answer
    result = later_units(db, run).applied_to(result)
    return page(
        request, "parts/strategy_results.html", answer=result.analyses[NAME], shown_figures=figures(result)
    )
