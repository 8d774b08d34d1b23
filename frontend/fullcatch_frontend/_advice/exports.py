"""The files that a run with catch scenarios can also be saved as."""

from typing import Literal

from fullcatch_core.contracts._result import Result
from fullcatch_frontend._advice.sheet import sheet_html
from fullcatch_frontend._advice.standard_graphs import standard_graphs_xml
from fullcatch_frontend._advice.word import sheet_word
from fullcatch_frontend.exports.formats import EXPORTS, Export, FileName

AnyFileName = Literal[FileName, "advice.html", "advice.docx", "standard-graphs.xml"]

_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_ADVICE = {
    "advice.html": Export("Advice sheet", "text/html", lambda fit, subject: sheet_html(fit.result, subject)),
    "advice.docx": Export(
        "Advice sheet for Word", _WORD, lambda fit, subject: sheet_word(fit.result, subject)
    ),
    "standard-graphs.xml": Export(
        "ICES standard graphs",
        "application/xml",
        lambda fit, subject: standard_graphs_xml(fit.result, subject),
    ),
}
ALL_EXPORTS: dict[str, Export] = {str(name): export for name, export in EXPORTS.items()} | _ADVICE


def exports_for(result: Result) -> dict[str, Export]:
    advised = "scenarios" in result.analyses.get("forecast", {})
    return {name: export for name, export in ALL_EXPORTS.items() if advised or name not in _ADVICE}
