"""Bytes to lines of text, whatever the encoding and line ends."""

import codecs
import re
from dataclasses import dataclass

from charset_normalizer import from_bytes

from fullcatch_core.data import limits
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.report import AmbiguityError, NotDataError

ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp850", "mac_roman")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LONGEST_LINE = 100_000
_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f]")
_ACCENTED_WORDS = re.compile(r"année|débarq|año|âge|índice|maturité|mortalité|campaña", re.IGNORECASE)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))


@dataclass(frozen=True)
class Text:
    lines: list[str]
    encoding: str
    guessed: bool


def decode(file: str, content: bytes, encoding: str | None = None) -> Text:
    marked = encoding or _marked(content)
    used = marked or _guess(content)
    try:
        text = content.decode(used)
        text.encode()
    except (ValueError, LookupError) as error:
        if not marked:
            raise _not_text(file) from error
        cure = f"Save it again as UTF-8, or give its encoding {how_to_choose(file, encoding='cp1252')}"
        raise AmbiguityError(file, f"it is not valid {used} text.", cure, "encoding", ENCODINGS) from error
    # DOS programs end a file with Ctrl-Z.
    text = text.translate(_INVISIBLE).rstrip("\x1a\x00")
    text = _COLOUR_CODES.sub("", text)
    if len(_CONTROLS.findall(text[:10_000])) > 3 + len(text[:10_000]) / 100:
        raise _not_text(file)
    text = re.sub(r"\r{1,2}\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text)
    limits.check_limit(file, text.count("\n"), limits.MAX_LINES, "lines")
    if control := _CONTROLS.search(text):
        line = text.count("\n", 0, control.start()) + 1
        cause = f"line {line} holds a control character (code {ord(control[0])}), so the file may be damaged."
        raise NotDataError(file, cause, "Remove it, or export the file again.")
    lines = text.split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise NotDataError(file, "its lines are too long to be a table's.", "Save the table as CSV.")
    return Text(lines, used, guessed=not marked and used != "utf-8")


def _not_text(file: str) -> NotDataError:
    return NotDataError(file, "it is neither text nor a workbook.", "Save the table as CSV or .xlsx.")


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    return None


def _guess(content: bytes) -> str:
    # Digits and Latin letters in UTF-16 have a zero in every other byte.
    head = content[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        return _code_page(content[:100_000])
    return "utf-8"


def _code_page(sample: bytes) -> str:
    """A table has too few letters for statistics, so those decide only for scripts other than Latin."""
    for page in ("cp1252", "mac_roman", "cp850"):
        if _ACCENTED_WORDS.search(sample.decode(page, "replace")):
            return page
    if re.search(rb"[\x80-\xff]{4}", sample) and (best := from_bytes(sample).best()):
        return best.encoding
    return "cp850" if "\ufffd" in sample.decode("cp1252", "replace") else "cp1252"
