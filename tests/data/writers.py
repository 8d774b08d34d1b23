"""Tables written as people and programs write them, with none of the reader's code."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter

from fullcatch_core.data.reading import Choice, Source, read

ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
LINE_ENDS = ("\n", "\r\n", "\r")


def spell(cell, decimal=".", thousands=""):
    if not isinstance(cell, float):
        return str(cell)
    text = f"{cell:,}".removesuffix(".0")
    return text.translate({ord(","): thousands, ord("."): decimal})


def as_text(rows, separator=",", decimal=".", thousands="", end="\n", encoding="utf-8", quote=False):
    """Floats are values and take the number style. Years and ages are integers and do not."""
    cells = [[spell(cell, decimal, thousands) for cell in row] for row in rows]
    if separator == " ":
        width = max(len(cell) for row in cells if len(row) > 1 for cell in row) + 2
        text = "".join("".join(cell.rjust(width) for cell in row) + end for row in cells)
    else:
        stream = io.StringIO(newline="")
        quoting = csv.QUOTE_ALL if quote else csv.QUOTE_MINIMAL
        csv.writer(stream, delimiter=separator, lineterminator=end, quoting=quoting).writerows(cells)
        text = stream.getvalue()
    return text.encode(encoding)


def as_xlsx(sheets, top=0, left=0, hidden=()):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(top + at, left, row)
            if name in hidden:
                sheet.hide()
    return stream.getvalue()


def as_ods(rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Sheet1">'
        f"{body}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return as_zip({"mimetype": mimetype, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def as_zip(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def source(content, name="data.csv"):
    return Source(name, content.encode() if isinstance(content, str) else content)


def read_one(content, name="data.csv", **choice):
    return read([source(content, name)], [Choice(file=name, **choice)] if choice else [])


def cells(series):
    """Values by year, or by (year, age)."""
    return {(p.year if p.age is None else (p.year, p.age)): p.value for p in series.values}


def by_kind(reading):
    return {series.kind: cells(series) for series in reading.series}


def files(tables):
    """CSV files by name, from texts in which a bar ends a line."""
    return [source(text.replace("|", "\n"), f"{name}.csv") for name, text in tables.items()]


def total(series):
    return sum(point.value or 0 for point in series.values)
