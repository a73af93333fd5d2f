"""The tables on one sheet: above each other, side by side, or one for each of several plans."""

from collections import Counter
from dataclasses import replace
from itertools import groupby

from core.files.tables.fields import Kind
from core.files.tables.layout import header_of, is_value, kind_of
from core.files.tables.paper_forms import as_list
from core.files.tables.sheet import Cell, Sheet, column_of, text_of
from core.text import Message, msg
from core.text.catalogue import in_every_language

# A sheet longer than this is one list, and not a page of a handbook.
MOST_ROWS = 2000
_PLAN, _PATIENT, _HOSPITAL = msg("Plan"), msg("Patient"), msg("Hospital")


def tables_on(sheet: Sheet) -> list[Sheet]:
    if plans := _plans(sheet):
        return plans
    if len(sheet.rows) > MOST_ROWS:
        return [sheet]
    tables = [as_list(table) for band in _stacked(sheet) for table in _side_by_side(band)]
    if len(tables) > 1:
        return [
            replace(table, part=msg("table {number}", number=n))
            for n, table in enumerate(tables, 1)
        ]
    return tables


def _texts(row: list[Cell]) -> list[str]:
    return [text for text in map(text_of, row) if text]


def _own_kind(sheet: Sheet) -> Kind | None:
    """By its columns alone, and only with two headers or more that are sure."""
    kind = kind_of(replace(sheet, name="?"))
    columns = header_of(sheet, kind).columns if kind else []
    return kind if sum(bool(column.field and column.sure) for column in columns) > 1 else None


def _stacked(sheet: Sheet) -> list[Sheet]:
    """A new table begins at another header, after an empty row or a title."""
    rows, starts, last = sheet.rows, list[int](), list[str]()
    for i, row in enumerate(rows):
        texts = _texts(row)
        apart = not starts or len(_texts(rows[i - 1])) < 2
        if apart and len(texts) > 1 and texts != last and not any(map(is_value, row)):
            below = [one for one in rows[i + 1 : i + 5] if _texts(one)]
            own = replace(sheet, rows=[row, *below[:2]])
            if (kind := _own_kind(own)) and header_of(own, kind).top == 0:
                while i and len(_texts(rows[i - 1])) == 1:
                    i -= 1
                starts.append(i if starts else 0)
                last = texts
    return [
        replace(sheet, rows=rows[first:end], first_row=sheet.first_row + first)
        for first, end in zip(starts, [*starts[1:], len(rows)], strict=False)
    ] or [sheet]


def _side_by_side(sheet: Sheet) -> list[Sheet]:
    width = max(map(len, sheet.rows))
    if width > 60:
        return [sheet]
    used = [any(map(text_of, column_of(sheet.rows, i))) for i in range(width)]
    runs = [list(run) for filled, run in groupby(range(width), used.__getitem__) if filled]
    if len(runs) < 2:
        return [sheet]
    parts = [
        replace(sheet, rows=[[None] * run[0] + row[run[0] : run[-1] + 1] for row in sheet.rows])
        for run in runs
    ]
    kinds = [_own_kind(part) for part in parts]
    # An empty column inside a log leaves a list of patients on one side of it.
    whole_log = "plan" not in kinds and _own_kind(sheet) == "plan" and "patients" in kinds
    return [sheet] if whole_log or len({*kinds} - {None}) < 2 else parts


def _is(text: str, header: Message) -> bool:
    return text in in_every_language(header)


def _plans(sheet: Sheet) -> list[Sheet]:
    """Surgeboard's own tables of several plans: by "Plan: Hospital" headers, or a column "Plan"."""
    header, body = [text_of(cell) for cell in sheet.rows[0]], sheet.rows[1:]
    split = (text.rpartition(": ") for text in header)
    titles = [title for title, _, field in split if title and _is(field, _HOSPITAL)]
    plans = []
    for title in titles:
        own = [i for i, t in enumerate(header) if ": " not in t or t.rpartition(": ")[0] == title]
        rows: list[list[Cell]] = [[header[i].rpartition(": ")[2] for i in own]]
        rows += [[row[i] if i < len(row) else None for i in own] for row in body]
        plans.append(replace(sheet, rows=rows, part=title, own_plan=True))
    by_row = len(header) > 2 and _is(header[0], _PLAN) and _is(header[1], _PATIENT)
    if by_row and any(_is(text, _HOSPITAL) for text in header):
        for title in list(Counter(filter(None, map(text_of, column_of(body, 0)))))[:20]:
            rows = [row[1:] if row and text_of(row[0]) == title else [] for row in body]
            plans.append(replace(sheet, rows=[[*header[1:]], *rows], part=title, own_plan=True))
    return plans
