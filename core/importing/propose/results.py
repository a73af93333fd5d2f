"""Doubts about what was read: values with two meanings, and results that make no sense."""

import re
from collections.abc import Iterator
from datetime import timedelta

from core.clinical import words
from core.clinical.triage import triage_name
from core.importing.apply.tables import Table
from core.importing.load.sheet import text_of
from core.importing.mapping import COLOUR, Answer, Correction, Doubt, Spot
from core.importing.propose.leftovers import answer, doubt, row_spots
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import minute_of
from core.importing.tables.fields import FIELDS
from core.importing.tables.reading import Reading, Row
from core.importing.tables.rows import stays
from core.importing.tables.tags import colour_name
from core.model import TRIAGES, Incident, Problem
from core.model.errors import quoted
from core.model.log import TIMES
from core.model.record import HOUR
from core.text import joined, msg

# Few exercises begin before the first hour, and a stopwatch of an exercise shows no more.
NIGHT_ENDS_MIN, LONGEST_STOPWATCH_MIN = 6 * HOUR, 10 * HOUR
USUAL_LEAD_MIN, MOST_UNTAGGED = 40, 0.25
_LIKELY = {"orange": "T2", "oranje": "T2", "delayed": "T2", "ur": "T2", "blue": "T4"}
_LIKELY |= {"white": "dead", "0": "dead", "r": "T1", "y": "T2", "g": "T3", "ge": "T2", "gr": "T3"}
_TIMES = {
    "clock": msg("Clock times"),
    "minutes": msg("Time since the start"),
    "stopwatch": msg("Minutes and seconds since the start"),
}
_OPTIONS = {
    "times": ("times", {name: _TIMES[name] for name in ("clock", "minutes")}),
    "stopwatch": ("times", {name: _TIMES[name] for name in ("stopwatch", "clock")}),
    "in_seconds": ("unit", {"minutes": msg("Minutes"), "seconds": msg("Seconds")}),
    "axes": ("axes", {"swap": msg("Swap them"), "keep": msg("They are right")}),
}


def value_doubts(table: Table, reading: Reading) -> Iterator[Doubt]:
    """The reading's problems that an answer settles: one for each word, and each other kind."""
    for word in (word for word, meaning in reading.words.items() if meaning is None):
        asked = [
            one
            for one in reading.problems
            if one.answer == "words" and one.cause.startswith(quoted(word))
        ]
        if asked:
            classes = dict.fromkeys((_LIKELY.get(words.key_of(word), "unknown"), *TRIAGES))
            answers = [
                Answer(triage_name(one), (Correction(about="word", subject=word, value=one),))
                for one in classes
            ]
            question = msg("What does the triage {word} mean?", word=quoted(word))
            yield doubt(
                table,
                word,
                question,
                _cells(table, asked),
                answers,
                f'--word "{word}={next(iter(classes))}"',
            )
    # In a log a late time is kept, and named in the debrief.
    kept = {reading.header(name) for name in TIMES if reading.kind == "log"}
    problems = [one for one in reading.problems if one.answer != "accept" or one.field not in kept]
    for kind in dict.fromkeys(one.answer for one in problems if one.answer not in (None, "words")):
        asked = [one for one in problems if one.answer == kind]
        name, labels = _OPTIONS.get(kind or "", ("", {}))
        answers = [answer(table, label, "option", name, value) for value, label in labels.items()]
        if kind in ("accept", "in_seconds"):
            answers.append(answer(table, msg("They are right"), "accept", "values"))
        if kind == "columns":
            answers = _column_answers(table, reading)
        option = (
            f"--{name} {next(iter(labels))}"
            if name
            else "--column"
            if kind == "columns"
            else "--accept"
        )
        yield doubt(
            table,
            kind or "",
            joined((str(asked[0]), "."), ""),
            _cells(table, asked),
            answers,
            option,
        )


def _cells(table: Table, problems: list[Problem]) -> list[Spot]:
    rows, headers = {one.row for one in problems}, {one.field for one in problems}
    strips = [one for one in table.frame.strips.values() if one.header in headers]
    places = [
        at
        for one in strips
        for n, at in zip(table.frame.numbers, one.spots, strict=True)
        if n in rows or None in rows
    ]
    return list(table.spots(places)) or row_spots(
        table, [row for area in table.mapping.areas[:1] for row in area.header]
    )


def _column_answers(table: Table, reading: Reading) -> list[Answer]:
    """Each unused column as the field that is lacking, and else the table as nothing."""
    lacking = [
        one
        for one in FIELDS[reading.kind]
        if any(f'"{one.label}"' in p.cause[:60] for p in reading.problems if p.answer == "columns")
    ]
    free = [
        one for one in table.columns if not one.field and any(table.frame.strips[one.key].texts)
    ]
    answers = [
        answer(
            table,
            msg('{column} is "{label}"', column=one.title, label=field.label),
            "column",
            one.key,
            field.name,
        )
        for field in lacking[:1]
        for one in free[:12]
    ]
    return [*answers, answer(table, msg("Nothing to import"), "kind")]


