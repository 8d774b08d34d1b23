"""The sections of a dashboard, and the one in which each analysis and figure stands."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal

from fullcatch_core._analyses import analyses_for
from fullcatch_core.contracts._analysis import Analysis
from fullcatch_core.contracts._result import Result
from fullcatch_frontend._dashboard.story import Story, story_of
from fullcatch_frontend.figures.figure import Figure

Section = Literal["catch", "stock", "fit", "diagnostics", "advice", "strategies", "record"]
TITLES: dict[Section, str] = {
    "catch": "Catch",
    "stock": "Stock",
    "fit": "Fit",
    "diagnostics": "Diagnostics",
    "advice": "Advice",
    "strategies": "Strategies",
    "record": "Record",
}
# An analysis goes by the first of these words that is in its name. Failing that, a diagnostic goes with the others.
_ANALYSIS_WORDS: dict[str, Section] = {
    "strateg": "strategies",
    "forecast": "advice",
    "reference-points": "advice",
    "advice": "advice",
    "scenario": "advice",
    "detection": "catch",
    "four-way": "catch",
    "residuals": "fit",
}
# By `Figure.section`. Any other figure that is not an analysis's is about the stock.
_FIGURE_SECTIONS: dict[str, Section] = {
    "catch": "catch",
    "data": "fit",
    "fit": "fit",
    "fit-by-age": "fit",
    "proportions": "fit",
    "priors": "fit",
    "diagnostics": "diagnostics",
}

AnyAnalysis = Analysis[Any, Any, Any, Any]


def section_of(analysis: AnyAnalysis) -> Section:
    for word, section in _ANALYSIS_WORDS.items():
        if word in analysis.name:
            return section
    if analysis.remedy:
        return "diagnostics"
    return "catch" if "sensitivity" in analysis.name else "stock"


class Layout:
    """One page's use of a result's figures. Each is handed out once, so none is drawn twice or left out."""

    def __init__(self, result: Result, figures: list[Figure]) -> None:
        self.result, self.offered = result, analyses_for(result.model)
        self._figures, self._left = figures, list(figures)

    @cached_property
    def story(self) -> Story:
        return story_of(self.result)

    def names(self, section: Section) -> list[str]:
        """The analyses that belong in a section."""
        return [name for name, spec in self.offered.items() if section_of(spec) == section]

    def started_from(self, section: Section) -> list[str]:
        """Its own analyses. The checklist also starts and follows the diagnostics whose answers stand elsewhere."""
        checks = [name for name, spec in self.offered.items() if spec.remedy and section == "diagnostics"]
        return list(dict.fromkeys([*self.names(section), *checks]))

    def answered(self, section: Section) -> list[AnyAnalysis]:
        """The catch options, which are the advice, come before the points that they rest on."""
        names = sorted(self.names(section), key=lambda name: name != "forecast")
        return [self.offered[name] for name in names if name in self.result.analyses]

    def section_of(self, name: str) -> Section:
        return section_of(self.offered[name])

    def sections(self, can_add: bool) -> dict[Section, str]:
        """Those with something to show or, for a reader who `can_add` analyses, to start."""
        filled = {"stock", "record", *(self._place(figure) for figure in self._figures)}
        if self.result.checks or (self.result.indices and self.names("diagnostics")):
            filled.add("diagnostics")
        wanted = self.names if can_add else self.answered
        return {name: title for name, title in TITLES.items() if name in filled or wanted(name)}

    def has(self, group: str) -> bool:
        return any(figure.section == group for figure in self._left)

    def take(self, group: str) -> list[Figure]:
        return self._take(lambda figure: figure.section == group)

    def take_figure(self, key: str) -> list[Figure]:
        return self._take(lambda figure: figure.key == key)

    def _take(self, wanted: Callable[[Figure], bool]) -> list[Figure]:
        taken = [figure for figure in self._left if wanted(figure)]
        self._left = [figure for figure in self._left if not wanted(figure)]
        return taken

    def take_rest(self, section: Section) -> list[Figure]:
        groups = dict.fromkeys(figure.section for figure in self._left if self._place(figure) == section)
        return [figure for group in groups if group not in self.offered for figure in self.take(group)]

    def _place(self, figure: Figure) -> Section:
        if figure.section in self.offered:
            return self.section_of(figure.section)
        return _FIGURE_SECTIONS.get(figure.section, "stock")
