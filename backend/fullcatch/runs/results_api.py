from fastapi import APIRouter, Response

from fullcatch.errors import NotFoundError
from fullcatch.runs._views import full_view, own_view
from fullcatch.runs.dependencies import ComparedRuns, PathRun, RescalingPeriod
from fullcatch.web import Db, download
from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.comparison import comparison_figures
from fullcatch_frontend.figures.figure import Figure

router = APIRouter(tags=["results"])


@router.get("/runs/{run_id}/result")
def get_result(db: Db, run: PathRun) -> Result:
    return own_view(db, run).result


@router.get("/runs/{run_id}/figures")
def list_figures(db: Db, run: PathRun) -> list[Figure]:
    """The dashboard's figures, each as Plotly JSON and as CSV."""
    return full_view(db, run).figures


@router.get("/runs/{run_id}/figures/{key}.csv", response_class=Response)
def get_figure_numbers(db: Db, run: PathRun, key: str) -> Response:
    for figure in full_view(db, run).figures:
        if figure.key == key:
            return download(figure.csv.encode("utf-8-sig"), f"{run.name} {key}.csv", "text/csv")
    raise NotFoundError("Figure")


@router.get("/comparison")
def compare_runs(compared: ComparedRuns, period: RescalingPeriod) -> list[Figure]:
    """Several runs overlaid on the series that they share. Relative ones are rescaled over `from` to `to`."""
    return comparison_figures([(run.name, result) for run, result in compared], period)
