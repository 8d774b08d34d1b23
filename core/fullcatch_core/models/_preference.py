"""The order in which the models are tried as a stock's default, and offered."""

from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.state_space._spec import SPEC as STATE_SPACE


def by_preference() -> list[str]:
    return sorted(MODELS, key=lambda name: name != STATE_SPACE.name)
