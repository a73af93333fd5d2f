"""Rows that stand for several: a list of patients, a number of them, or a row of a matrix."""

import re
from collections.abc import Iterator, Sequence

from core.clinical import words
from core.importing.load.sheet import Cell, Sheet, column_of, text_of
from core.importing.tables.cells import Lines
from core.importing.tables.concepts import meaning_of, unit_of
from core.importing.tables.fields import Column, field_named
from core.importing.tables.reading import Choices, Reading
from core.importing.tables.values import BARE_NUMBER
from core.model.record import plain
from core.text import msg

MOST_IN_A_RANGE, MOST_IN_A_RIDE = 200, 50
_TOTAL = re.compile(
    r"(grand|sub|eind|zwischen)?(totaa?ls?|totalen|totaux|sum|som|summe|somme|(ins)?gesamt\w*|anzahl|aantal|count"
    r"|gemiddelde?|durchschnitt|mittelwert|average)\d*"
)
_AND = re.compile(r"\s*(?:[+&;\n]|, |\b(?:en|und|and)\b)\s*")
_RANGE = re.compile(r"(\d{1,9}) ?(?:t/m|tm|bis|to|\.\.+) ?(\d{1,9})")
_PAIR = re.compile(r"(\d{1,9}) ?([-–/]) ?(\d{1,9})")
_COUNTED = re.compile(r"(?P<word>.+?) ?[:=] ?(?P<count>\d+)|(?P<times>\d+) ?[x×] ?(?P<what>.+)")


def is_total(first: str, keys: Sequence[str] = (), verbatim: bool = False) -> bool:
    """A bare "Total" may have sums anywhere; "Total Care" with a position is a row."""
    if first[0].isdigit() or not _TOTAL.match(plain(first[:40])):
        return False
    others = [text for text in keys if text not in ("", first) and not is_total(text)]
    if _TOTAL.fullmatch(plain(first[:40])) and not verbatim:
        return not any(char.isalpha() for text in others for char in text)
    return (
        not others
        and bool(_TOTAL.fullmatch(plain(first[:40].split()[0])))
        and (bool(keys) or not verbatim)
    )


def one_patient_each(reading: Reading, lines: Lines, index: int | None, choices: Choices) -> Lines:
    """ "2+3" and "4 t/m 9" are several patients with the same row."""
    if index is None:
        return lines
    known, single = choices.known.get("patient"), []
    texts = [text_of(cell) for cell in column_of([cells for _, cells in lines], index)]
    if all(map(str.isalnum, texts)):
        return lines
    numbers = {text for text in texts if text.isdecimal()}
    pairs = [text for text in texts if _PAIR.fullmatch(text)]
    among_numbers = len(numbers) >= len(pairs)
    # Codes such as 1-2 and 1-3 would name a patient twice.
    spanned = [name for text in pairs for name in _between(text, numbers)]
    may_be_several = bool(numbers) or len(spanned) == len(set(spanned))
    for (number, cells), text in zip(lines, texts, strict=True):
        names = [] if text.isalnum() else list(_names_in(text))
        if among_numbers and not text.isalnum() and not names:
            names = _between(text, numbers)
        if known and any(
            known.is_exact(text, n) and not n.isdigit() for n in known.candidates(text)
        ):
            single.append((number, cells))
        elif len(names) > 1:
            reading.warn(msg("Read as several patients"), number, text)
            single += [(number, own) for own in _each(reading, cells, index, names)]
        else:
            if may_be_several and _between(text, set()):
                reading.warn(msg("Read as one patient; for several, write 2+3"), number, text)
            single.append((number, cells))
    return single


def _each(reading: Reading, cells: list[Cell], index: int, names: list[str]) -> list[list[Cell]]:
    """A row for each name. Beside "4 + 7", the triage "T2 + T3" is one for each."""
    rows = [[*cells[:index], name, *cells[index + 1 :]] for name in names]
    for i, column in enumerate(reading.columns):
        if column.field and column.field.form == "triage":
            tags = re.split(rf"{_AND.pattern}| ?[/,] ?", text_of(cells[i]))
            for row, tag in zip(rows, tags if len(tags) == len(names) else (), strict=False):
                row[i] = tag
    return rows


