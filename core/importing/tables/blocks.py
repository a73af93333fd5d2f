"""The tables on one sheet: above each other, side by side, or one for each of several plans."""

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby

from core.importing.tables.columns import claims_of
from core.importing.tables.fields import Kind
from core.importing.tables.layout import header_of, is_value, kind_of
from core.importing.tables.paper_forms import as_list, upright
from core.importing.tables.sheet import Cell, Sheet, column_of, text_of
from core.model.record import plain
from core.text import Message, msg
from core.text.catalogue import in_every_language

# A sheet longer than this is one list, and not a page of a handbook.
MOST_ROWS = 2000
_ROUND = re.compile(
    r"\b(rit|fahrt|tour|trip|run|transport) ?\d\b|\b\d(\.|e|st|nd|rd) ?(rit|fahrt|tour|trip|run)\b"
    r"| \d$",
    re.IGNORECASE,
)
_TEAM = (
    "team", "groep", "ploeg", "ronde", "gruppe", "durchgang", "durchlauf", "group", "run",
    "jaar", "jahr", "year",
)  # fmt: skip
_PLAN, _PATIENT, _HOSPITAL = msg("Plan"), msg("Patient"), msg("Hospital")


def tables_on(sheet: Sheet) -> list[Sheet]:
    if plans := _plans(sheet):
        return plans
    if len(sheet.rows) > MOST_ROWS:
        return [sheet]
    sheet = upright(sheet)
    blocks = [block for band in _stacked(sheet) for block in _rounds(band) or _side_by_side(band)]
    tables = [as_list(block) for block in blocks]
    if len(tables) == 1:
        return _teams(tables[0]) or tables
    return [
        replace(table, part=msg("table {number}", number=n)) for n, table in enumerate(tables, 1)
    ]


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
        if (
            apart
            and len(texts) > 1
            and [*map(plain, texts)] != last
            and not any(map(is_value, row))
        ):
            below = [one for one in rows[i + 1 : i + 5] if _texts(one)]
            own = replace(sheet, rows=[row, *below[:2]])
            if (kind := _own_kind(own)) and header_of(own, kind).top == 0:
                while i and len(_texts(rows[i - 1])) == 1:
                    i -= 1
                starts.append(i if starts else 0)
                last = [*map(plain, texts)]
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
    whole_log = "log" not in kinds and _own_kind(sheet) == "log" and "patients" in kinds
    return [sheet] if whole_log or len({*kinds} - {None}) < 2 else parts


def _rounds(sheet: Sheet) -> list[Sheet]:
    """A log whose columns come again for each trip, or in a second half, is a table for each."""
    if max(map(len, sheet.rows)) not in range(6, 60):
        return []
    header = header_of(sheet, "log")
    names = [_ROUND.sub("", column.header).strip(" :-") for column in header.columns]
    repeated = [name for name in names if name and names.count(name) > 1]
    fields = {claim.field.name for name in repeated for claim in claims_of(name, "log")}
    if not {"patient", "hospital"} <= fields or len({*map(names.count, repeated)}) > 1:
        return []
    shared = [i for i, name in enumerate(names) if name not in repeated]
    tables = []
    for turn in range(names.count(repeated[0])):
        own = [[i for i, one in enumerate(names) if one == name][turn] for name in {*repeated}]
        kept = sorted([*shared, *own])
        rows = sheet.rows[: header.top]
        rows += [[]] * (header.body - header.top - 1) + [[names[i] for i in kept]]
        for row in sheet.rows[header.body :]:
            padded = [*row, *[None] * len(names)]
            rows.append([padded[i] for i in kept] if _texts([padded[i] for i in own]) else [])
        if any(rows[header.body :]):
            hidden = frozenset(n for n, i in enumerate(kept) if i in sheet.hidden_columns)
            tables.append(replace(sheet, rows=rows, hidden_columns=hidden))
    return tables


def _teams(sheet: Sheet) -> list[Sheet]:
    """A log in which a column tells apart teams that each had the same patients."""
    if not any(plain(text_of(cell)[:20]) in _TEAM for row in sheet.rows[:30] for cell in row[:60]):
        return []
    header = header_of(sheet, "log")
    named = [i for i, column in enumerate(header.columns) if plain(column.header) in _TEAM]
    if not named or not {"patient", "hospital"} <= header.fields:
        return []
    body = sheet.rows[header.body :]
    teams = [text_of(cell) for cell in column_of(body, named[0])]
    patients = [text_of(cell) for cell in column_of(body, header.places["patient"])]
    pairs = {pair for pair in zip(teams, patients, strict=True) if pair[1]}
    names = [team for team in dict.fromkeys(teams) if any(team == own for own, _ in pairs)]
    if len(pairs) < 1.5 * len({patient for _, patient in pairs}) or not 1 < len(names) <= 20:
        return []
    tables = []
    for name in names:
        rows = [row if team == name else [] for team, row in zip(teams, body, strict=True)]
        title = f"{header.columns[named[0]].header} {name}".strip()
        tables.append(replace(sheet, rows=[*sheet.rows[: header.body], *rows], part=title))
    return tables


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
