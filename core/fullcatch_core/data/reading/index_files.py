"""The Lowestoft index file: a title, a number, then the names of a stock's files."""

import re
from collections.abc import Sequence

_FILE_NAME = re.compile(r"[^,;\t]{1,200}\.[A-Za-z]\w{0,4}")
_NO_FILE = re.compile(r"[*-]+|none|na", re.IGNORECASE)


def listed_files(lines: Sequence[str]) -> list[str]:
    """The names that an index file lists; none if these are not the lines of one."""
    filled = [line.strip(" \t,;\"'") for line in lines[1:60] if line.strip()]
    if len(lines) > 60 or len(filled) < 3 or not re.fullmatch(r"[0-9]", filled[0]):
        return []
    names = [line for line in filled[1:] if not _NO_FILE.fullmatch(line)]
    return names if all(_FILE_NAME.fullmatch(name) for name in names) else []
