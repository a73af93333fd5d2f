"""Excel and OpenDocument workbooks.

openpyxl reads .xlsx, as it shows error cells and the format that gives 7 its zeros in 007.
Calamine reads the rest.
"""

import io
import re
import warnings
import zipfile
from typing import Any

from core.files.tables.sheet import Cell, Sheet, check_cells
from core.model import InputError

MOST_UNPACKED_BYTES = 200_000_000
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_spreadsheet(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def spreadsheet_sheets(content: bytes) -> list[Sheet]:
    try:
        if content.startswith(_ZIP):
            archive = zipfile.ZipFile(io.BytesIO(content))
            if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
                limit = MOST_UNPACKED_BYTES // 1_000_000
                raise InputError(f"the workbook unpacks to more than the limit of {limit} MB")
            if "content.xml" in archive.namelist():
                _check_extent(archive.read("content.xml"))
            elif "xl/workbook.bin" in archive.namelist():
                raise InputError("this is a binary workbook (.xlsb); save it as .xlsx")
            else:
                return _excel(content)
        return _other(content)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A damaged file can make either library raise anything, even a panic.
        raise InputError(
            "this workbook cannot be read: it is damaged, has a password, or is no workbook"
        ) from None


def _excel(content: bytes) -> list[Sheet]:
    from openpyxl import load_workbook

    sheets, cells = [], 0
    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for page in book.worksheets:
            page.reset_dimensions()
            sheet = Sheet(page.title, [])
            for row in page.iter_rows():
                check_cells(cells := cells + len(row) + 1)
                sheet.rows.append([_value(cell) for cell in row])
            sheets.append(sheet)
    return sheets


def _value(cell: Any) -> Cell:
    value: Cell = cell.value
    if isinstance(value, str) and "_x" in value:
        return re.sub(r"_x(00[01][0-9A-F])_", lambda code: chr(int(code[1], 16)), value)
    if type(value) is int and value >= 0 and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return value


def _check_extent(xml: bytes) -> None:
    """OpenDocument repeats rows and cells by a count, so a tiny file can span a vast grid."""
    rows = columns = widest = 0
    for tag in re.finditer(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?>", xml):
        repeated = re.search(rb'-repeated="(\d+)"', tag[2] or b"")
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            rows = widest = 0
        elif tag[1] == b"table-row":
            rows, columns = rows + count, 0
        else:
            columns += count
            if re.search(rb"office:|table:formula", tag[2] or b""):
                widest = max(widest, columns)
                check_cells(rows * widest)


def _other(content: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for name in book.sheet_names:
        page = book.get_sheet_by_name(name)
        check_cells(page.total_height * page.total_width)
        sheets.append(Sheet(name, [list(row) for row in page.to_python(skip_empty_area=False)]))
    return sheets
