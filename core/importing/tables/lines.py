"""The rows under a header that hold something to read, each with its number in the sheet."""

import re
from collections.abc import Callable, Iterator, Sequence
from statistics import median

from core.clinical import words
from core.importing.tables.cells import Lines
from core.importing.tables.columns import Column, unit_of
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import field_named
from core.importing.tables.reading import Choices, Reading
from core.importing.tables.sheet import Cell, Sheet, column_of, text_of
from core.model.record import plain
from core.text import msg

MOST_IN_A_RANGE, MOST_IN_A_RIDE = 200, 50
_TOTAL = re.compile(
    r"(grand|sub|eind|zwischen)?(totaa?ls?|totalen|totaux|sum|som|summe|somme|(ins)?gesamt\w*|anzahl|aantal|count"
    r"|gemiddelde?|durchschnitt|mittelwert|average)\d*"
)
# A row that fills one of these is no total, whatever it is called.
_KEY_FIELDS = ("lat", "position", "town", "station", "kind", "to", "hospital", "set")
# Such as "Filled in by:" under a log.
_SIGNED = re.compile(r"[^\W\d][^\d:]{3,30}:(?! ?\d+$)")
_AND = re.compile(r"\s*(?:[+&;]|, |\b(?:en|und|and)\b)\s*")
_RANGE = re.compile(r"(\d{1,9}) ?(?:t/m|tm|bis|to|\.\.+) ?(\d{1,9})")
_PAIR = re.compile(r"(\d{1,9}) ?([-–/]) ?(\d{1,9})")
_COUNTED = re.compile(r"(?P<word>.+?) ?[:=] ?(?P<count>\d+)|(?P<times>\d+) ?[x×] ?(?P<what>.+)")


def listed(reading: Reading, sheet: Sheet, body: int, choices: Choices) -> Lines:
    header = [text_of(cell).lower() for cell in sheet.rows[body - 1]] if body else []
    fields = {column.field.name: i for i, column in enumerate(reading.columns) if column.field}
    keys = [fields[name] for name in _KEY_FIELDS if name in fields]
    is_heading = _heading_test(reading, sheet.rows[body : body + 60])
    width, lines = len(reading.columns), list[tuple[int, list[Cell]]]()
    for number, cells in enumerate(sheet.rows[body:], sheet.first_row + body):
        texts = [text_of(cell) for cell in cells]
        first = next(filter(None, texts), "")
        if not first:
            continue
        if first.lower() in header and [text.lower() for text in texts[: len(header)]] == header:
            reading.remark(msg("Skipped a repeat of the header"), number)
        elif _is_total(first, [texts[i] for i in keys if i < len(texts)], choices.verbatim):
            reading.remark(msg("Skipped as a total"), number)
        elif (texts.count("") == len(texts) - 1 and is_heading(first)) or (
            reading.kind == "log" and not choices.verbatim and _SIGNED.match(first)
        ):
            reading.leave_out(msg("a heading or a comment"), number, first)
        elif not sheet.name and any(texts[width:]):
            cause = msg(
                "has more cells than the header's {width}; is a separator not in quotes?",
                width=width,
            )
            reading.refuse(cause, number)
        else:
            lines.append((number, cells))
            if number in sheet.hidden_rows:
                reading.warn(msg("Read, though hidden in the sheet"), number)
    if reading.kind in ("patients", "log") and not choices.verbatim:
        lines = _one_patient_each(reading, lines, fields.get("id", fields.get("patient")), choices)
    if reading.kind == "patients" and "triage" in fields and "count" not in fields:
        lines = _with_counts(reading, lines, fields["triage"])
    return lines


def _is_total(first: str, keys: Sequence[str] = (), verbatim: bool = False) -> bool:
    """A bare "Total" may have sums anywhere; "Total Care" with a position is a row."""
    if first[0].isdigit() or not _TOTAL.match(plain(first[:40])):
        return False
    others = [text for text in keys if text not in ("", first)]
    if _TOTAL.fullmatch(plain(first[:40])) and not verbatim:
        return not any(char.isalpha() for text in others for char in text)
    return (
        not others
        and bool(_TOTAL.fullmatch(plain(first[:40].split()[0])))
        and (bool(keys) or not verbatim)
    )


def _heading_test(reading: Reading, sample: list[list[Cell]]) -> Callable[[str], bool]:
    """Whether a text alone on its row is prose, going by how the other rows begin."""
    rows = [texts for row in sample if (texts := [text for text in map(text_of, row) if text])]
    firsts = [texts[0] for texts in rows if len(texts) > 1]
    coded = bool(firsts) and all(
        " " not in text and re.search(r"\d", text) for text in firsts[:-1] or firsts
    )
    full = bool(rows) and median(map(len, rows)) >= 3 and reading.kind != "vehicles"

    def is_heading(text: str) -> bool:
        like_a_code = " " not in text and bool(re.search(r"\d", text))
        prose = len(text.split()) > 2 or text.startswith("#") or ": " in text
        if len(reading.columns) < 2 or words.is_triage(text):
            return False
        return prose or ((coded or full) and not like_a_code)

    return is_heading


def _one_patient_each(reading: Reading, lines: Lines, index: int | None, choices: Choices) -> Lines:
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
            single += [(number, [*cells[:index], name, *cells[index + 1 :]]) for name in names]
        else:
            if may_be_several and _between(text, set()):
                reading.warn(msg("Read as one patient; for several, write 2+3"), number, text)
            single.append((number, cells))
    return single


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


def _with_counts(reading: Reading, lines: Lines, index: int) -> Lines:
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
        if len(row) > side and not _is_total(text_of(row[side]) or "?")
        for place, cell in zip(header[side + 1 :], row[side + 1 :], strict=False)
        if text_of(cell).strip("-x")
    ]
