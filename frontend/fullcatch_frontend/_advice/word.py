"""The advice sheet as a Word file, whose text and tables can be edited."""

from io import BytesIO
from itertools import count

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Mm, Pt, RGBColor
from docx.table import _Cell

from fullcatch_core.contracts._result import Result
from fullcatch_frontend._advice.panels import INCHES, panels
from fullcatch_frontend._advice.sheet import sheet_of
from fullcatch_frontend._advice.tables import Row, Table
from fullcatch_frontend.exports.report import Subject

_WIDTH_MM, _MARGIN_MM = 210, 14
_FILLS = {"header": "E9EDF1", "good": "E3F0F8", "caution": "FDF3DC", "bad": "FBE3D4"}
# The size in points of each style, and the space before and after it.
_STYLES = {
    "Normal": (9.5, 0, 4),
    "Title": (18, 0, 4),
    "Heading 1": (11.5, 9, 3),
    "Caption": (8.5, 6, 2),
    "List Bullet": (9, 0, 2),
    "Table Text": (7.5, 1, 1),
    "Note": (8, 2, 3),
    "Footer": (8, 0, 0),
}


def sheet_word(result: Result, subject: Subject) -> bytes:
    sheet, document, numbers = sheet_of(result, subject), _blank(), count(1)
    about = document.core_properties
    about.title, about.author, about.comments = _printable(sheet.title)[:255], "Fullcatch", ""
    document.sections[0].footer.paragraphs[0].text = _printable(sheet.footer)

    def write(text: str, style: str = "Normal", bold: bool | None = None) -> None:
        if text:
            document.add_paragraph(style=style).add_run(_printable(text)).bold = bold

    write(sheet.title, "Title")
    write(sheet.subtitle, "Note")
    write(sheet.alarm, bold=True)
    write(sheet.headline[0], bold=True)
    write(" ".join(sheet.headline[1:]))
    for section in sheet.sections:
        write(section.heading, "Heading 1")
        for paragraph in section.paragraphs:
            write(paragraph)
        if section.figure:
            document.add_picture(BytesIO(panels(sheet.summary, "png")), width=Inches(INCHES[0]))
            write(f"Figure 1. {section.figure}", "Note")
        for table in section.tables:
            write(f"Table {next(numbers)}. {table.caption}", "Caption")
            _add_table(document, table)
            write(" ".join(table.notes), "Note")
        for bullet in section.bullets:
            write(bullet, "List Bullet")
    file = BytesIO()
    document.save(file)
    return file.getvalue()


def _printable(text: str) -> str:
    """XML cannot hold control characters."""
    return "".join(character if character.isprintable() else " " for character in text)


def _blank() -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(_WIDTH_MM), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = Mm(_MARGIN_MM)
    page.bottom_margin, page.footer_distance = Mm(18), Mm(10)
    for name in ("Table Text", "Note"):
        document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
    for name, (size, before, after) in _STYLES.items():
        style = document.styles[name]
        style.font.name, style.font.size, style.font.color.rgb = (
            "Calibri",
            Pt(size),
            RGBColor(0x1F, 0x29, 0x33),
        )
        layout = style.paragraph_format
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1
        layout.keep_with_next = name in ("Heading 1", "Caption", "Table Text")
    # Word's own margins in a cell would leave a wide table no room for its numbers.
    in_cell = document.styles["Table Text"].paragraph_format
    in_cell.left_indent = in_cell.right_indent = Mm(-1.3)
    return document


def _add_table(document: Document, table: Table) -> None:
    """Each column's share of the page follows its longest entry. A heading may wrap between words."""
    columns = len(table.header)
    whole = [row.cells for row in table.rows if len(row.cells) == columns]
    needs = [
        1
        + max(
            [
                *(len(word) for word in title.split()),
                *(min(len(cells[i]), 200 // columns) for cells in whole),
                1,
            ]
        )
        for i, title in enumerate(table.header)
    ]
    widths = [Mm((_WIDTH_MM - 2 * _MARGIN_MM) * need / sum(needs)) for need in needs]
    grid = document.add_table(0, columns, "Table Grid")
    grid.autofit = False
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = width
    for row in (Row(table.header, strong=True, tones=["header"] * columns), *table.rows):
        cells = grid.add_row().cells
        if len(row.cells) < columns:
            cells[len(row.cells) - 1].merge(cells[-1])
        for i, text in enumerate(row.cells):
            paragraph = cells[i].paragraphs[0]
            paragraph.style = document.styles["Table Text"]
            paragraph.add_run(_printable(text)).bold = row.strong
            if table.numeric[0] <= i < table.numeric[1] and len(row.cells) == columns:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if row.tones and row.tones[i]:
                _shade(cells[i], _FILLS[row.tones[i]])


def _shade(cell: _Cell, fill: str) -> None:
    """python-docx has no setting for a cell's colour."""
    cell._tc.get_or_add_tcPr().append(OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): fill}))
