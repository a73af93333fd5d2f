"""Tables on their way out to a spreadsheet."""

import csv
import io
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from core.importing.load.sheet import FORMULA_STARTS

# A column is as wide as its longest text in the first rows, with a margin. Widths are characters.
_ROWS_MEASURED, _MARGIN, _WIDEST = 200, 3, 48


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Semicolons, decimal commas and a byte-order mark, as Dutch and German Excel expect."""
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows([_cell(v) for v in row] for row in (header, *rows))
    return text.getvalue().encode("utf-8-sig")


def _cell(value: object) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.10g}".replace(".", ",")
    if isinstance(value, str) and (
        value.startswith(FORMULA_STARTS) or value.lstrip().startswith(FORMULA_STARTS)
    ):
        return "'" + value
    return value


def xlsx_bytes(
    sheets: Mapping[str, Sequence[Sequence[object]]],
    text_columns: Collection[str] = (),
    *,
    exact: bool = False,
) -> bytes:
    """The first row of a sheet is its header. Text is always written as text, never as a formula.

    What is typed later under one of `text_columns` keeps its leading zeros. With `exact`, a number
    that a workbook's 16 digits would change goes in as text.
    """
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for name, rows in sheets.items():
            page = book.add_worksheet(name)
            page.freeze_panes(1, 0)
            for column, title in enumerate(rows[0]):
                cells = (row[column] for row in rows[:_ROWS_MEASURED] if column < len(row))
                width = min(_WIDEST, max(len(str(cell)) for cell in cells) + _MARGIN)
                page.set_column(column, column, width, text if title in text_columns else None)
            for number, row in enumerate(rows):
                for column, value in enumerate(row):
                    if isinstance(value, int | float) and (not exact or _fits_a_cell(value)):
                        page.write_number(number, column, value)
                    elif value not in (None, ""):
                        write_text(page, number, column, str(value), None if number else bold)
    return content.getvalue()


def _fits_a_cell(number: float) -> bool:
    return float(f"{number:.16g}") == number


def write_text(page: Any, row: int, column: int, text: str, style: object) -> None:
    """Into a cell of an XlsxWriter worksheet, as the very text that it is."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take it for its own XML.
        page.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        page.write_string(row, column, text, style)
