"""Logs that put two facts in one cell, or one fact in several, rewritten with a column for each."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

from core.clinical import words
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import field_named
from core.importing.tables.layout import Header, counts_rides, header_of
from core.importing.tables.sheet import Cell, Sheet, column_of, text_of
from core.importing.tables.values import is_unknown
from core.model.errors import quoted
from core.places.register import candidates
from core.text import msg

Grid = list[list[Cell]]
_CLOCK = r"(\d\d?[:.]\d\d)"
_SPAN = re.compile(rf"{_CLOCK} ?(?:[-–/>]+|bis|tot|to) ?{_CLOCK}?(?: ?(?:uhr|uur))?", re.IGNORECASE)
_TAGGED = re.compile(r"([^\s(/]*\d)[\s(/-]+(\D[^)]{0,12})\)?")
_FIRST_ROUND = re.compile(r"\b(1|1e|1st|vor\w*|pre\w*|prim\w*|eerste|erste|first)\b", re.IGNORECASE)
_SECOND_ROUND = re.compile(
    r"\b(2|2e|2nd|her\w*|re|retri\w*|nach\w*|se[ck][ou]nd\w*|tweede|zweite)\b", re.IGNORECASE
)
_TIMES = {"depart": "depart_min", "arrive": "arrive_min"}


def as_plain_log(sheet: Sheet) -> Sheet:
    """Any other table comes back as it is. No row moves, so messages name the user's own rows."""
    header = header_of(sheet, "log")
    if header.lacks_only_hospital and (named := _hospital_in_name(sheet, header)):
        sheet, header = named, header_of(named, "log")
    if "hospital" not in header.fields or header.body == header.top or counts_rides(sheet, header):
        return sheet
    for rewrite in (
        _numbered, _spans, _hours_and_minutes, _diary, _tags_in_codes, _later_tags, _seats,
        _fellow_riders,
    ):  # fmt: skip
        if rewritten := rewrite(sheet, header):
            sheet, header = rewritten, header_of(rewritten, "log")
    return sheet


def _hospital_in_name(sheet: Sheet, header: Header) -> Sheet | None:
    """A sheet for each hospital, under its name."""
    meaning = meaning_of(sheet.name)
    if not meaning.strange or not (meaning.concepts == {"hospital"} or candidates(sheet.name)[1]):
        return None
    body = _body(sheet, header)
    names: Grid = [[sheet.name if text_of(row[header.places["patient"]]) else None] for row in body]
    text = msg("The name of the sheet is read as the hospital.")
    return _rewritten(sheet, header, body, text, added=(["hospital"], names))


def _numbered(sheet: Sheet, header: Header) -> Sheet | None:
    """Where only their class is written down, patients go by their row."""
    fields = header.fields
    if "patient" in fields or "triage" not in fields or not fields & {*_TIMES.values()}:
        return None
    body, tags = _body(sheet, header), header.places["triage"]
    numbers: Grid = [
        [number if words.is_triage(text_of(row[tags])) else None]
        for number, row in enumerate(body, sheet.first_row + header.body)
    ]
    text = msg("No column names the patient, so each has the number of their row.")
    return _rewritten(sheet, header, body, text, added=(["patient"], numbers))


def _spans(sheet: Sheet, header: Header) -> Sheet | None:
    """A column of "11:20-11:32" is the departure and the arrival."""
    body = _body(sheet, header)
    timed = {header.places[name] for name in _TIMES.values() if name in header.fields}
    for i, column in enumerate(header.columns):
        cells = column_of(body, i)
        spans = [_SPAN.fullmatch(text_of(cell)[:40]) for cell in cells]
        is_spans = 2 * sum(map(bool, spans)) > sum(map(bool, cells))
        if not is_spans or timed - {i} or "patient" not in header.fields:
            continue
        times: Grid = []
        for span, cell in zip(spans, cells, strict=True):
            times.append([one.replace(".", ":") for one in span.groups("")] if span else [cell, ""])
        text = msg("{header} is read as departure and arrival.", header=quoted(column.header))
        return _rewritten(sheet, header, body, text, {i}, ([*_TIMES.values()], times))
    return None


