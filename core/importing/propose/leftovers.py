"""Accounting for everything: what was not used, and what makes no sense, is a doubt."""

import re
from collections.abc import Iterator, Sequence

from core.importing.apply.frame import cells_of
from core.importing.apply.tables import Table
from core.importing.load.sheet import text_of
from core.importing.mapping import NO_HOSPITAL, About, Answer, Correction, Doubt, Spot
from core.importing.own_workbook import is_read_apart
from core.importing.propose.draft import MOST_CELLS_ASKED, Context, correction_of, doubt_key
from core.importing.propose.profiles import HALF, Profile
from core.importing.tables import titles
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import CODE, VEHICLE, Lexicon
from core.importing.tables.fields import field_named
from core.importing.tables.tags import history_of, says_retagged, tags_in
from core.importing.tables.values import is_unknown
from core.model.errors import quoted
from core.text import msg

FEWEST_LINES, MOST_LINES = 3, 500
_TIME = re.compile(r"\b[012]?\d[:.][0-5]\d\b|\b[012]\d[0-5]\d\b")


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
    if table.kind != "log" or table.mapping.counts_only:
        return
    yield from _unclear_events(table)
    yield from _skipped_rides(table, context)
    yield from _unused_columns(table, context)
    yield from _crowded_names(table)
    yield from _tags_in_remarks(table)
    yield from _doubtful_places(table, context)


def _is_ride(cells: list[str], context: Context) -> bool:
    """Whether a line has a code, and two of a time, a class, a vehicle and a hospital."""
    line = " ; ".join(cells)
    named = [*cells, *re.findall(r"[A-Z][\w-]{2,}", line)[:8]]
    facts = [_TIME.search(line), len(tags_in(line)) == 1, VEHICLE.search(line)]
    count = sum(map(bool, facts))
    count += count == 1 and any(map(context.is_hospital, named))
    return (
        count > 1
        and bool(facts[0] or facts[1])
        and bool(CODE.search(VEHICLE.sub("", _TIME.sub("", line))))
    )


def _unread_lines(table: Table, context: Context) -> Iterator[Doubt]:
    rows = [
        row
        for area in table.mapping.areas
        for row in range(area.top, min(area.bottom, area.top + MOST_LINES, len(table.sheet.rows)))
        if _is_ride(
            [
                titles.line_of([cell])
                for cell in cells_of(table.sheet.rows[row], area)
                if text_of(cell)
            ],
            context,
        )
    ]
    if len(rows) >= FEWEST_LINES:
        question = msg("These lines seem to tell of patients, and are not read. What are they?")
        answers = [
            answer(table, msg("Nothing to import"), "kind"),
            answer(table, msg("A row for each patient"), "kind", value="log"),
            answer(table, msg("A row for each event"), "shape", value="events"),
        ]
        yield doubt(table, "unread", question, row_spots(table, rows), answers)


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
            cells = [
                titles.line_of([cell])
                for cell in cells_of(table.sheet.rows[row], area)
                if text_of(cell)
            ]
            if lexicon.facts(" ".join(cells)).patients and _is_ride(cells, context):
                number = str(table.sheet.first_row + row)
                question = msg(
                    "This line seems to tell of a patient, and is not read: {line}",
                    line=quoted(" ".join(cells)),
                )
                skip = answer(table, msg("Skip this line"), "rows", number, "skip")
                keep = answer(table, msg("Read it as a row"), "rows", number, "keep")
                yield doubt(
                    table, f"line {number}", question, row_spots(table, [row]), [skip, keep]
                )


def _unused(table: Table, context: Context) -> list[Profile]:
    split = {step.columns[0] for step in table.mapping.steps if step.do == "split"}
    keys = [
        one.key for one in table.mapping.columns if one.is_written and not (one.field or one.chosen)
    ]
    strips = [
        table.frame.strips[key] for key in keys if key in table.frame.strips and key not in split
    ]
    return [one for strip in strips if (one := Profile(strip, context)).cells]


def _unused_columns(table: Table, context: Context) -> Iterator[Doubt]:
    """Tags, times or colours that lie unused, while the log lacks them."""
    fields = {one.field for one in table.columns}
    columns = {one.key: one for one in table.mapping.columns}
    for one in _unused(table, context):
        title, cells = columns[one.key].title, table.spots(table.frame.strips[one.key].first_spots)
        name = ""
        is_silent = (
            not one.concepts - {"time", "status", "notes", "transport"}
            and not columns[one.key].rival
        )
        if (
            is_silent
            and one.filled > HALF
            and sum(bool(_TIME.search(text)) for text in one.texts) > len(one.texts) / 2
        ):
            name = next((time for time in ("depart_min", "arrive_min") if time not in fields), "")
        elif one.tags > HALF and one.numbers < HALF and is_silent and "triage" not in fields:
            name = "triage"
        if name:
            unused = answer(table, msg("{column} is not used", column=title), "column", one.key)
            split = answer(table, msg("Split its cells"), "split", one.key, "yes")
            label = field_named("log", name).label
            use = answer(
                table,
                msg('{column} is "{label}"', column=title, label=label),
                "column",
                one.key,
                name,
            )
            question = msg(
                "{column} holds times or tags, and is not used. What is it?", column=title
            )
            yield doubt(
                table, one.key, question, cells, [unused, use, split], f'--column "{one.key}="'
            )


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


def _doubtful_places(table: Table, context: Context) -> Iterator[Doubt]:
    """Among known hospitals, a name that is none, and at which nobody arrives."""
    hospitals, arrivals = table.holding("hospital"), table.holding("arrive_min")
    departures = table.holding("depart_min")
    if not hospitals or not arrivals or not departures:
        return
    rows: dict[str, list[int]] = {}
    for i, text in enumerate(hospitals.texts):
        rows.setdefault(text, []).append(i)
    names = [name for name in rows if not is_stay(name) and name not in table.mapping.words]
    reached = [name for name in names if any(not is_unknown(arrivals.cells[i]) for i in rows[name])]
    if 2 * sum(map(context.is_hospital, reached)) <= len(reached):
        return
    for name in names:
        is_timed = any(not is_unknown(departures.cells[i]) for i in rows[name])
        if (
            is_timed
            and name not in reached
            and not context.is_hospital(name)
            and not any(name in one for one in reached)
        ):
            answers = [
                answer(table, msg("It is no hospital"), "word", name, NO_HOSPITAL),
                answer(table, msg("It is a hospital"), "word", name, "hospital"),
            ]
            cells = table.spots([hospitals.spots[i] for i in rows[name]])
            question = msg("Is {name} a hospital?", name=quoted(name))
            yield doubt(table, name, question, cells, answers, f'--word "{name}={NO_HOSPITAL}"')
