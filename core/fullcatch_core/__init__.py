"""The science of Fullcatch: stock data, models and inference. Start at `engine.fit`."""

__version__ = "0.2.0"
