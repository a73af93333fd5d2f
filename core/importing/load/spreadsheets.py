"""Excel and OpenDocument workbooks and Word documents, as their user sees them."""

import io
import re
import zipfile
from datetime import timedelta
from itertools import repeat

from core.importing.load.markup import At, Markup, excel_markup, opendocument_markup, without_cells
from core.importing.load.sheet import Cell, Sheet, check_cells
from core.importing.load.word import word_sheet
from core.model import InputError
from core.text import msg

MOST_UNPACKED_BYTES = 200_000_000
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_STRAY = msg("Cell {cell} lies far outside the table, and is not read.")
_ISO_DURATION = re.compile(r"PT(\d+)H(\d+)M(\d+(?:\.\d+)?)S")


def is_spreadsheet(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def spreadsheet_sheets(content: bytes) -> list[Sheet]:
    try:
        return _zipped(content) if content.startswith(_ZIP) else _sheets(content, [])
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A damaged file can make the library raise anything, even a panic.
        raise InputError(
            msg("this workbook cannot be read: it is damaged, has a password, or is no workbook")
        ) from None


def _zipped(content: bytes) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
        limit = MOST_UNPACKED_BYTES // 1_000_000
        raise InputError(
            msg("the workbook unpacks to more than the limit of {limit} MB", limit=limit)
        )
    if "content.xml" in archive.namelist():
        return _sheets(content, opendocument_markup(archive.read("content.xml")))
    if "word/document.xml" in archive.namelist():
        return [word_sheet(archive.read("word/document.xml"))]
    if any(name.lower().endswith(".shp") for name in archive.namelist()):
        raise InputError(msg("this is a shapefile; save it as GeoJSON or CSV"))
    if "xl/workbook.bin" in archive.namelist():
        raise InputError(msg("this is a binary workbook (.xlsb); save it as .xlsx"))
    markups = excel_markup(archive)
    if any(markup.strays for markup in markups.values()):
        content = _without_strays(archive, markups)
    return _sheets(content, list(markups.values()))


def _without_strays(archive: zipfile.ZipFile, markups: dict[str, Markup]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for path in archive.namelist():
            strays = markups.get(path, Markup()).strays
            copy.writestr(path, without_cells(archive.read(path), strays))
    return content.getvalue()


def _sheets(content: bytes, markups: list[Markup]) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, sheets, cells = CalamineWorkbook.from_filelike(io.BytesIO(content)), [], 0
    for about, markup in zip(book.sheets_metadata, markups or repeat(Markup()), strict=False):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        page = book.get_sheet_by_name(about.name)
        check_cells(cells := cells + page.total_height * page.total_width)
        rows = [[_value(cell) for cell in row] for row in page.to_python(skip_empty_area=False)]
        for at, code in markup.formats.items():
            _put(rows, at, _formatted(_get(rows, at), code))
        for at, text in markup.texts.items():
            _put(rows, at, text)
        for (top, left), (bottom, _) in (*markup.merged, *(page.merged_cell_ranges or ())):
            for row in range(top + 1, min(bottom + 1, len(rows))):
                _put(rows, (row, left), _get(rows, (top, left)))
        sheets.append(
            Sheet(
                about.name,
                rows,
                hidden=about.visible != SheetVisibleEnum.Visible,
                hidden_rows=frozenset(markup.hidden_rows),
                hidden_columns=frozenset(markup.hidden_columns),
                colours=markup.colours,
                notes=[_STRAY.fill(cell=name) for name in markup.strays],
            )
        )
    return sheets


def _value(cell: Cell) -> Cell:
    if type(cell) is not str:
        return cell
    if cell.startswith("PT") and (found := _ISO_DURATION.fullmatch(cell)):
        return timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3]))
    if "_x00" in cell:
        return re.sub(r"_x(00[01][0-9A-F])_", lambda code: chr(int(code[1], 16)), cell)
    return cell or None


def _formatted(cell: Cell, code: str) -> Cell:
    if not isinstance(cell, int | float) or isinstance(cell, bool):
        return cell
    if code.endswith("%"):
        return f"{100 * cell:.12g}%"
    return str(int(cell)).zfill(len(code)) if cell >= 0 and cell == int(cell) else cell


def _get(rows: list[list[Cell]], at: At) -> Cell:
    row, column = at
    return rows[row][column] if row < len(rows) and column < len(rows[row]) else None


def _put(rows: list[list[Cell]], at: At, cell: Cell) -> None:
    row, column = at
    if cell is not None:
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([None] * (column + 1 - len(rows[row])))
        rows[row][column] = cell
