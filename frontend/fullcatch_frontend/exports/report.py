"""Reports: each one HTML file that needs no server, and says how to repeat the run or the study."""

import json
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from fullcatch_core.contracts._result import Result
from fullcatch_core.data.export import export_data
from fullcatch_core.data.series import StockData
from fullcatch_frontend._dashboard.context import result_context
from fullcatch_frontend.assets import PLOTLY_JS, STATIC_FOLDER
from fullcatch_frontend.figures.dashboard import dashboard_figures
from fullcatch_frontend.figures.studies import study_figures
from fullcatch_frontend.rendering import render


@dataclass(frozen=True)
class Subject:
    """What a result is of. `data` is None where the input data are withheld."""

    title: str
    subtitle: str
    data: StockData | None


def _with_added_analyses(result: Result) -> dict[str, Any]:
    """The run's settings, asking also for the analyses that were added to it afterwards."""
    options = {name: answer["options"] for name, answer in result.analyses.items()}
    return result.settings | {"analyses": list(options), "analysis_options": options}


def _with_assets(template: str, **context: Any) -> bytes:
    def asset(*names: str) -> Markup:
        return Markup("\n".join((STATIC_FOLDER / name).read_text(encoding="utf-8") for name in names))

    return render(
        template,
        **context,
        styles=asset("css/base.css", "css/pages.css", "css/dashboard.css", "css/report.css"),
        scripts=asset("js/figures.js", "js/report.js"),
        plotly=Markup(PLOTLY_JS.read_text(encoding="utf-8").replace("</script", r"<\/script")),
    ).encode()


def report_html(result: Result, subject: Subject) -> bytes:
    return _with_assets(
        "report.html",
        subject=subject,
        data_csv=subject.data and export_data(subject.data, "csv").decode("utf-8-sig"),
        settings_json=json.dumps(_with_added_analyses(result), indent=2),
        **result_context(result, dashboard_figures(result)),
    )


def study_html(report: dict[str, Any], subject: str | None = None) -> bytes:
    """`subject` names the stock, for a study that is about one."""
    return _with_assets("study_file.html", report=report, subject=subject, figures=study_figures(report))
