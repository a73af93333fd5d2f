"""Tables laid out as on a paper form, rewritten as plain lists with a column for each fact."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from core.clinical import words
from core.importing.tables.columns import claims_of
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.fields import Kind, field_named
from core.importing.tables.layout import MOST_TITLE_ROWS, header_of, is_value
from core.importing.tables.log_forms import as_plain_log
from core.importing.tables.moments import is_clock
from core.importing.tables.sheet import Cell, Sheet, column_of, text_of
from core.importing.tables.values import TICKS, is_unknown, vehicle_kind
from core.model.errors import quoted
from core.model.record import plain
from core.text import msg

_SEVERAL = re.compile(r"(.*?)([^\s(/]+(?: ?/ ?[^\s)/]+){1,3})(.*)")
_CARRIED = ("T1", "T2", "T3")
_CLASSES = {"t1", "t2", "t3", "t4"}


def as_list(sheet: Sheet) -> Sheet:
    for rewrite in (
        _split_classes,
        _listed_classes,
        _ticked_classes,
        _ticked_hospitals,
        _headings_as_column,
    ):
        sheet = rewrite(sheet)
    return as_plain_log(sheet)


def upright(sheet: Sheet) -> Sheet:
    """Turned, if it has its headers down the side and a hospital or a patient in each column."""
    filled = [i for i, row in enumerate(sheet.rows) if len(_texts(row)) > 1]
    if not sheet.name or not 2 < len(filled) < MOST_TITLE_ROWS:
        return sheet
    rows = sheet.rows[filled[0] :]
    columns = [column_of(rows, i) for i in range(max(map(len, rows)))]
    columns = [column for column in columns if _texts(column)]
    side = columns[0]
    if len(columns) < 3 or any(map(is_value, side)):
        return sheet
    side[0] = side[0] or field_named("log", "hospital").label
    for kind in ("hospitals", "log"):
        down, along = _fields_among(side, kind), _fields_among(rows[0], kind)
        if down > max(2, 2 * along, 0.6 * len(filled)) and any(map(is_value, columns[2])):
            text = msg("The headers are down the side, so a row in a message is a column here.")
            return replace(
                sheet,
                rows=[*sheet.rows[: filled[0]], *columns],
                warnings=[*sheet.warnings, text],
                hidden_rows=frozenset(),
                hidden_columns=frozenset(),
            )
    return sheet


def _fields_among(cells: list[Cell], kind: Kind) -> int:
    claims = [claims_of(text, kind) for text in _texts(cells)]
    return len({max(some, key=lambda claim: claim.score).field for some in claims if some})


def _listed_classes(sheet: Sheet) -> Sheet:
    """A capacity such as "2x rot, 4x gelb" is a column for each class."""
    for top, row in enumerate(sheet.rows[:MOST_TITLE_ROWS]):
        for i, cell in enumerate(row):
            concepts = meaning_of(text_of(cell)).concepts
            if not concepts & {"capacity", "beds"} or concepts & _CLASSES:
                continue
            cells = column_of(sheet.rows[top + 1 :], i)
            counts = [_by_class(text_of(one)[:80]) for one in cells]
            if 2 * sum(map(bool, counts)) <= sum(map(bool, cells)):
                continue
            columns: list[list[Cell]] = [[f"{text_of(cell)} {name}" for name in _CARRIED]]
            for some, whole in zip(counts, cells, strict=True):
                # A cell in other words stays whole, to be refused by its reader.
                columns.append([some.get(name, 0) if some else whole for name in _CARRIED])
            return _spread(sheet, top, i, columns)
    return sheet


def _by_class(text: str) -> dict[str, int]:
    """Empty unless each part of the text is a class with its number."""
    counts = {}
    for part in re.split(r" ?[,;/+\n] ?", text):
        found = re.fullmatch(r"(\d+|keine?|geen|no) ?[x×]? (.+)|(.+?) ?[:=] ?(\d+)", part)
        name = words.meaning(found[2] or found[3]) if found else None
        if not found or name not in _CARRIED:
            return {}
        number = found[1] or found[4]
        counts[name] = int(number) if number.isdecimal() else 0
    return counts


def _spread(sheet: Sheet, top: int, i: int, columns: list[list[Cell]]) -> Sheet:
    """With several columns in place of one, from row `top` down."""
    rows = [
        [*old[:i], *[None] * (i - len(old)), *new, *old[i + 1 :]]
        for old, new in zip(sheet.rows[top:], columns, strict=True)
    ]
    moved = frozenset(c + (len(columns[0]) - 1) * (c > i) for c in sheet.hidden_columns)
    return replace(sheet, rows=[*sheet.rows[:top], *rows], hidden_columns=moved)


def _split_classes(sheet: Sheet) -> Sheet:
    """A column "T1/T2/T3" with cells such as 4/6/10 is three."""
    for top, row in enumerate(sheet.rows[:MOST_TITLE_ROWS]):
        for i, cell in enumerate(row):
            found = _SEVERAL.fullmatch(text_of(cell)[:80]) if "/" in text_of(cell) else None
            names = found[2].split("/") if found else []
            if not found or not all(meaning_of(name).concepts & _CLASSES for name in names):
                continue
            parts = [text_of(one).split("/") for one in column_of(sheet.rows[top + 1 :], i)]
            if not any(len(some) == len(names) for some in parts):
                continue
            columns: list[list[Cell]] = [[f"{found[1]}{name}{found[3]}" for name in names]]
            for some in parts:
                # A cell with another number of parts stays whole, to be refused by its reader.
                whole = ["/".join(some)] * len(names)
                columns.append([*(some if len(some) == len(names) else whole)])
            return _spread(sheet, top, i, columns)
    return sheet


def _ticked_classes(sheet: Sheet) -> Sheet:
    """A cross under red, yellow or green is the triage."""
    for top, row in enumerate(sheet.rows[:MOST_TITLE_ROWS]):
        classes = {
            i: text
            for i, text in enumerate(map(text_of, row))
            if text and words.is_triage(text) and not text.isdigit() and not is_unknown(text)
        }
        marks = (*TICKS, "1") if _has_ones_as_ticks(sheet, top, classes) else TICKS
        if rewritten := _from_ticks(sheet, top, classes, "triage", marks):
            return rewritten
    return sheet


def _has_ones_as_ticks(sheet: Sheet, top: int, classes: dict[int, str]) -> bool:
    """Only in a log. Elsewhere a 1 under a class is a capacity, or a number of patients."""
    if len(classes) < 2:
        return False
    header = header_of(sheet, "log")
    if header.body != top + 1 or not {"patient", "hospital"} <= header.fields:
        return False
    timed = [header.places[name] for name in ("depart_min", "arrive_min") if name in header.fields]
    body = sheet.rows[header.body :]
    clocks = any(is_clock(cell) for i in timed for cell in column_of(body, i))
    marks = [[text_of(row[i]) for i in classes if i < len(row) and text_of(row[i])] for row in body]
    single = sum(some == ["1"] for some in marks) > 0.7 * sum(map(bool, marks))
    return single and (clocks or "vehicle" in header.fields)


def _ticked_hospitals(sheet: Sheet) -> Sheet:
    """In a log without a column for the hospital, a cross under a name is that hospital."""
    if not any(cell in TICKS for row in sheet.rows for cell in row):
        return sheet
    header = header_of(sheet, "log")
    body, names = sheet.rows[header.body :], dict[int, str]()
    for i, cell in enumerate(sheet.rows[header.body - 1][: len(header.columns)]):
        marks = {text for text in map(text_of, column_of(body, i)) if not text.isdigit()} - {""}
        field = header.columns[i].field
        if (
            text_of(cell)
            and marks
            and marks <= {*TICKS}
            and (not field or field.name == "hospital")
        ):
            names[i] = text_of(cell)
    others = {c.field.name for i, c in enumerate(header.columns) if c.field and i not in names}
    if (
        "hospital" in others
        or "patient" not in others
        or not others & {"depart_min", "arrive_min", "vehicle"}
    ):
        return sheet
    if header.body == header.top:
        return sheet
    return _from_ticks(sheet, header.body - 1, names, "hospital", TICKS) or sheet


def _from_ticks(
    sheet: Sheet, top: int, names: dict[int, str], field: str, marks: Sequence[str]
) -> Sheet | None:
    """The named columns as one, if most rows with a cross have just one."""
    if len(names) < 2:
        return None
    ticked = [
        [name for i, name in names.items() if i < len(row) and text_of(row[i]) in marks]
        for row in sheet.rows[top + 1 :]
    ]
    if not any(ticked) or 2 * sum(len(some) == 1 for some in ticked) < sum(map(bool, ticked)):
        return None
    label, rows = field_named("log", field).label, []
    texts: list[list[str]] = [[label], *ticked]
    for old, some in zip(sheet.rows[top:], texts, strict=True):
        new = [None if i in names else cell for i, cell in enumerate(old)]
        if some:
            new[min(names)] = " + ".join(some)
        rows.append(new)
    note = msg(
        'The crosses under {columns} are read as "{label}".', columns=[*names.values()], label=label
    )
    return replace(sheet, rows=[*sheet.rows[:top], *rows], notes=[*sheet.notes, note])


def _headings_as_column(sheet: Sheet) -> Sheet:
    """A log in blocks, each under the name of its hospital, vehicle or class."""
    filled = [(i, texts) for i, row in enumerate(sheet.rows) if (texts := _texts(row))]
    headings = {
        i: texts[0] for (i, texts), (_, below) in pairwise(filled) if len(texts) == 1 < len(below)
    }
    if len(headings) < 2:
        return sheet
    header = header_of(sheet, "log")
    above = [i for i in headings if i < header.body]
    if header.body in headings:
        above.append(header.body)
    if not above or not {"patient"} < header.fields or header.body != header.top + 1:
        return sheet
    headings = {i: text for i, text in headings.items() if i >= above[-1]}
    field = _field_of([*headings.values()], header.fields)
    if field is None or len(set(headings.values())) < 2:
        return sheet
    label, width = field_named("log", field).label, max(map(len, sheet.rows))
    rows: list[list[Cell]] = []
    present = None
    for i, row in enumerate(sheet.rows):
        padded = [*row, *[None] * (width - len(row))]
        if i in headings:
            present = headings[i]
            rows.append([])
        elif [*map(plain, _texts(row))] == [*map(plain, _texts(sheet.rows[header.top]))]:
            rows.append([*padded, label])
        else:
            rows.append([*padded, present] if len(_texts(row)) > 1 else row)
    text = msg(
        'Headings such as {heading} are read as "{label}" for the rows below them.',
        heading=quoted(headings[above[-1]]),
        label=label,
    )
    return replace(sheet, rows=rows, warnings=[*sheet.warnings, text])


def _texts(row: list[Cell]) -> list[str]:
    """A heading that is merged across the table counts once."""
    texts = [text for text in map(text_of, row) if text]
    return texts[:1] if len(set(texts)) == 1 else texts


def _field_of(headings: list[str], present: set[str]) -> str | None:
    """What the headings name, if the table has no column for it."""
    if all(map(words.is_triage, headings)):
        return None if "triage" in present else "triage"
    if not present & {"depart_min", "arrive_min"}:
        return None
    if all(vehicle_kind(text) or re.fullmatch(r"\d+[-/ ]\d+", text) for text in headings):
        return None if "vehicle" in present else "vehicle"
    return None if "hospital" in present or all(map(is_stay, headings)) else "hospital"
