"""From the bytes of any supported file to its sheets. The content decides, not the name."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from core.importing.load.json_tables import json_sheets
from core.importing.load.sheet import FORMULA_STARTS, Cell, Sheet, check_cells
from core.importing.load.spreadsheets import is_spreadsheet, spreadsheet_sheets
from core.importing.text import check_size, decode_as, parse_json
from core.model import InputError
from core.text import msg

SEPARATORS = "\t;,|"
# How a line of a radio log or a chat begins: a time, perhaps with a date, and then words.
_STAMPED = re.compile(
    r"\W{0,2}(?:[\d./-]{6,10},? )?\d\d?[:.u]?\d\d(?:[\d:./\], -]|[AP]M)*[\] ]\W{0,2}\w"
)


def sheets_of(content: bytes, encoding: str | None = None) -> list[Sheet]:
    check_size(content)
    if is_spreadsheet(content):
        sheets = spreadsheet_sheets(content)
    else:
        text, page = decode_as(content, encoding)
        is_json = re.match(r'\s*(\{\s*["}]|\[\s*[][{])', text)
        sheets = json_sheets(parse_json(text)) if is_json else [_lines(text) or _delimited(text)]
        if page:
            sheets[0].notes.append(
                msg("The file is not Unicode and was read as {page}: check accents.", page=page)
            )
    sheets = [s for s in sheets if any(cell not in (None, "") for row in s.rows for cell in row)]
    if not sheets:
        raise InputError(msg("the file is empty"))
    return sheets


def _lines(text: str) -> Sheet | None:
    """Text without separators: sentences a line each, or columns that spaces line up."""
    lines = text.splitlines()
    some = [line for line in lines[:200] if line.strip()]
    divided = any(2 * sum(mark in line for line in some) > len(some) for mark in "\t;|")
    spaced = [re.split(r" {2,}", line.strip()) for line in some]
    if len(some) < 3 or divided:
        return None
    if 2 * sum(len(cells) > 2 and "," not in cells[0] for cells in spaced) > len(some):
        return Sheet("", _lined_up(lines))
    if 2 * sum(
        bool(_STAMPED.match(line)) and line.count(" ") > line.count(",") + 2 for line in some
    ) > len(some):
        return Sheet("", [[line] for line in lines])
    return None


def _lined_up(lines: list[str]) -> list[list[Cell]]:
    """Each piece goes under the column that begins nearest to it."""
    pieces = [list(re.finditer(r"\S+(?: \S+)*", line[:1000])) for line in lines]
    starts = [piece.start() for piece in max(pieces, key=len)]
    check_cells(len(starts) * len(lines))
    rows: list[list[Cell]] = []
    for line in pieces:
        row = [""] * len(starts)
        for i, piece in enumerate(line):
            if len(line) < len(starts):
                i = min(range(len(starts)), key=lambda n: abs(starts[n] - piece.start()))
            row[i] = f"{row[i]} {piece[0]}".strip()
        rows.append([*row])
    return rows


def _delimited(text: str) -> Sheet:
    if stated := re.match(r'"?sep=([^\r\n"])"?[^\r\n]*(\r\n|\r|\n)', text, re.IGNORECASE):
        separator, text = stated[1], text[stated.end() :]
    else:
        separator = max(SEPARATORS, key=lambda one: _regularity(text[:200_000], one))
        if (
            not _regularity(text[:200_000], separator)[1]
            or separator not in text.partition("\n")[0]
        ):
            separator = _other_separator(text) or separator
    check_cells(text.count(separator) + max(text.count("\n"), text.count("\r")))
    rows: list[list[Cell]] = []
    # A last line that must come out as a row of its own shows up a quote that is never closed.
    lines = io.StringIO(text + "\nend", newline="")
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            rows.append([_unguarded(cell) for cell in row])
    except csv.Error:
        raise InputError(
            msg("row {row}: a cell is too long; is a quote left open?", row=len(rows) + 1)
        ) from None
    if rows.pop() != ["end"]:
        raise InputError(
            msg('row {row}: a quote (") is opened and never closed', row=len(rows) + 1)
        )
    return Sheet("", rows, delimited=True)


def _other_separator(text: str) -> str | None:
    """A sign that every line has equally often, where none of the usual ones divides them."""
    lines = [line for line in text[:20_000].splitlines()[:40] if line.strip()]
    signs = {
        char for char in "".join(lines[:1]) if not char.isalnum() and char not in " .-_'\"()[]/:+"
    }
    even = [sign for sign in sorted(signs) if len({line.count(sign) for line in lines}) == 1]
    return max(even, key=lines[0].count) if even and len(lines) > 1 else None


def _regularity(text: str, separator: str) -> tuple[bool, int]:
    """How many of the first rows split into equally many cells, as a header and its rows do."""
    try:
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True
        )
        rows = [row for row in islice(reader, 60) if len(row) > 1]
    except csv.Error:
        return False, 0
    widths = Counter(map(len, rows))
    # Decimal commas split the rows too, but never the header.
    worded = any(
        widths[len(row)] > 1 and all(not cell.strip()[:1].isdigit() for cell in row)
        for row in rows[:10]
    )
    return max(((worded, count) for count in widths.values()), default=(False, 0))


def _unguarded(cell: str) -> str:
    """Undo the two ways in which a CSV file keeps a spreadsheet from reading text as more."""
    if cell.startswith("'") and cell[1:].lstrip().startswith(FORMULA_STARTS):
        return cell[1:]
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