def sense_doubts(
    table: Table, reading: Reading, base: Incident, *, lists_patients: bool, has_trips: bool
) -> Iterator[Doubt]:
    """`has_trips` says that someone goes to a hospital in any of the tables."""
    if (
        reading.kind != "log"
        or table.mapping.own_plan
        or any(p.row is None for p in reading.problems)
    ):
        return
    trips = [
        (number, row) for number, row in reading.cleared if "patient" in row and not stays(row)
    ]
    header = row_spots(table, [area.header[-1] for area in table.mapping.areas[:1] if area.header])
    if not goes_anywhere(reading):
        if has_trips and any(row.get("hospital") for _, row in reading.cleared) and not trips:
            return  # It lists those who stayed.
        question = msg("In this log nobody goes to a hospital. Is that right?")
        nothing = answer(table, msg("Nothing to import"), "kind")
        yield doubt(table, "no trips", question, header, [nothing, msg("Yes, nobody was taken")])
        return
    untagged = [number for number, row in trips if row.get("triage", "unknown") == "unknown"]
    if not lists_patients and len(untagged) > max(1, MOST_UNTAGGED * len(trips)):
        question = msg(
            "{count} of those who left have no triage. Count them as T2?", count=len(untagged)
        )
        answers: list[Answer | str] = [msg("Count them as T2")]
        if any(map(colour_name, table.sheet.colours.values())):
            answers.append(
                answer(table, msg("The colours show the triage"), "column", COLOUR, "triage")
            )
        rows = [number - table.sheet.first_row for number in untagged]
        yield doubt(table, "no tags", question, row_spots(table, rows), answers)
    yield from _twice(table, trips)
    yield from _night(table, reading, base)
    is_timed = any("depart_min" in row for _, row in trips)
    begins_there = any(row.get("arrive_min") == 0 for _, row in trips)
    if reading.start and "start_unknown" in base.assumed and begins_there and not is_timed:
        start = f"{reading.start - timedelta(minutes=USUAL_LEAD_MIN):%H:%M}"
        question = msg(
            "The log has only arrivals, from {time} on. When did the incident happen?",
            time=f"{reading.start:%H:%M}",
        )
        likely = Answer(
            msg("At about {time}", time=start), (Correction(about="start", value=start),)
        )
        yield doubt(table, "start", question, header, [likely], f"--start {start}")


def goes_anywhere(reading: Reading) -> bool:
    rows = [row for _, row in reading.cleared if reading.kind == "log" and "patient" in row]
    return not all(is_stay(row.get("hospital", "")) for row in rows)


def _twice(table: Table, trips: list[tuple[int, Row]]) -> Iterator[Doubt]:
    """One patient twice is a slip, which the debrief names. Many show a wrong column."""
    seen, again = set(), []
    for number, row in trips:
        if row["patient"] in seen:
            again.append(number - table.sheet.first_row)
        seen.add(row["patient"])
    if len(again) > max(1, MOST_UNTAGGED * len(trips)):
        question = msg("Many patients have more than one row. What are the rows?")
        events = answer(table, msg("A row for each event"), "shape", value="events")
        keys = [one.key for one in table.mapping.columns if one.field == "patient"]
        unnamed = [answer(table, msg("Each is another patient"), "column", key) for key in keys[:1]]
        yield doubt(
            table,
            "twice",
            question,
            row_spots(table, again),
            [*unnamed, events, msg("Only a patient's first row counts")],
        )


def _night(table: Table, reading: Reading, base: Incident) -> Iterator[Doubt]:
    """Times such as 2:30 and 6:10 are more often a stopwatch's than the night's."""
    strips = [one for name in ("depart_min", "arrive_min") if (one := table.holding(name))]
    cells = [
        cell
        for one in strips
        for cell in one.cells
        if ":" in text_of(cell) and "+" not in text_of(cell)
    ]
    minutes = [minute for minute in map(minute_of, cells) if minute is not None]
    is_dated = any(clock.dates for clock in reading.clocks) or any(
        "m" in text_of(cell).lower() for cell in cells
    )
    is_told = table.choices.times or any(
        re.search(r"min|mm ?: ?ss|\+", one.header.lower()) and "hh" not in one.header.lower()
        for one in strips
    )
    if (
        not minutes
        or is_dated
        or is_told
        or min(minutes) >= NIGHT_ENDS_MIN
        or max(minutes) >= LONGEST_STOPWATCH_MIN
    ):
        return
    is_stated = base.start is not None and "start_unknown" not in base.assumed
    if is_stated and (reading.clocks or max(minutes) < NIGHT_ENDS_MIN * 2 / 3):
        return
    has_seconds = any(minute % 1 for minute in minutes)
    order = (
        ["minutes", "clock"]
        if has_seconds or max(minutes) < 4 * HOUR
        else ["stopwatch", "minutes", "clock"]
    )
    answers = [
        answer(table, _TIMES[name], "option", "times", name)
        for name in dict.fromkeys((*order, "stopwatch"))
    ]
    question = msg("What kind of time is {text}?", text=quoted(text_of(cells[0])))
    yield doubt(
        table, "night", question, table.spots(strips[0].first_spots), answers, f"--times {order[0]}"
    )
