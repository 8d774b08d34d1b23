"""The bundle's format: a zip of plain JSON and arrays. It knows no database.

Bundles must open in every later release. Add fields with defaults; for any other change, raise `FORMAT` and
convert older bundles on reading.
"""

import json
import zlib
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any, TypeVar
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, is_zipfile

from pydantic import AwareDatetime, BaseModel, Field, RootModel, ValidationError

from fullcatch_core.contracts import _result as results
from fullcatch_core.data.export import export_data
from fullcatch_core.data.limits import MAX_UNPACKED_BYTES, check_size
from fullcatch_core.data.series import StockData
from fullcatch_core.draws import unpack_draws
from fullcatch_core.errors import InputError
from fullcatch_core.validation import explain

FORMAT = 1
MANIFEST = "fullcatch-bundle.json"
AGAIN = "Download the bundle again from the run's dashboard."
_DAMAGED = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)

M = TypeVar("M", bound=BaseModel)


class _Format(BaseModel):
    format: int


class Manifest(BaseModel):
    """`requested` holds the settings as they were given; settings.json has every default, and the seed."""

    format: int = FORMAT
    engine: str
    stock: str
    description: str
    run: str
    finished_at: AwareDatetime | None
    requested: dict[str, Any]
    data_notes: list[str] = Field([])


@dataclass(frozen=True)
class Bundle:
    manifest: Manifest
    data: StockData
    settings: dict[str, Any]
    result: results.Result
    draws: bytes


def pack(bundle: Bundle) -> bytes:
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        archive.writestr(MANIFEST, bundle.manifest.model_dump_json(indent=2))
        archive.writestr("settings.json", json.dumps(bundle.settings, indent=2))
        archive.writestr("data.json", bundle.data.model_dump_json())
        # For people and for R. It is not read back.
        archive.writestr("data.csv", export_data(bundle.data, "csv"))
        archive.writestr("result.json", bundle.result.model_dump_json())
        archive.writestr("draws.npz", bundle.draws)
    return buffer.getvalue()


def is_bundle(path: Path) -> bool:
    try:
        if not is_zipfile(path):
            return False
        with ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except _DAMAGED:
        return False


def unpack(content: bytes, name: str) -> Bundle:
    """`name` is the file's, for errors."""
    files = _files(content, name, (MANIFEST, "settings.json", "data.json", "result.json", "draws.npz"))

    def parsed(file: str, schema: type[M]) -> M:
        try:
            return schema.model_validate_json(files[file])
        except ValidationError as error:
            raise explain(error.errors(), f"{name}, {file}") from None

    if parsed(MANIFEST, _Format).format > FORMAT or parsed("result.json", _Format).format > results.FORMAT:
        raise InputError(name, "it was made by a later release of Fullcatch.", "Upgrade this one.")
    _check_draws(files["draws.npz"], f"{name}, draws.npz")
    return Bundle(
        parsed(MANIFEST, Manifest),
        parsed("data.json", StockData),
        parsed("settings.json", RootModel[dict[str, Any]]).root,
        parsed("result.json", results.Result),
        files["draws.npz"],
    )


def _files(content: bytes, name: str, wanted: tuple[str, ...]) -> dict[str, bytes]:
    try:
        with ZipFile(BytesIO(content)) as archive:
            sizes = {entry.filename: entry.file_size for entry in archive.infolist()}
            check_size(name, sum(sizes.values()), MAX_UNPACKED_BYTES, "its unpacked size")
            if missing := [file for file in wanted if file not in sizes]:
                raise InputError(name, f"it is not a whole run bundle, as it has no {missing[0]}.", AGAIN)
            return {file: _read(archive, file, sizes[file]) for file in wanted}
    except _DAMAGED:
        raise InputError(name, "it is not a zip file, or it is damaged.", AGAIN) from None


def _read(archive: ZipFile, file: str, size: int) -> bytes:
    """Asking for the stated size keeps a file that understates it from being unpacked whole."""
    with archive.open(file) as stream:
        return stream.read(size + 1)


def _check_draws(packed: bytes, name: str) -> None:
    _files(packed, name, ("names.npy",))
    try:
        unpack_draws(packed)
    except (*_DAMAGED, LookupError, TypeError, AttributeError, MemoryError):
        raise InputError(name, "it does not hold plain arrays of draws.", AGAIN) from None
