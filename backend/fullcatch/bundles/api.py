from typing import Annotated

from fastapi import APIRouter, Form, Response, UploadFile

from fullcatch.accounts.dependencies import Me
from fullcatch.bundles import service
from fullcatch.runs.dependencies import PathRun
from fullcatch.runs.schemas import RunOut
from fullcatch.web import Db, Text

router = APIRouter(tags=["bundles"])


@router.get("/runs/{run_id}/bundle", response_class=Response)
def export_bundle(db: Db, run: PathRun) -> Response:
    """A zip of a finished run's data, settings, seed, version and results."""
    return service.bundle_download(db, run)


@router.post("/bundles", status_code=201)
def import_bundle(
    db: Db,
    me: Me,
    file: UploadFile,
    group_id: Annotated[Text, Form(description="Needed only if you can edit in several groups")] = "",
) -> RunOut:
    """Create a stock that holds the bundle's data and its finished run."""
    run = service.import_bundle(db, me.group_to_edit(group_id), file.file.read(), file.filename or "Bundle")
    db.commit()
    return RunOut.model_validate(run)
