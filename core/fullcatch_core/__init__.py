"""The science of Fullcatch: stock data, models and inference. Start at `engine.fit`."""

from fullcatch_core._released import _finder

__version__ = "0.3.0"

_finder.install()
