"""The most that one reading takes in. Each is far above any real stock's needs."""

from fullcatch_core.errors import InputError

MEGABYTE = 1_000_000

MAX_UPLOAD_BYTES = 25 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_FILES = 500
MAX_ZIP_DEPTH = 2
MAX_LINES = 250_000
MAX_CELLS = 2_000_000
MAX_TABLES = 500
MAX_STRAY_YEARS = 10_000
MAX_SERIES = 2_000
MAX_VALUES = 200_000
MAX_YEARS = 500
MAX_AGES = 150
MAX_WORKBOOK_BYTES = 700 * MEGABYTE
MAX_WORKBOOK_SECONDS = 8


class LimitError(InputError):
    """Input past a limit. It stops a preview too, since nothing more can safely be read."""


def check_limit(place: str, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(
            place,
            f"this is over the limit of {limit:,} {what}.",
            "Give only the tables of one stock, by year and age.",
        )


def check_size(place: str, size: int, limit: int, what: str) -> None:
    if size > limit:
        raise LimitError(
            place,
            f"{what} is over the limit of {limit // MEGABYTE} MB.",
            "Leave out the files and sheets that hold no stock data.",
        )


class Budget:
    """What a reading has used so far, so that many files cannot pass a limit that each one keeps."""

    def __init__(self) -> None:
        self._used: dict[str, int] = {}

    def spend(self, place: str, count: int, limit: int, what: str) -> None:
        self._used[what] = self._used.get(what, 0) + count
        check_limit(place, self._used[what], limit, what)
