"""From a stored run to its bundle, and back. Callers commit."""

from fastapi import Response
from pydantic import BaseModel, Field, ValidationError
from sqlalchemy.orm import Session

from fullcatch._agreed.service import import_points
from fullcatch.analyses.service import full_result
from fullcatch.bundles.archive import AGAIN, Bundle, Manifest, pack, unpack
from fullcatch.database import now
from fullcatch.runs.service import note_run, store_result, stored_result
from fullcatch.runs.submission import add_run
from fullcatch.runs.tables import Run
from fullcatch.sharing.withholding import without_data
from fullcatch.stocks.service import add_stock, add_version
from fullcatch.web import Name, Text, download
from fullcatch_core._analyses import analyses_for
from fullcatch_core.contracts._result import Result
from fullcatch_core.engine import parse_settings
from fullcatch_core.errors import InputError
from fullcatch_core.validation import explain
from fullcatch_frontend._dashboard.context import result_context
from fullcatch_frontend.figures.dashboard import dashboard_figures
from fullcatch_frontend.figures.ratios import ratio_figures
from fullcatch_frontend.rendering import render


def bundle_download(db: Session, run: Run) -> Response:
    result = full_result(db, run)
    manifest = Manifest(
        engine=result.engine,
        stock=run.stock.name,
        description=run.stock.description,
        run=run.name,
        finished_at=run.finished_at,
        requested=run.requested,
        data_notes=run.version.notes,
    )
    bundle = Bundle(manifest, run.version.data, run.settings, result, stored_result(db, run).draws)
    return download(pack(bundle), f"{run.stock.name} {run.name}.fullcatch.zip", "application/zip")


class _Texts(BaseModel):
    """What a bundle puts in the database's text columns, held to the rules for typed text."""

    stock: Name
    description: Text
    run: Name
    engine: Name
    findings: list[Text] = Field(min_length=1)


def import_bundle(db: Session, group_id: str, content: bytes, name: str) -> Run:
    """A new stock that holds the run, finished. Its result is taken on trust, and marked as imported."""
    bundle = unpack(content, name)
    manifest, result = bundle.manifest, bundle.result
    try:
        texts = _Texts.model_validate(dict(manifest) | {"engine": result.engine, "findings": result.findings})
    except ValidationError as error:
        raise explain(error.errors(), name) from None
    given, filled = parse_settings(manifest.requested), parse_settings(bundle.settings)
    if not given.model == filled.model == result.model:
        raise InputError(name, "its settings and its result are of different models.", AGAIN)
    _check_showable(result, name)

    stock = add_stock(db, group_id, texts.stock, texts.description)
    version = add_version(db, stock, bundle.data, manifest.data_notes, "Imported from a bundle")
    run = add_run(db, stock, version, given, filled, texts.run)
    run.imported, run.settings = True, bundle.settings
    run.job.status, run.job.stage, run.job.progress = "succeeded", "Done", 1.0
    finished = manifest.finished_at
    run.job.finished_at = finished if finished and 2000 < finished.year <= now().year else now()
    if result.agreed_points:
        import_points(db, stock, result.agreed_points, name)
    store_result(db, run, result.model_copy(update={"agreed_points": None}), bundle.draws)
    note_run(db, run, f"imported the run “{run.name}” from a bundle")
    return run


def _check_showable(result: Result, name: str) -> None:
    """Parts of a result are free JSON, so the sure test of one from outside is to draw it."""
    place = f"{name}, result.json"
    if unknown := set(result.analyses) - set(analyses_for(result.model)):
        raise InputError(place, f'this release has no analysis "{min(unknown)}".', "Upgrade Fullcatch.")
    try:
        render("parts/result.html", **result_context(result, dashboard_figures(result)))
        ratio_figures(without_data(result))
    except Exception:
        raise InputError(place, "its parts do not fit together, so it cannot be shown.", AGAIN) from None
