"""A Word document as one sheet: a row for each paragraph, and for each row of a table."""

import re
from xml.etree.ElementTree import Element, fromstring

from core.importing.load.colours import shown
from core.importing.load.sheet import Cell, Sheet, check_cells

MOST_COLUMNS_SPANNED = 64


def word_sheet(xml: bytes) -> Sheet:
    sheet = Sheet("", [])
    for block in fromstring(xml).iterfind("{*}body/*"):
        if block.tag.endswith("}tbl"):
            for row in block.iterfind("{*}tr"):
                _add_row(sheet, row)
            sheet.rows.append([])
        elif block.tag.endswith("}p"):
            _note_colour(sheet, block, 0)
            sheet.rows += [[*line.split("\t")] for line in _text(block).split("\n")]
    width = max(map(len, sheet.rows), default=0)
    check_cells(width * len(sheet.rows))
    sheet.rows = [[*row, *[None] * (width - len(row))] for row in sheet.rows]
    return sheet


def _add_row(sheet: Sheet, row: Element) -> None:
    """A cell that is merged with the one above has its value."""
    cells: list[Cell] = []
    for cell in row.iterfind("{*}tc"):
        text: Cell = "\n".join(map(_text, cell.iterfind(".//{*}p"))).strip() or None
        above = sheet.rows[-1] if sheet.rows else []
        if _setting(cell, "vMerge") in ("", "continue") and len(cells) < len(above):
            text = above[len(cells)]
        _note_colour(sheet, cell, len(cells))
        span = min(int(_setting(cell, "gridSpan") or 1), MOST_COLUMNS_SPANNED)
        cells += [text, *[None] * (span - 1)]
    sheet.rows.append(cells)


def _text(paragraph: Element) -> str:
    signs = {"tab": "\t", "br": "\n", "noBreakHyphen": "-"}
    parts = ((one.tag.rpartition("}")[2], one) for one in paragraph.iterfind(".//{*}r/*"))
    return "".join(one.text or "" if tag == "t" else signs.get(tag, "") for tag, one in parts)


def _setting(parent: Element, tag: str, name: str = "val") -> str | None:
    element = parent.find(f".//{{*}}{tag}")
    if element is None:
        return None
    return next((value for key, value in element.items() if key.endswith("}" + name)), "")


def _note_colour(sheet: Sheet, element: Element, column: int) -> None:
    written = (_setting(element, "shd", "fill"), _setting(element, "color"))
    fill, font = (
        one.upper() if one and re.fullmatch(r"[0-9A-Fa-f]{6}", one) else None for one in written
    )
    if colour := shown(fill, font):
        sheet.colours[len(sheet.rows), column] = colour
