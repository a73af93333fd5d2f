"""Accounting for everything: what was not used, and what makes no sense, is a doubt."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from core.importing.apply.frame import cells_of, cut, labelled
from core.importing.apply.stayers import tagged_in
from core.importing.apply.tables import Table
from core.importing.load.sheet import text_of
from core.importing.mapping import (
    ENTRY,
    NO_HOSPITAL,
    SAME_AS,
    About,
    Answer,
    Area,
    Correction,
    Doubt,
    Spot,
    letters_of,
)
from core.importing.names import is_one
from core.importing.own_workbook import is_read_apart
from core.importing.propose.draft import MOST_CELLS_ASKED, Context, correction_of, doubt_key
from core.importing.propose.profiles import HALF, share
from core.importing.propose.unused_columns import TIME_IN_TEXT, unused_columns
from core.importing.tables import titles
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import CODE, VEHICLE, Lexicon
from core.importing.tables.fields import field_named
from core.importing.tables.tags import history_of, says_retagged, tags_in
from core.importing.tables.values import is_unknown
from core.model.errors import quoted
from core.model.words import is_like
from core.text import msg

FEWEST_LINES, MOST_LINES, MOST_NAMES_COMPARED = 3, 500, 40
_UNREAD = msg("These lines seem to tell of patients, and are not read. What are they?")


def answer(table: Table, label: str, about: About, subject: str = "", value: str = "") -> Answer:
    return Answer(label, (correction_of(table.mapping, about, subject, value),))


def doubt(
    table: Table,
    subject: str,
    question: str,
    cells: Sequence[Spot],
    answers: Sequence[Answer | str],
    option: str = "--accept",
) -> Doubt:
    """An answer that is only a label takes the table as it is read."""
    key = doubt_key(table.mapping, subject)
    accept = (Correction(about="accept", subject=key),)
    own = tuple(one if isinstance(one, Answer) else Answer(one, accept) for one in answers)
    return Doubt(key, question, tuple(cells[:MOST_CELLS_ASKED]), own, option)


def row_spots(table: Table, rows: Sequence[int]) -> list[Spot]:
    """The first filled cell of each of these rows, which count from 0."""
    firsts = [
        (row, next((i for i, cell in enumerate(table.sheet.rows[row]) if text_of(cell)), 0))
        for row in rows
        if 0 <= row < len(table.sheet.rows)
    ]
    return [Spot(table.file, table.sheet.name, *at) for at in firsts]


def leftovers(table: Table, context: Context) -> Iterator[Doubt]:
    if table.sheet.hidden or table.mapping.own_plan or is_read_apart(table.sheet):
        return
    if table.kind is None and context.last("kind", table.sheet, table.mapping.number) is None:
        yield from _unread_lines(table, context)
    if table.kind and table.mapping.shape == "cards":
        yield from _off_the_cards(table)
    if table.kind != "log" or table.mapping.counts_only:
        return
    yield from _rides_above(table, context)
    yield from _unclear_events(table)
    yield from _skipped_rides(table, context)
    yield from _unused_columns(table, context)
    yield from _crowded_names(table)
    yield from _tags_in_remarks(table)
    yield from _doubtful_places(table, context)
    yield from _like_names(table, context)
    yield from _uncoded(table)
    yield from _bare_entries(table)


def _is_ride(cells: list[str], context: Context) -> bool:
    """Whether a line has a code, and two of a time, a class, a vehicle and a hospital."""
    line = " ; ".join(cells)
    named = [*cells, *re.findall(r"[A-Z][\w-]{2,}", line)[:8]]
    facts = [TIME_IN_TEXT.search(line), len(tags_in(line)) == 1, VEHICLE.search(line)]
    count = sum(map(bool, facts))
    count += count == 1 and any(map(context.is_hospital, named))
    return (
        count > 1
        and bool(facts[0] or facts[1])
        and bool(CODE.search(VEHICLE.sub("", TIME_IN_TEXT.sub("", line))))
    )


def _texts_at(table: Table, area: Area, row: int) -> list[str]:
    cells = cells_of(table.sheet.rows[row], area)
    return [titles.line_of([cell]) for cell in cells if text_of(cell)]


def _rides_among(table: Table, area: Area, rows: range, context: Context) -> list[int]:
    own = [row for row in rows[:MOST_LINES] if row < len(table.sheet.rows)]
    return [row for row in own if _is_ride(_texts_at(table, area, row), context)]


def _unread_lines(table: Table, context: Context) -> Iterator[Doubt]:
    rows = [
        row
        for area in table.mapping.areas
        for row in _rides_among(table, area, range(area.top, area.bottom), context)
    ]
    if len(rows) >= FEWEST_LINES:
        answers = [
            answer(table, msg("Nothing to import"), "kind"),
            answer(table, msg("A row for each patient"), "kind", value="log"),
            answer(table, msg("A row for each event"), "shape", value="events"),
        ]
        yield doubt(table, "unread", _UNREAD, row_spots(table, rows), answers)


def _rides_above(table: Table, context: Context) -> Iterator[Doubt]:
    """Such lines show that a row in the middle was taken for the header."""
    first, last = table.mapping.areas[0], table.mapping.areas[-1]
    above = range(table.mapping.first_line, min((first.top, *first.header)))
    rows = [] if table.mapping.turned else _rides_among(table, first, above, context)
    if len(rows) >= FEWEST_LINES:
        cells = (
            f"{letters_of(first.left)}{max(1, rows[0])}:{letters_of(last.right - 1)}{last.bottom}"
        )
        joins = answer(table, msg("They belong to the table"), "range", cells, str(min(1, rows[0])))
        answers: list[Answer | str] = [joins, msg("Go on without them")]
        yield doubt(table, "above", _UNREAD, row_spots(table, rows), answers)


def _off_the_cards(table: Table) -> Iterator[Doubt]:
    """A value that no card took shows that the cards begin or end elsewhere."""
    used = {one.key.partition(".")[0] for one in table.mapping.columns if one.field}
    taken = {at for strip in cut(table.sheet, table.mapping).strips.values() for at in strip.spots}
    places = [
        at
        for label, _, value, at in labelled(table.sheet, table.mapping)
        if f"@card {label}" in used and at not in taken and not is_unknown(value)
    ]
    if places:
        question = msg("These cells fit on no form, so the forms may be misread. Go on?")
        yield doubt(table, "cards", question, table.spots(places), [msg("Go on without them")])


def _unclear_events(table: Table) -> Iterator[Doubt]:
    """Each line is a question of its own, but one answer may settle them all."""
    numbers = sorted({line.number for line in table.unclear})
    if table.mapping.shape != "events":
        places = [at for line in table.unclear for _, at in line.facts.values()]
        question = msg("These arrivals fit no departure. Go on without them?")
        if places:
            yield doubt(
                table, "arrivals", question, table.spots(places), [msg("Go on without them")]
            )
        return
    rows = [number - table.sheet.first_row for number in numbers]
    for number, row in zip(numbers, rows, strict=True):
        line = titles.line_of(table.sheet.rows[row]) if row < len(table.sheet.rows) else ""
        is_used = any(
            at and at[1] == row
            for name in ("depart_min", "arrive_min")
            if (strip := table.holding(name))
            for at in strip.spots
        )
        own = [
            answer(table, msg("A departure"), "rows", str(number), "depart"),
            answer(table, msg("An arrival"), "rows", str(number), "arrive"),
        ]
        skip = answer(table, msg("Skip this line"), "rows", str(number), "skip")
        keys = [doubt_key(table.mapping, f"line {one}") for one in numbers]
        all_right = Answer(
            msg("Take all such lines as they are shown"),
            tuple(Correction(about="accept", subject=key) for key in keys),
        )
        answers = [all_right, *own, skip] if is_used else [skip, *own, all_right]
        question = msg("What does this line tell? {line}", line=quoted(line))
        yield doubt(table, f"line {number}", question, row_spots(table, [row]), answers)


def _skipped_rides(table: Table, context: Context) -> Iterator[Doubt]:
    lexicon = Lexicon(table.mapping.words)
    for area in table.mapping.areas if not table.mapping.turned else ():
        for row in [row for row, why in area.skipped.items() if why == "comment"]:
            cells = _texts_at(table, area, row)
            line = " ".join(cells)
            is_named = lexicon.facts(line).patients and _is_ride(cells, context)
            if is_named or tagged_in(line, table.holding("patient")):
                number = str(table.sheet.first_row + row)
                question = msg(
                    "This line seems to tell of a patient, and is not read: {line}",
                    line=quoted(line),
                )
                skip = answer(table, msg("Skip this line"), "rows", number, "skip")
                keep = answer(table, msg("Read it as a row"), "rows", number, "keep")
                yield doubt(
                    table, f"line {number}", question, row_spots(table, [row]), [skip, keep]
                )


def _unused_columns(table: Table, context: Context) -> Iterator[Doubt]:
    for column, name, is_likely in unused_columns(table, context):
        key, title, label = column.key, column.title, field_named("log", name).label
        unused = answer(table, msg("{column} is not used", column=title), "column", key)
        use = answer(
            table, msg('{column} is "{label}"', column=title, label=label), "column", key, name
        )
        answers = [use, unused] if is_likely else [unused, use]
        answers.append(answer(table, msg("Split its cells"), "split", key, "yes"))
        question = msg(
            "{column} holds times, tags or codes, and is not used. What is it?", column=title
        )
        cells = table.spots(table.frame.strips[key].first_spots)
        yield doubt(table, key, question, cells, answers, f'--column "{key}={name * is_likely}"')


def _crowded_names(table: Table) -> Iterator[Doubt]:
    """A name with a time in it, or with a class and more, is several facts taken for one."""
    for column in table.columns:
        strip = table.frame.strips[column.key]
        if column.field not in ("patient", "hospital", "vehicle") or column.chosen:
            continue
        cells = [(text, at) for text, at in zip(strip.texts, strip.spots, strict=True) if text]
        crowded = [
            at
            for text, at in cells[:MOST_LINES]
            if (
                re.search(r"\d:\d\d", text)
                or (len(text.split()) > 2 and tags_in(text) and CODE.search(text))
            )
            and not is_stay(text)
            and not VEHICLE.fullmatch(text)
        ]
        if crowded and (column.field != "vehicle" or len(crowded) > 1):
            question = msg("These cells seem to hold more than a name. How are they meant?")
            answers: list[Answer | str] = [
                answer(table, msg("Split its cells"), "split", column.key.partition(".")[0], "yes"),
                answer(table, msg("A row for each event"), "shape", value="events"),
                msg("They are right"),
            ]
            yield doubt(table, f"{column.key} crowded", question, table.spots(crowded), answers)


def _tags_in_remarks(table: Table) -> Iterator[Doubt]:
    """A remark may say that a tag was changed."""
    tags = table.holding("triage")
    keys = [
        one.key
        for one in table.columns
        if one.field in ("", "notes") and one.is_written and not one.chosen
    ]
    for key in keys if tags and table.mapping.shape != "events" else ():
        strip, places = table.frame.strips[key], []
        if "triage" in meaning_of(strip.header).concepts:
            continue
        for tag, text, at in zip(tags.texts if tags else (), strip.texts, strip.spots, strict=True):
            if says_retagged(text) and history_of(tag)[-1:] not in ([], tags_in(text)[-1:]):
                places.append(at)
        if places:
            question = msg("These remarks give another triage than the row's. Which counts?")
            later = Answer(
                msg("The remark, as the team's last tag"),
                (
                    correction_of(table.mapping, "split", key, "yes"),
                    *(
                        correction_of(table.mapping, "column", one.key, "triage")
                        for one in table.mapping.columns
                        if one.field == "triage"
                    ),
                    correction_of(table.mapping, "column", f"{key}.retag", "triage"),
                ),
            )
            yield doubt(
                table,
                f"{key} tags",
                question,
                table.spots(places),
                [later, msg("The triage column")],
            )


def _uncoded(table: Table) -> Iterator[Doubt]:
    if cells := table.spots(table.uncoded):
        question = msg("These cells hold no patient's code. What are their rows?")
        rows = ",".join(str(table.sheet.first_row + cell.row) for cell in cells)
        skip = answer(table, msg("Nothing to import"), "rows", rows, "skip")
        yield doubt(table, "uncoded", question, cells, [msg("Each is another patient"), skip])


def _bare_entries(table: Table) -> Iterator[Doubt]:
    """On a board whose entries have a tag or a time, a row of mere numbers may be a tally."""
    codes = table.frame.strips.get(f"{ENTRY}.patient")
    parts = [table.frame.strips.get(f"{ENTRY}.{name}") for name in ("triage", "depart", "time")]
    numbers = table.frame.numbers
    told = {n for one in parts if one for n, cell in zip(numbers, one.cells, strict=True) if cell}
    if not codes or share(told.__contains__, numbers) <= HALF:
        return
    bare = {at: n for n, at in zip(numbers, codes.spots, strict=True) if n not in told}
    if bare:
        question = msg("These cells hold no tag and no time. What are their rows?")
        rows = ",".join(map(str, sorted({*bare.values()})))
        skip = answer(table, msg("Nothing to import"), "rows", rows, "skip")
        answers: list[Answer | str] = [skip, msg("Each is another patient")]
        yield doubt(table, "bare", question, table.spots([*bare]), answers)


def _like_names(table: Table, context: Context) -> Iterator[Doubt]:
    """Two names that may be one hospital's, where no list has either and the register is silent."""
    hospitals = table.holding("hospital")
    if not hospitals:
        return
    names = [name for name in dict.fromkeys(hospitals.texts) if not is_stay(name)]
    names = [name for name in names[:MOST_NAMES_COMPARED] if not context.knows("hospital", name)]
    for name, other in combinations(names, 2):
        if (is_like(name, other) or is_like(other, name)) and is_one(name, other) is None:
            question = msg(
                "Are {name} and {other} one hospital?", name=quoted(name), other=quoted(other)
            )
            same = answer(table, msg("One hospital"), "word", other, SAME_AS + name)
            cells = table.spots([hospitals.spots_of(one)[0] for one in (name, other)])
            yield doubt(table, f"{name}/{other}", question, cells, [msg("Two hospitals"), same])


