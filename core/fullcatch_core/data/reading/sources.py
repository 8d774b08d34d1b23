"""Bytes: the files to read, with zips unpacked within the limits."""

import io
import lzma
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from fullcatch_core.data import limits
from fullcatch_core.data.series import Kind

_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
_OTHER_FILES = {
    "a document": ".doc .docx .odt .pdf .ppt .pptx .odp .rtf .tex .html .htm",
    "a program's output, going by its name": ".out .rep .log .par .std .cor .lst",
    "a model's configuration": ".cfg .ctl",
    "a picture": ".png .jpg .jpeg .gif .svg .tif .tiff .bmp .eps",
    "a script or program": ".r .rmd .qmd .rproj .py .ipynb .cpp .tpl .stan .jags .sh .bat .exe .dll .so",
}
_OTHER_SUFFIXES = {suffix: what for what, suffixes in _OTHER_FILES.items() for suffix in suffixes.split()}
R_SUFFIXES = (".rdata", ".rda", ".rds")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@dataclass(frozen=True)
class Source:
    """A file, or a pasted table as UTF-8. `kind` and `series_name` say what it holds."""

    name: str
    content: bytes
    kind: Kind | None = None
    series_name: str | None = None


@dataclass(frozen=True)
class Unopened(Source):
    """A file that is reported but not read. If it is `broken`, that stops the reading."""

    reason: str = ""
    broken: bool = False


def bare_name(name: str) -> str:
    return name.replace("\\", "/").rstrip("/").rpartition("/")[2]


def stem(name: str) -> str:
    return PurePosixPath(bare_name(name)).stem


def suffix(name: str) -> str:
    return PurePosixPath(bare_name(name)).suffix.lower()


def reason_to_skip(name: str) -> str | None:
    """Why a file of this name is not worth opening."""
    if bare_name(name).startswith((".", "~$")) or bare_name(name).lower() in ("thumbs.db", "desktop.ini"):
        return "it is a hidden or temporary file."
    what = _OTHER_SUFFIXES.get(suffix(name))
    return f"it is {what}." if what else None


def is_workbook(source: Source) -> bool:
    return source.content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def unpack(sources: Sequence[Source]) -> list[Source]:
    """Plain files and workbooks, each once and under the shortest name that tells it apart."""
    size = sum(len(source.content) for source in sources)
    place = sources[0].name if len(sources) == 1 else "The files"
    limits.check_size(place, size, limits.MAX_UPLOAD_BYTES, "the size")
    unpacker = _Unpacker()
    files = list(dict.fromkeys(file for source in sources for file in unpacker.files(source, 0)))
    versions = Counter(name for name, _ in {(bare_name(file.name), file.content) for file in files})
    names: dict[tuple[str, bytes], str] = {}
    named = []
    for file in files:
        name = bare_name(file.name) if versions[bare_name(file.name)] == 1 else file.name
        if (name, file.content) not in names:
            taken = sum(other == name for other, _ in names)
            names[name, file.content] = f"{taken + 1}/{name}" if taken else name
        named.append(replace(file, name=names[name, file.content] or "table"))
    return list(dict.fromkeys(named))


class _Unpacker:
    def __init__(self) -> None:
        self.size = 0
        self.budget = limits.Budget()

    def files(self, source: Source, depth: int) -> Iterator[Source]:
        self.budget.spend(source.name, 1, limits.MAX_FILES, "files")
        reason = None if source.kind or isinstance(source, Unopened) else reason_to_skip(source.name)
        if reason:
            yield Unopened(source.name, b"", reason=reason)
        elif not source.content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield source
        else:
            try:
                yield from list(self._members(source, depth))
            except _ZIP_FAULTS:
                reason = "it is damaged, or locked with a password."
                yield Unopened(source.name, b"", reason=reason, broken=True)

    def _members(self, source: Source, depth: int) -> Iterator[Source]:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            members = [member for member in archive.infolist() if not member.filename.endswith("/")]
            self.size += sum(member.file_size for member in members)
            limits.check_size(source.name, self.size, limits.MAX_UNPACKED_BYTES, "the unpacked size")
            names = {member.filename for member in members}
            if names & {"[Content_Types].xml", "content.xml"} or suffix(source.name) in WORKBOOK_SUFFIXES:
                yield source
                return
            limits.check_limit(source.name, depth + 1, limits.MAX_ZIP_DEPTH, "zips, one inside another")
            if not members:
                yield Unopened(source.name, b"", reason="it is an empty zip.")
            for member in sorted(members, key=lambda member: member.filename):
                name = f"{source.name}/{member.filename}"
                if member.filename.startswith("__MACOSX/"):
                    continue
                # Python unpacks other methods without a cap, whatever size the zip claims.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    reason = "it is packed with an unusual method, not the zip format's usual Deflate."
                    yield Unopened(name, b"", reason=reason, broken=True)
                    continue
                with archive.open(member) as stream:
                    content = stream.read(member.file_size + 1)
                yield from self.files(replace(source, name=name, content=content), depth + 1)