def _hours_and_minutes(sheet: Sheet, header: Header) -> Sheet | None:
    """The hour of a time has one column, and its minute the next."""
    body, names, emptied = _body(sheet, header), list[str](), set[int]()
    times: Grid = [[] for _ in body]
    concepts = [meaning_of(column.header).concepts for column in header.columns]
    for i, (first, second) in enumerate(pairwise(concepts)):
        events = [name for event, name in _TIMES.items() if event in first]
        if events and "hour" in first and "minutes" in second and second - first == {"minutes"}:
            names.append(events[0])
            emptied |= {i, i + 1}
            for row, added in zip(body, times, strict=True):
                hour, minute = text_of(row[i]), text_of(row[i + 1])
                added.append(f"{hour}:{minute.zfill(2)}" if hour and minute else None)
    if not names:
        return None
    columns = [quoted(header.columns[i].header) for i in sorted(emptied)]
    text = msg("{columns} are read as the hour and the minute of a time.", columns=columns)
    return _rewritten(sheet, header, body, text, emptied, (names, times))


def _diary(sheet: Sheet, header: Header) -> Sheet | None:
    """A log with one row for the departure and one for the arrival gets one for both."""
    places, body = header.places, _body(sheet, header)
    if not {"patient", "depart_min"} <= header.fields or "arrive_min" in places:
        return None
    said = [
        i for i in range(len(header.columns)) if {*_TIMES} <= {*map(_event, column_of(body, i))}
    ]
    if len(said) != 1:
        return None
    times: Grid = [[None, None] for _ in body]
    first: dict[str, int] = {}
    for i, row in enumerate(body):
        patient, event = text_of(row[places["patient"]]), _event(row[said[0]])
        at = first.setdefault(patient, i) if patient else i
        if event:
            slot = [*_TIMES].index(event)
            if times[at][slot] is not None:  # A second trip keeps a row of its own.
                at = first[patient] = i
            times[at][slot] = row[places["depart_min"]]
        if at != i:
            # What is written at the departure is what the team acted on.
            chief, lesser = (row, body[at]) if event == "depart" else (body[at], row)
            body[at] = [a if text_of(a) else b for a, b in zip(chief, lesser, strict=True)]
            body[i] = []
    text = msg(
        "{header} tells departures from arrivals. A patient's rows are read as one, and the times "
        "of other events are not used.",
        header=quoted(header.columns[said[0]].header),
    )
    emptied = {said[0], places["depart_min"]}
    return _rewritten(sheet, header, body, text, emptied, ([*_TIMES.values()], times))


def _event(cell: Cell) -> str | None:
    """Whether a short text says that someone left the scene, or reached a hospital."""
    if type(cell) is not str or len(cell) > 40:
        return None
    concepts = meaning_of(cell).concepts
    if "depart" in concepts and not concepts & {"arrive", "hospital", "base"}:
        return "depart"
    if "arrive" in concepts and not concepts & {"depart", "scene", "station"}:
        return "arrive"
    return None


def _tags_in_codes(sheet: Sheet, header: Header) -> Sheet | None:
    """As in "101 (T1)"."""
    if "patient" not in header.fields or "triage" in header.fields:
        return None
    body, i = _body(sheet, header), header.places["patient"]
    tags: Grid = [[None] for _ in body]
    for row, tag in zip(body, tags, strict=True):
        found = _TAGGED.fullmatch(text_of(row[i])[:60])
        if found and words.is_triage(found[2]):
            row[i], tag[0] = found.groups()
    if 2 * sum(tag != [None] for tag in tags) <= sum(bool(text_of(row[i])) for row in body):
        return None
    text = msg("{header} is read as patient and triage.", header=quoted(header.columns[i].header))
    return _rewritten(sheet, header, body, text, added=(["triage"], tags))


