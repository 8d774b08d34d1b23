"""A run as a file to save."""

from fastapi import Response
from sqlalchemy.orm import Session

from fullcatch.analyses.service import full_result, stored_fit
from fullcatch.runs.tables import Run
from fullcatch.web import download
from fullcatch_frontend._advice.exports import ALL_EXPORTS, AnyFileName
from fullcatch_frontend.exports.report import Subject


def file_download(db: Session, run: Run, file_name: AnyFileName) -> Response:
    export, fit = ALL_EXPORTS[file_name], stored_fit(db, run, full_result(db, run))
    remarks = [run.name, f"data version {run.data_version}", f"{run.finished_at:%Y-%m-%d}"]
    subject = Subject(
        run.stock.name, " · ".join(remarks + ["imported from a bundle"] * run.imported), run.version.data
    )
    return download(export.write(fit, subject), f"{run.stock.name} {run.name} {file_name}", export.media_type)