def _doubtful_places(table: Table, context: Context) -> Iterator[Doubt]:
    """A name that is no known hospital, and at which nobody arrives as they do at the others."""
    hospitals, tags = table.holding("hospital"), table.holding("triage")
    if not hospitals:
        return

    def names_with(*fields: str) -> set[str]:
        strips = [one for name in fields if (one := table.holding(name))]
        pairs = (pair for one in strips for pair in zip(hospitals.texts, one.cells, strict=True))
        return {name for name, cell in pairs if not is_unknown(cell)} & {*names}

    settled = {one.subject for one in context.chosen("word", table.sheet, table.mapping.number)}
    names = [name for name in dict.fromkeys(hospitals.texts) if not is_stay(name)]
    reached, left = names_with("arrive_min"), names_with("depart_min")
    driven = reached | left | names_with("vehicle")
    doubtful = left - reached if share(context.is_hospital, [*reached]) > HALF else set()
    if tags and 2 * len(driven) > len(names):  # Without a ride, a T3 is taken to have stayed.
        pairs = zip(hospitals.texts, tags.texts, strict=True)
        doubtful |= {
            name for name, tag in pairs if history_of(tag)[-1:] in (["T1"], ["T2"])
        } - driven
    for name in [name for name in names if name in doubtful - settled]:
        if not context.is_hospital(name) and not any(name in one for one in reached):
            answers = [
                answer(table, msg("It is no hospital"), "word", name, NO_HOSPITAL),
                answer(table, msg("It is a hospital"), "word", name, "hospital"),
            ]
            question = msg("Is {name} a hospital?", name=quoted(name))
            cells = table.spots(hospitals.spots_of(name))
            yield doubt(table, name, question, cells, answers, f'--word "{name}={NO_HOSPITAL}"')
