"""Input past a limit is refused before it can use the memory that it asks for."""

import io
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

from fullcatch_core.data import limits
from fullcatch_core.data.reading import preview
from tests.data.writers import as_zip, source

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
from fullcatch_core.data.limits import LimitError
from fullcatch_core.data.reading import read, sources_from_paths
for path in sys.argv[1:]:
    try:
        read(sources_from_paths([path]))
    except LimitError as error:
        print(error)
"""


def zip_of_gigabytes():
    """Forty entries that share one packed block of 64 MB of zeros."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("catch.csv", bytes(64 * limits.MEGABYTE))
        archive.filelist *= 40
    return stream.getvalue()


def far_apart_cells():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    return stream.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_refusals_within_a_gigabyte(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(3 * 10**9)
    (tmp_path / "bomb.zip").write_bytes(zip_of_gigabytes())
    (tmp_path / "cn.dat").write_text("Catch\n1 2\n1 1000000000\n1 10\n3\n5\n")
    (tmp_path / "far.xlsx").write_bytes(far_apart_cells())
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    command = [sys.executable, "-c", CAPPED, "huge.csv", "bomb.zip", "cn.dat", "far.xlsx"]
    refusals = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    causes = ("limit of 25 MB", "unpacked size", "claims 1,000,000,000 years", "2,000,000 cells")
    for refusal, cause in zip(refusals.splitlines(), causes, strict=True):
        assert cause in refusal


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"0" * (limits.MAX_UPLOAD_BYTES + 1), "25 MB"),
        (lambda: b"\n" * (limits.MAX_LINES + 1), "lines"),
        (lambda: (b"1," * 1000 + b"\n") * 2001, "cells"),
        (lambda: b"T\n101\nA\n2001 2001\n1 1 0 0\n0 99999999\n1 5\n", "ages"),
        (lambda: as_zip({f"{n}.csv": "" for n in range(limits.MAX_FILES + 1)}), "files"),
        (lambda: as_zip({"a.zip": as_zip({"b.zip": as_zip({"c.csv": ""})})}), "one inside another"),
        (lambda: (b"year," * 100 + b"\n") * 101, "outside any table"),
        (lambda: b"year,catch\n2001,5\n\n" * (limits.MAX_TABLES + 1), "tables"),
    ],
)
def test_a_limit_stops_even_a_preview(make, cause):
    with pytest.raises(limits.LimitError, match=cause):
        preview([source(make())])
