"""A distribution card as a person types it: a hospital a line, with its number of tickets."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby

from core.importing.names import Names
from core.model import Incident, InputError
from core.model.card import COLUMN_NAMES, MOST_TICKETS, Card, Column
from core.model.errors import quoted
from core.text import msg

_COUNT_FIRST = re.compile(r"(?P<count>\d{1,9})(?:\s*[x×*]\s+|\s*[×*:;,]\s*|\s+)(?P<name>.+)", re.I)
_COUNT_LAST = re.compile(
    r"(?P<name>.+?)(?:\s+[x×*]\s*|\s*[:;,=(]\s*|\s+)(?P<count>\d{1,9})\s*[x×)]?", re.I
)


def read_card(incident: Incident, texts: Mapping[Column, str]) -> Card:
    """A line is "3 x MST", "MST 3", two cells from a spreadsheet, or a name for one ticket."""
    names = Names.of("hospital", incident.hospitals)
    tickets: dict[Column, tuple[str, ...]] = {}
    for column, text in texts.items():
        found: list[str] = []
        for number, line in enumerate(text.splitlines(), 1):
            try:
                found += _tickets(names, line.strip(), MOST_TICKETS - len(found))
            except InputError as error:
                place = msg("{column}, line {number}", column=COLUMN_NAMES[column], number=number)
                raise error.within(place) from None
        tickets[column] = tuple(found)
    if not any(tickets.values()):
        raise InputError(msg("The card has no ticket yet."))
    return Card(tickets=tickets)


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


def column_text(incident: Incident, tickets: Sequence[str]) -> str:
    """What `read_card` reads back. Hospitals that share a name go by their ids."""
    labels = [hospital.label for hospital in incident.hospitals]
    ids = {hospital.id for hospital in incident.hospitals}
    words = {
        hospital.id: hospital.label
        for hospital in incident.hospitals
        if labels.count(hospital.label) == 1 and hospital.label not in ids
    }
    runs = ((name, len(list(run))) for name, run in groupby(tickets))
    return "\n".join(f"{count} × {words.get(name, name)}" for name, count in runs)
