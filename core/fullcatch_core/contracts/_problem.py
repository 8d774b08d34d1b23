"""A stock that a model has accepted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data.series import Kind, Series


@dataclass(frozen=True)
class Problem:
    """Data that a model has accepted, with every default of its settings filled in.

    `warnings` tell what was left out or filled in; `notes` tell what was assumed or chosen. `used` are the series
    behind the result, indices aside, and `unused` says why this run has no use for a kind that the model can use.
    """

    settings: Settings
    warnings: list[str]
    notes: list[str]
    used: Sequence[Series] | None = field(default=None, kw_only=True)
    unused: Mapping[Kind, str] = field(default_factory=dict, kw_only=True)
    # A retrospective compares each peel this many years after the last of its setting `years`.
    peel_lead: int = field(default=0, kw_only=True)
