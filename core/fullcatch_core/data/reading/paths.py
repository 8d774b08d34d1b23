"""Command-line arguments to sources: files, folders, index files and KIND:NAME=PATH."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from fullcatch_core.data import limits
from fullcatch_core.data._fleets import ALL_KINDS
from fullcatch_core.data.reading.index_files import listed_files
from fullcatch_core.data.reading.sources import (
    R_SUFFIXES,
    Source,
    Unopened,
    bare_name,
    reason_to_skip,
    stem,
    suffix,
)
from fullcatch_core.data.reading.text import decode
from fullcatch_core.data.reading.vocabulary import age_kind
from fullcatch_core.data.series import Kind
from fullcatch_core.errors import InputError, suggest

_LARGEST_INDEX_FILE = 20_000


def sources_from_paths(arguments: Sequence[str]) -> list[Source]:
    """The files that `arguments` name. One that is named twice is read once, with its kind if given."""
    wanted: dict[tuple[Path, Kind | None, str | None], Path] = {}
    for argument in arguments:
        kind, name, path = _parse(argument)
        try:
            for file in _files(path):
                wanted.setdefault((file.resolve(), kind, name), file)
                limits.check_limit(argument, len(wanted), limits.MAX_FILES, "files")
        except OSError as error:
            raise _unreadable(path, error) from error
    described = {real for real, kind, _ in wanted if kind}
    sources: list[Source] = []
    room = limits.MAX_UPLOAD_BYTES
    for (real, kind, name), file in wanted.items():
        if kind or real not in described:
            # A saved fit in a stock's folder can be of any size, and must not stop the rest.
            unasked = (
                suffix(file.name) in R_SUFFIXES
                and str(file) not in arguments
                and len(wanted) > 1
                and not kind
            )
            if unasked and file.is_file() and file.stat().st_size > room / 2:
                sources.append(
                    Unopened(file.as_posix(), b"", reason="it is a large R file; name it to read it.")
                )
                continue
            sources.append(_load(file, kind, name, room))
            room -= len(sources[-1].content)
    return sources


def _exists(text: str) -> bool:
    # Unlike Path.exists, this is False for a name that the system cannot even look up.
    return os.path.exists(text)  # noqa: PTH110


def _parse(argument: str) -> tuple[Kind | None, str | None, Path]:
    if _exists(argument):
        return None, None, Path(argument)
    # A kind has two letters or more, which tells it from a Windows drive.
    match = re.fullmatch(r"([A-Za-z_-]{2,})([:=].*)", argument, re.DOTALL)
    if not match or "=" not in argument:
        raise _absent(argument)
    word, rest = match[1].lower().replace("-", "_"), match[2]
    kind = next((kind for kind in ALL_KINDS if kind == word), None)
    if kind is None:
        raise InputError(
            argument, f'there is no such file, and "{match[1]}" is no kind.', suggest(word, ALL_KINDS)
        )
    cuts = [at for at, letter in enumerate(rest) if letter == "="] if rest[0] == ":" else [0]
    for cut in cuts:
        path = os.path.expanduser(rest[cut + 1 :])  # noqa: PTH111
        if _exists(path):
            return kind, rest[1:cut].strip() or None, Path(path)
    raise _absent(rest[cuts[0] + 1 :] or argument)


def _absent(path: str) -> InputError:
    return InputError(path, "there is no such file or folder.", "Check the spelling of the path.")


def _unreadable(path: Path, error: OSError) -> InputError:
    cure = "Check that you may read it and that no other program has it locked."
    return InputError(str(path), f"it cannot be opened ({error.strerror}).", cure)


def _files(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
        yield from _listed(path)
        return
    entries = sorted(entry for entry in path.iterdir() if not entry.name.startswith("."))
    if not entries:
        raise InputError(str(path), "the folder is empty.", "Give the folder that holds the stock's files.")
    # Unzipping often wraps a folder in another.
    if len(entries) == 1 and entries[0].is_dir() and not entries[0].is_symlink():
        yield from _files(entries[0])
    else:
        yield from (entry for entry in entries if entry.is_dir() or entry.is_file())


def _listed(path: Path) -> Iterator[Path]:
    """The files that a Lowestoft index file lists; none if it is some other file."""
    if not path.is_file() or path.stat().st_size > _LARGEST_INDEX_FILE:
        return
    try:
        names = listed_files(decode(path.name, path.read_bytes()).lines)
    except InputError:
        return
    beside = {entry.name.lower(): entry for entry in path.parent.iterdir()} if names else {}
    for name in names:
        exact = path.parent / name.replace("\\", "/")
        found = exact if _exists(str(exact)) else beside.get(bare_name(name).lower())
        if found is None and age_kind(re.split("[-_]", stem(name))[-1]) in (
            "fishing_mortality",
            "stock_numbers",
        ):
            # These are an assessment's results. The reading notes that they were not given.
            continue
        if found is None:
            cure = "Put that file beside the index file, or write **** in its place."
            raise InputError(path.name, f"it lists {name}, which is not there.", cure)
        yield found


def _load(path: Path, kind: Kind | None, name: str | None, room: int) -> Source:
    if path.is_dir():
        return Unopened(
            path.as_posix(), b"", reason="it is a folder inside the one given; name it to read it."
        )
    if not kind and (reason := reason_to_skip(path.name)):
        return Unopened(path.as_posix(), b"", reason=reason)
    try:
        with path.open("rb") as stream:
            content = stream.read(room + 1)
    except OSError as error:
        raise _unreadable(path, error) from error
    used = limits.MAX_UPLOAD_BYTES - room + len(content)
    limits.check_size(str(path), used, limits.MAX_UPLOAD_BYTES, "the size of the files")
    return Source(path.as_posix(), content, kind, name)
