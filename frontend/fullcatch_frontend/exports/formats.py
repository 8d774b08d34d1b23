"""The files that a run can be saved as."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from fullcatch_core.contracts._result import Fit
from fullcatch_frontend.exports.draws import draws_csv, draws_netcdf
from fullcatch_frontend.exports.report import Subject, report_html
from fullcatch_frontend.exports.tables import taf_zip, workbook

FileName = Literal["report.html", "results.xlsx", "taf.zip", "draws.csv", "draws.nc"]


@dataclass(frozen=True)
class Export:
    label: str
    media_type: str
    write: Callable[[Fit, Subject], bytes]


EXPORTS: dict[FileName, Export] = {
    "report.html": Export("Report", "text/html", lambda fit, subject: report_html(fit.result, subject)),
    "results.xlsx": Export(
        "Workbook",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        lambda fit, _: workbook(fit.result),
    ),
    "taf.zip": Export("TAF tables", "application/zip", lambda fit, _: taf_zip(fit.result)),
    "draws.csv": Export("Draws for R", "text/csv", lambda fit, _: draws_csv(fit)),
    "draws.nc": Export("Draws for ArviZ", "application/x-netcdf", lambda fit, _: draws_netcdf(fit)),
}
