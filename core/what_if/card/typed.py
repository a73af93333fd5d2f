"""A distribution card as a person types it: a hospital a line, with its number of tickets."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from core.importing.names import Names
from core.model import Incident, InputError
from core.model.card import COLUMN_NAMES, COLUMNS, MOST_TICKETS, TRIAGE_OF, Card, Column
from core.model.errors import quoted
from core.model.record import plain
from core.text import msg
from core.what_if.card.headers import class_in, heads_hospitals, is_header, is_total

_COUNT_FIRST = re.compile(r"(?P<count>\d{1,9})(?:\s*[x×*]\s+|\s*[×*:;,]\s*|\s+)(?P<name>.+)", re.I)
_COUNT_LAST = re.compile(
    r"(?P<name>.+?)(?:\s+[x×*]\s*|\s*[:;,=(]\s*|\s+)(?P<count>\d{1,9})\s*[x×)]?", re.I
)
_CELL_BORDER = re.compile(r"[\t;]")
_EMPTY_CELLS = ("", "-", "–")


def read_card(incident: Incident, texts: Mapping[Column, str], stored: Card | None = None) -> Card:
    """A line is "3 x MST", "MST 3", two cells from a spreadsheet, or a name for one ticket.

    A text may start with a header row. If that names classes, the text is a table that fills those.
    A class that no text speaks of keeps its `stored` tickets.
    """
    names = Names.of("hospital", incident.hospitals)
    tickets: dict[Column, list[str]] = {box: [] for box in texts}
    filled_from: dict[Column, Column] = {}
    for box, text in texts.items():
        for number, column, line in _lines(names, box, text):
            found = tickets.setdefault(column, [])
            try:
                if filled_from.setdefault(column, box) != box:
                    cause = msg("{column} is given in two boxes", column=COLUMN_NAMES[column])
                    raise InputError(cause)
                _check_not_lost(names, line, stored)
                found += _tickets(names, line, MOST_TICKETS - len(found))
            except InputError as error:
                raise error.within(_place(box, number)) from None
    before = stored.tickets if stored else {}
    card = Card(tickets=before | {column: tuple(found) for column, found in tickets.items()})
    if not any(card.tickets.values()):
        raise InputError(msg("The card has no ticket yet."))
    return card.replace(lost_names=stored.lost_names) if stored else card


def _check_not_lost(names: Names, line: str, stored: Card | None) -> None:
    """The name of a deleted hospital must not pass for that of a like one."""
    match = _COUNT_FIRST.fullmatch(line) or _COUNT_LAST.fullmatch(line)
    word = match["name"] if match else line
    lost = map(plain, stored.lost_names.values() if stored else ())
    if plain(word) in lost and not any(names.is_exact(word, one) for one in names.candidates(word)):
        raise InputError(msg("the incident no longer has the place {place}", place=quoted(word)))


def _place(box: Column, number: int) -> str:
    return msg("{column}, line {number}", column=COLUMN_NAMES[box], number=number)


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in _CELL_BORDER.split(line)]


def _lines(names: Names, box: Column, text: str) -> Iterator[tuple[int, Column, str]]:
    """Each entry of a box, as a typed line, with its line's number and the class that it is for."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if plain(line)]
    header_number, header = 0, list[str]()
    if lines and is_header(_cells(lines[0][1]), names):
        header_number, first = lines.pop(0)
        header = _cells(first)
    named = [class_in(cell) for cell in header]
    classes = {at: column for at, column in enumerate(named) if column}
    is_box_itself = [TRIAGE_OF[column] for column in classes.values()] == [TRIAGE_OF[box]]
    if is_box_itself and "T1 level 1" not in named:
        classes = dict.fromkeys(classes, box)
    for column in classes.values():  # An empty column empties its class.
        yield header_number, column, ""
    for number, line in lines:
        cells = _cells(line)
        if header and any(map(is_total, cells)):
            continue
        if not classes:
            yield number, box, line.strip()
        elif len(header) == 1:
            yield number, classes[0], line.strip()
        else:
            try:
                for column, entry in _entries(header, classes, cells):
                    yield number, column, entry
            except InputError as error:
                raise error.within(_place(box, number)) from None


def _entries(
    header: Sequence[str], classes: Mapping[int, Column], cells: Sequence[str]
) -> Iterator[tuple[Column, str]]:
    """Under a class stands the count for the row's hospital, or else a hospital itself."""
    if any(cells[len(header) :]):
        raise InputError(msg("this row has more cells than the header"))
    row = dict(enumerate(cells))
    others = [at for at in range(len(header)) if at not in classes]
    headed = [at for at in others if heads_hospitals(header[at])]
    hospital = row.get(min(headed or others, default=-1), "")
    if headed and len(cells) == 1:
        raise InputError(msg("this row has fewer cells than the header"))
    for at, column in classes.items():
        cell = row.get(at, "")
        if cell in _EMPTY_CELLS:
            continue
        if headed or cell.isdecimal():
            if not (cell.isdecimal() and hospital):
                found = quoted(f"{hospital} {cell}".strip())
                raise InputError(msg("write one hospital and one number, not {found}", found=found))
            cell = f"{cell} × {hospital}"
        yield column, cell


def _tickets(names: Names, line: str, most: int) -> list[str]:
    if not line:
        return []
    # A name may hold a number itself, as "Ward 3" does.
    exact = any(names.is_exact(line, name) for name in names.candidates(line))
    match = _COUNT_FIRST.fullmatch(line) or _COUNT_LAST.fullmatch(line)
    if exact or match is None:
        word, count = line, 1
    else:
        word, count = match["name"], int(match["count"])
    if count > most:
        raise InputError(msg("a class can have at most {most:,} tickets", most=MOST_TICKETS))
    name = names.find(word)
    known_words = f"{name} {names.label(name)}"
    if not set(re.findall(r"\d+", word)) <= set(re.findall(r"\d+", known_words)):
        raise InputError(msg("write one hospital and one number, not {found}", found=quoted(line)))
    return [name] * count


def column_text(
    incident: Incident, tickets: Sequence[str], lost_names: Mapping[str, str] | None = None
) -> str:
    """What `read_card` reads back. Hospitals that share a name go by their ids."""
    labels = [hospital.label for hospital in incident.hospitals]
    ids = {hospital.id for hospital in incident.hospitals}
    words = {
        hospital.id: hospital.label
        for hospital in incident.hospitals
        if labels.count(hospital.label) == 1 and hospital.label not in ids
    }
    words = {**(lost_names or {}), **words}
    runs = ((name, len(list(run))) for name, run in groupby(tickets))
    return "\n".join(f"{count} × {words.get(name, name)}" for name, count in runs)


def lost_lines(incident: Incident, card: Card) -> list[str]:
    """A sentence for each line of `column_text` whose hospital the incident no longer has."""
    known = {hospital.id for hospital in incident.hospitals}
    return [
        msg(
            "{place}: the hospital {name} is no longer in the incident, so this line of the card "
            "is passed over.",
            place=_place(column, number),
            name=quoted(card.lost_names.get(name, name)),
        )
        for column in COLUMNS
        for number, (name, _run) in enumerate(groupby(card.column(column)), 1)
        if name not in known
    ]
