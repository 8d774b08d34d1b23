"""A script that turns a workbook on standard input into JSON on standard output.

The parser allocates a sheet's whole rectangle at once and aborts if that fails, which two far-apart cells
can cause. In a process of its own, with capped memory, it cannot take the caller down.
"""

import contextlib
import datetime
import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

TOO_LARGE, UNREADABLE = 3, 4


def _cell(value: object) -> str | float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return str(value).strip()


def _cap_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (size, size))


def main(cells: int, memory: int) -> int:
    _cap_memory(memory)
    sheets = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for entry in book.sheets_metadata:
            if entry.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(entry.name)
            cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
            if cells < 0:
                return TOO_LARGE
            rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
            sheets.append((entry.name, entry.visible != SheetVisibleEnum.Visible, rows))
    except MemoryError:
        return TOO_LARGE
    except BaseException as error:  # A panic in the parser is not an Exception.
        return TOO_LARGE if "limit exceeded" in str(error) else UNREADABLE
    # Many cells can share one long text, so the output is bounded apart from the input.
    for _, _, rows in sheets:
        memory -= 10 * sum(len(cell) for row in rows for cell in row if isinstance(cell, str))
    if memory < 0:
        return TOO_LARGE
    sys.stdout.write(json.dumps(sheets))
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
