"""What the comparison of runs shows, to their group and to the holder of a link."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.comparison import Period, comparison_figures, labelled, rescaling_period


@dataclass(frozen=True)
class Compared:
    """`data` names the stock and the version. A link gives no `address`."""

    name: str
    data: str
    result: Result
    imported: bool
    address: str | None = None


def comparison_context(runs: Sequence[Compared], period: Period | None = None) -> dict[str, Any]:
    named = [(run.name, run.result) for run in runs]
    return {
        "compared": runs,
        "labels": [label for label, _ in labelled(named)],
        "figures": comparison_figures(named, period),
        "period": rescaling_period(named, period),
        "shared_years": rescaling_period(named),
    }
