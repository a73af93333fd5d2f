"""A name in a log that fits several of the region's hospitals, where the drives do not tell."""

from core.importing.apply.tables import Table
from core.importing.exercises import exercise_from
from core.importing.mapping import SAME_AS, Answer, Correction, Doubt
from core.importing.names import Names
from core.importing.propose.leftovers import doubt
from core.importing.table_set import TableSet, read_table_set
from core.importing.tables.destinations import is_stay
from core.model import Incident, InputError
from core.model.errors import quoted
from core.text import msg

MOST_OFFERED = 4


def with_namesakes(whole: TableSet, region: Incident | None) -> TableSet:
    """With a doubt about each such name, once there is no other."""
    if region is None or whole.doubts or not whole.is_new:
        return whole
    names, tables = Names.of("hospital", region.hospitals), dict[str, Table]()
    for table in whole.tables:
        strip = table.holding("hospital") if table.kind == "log" else None
        for word in dict.fromkeys(strip.texts if strip else ()):
            if not is_stay(word) and 1 < len(names.candidates(word)) <= MOST_OFFERED:
                tables.setdefault(word, table)
    for word in _unplaced(whole, region) if tables else ():
        if word in tables:
            labels = [names.label(one) for one in names.candidates(word)]
            asked = tables[word].open([_which(tables[word], word, labels)])
            whole.doubts += asked
            whole.questions += asked
    return whole


def _unplaced(whole: TableSet, region: Incident) -> list[str]:
    """Of the hospitals that only a log names. Making an exercise uses its tables up."""
    if any(table.kind == "hospitals" for table in whole.tables):
        return []
    try:
        loaded = exercise_from(read_table_set(whole.tables), region=region)
    except InputError:
        return []
    return [one.id for one in loaded.exercise.incident.hospitals if not one.position]


def _which(table: Table, word: str, labels: list[str]) -> Doubt:
    strip = table.holding("hospital")
    assert strip
    places = strip.spots_of(word)
    answers = [
        Answer(label, (Correction(about="word", subject=word, value=SAME_AS + label),))
        for label in labels
    ]
    question = msg("Which hospital is {name}?", name=quoted(word))
    return doubt(table, word, question, table.spots(places), [*answers, msg("Another one")])
