"""How a long computation reports where it is."""

from collections.abc import Callable
from dataclasses import dataclass


def _ignore(stage: str, fraction: float) -> None:
    pass


@dataclass(frozen=True)
class Progress:
    """Passes (stage, fraction done) to a listener, which may raise to stop the computation."""

    listener: Callable[[str, float], None] = _ignore
    start: float = 0.0
    end: float = 1.0
    prefix: str = ""

    def __call__(self, stage: str, fraction: float) -> None:
        text = self.prefix + stage
        self.listener(text[:1].upper() + text[1:], self._place(fraction))

    def part(self, start: float, end: float, prefix: str = "") -> "Progress":
        """The progress of a step that takes up `start` to `end` of this one."""
        return Progress(self.listener, self._place(start), self._place(end), self.prefix + prefix)

    def _place(self, fraction: float) -> float:
        return self.start + fraction * (self.end - self.start)


SILENT = Progress()
