from fastapi import APIRouter, Response

from fullcatch.analyses import service
from fullcatch.analyses._files import file_download
from fullcatch.analyses.schemas import AnalysisOut, AnalysisRequest, AnalysisWithAnswer, Offer
from fullcatch.errors import ConflictError
from fullcatch.groups.service import lock_group
from fullcatch.jobs.lifecycle import cancel
from fullcatch.runs.dependencies import PathRun
from fullcatch.web import Db, RunQueue, Setup
from fullcatch_frontend._advice.exports import AnyFileName

router = APIRouter(prefix="/runs/{run_id}", tags=["analyses"])


@router.get("/analyses")
def list_analyses(db: Db, run: PathRun) -> list[Offer]:
    """Every analysis that the run's model has, with its options and how the latest one stands."""
    return service.offers(db, run)


@router.post("/analyses", status_code=202)
def add_analysis(db: Db, queue: RunQueue, config: Setup, run: PathRun, body: AnalysisRequest) -> AnalysisOut:
    """Queue an analysis of a finished run, which stays as it is. Poll the analysis for its answer."""
    return service.described(db, service.submit(db, queue, config, run, body))


@router.get("/analyses/{analysis_id}")
def get_analysis(db: Db, run: PathRun, analysis_id: str, so_far: bool = False) -> AnalysisWithAnswer:
    """With `so_far`, a strategy evaluation that has not ended answers from the batches that have."""
    analysis = service.get_analysis(db, run, analysis_id)
    standing = service.described(db, analysis)
    answer = service.answer_so_far(db, run, analysis) if so_far else analysis.answer
    return AnalysisWithAnswer(**standing.model_dump(), answer=answer)


@router.post("/analyses/{analysis_id}/cancel")
def cancel_analysis(db: Db, run: PathRun, analysis_id: str) -> AnalysisOut:
    analysis = service.get_analysis(db, run, analysis_id)
    lock_group(db, run.group_id)
    cancel(db, [analysis.id])
    db.commit()
    found = service.described(db, analysis)
    if found.status != "cancelled":
        raise ConflictError("Analysis", f"it has already {found.status}.", "There is nothing to cancel.")
    return found


@router.get("/files/{file_name}", response_class=Response, tags=["results"])
def export_run(db: Db, run: PathRun, file_name: AnyFileName) -> Response:
    """The report, tables, draws or advice of a run, with the analyses that were added to it."""
    return file_download(db, run, file_name)