def _later_tags(sheet: Sheet, header: Header) -> Sheet | None:
    """Of a first and a second triage, the team acted on the last that it wrote down."""
    rounds = [
        i for i, one in enumerate(header.columns) if "triage" in meaning_of(one.header).concepts
    ]
    rounds = [i for i in rounds if header.places.get("triage") in (i, header.columns[i].rival)]
    if len(rounds) != 2:
        return None
    first, second = (header.columns[i].header for i in rounds)
    if not (_FIRST_ROUND.search(first) or _SECOND_ROUND.search(second)):
        return None
    if "true" in meaning_of(f"{first} {second}").concepts:
        return None
    body = _body(sheet, header)
    tags = [[row[rounds[not is_unknown(row[rounds[1]])]]] for row in body]
    text = msg(
        "{second} is read as the triage, and {first} only where that is empty.",
        first=quoted(first),
        second=quoted(second),
    )
    return _rewritten(sheet, header, body, text, rounds, (["triage"], tags))


def _seats(sheet: Sheet, header: Header) -> Sheet | None:
    """A row for each ride, with "Patient 1" and "Patient 2"."""
    seats = [
        i
        for i, column in enumerate(header.columns)
        if meaning_of(column.header).concepts == {"patient"} and re.search(r"\d", column.header)
    ]
    if len(seats) < 2:
        return None
    body = _body(sheet, header)
    riders: Grid = [[" + ".join(filter(None, (text_of(row[i]) for i in seats)))] for row in body]
    columns = [quoted(header.columns[i].header) for i in seats]
    text = msg("{columns} are read as the patients of one ride.", columns=columns)
    return _rewritten(sheet, header, body, text, seats, (["patient"], riders))


def _fellow_riders(sheet: Sheet, header: Header) -> Sheet | None:
    """A list of rides names each ride first, and only once for all its patients."""
    places, body = header.places, _body(sheet, header)
    if not {"patient", "vehicle"} <= header.fields:
        return None
    if max(places["vehicle"], places["hospital"]) > places["patient"]:
        return None
    ride = [places[name] for name in ("vehicle", "hospital", *_TIMES.values()) if name in places]
    written = [i for i, row in enumerate(body) if any(text_of(row[n]) for n in ride)]
    riders = []
    for i, (above, row) in enumerate(pairwise(body), 1):
        if i not in written and text_of(row[places["patient"]]) and text_of(above[ride[0]]):
            riders.append(i)
            for n in ride:
                row[n] = above[n]
    # If they all come after the last ride, they are those who stayed.
    if not riders or riders[0] > written[-1]:
        return None
    text = msg(
        "Patients without a ride of their own are read as sharing the one above: {patients}.",
        patients=[text_of(body[i][places["patient"]]) for i in riders],
    )
    return _rewritten(sheet, header, body, text)


def _body(sheet: Sheet, header: Header) -> Grid:
    """A copy, with a cell under every header."""
    width = len(header.columns)
    return [[*row, *[None] * (width - len(row))] for row in sheet.rows[header.body :]]


def _rewritten(
    sheet: Sheet,
    header: Header,
    body: Grid,
    warning: str,
    emptied: Collection[int] = (),
    added: tuple[list[str], Grid] | None = None,
) -> Sheet:
    """`added` holds the fields of new columns, and each row's cells for them."""
    names, cells = added or ([], [[] for _ in body])
    labels: list[Cell] = [field_named("log", name).label for name in names]
    above, width = sheet.rows[header.top : header.body], max(map(len, sheet.rows))
    rows = sheet.rows[: header.top]
    for row, more in zip([*above, *body], [*[labels] * len(above), *cells], strict=True):
        padded = [*row, *[None] * (width - len(row))]
        rows.append([*(None if i in emptied else cell for i, cell in enumerate(padded)), *more])
    return replace(sheet, rows=rows, warnings=[*sheet.warnings, warning])