def _between(text: str, taken: set[str]) -> list[str]:
    """Among plain numbers, "2/3" is two of them and "7-9" three, unless one has its own row."""
    pair = _PAIR.fullmatch(text)
    if not pair or not 0 < int(pair[3]) - int(pair[1]) < MOST_IN_A_RIDE:
        return []
    names = list(_names_in(f"{pair[1]}{'+' if pair[2] == '/' else '..'}{pair[3]}"))
    return names if taken.isdisjoint(names) else []


def _names_in(text: str) -> Iterator[str]:
    parts = _AND.split(text)
    if not all(
        _RANGE.fullmatch(part) or re.fullmatch(r"[A-Za-z]{0,3}-?\d+", part) for part in parts
    ):
        return
    for part in parts:
        span = _RANGE.fullmatch(part)
        if span and 0 < int(span[2]) - int(span[1]) < MOST_IN_A_RANGE:
            yield from (str(n).zfill(len(span[1])) for n in range(int(span[1]), int(span[2]) + 1))
        else:
            yield part


def with_counts(reading: Reading, lines: Lines, index: int) -> Lines:
    """ "T1: 12" and "12 x T1" get a column of their own for the number."""
    width, counted = len(reading.columns), dict[int, list[Cell]]()
    for at, (_, cells) in enumerate(lines):
        found = _COUNTED.fullmatch(text_of(cells[index])[:40]) if index < len(cells) else None
        if found and words.is_triage(word := found["word"] or found["what"]):
            padded = [*cells, *[None] * width][:width]
            counted[at] = [
                *padded[:index],
                word,
                *padded[index + 1 :],
                found["count"] or found["times"],
            ]
    if not counted:
        return lines
    header = reading.columns[index].header
    reading.columns.append(Column(header, field_named("patients", "count")))
    reading.warn(msg("{header} is read as a class with its number of patients.", header=header))
    return [(number, counted.get(at, cells[:width])) for at, (number, cells) in enumerate(lines)]


def unfolded(reading: Reading, sheet: Sheet, top: int) -> Lines:
    """A matrix as a list: each cell is a trip from its row's place to its column's."""
    origin, destination = field_named("travel", "from"), field_named("travel", "to")
    side = min(
        next(i for i, cell in enumerate(row) if text_of(cell))
        for row in sheet.rows[top:]
        if any(map(text_of, row))
    )
    header: list[Cell] = [*sheet.rows[top], *[None] * side]
    titles = " ".join(text_of(cell) for row in sheet.rows[:top] for cell in row)
    about = f"{text_of(header[side])} {titles} {sheet.name}"
    unit, concepts = unit_of(about), meaning_of(about).concepts
    firsts = [text_of(row[side]) for row in sheet.rows[top + 1 :] if len(row) > side]
    lasts = [text_of(row[-1]) for row in sheet.rows[top + 1 :] if row]
    if all(map(BARE_NUMBER.fullmatch, firsts)) and all(text[:1].isalpha() for text in lasts):
        reading.refuse(msg("in a matrix the names must come first in each row"))
    if "distance" in concepts and not unit:
        reading.refuse(msg("these are distances, and travel needs times: give minutes"))
    flown = "air" in concepts and not concepts & {"ambulance", "drive"}
    minutes = field_named("travel", "helicopter_min" if flown else "ambulance_min")
    name = msg("minutes", context="column") if unit == 1 else msg("seconds", context="column")
    name = msg("time", context="column") if unit is None else name
    reading.columns = [
        Column(origin.label, origin),
        Column(destination.label, destination),
        Column(name, minutes),
    ]
    reading.remark(msg("Read as a matrix, from the places down the side to those along the top."))
    return [
        (number, [row[side], place, cell])
        for number, row in enumerate(sheet.rows[top + 1 :], sheet.first_row + top + 1)
        if len(row) > side and not is_total(text_of(row[side]) or "?")
        for place, cell in zip(header[side + 1 :], row[side + 1 :], strict=False)
        if text_of(cell).strip("-x")
    ]
