"""The mapping of each table on a sheet."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from core.clinical import words
from core.importing.apply.frame import cells_of, turned
from core.importing.apply.stayers import tagged_in
from core.importing.assembly import PARTS
from core.importing.load.sheet import Cell, Sheet, column_of, text_of
from core.importing.mapping import (
    ENTRY,
    TEAM,
    TIME,
    TITLE,
    Area,
    ColumnMap,
    Doubt,
    Step,
    TableMap,
    key_of,
)
from core.importing.own_workbook import is_front, is_own, is_read_apart
from core.importing.propose import mixed, shapes
from core.importing.propose.blocks import (
    Block,
    block_at,
    blocks_of,
    card_labels,
    is_turned,
    texts_of,
    whole,
)
from core.importing.propose.columns import columns_of
from core.importing.propose.draft import MOST_ROWS_SHAPED, Context, Draft
from core.importing.propose.layout import CAPACITY, header_of, kind_of, matrix_top, named_kind
from core.importing.propose.log_columns import choose_by_repeats, choose_names, choose_tags
from core.importing.propose.log_times import choose_times
from core.importing.propose.profiles import HALF, Profile, profiles_of, share
from core.importing.propose.stray_rows import skipped_rows, with_titles, without_strays
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.fields import KINDS, Kind
from core.importing.tables.titles import line_of
from core.text import Message, msg
from core.text.catalogue import in_every_language

Proposed = tuple[TableMap, list[Doubt]]
MOST_PLANS = 20
_PLAN, _PATIENT, _HOSPITAL = msg("Plan"), msg("Patient"), msg("Hospital")
_BY_VALUES = ("patient", "hospital", "vehicle", "triage", "true_triage", "depart_min", "arrive_min")
_TIMES = {"depart_min", "arrive_min", TIME}
_TIMES_A_CLASS = re.compile(r"\d+ ?[x×] ?([^,;+/]+)")
_SEVERAL = re.compile(
    r"patients|pati[eë]nten|casualties|victims|slachtoffers|gewonden|verletzte|betroffene", re.I
)


def tables_on(sheet: Sheet, context: Context) -> list[Proposed]:
    first = TableMap(file=sheet.file, sheet=sheet.name)
    if is_read_apart(sheet) and not context.last("kind", sheet):
        return [(first, [])]
    if plans := _own_plans(sheet, first, context):
        return plans
    shape = context.last("shape", sheet)
    ranges = {one.table or 0: one for one in context.chosen("range", sheet)}
    is_ours = any(is_own(sheet, kind) for kind in PARTS)
    may_be_cards = shape in (None, "cards") and not (ranges or is_ours)
    if may_be_cards and (labels := card_labels(sheet, chosen=shape == "cards")):
        area = Area(top=0, bottom=len(sheet.rows), right=whole(sheet).right)
        return _as_cards(sheet, first.replace(shape="cards", labels=labels, areas=[area]), context)
    if shape == "turned" or (shape is None and not is_ours and is_turned(sheet)):
        left = next((i for i, row in enumerate(sheet.rows) if len(texts_of(row)) > 1), 0)
        groups = [[whole(turned(sheet))._replace(left=left)]]
        first = first.replace(turned=True)
    else:
        groups = [[whole(sheet)]] if is_ours else blocks_of(sheet)
    for number, one in sorted(ranges.items()):
        if block := block_at(one.subject):
            chosen = block._replace(
                bottom=min(block.bottom, len(sheet.rows)),
                right=min(block.right, whole(sheet).right),
            )
            groups[number : number + 1] = (
                [[chosen]] if chosen.top < chosen.bottom and chosen.left < chosen.right else []
            )
    found = []
    for number, blocks in enumerate(groups):
        is_one = sum(not some[0].aside for some in groups) == 1
        part = "" if is_one and not blocks[0].aside else msg("table {number}", number=number + 1)
        table = first.replace(number=number, part=part, first_line=blocks[0].top * bool(number))
        found += _by_team(_draft_of(sheet, table, blocks, context))
    return found


def _draft_of(
    sheet: Sheet, table: TableMap, blocks: list[Block], context: Context
) -> Draft | TableMap:
    """As the user chose; or else as a log if it is one, and otherwise as what its headers say."""
    grid = turned(sheet) if table.turned else sheet
    part, chosen = blocks[0].of(grid), context.last("kind", sheet, table.number)
    nothing = table.replace(
        areas=[Area(top=b.top, bottom=b.bottom, left=b.left, right=b.right) for b in blocks]
    )
    if chosen == "" or (blocks[0].aside and not chosen) or not any(map(texts_of, part.rows)):
        return nothing
    if table.turned and not text_of(part.rows[0][0]):
        part.rows[0] = [_HOSPITAL, *part.rows[0][1:]]
    own = next((kind for kind in PARTS if is_own(sheet, kind)), None)
    kind = next((one for one in KINDS if one == chosen), None) or own
    guess = kind or kind_of(part, Path(sheet.file).stem)
    if kind == "log" or (kind is None and guess != "events"):
        log = _as_log(_started(sheet, table, "log", blocks, context))
        is_register = guess == "patients" and {"id", "triage"} <= header_of(part, guess).fields
        if not is_register and not _is_log(log, guess, part):
            sentences = _as_sentences(sheet, table, blocks[0], context)
            log = sentences if sentences and _is_log(sentences, None, part) else log
        if kind or guess == "log" or _is_log(log, guess, part):
            return log
    if guess is None and any(
        context.chosen(about, sheet, table.number) for about in ("shape", "range")
    ):
        return _as_log(_started(sheet, table, "log", blocks, context))
    top = (
        matrix_top(part)
        if guess == "travel" and not context.chosen("column", sheet, table.number)
        else None
    )
    if top is not None:
        area = nothing.areas[0].replace(header=[blocks[0].top + top], top=blocks[0].top + top + 1)
        return table.replace(kind="travel", shape="matrix", areas=[area])
    draft = _as_list(_started(sheet, table, guess or "patients", blocks, context))
    if kind is None and (draft.steps or guess is None):
        # With its ticks or its capacities spelt out, it may prove to be of another kind.
        after = kind_of(_flat(draft), Path(sheet.file).stem) if draft.steps else None
        if after is None and guess is None:
            return draft if {"id", "triage"} <= draft.fields else nothing
        if after and after != draft.table.kind and after not in ("log", "travel"):
            return _as_list(_started(sheet, table, after, blocks, context))
    return draft


def _flat(draft: Draft) -> Sheet:
    strips = [one for key, one in draft.frame.strips.items() if key not in (TITLE, "@sheet")]
    rows: list[list[Cell]] = [[one.header for one in strips]]
    rows += [list(row) for row in zip(*(one.cells for one in strips), strict=True)]
    return replace(draft.sheet, rows=rows)


def _started(
    sheet: Sheet, table: TableMap, kind: Kind, blocks: list[Block], context: Context
) -> Draft:
    """With its header found, and its stray rows set aside."""
    grid = turned(sheet) if table.turned else sheet
    verbatim = is_own(sheet, kind) and any(map(is_front, context.sheets))
    depth, areas = context.last("range", sheet, table.number), []
    for block in blocks:
        part = block.of(grid)
        header = header_of(part, kind)
        top, body = block.top + header.top, block.top + header.body
        rows = list(range(top, max(body, top + 1)))
        if depth and depth.isdecimal():
            body = min(block.top + int(depth), block.bottom)
            rows = list(range(block.top, body))
        right = (
            block.left + len(header.columns)
            if sheet.delimited and len(blocks) == 1
            else block.right
        )
        area = Area(header=rows, top=body, bottom=block.bottom, left=block.left, right=right)
        skipped = skipped_rows(grid, area, header, kind, verbatim=verbatim)
        if block.right < whole(grid).right:
            skipped = {row: why for row, why in skipped.items() if why != "overflow"}
        area = area.replace(skipped=_as_chosen(skipped, area, sheet, table, context))
        has_titles = (
            kind in ("log", "patients") and not verbatim and block.bottom - body <= MOST_ROWS_SHAPED
        )
        # A range that the user gave begins at its header, and may have a title above it.
        first_line = table.first_line if depth else block.top
        areas += with_titles(grid, area, first_line, context) if has_titles else [area]
    return Draft(sheet, table.replace(kind=kind, areas=areas), context)


def _as_chosen(
    skipped: dict[int, str], area: Area, sheet: Sheet, table: TableMap, context: Context
) -> dict[int, str]:
    skipped = dict(skipped)
    for one in context.chosen("rows", sheet, table.number):
        for row in (int(text) - sheet.first_row for text in re.findall(r"\d+", one.subject)):
            skipped.pop(row, None)
            if one.value == "skip" and area.top <= row < area.bottom:
                skipped[row] = "chosen"
    return skipped


def _by_headers(draft: Draft, but: tuple[str, ...] = ()) -> None:
    """What the headers say, where the values agree."""
    assert draft.table.kind
    strips = [
        one
        for key, one in draft.frame.strips.items()
        if one in draft.written or re.search(r"\.\d", key)
    ]
    strips = [one for one in strips if draft.is_free(one.key) or not but]
    rows = [list(row) for row in zip(*(one.cells[:60] for one in strips), strict=True)]
    headers = [one.header for one in strips]
    if draft.table.turned and headers and not headers[0]:
        headers[0] = _HOSPITAL
    is_headless = draft.table.areas[0].top in draft.table.areas[0].header
    columns = columns_of(headers, rows, draft.table.kind, but)
    for strip, column in zip(strips, columns, strict=True):
        if column.field and (column.field.name not in draft.fields) and draft.is_free(strip.key):
            draft.give(strip.key, column.field.name, sure=column.sure and not is_headless)
        elif (
            column.rival is not None
            and (rival := columns[column.rival].field)
            and draft.is_free(strip.key)
        ):
            close = (
                0 <= columns[column.rival].score - column.score < 0.1 and rival.form != "degrees"
            )
            draft.give(
                strip.key,
                "",
                rival=strips[column.rival].key,
                close=close or rival.form in ("limit", "triage"),
            )


def _as_list(draft: Draft) -> Draft:
    """Any table but a log."""
    is_ours = is_own(draft.sheet, draft.table.kind or "log")
    has_patients = draft.table.kind == "patients" and not is_ours
    if not is_ours:
        draft.add(shapes.classes(draft))
    if has_patients:
        draft.add(shapes.class_ticks(draft))
    draft.take_choices()
    if has_patients and draft.table.areas[0].top not in draft.table.areas[0].header:
        _tags_of(draft, profiles_of(draft))
    _by_headers(draft)
    rivals = [
        one.key for one in draft.columns.values() if draft.field_of(one.rival) == "ambulance_min"
    ]
    if len(rivals) > 1 and "from" not in draft.fields:
        question = msg("Which column holds the drive? In a matrix the names must come first.")
        keys = [*draft.keys_of("ambulance_min"), *rivals]
        draft.ask(question, keys, [(key, "ambulance_min") for key in keys])
    if has_patients:
        if not draft.fields & {"T1", "T2", "T3"}:
            mixed.read_titles(draft)
            mixed.read_colours(draft)
        if "triage" not in draft.fields:  # With no other tag to go by, the true triage is it.
            for key in draft.keys_of("true_triage"):
                draft.give(key, "triage", sure=False)
        _set_aside(draft, "id")
    return draft


def _tags_of(draft: Draft, profiles: list[Profile]) -> None:
    for step in draft.steps:
        if step.do == "ticks":
            is_tag = all(map(words.is_triage, step.names))
            draft.give(f"{step.columns[0]}.ticks", "triage" if is_tag else "hospital")
    choose_tags(draft, [one for one in profiles if not one.concepts & {"t1", "t2", "t3", "t4"}])


def _as_log(draft: Draft) -> Draft:
    shape = draft.context.last("shape", draft.sheet, draft.table.number)
    if not draft.is_long and not draft.table.own_plan:
        if shape != "list" and draft.table.shape == "list":
            draft.add(shapes.groups(draft))
        draft.add(shapes.class_ticks(draft))
        draft.add(shapes.hospital_ticks(draft))
        while step := shapes.hour_and_minute(draft):
            draft.add(step)
        if shape in (None, "board") and draft.table.shape == "list" and not draft.did("unpivot"):
            draft.add(shapes.board(draft, chosen=shape == "board"))
    draft.take_choices()
    profiles = profiles_of(draft)
    _tags_of(draft, profiles)
    mixed.hospitals_from_titles(draft, profiles)
    choose_names(draft, profiles)
    choose_times(draft, profiles)
    _by_headers(draft, but=_BY_VALUES)
    _prefer_drive(draft, profiles)
    if draft.table.own_plan:
        draft.doubts = []
        return draft
    mixed.choose_team(draft)
    draft.table = draft.table.replace(counts_only=_counts_only(draft, profiles))
    if shape == "events" or (
        shape is None and not draft.is_long and mixed.are_events(draft, profiles)
    ):
        mixed.read_events(draft, profiles)
        draft.table = draft.table.replace(counts_only=False)
    else:
        mixed.read_titles(draft)
        mixed.split_cells(draft, profiles)
        choose_by_repeats(draft, profiles)
        draft.add(None if draft.is_long else shapes.fill(draft))
    draft.take_choices()
    mixed.read_titles(draft)
    mixed.read_colours(draft)
    _drop_bare_guesses(draft)
    _set_aside(draft, "patient")
    return draft


def _drop_bare_guesses(draft: Draft) -> None:
    """Without a time or a vehicle, only plain headers or its tags show a table to be a log."""
    if draft.fields & {*_TIMES, "vehicle"} or draft.did("unpivot"):
        return
    for one in [one for one in draft.columns.values() if one.field in ("patient", "hospital")]:
        concepts = meaning_of(one.header.partition(": ")[0]).concepts
        is_plain = one.sure and concepts - {"short"}
        if "notes" in concepts or not (is_plain or "triage" in draft.fields):
            draft.give(one.key, "")


def _prefer_drive(draft: Draft, profiles: list[Profile]) -> None:
    """A drive gives the arrival itself, where a handover only stands in for it."""
    for one in profiles:
        numbers = sorted({int(text) for text in one.texts if text.isdecimal()})
        if draft.field_of(one.key) == "drive_min" and numbers[:3] == [1, 2, 3]:
            draft.give(one.key, "")  # It numbers the rides.
    for one in profiles if {"drive_min", "depart_min"} <= draft.fields else ():
        if draft.field_of(one.key) == "arrive_min" and "handover" in one.concepts:
            draft.give(one.key, "")


def _set_aside(draft: Draft, patient: str) -> None:
    """Stray rows are skipped unless the user keeps them. A title that was read is no comment."""
    areas = []
    for area in without_strays(draft, patient):
        skipped = _as_chosen(area.skipped, area, draft.sheet, draft.table, draft.context)
        if draft.field_of(TITLE):
            titles = {one.title[0] for one in draft.table.areas if one.title}
            skipped = {row: "title" if row in titles else why for row, why in skipped.items()}
        for row in [row for row, why in skipped.items() if why == "comment"]:
            line = "" if draft.table.turned else line_of(cells_of(draft.sheet.rows[row], area))
            if tagged_in(line, draft.strip_of("patient")) and _tells_of_no_ride(draft, line):
                skipped[row] = "stayed"
        areas.append(area.replace(skipped=skipped))
    draft.table = draft.table.replace(areas=areas)


def _tells_of_no_ride(draft: Draft, line: str) -> bool:
    strips = [one for name in ("hospital", "vehicle") if (one := draft.strip_of(name))]
    names = {text for one in strips for text in one.texts if len(text) > 2 and not is_stay(text)}
    is_timed = re.search(r"\d[:.u]\d\d|\d{4}", line)
    return not any(name in line for name in names) and (is_stay(line) or not is_timed)


def _as_sentences(sheet: Sheet, table: TableMap, block: Block, context: Context) -> Draft | None:
    """Lines of a radio log or a report, with no header above them."""
    lines = [" ".join(texts_of(row)) for row in block.of(sheet).rows[:200]]
    if table.turned or sum(bool(re.search(r"\d[:.u]?\d\d\b.* .* ", line)) for line in lines) < 3:
        return None
    area = Area(top=block.top, bottom=block.bottom, left=block.left, right=block.right)
    area = area.replace(skipped=_as_chosen({}, area, sheet, table, context))
    draft = _as_log(Draft(sheet, table.replace(kind="log", areas=[area]), context))
    return draft if draft.table.shape == "events" or draft.did("split") else None


def _as_cards(sheet: Sheet, table: TableMap, context: Context) -> list[Proposed]:
    chosen = context.last("kind", sheet, 0)
    if chosen == "":
        return [(table, [])]
    log = _as_log(Draft(sheet, table.replace(kind="log"), context))
    if chosen == "log" or (chosen is None and "hospital" in log.fields):
        return _by_team(log)
    return _by_team(_as_list(Draft(sheet, table.replace(kind=chosen or "patients"), context)))


def _is_log(draft: Draft, guess: Kind | None, part: Sheet) -> bool:
    """`guess` is what the headers alone make of it."""
    fields = draft.fields

    def concepts(name: str) -> frozenset[str]:
        strip = draft.strip_of(name)
        return meaning_of(strip.header.partition(": ")[0]).concepts if strip else frozenset()

    leaves = (
        bool(concepts("depart_min") & {"depart", "origin", "start"})
        or draft.table.shape == "events"
    )
    arrives = "arrive" in concepts("arrive_min")
    if draft.table.counts_only or (draft.did("unpivot") and {"patient", "hospital"} <= fields):
        return True
    if arrives and "vehicle" in fields and "hospital" in concepts("hospital"):
        return True
    if guess not in (None, "patients", "log"):
        is_handbook = guess == "hospitals" and header_of(part, "hospitals").fields & {
            *CAPACITY.split(),
            "lat",
        }
        is_told = (
            "triage" in fields
            or concepts("patient") & {"patient", "tag"}
            or draft.table.shape == "events"
        )
        if is_handbook or not is_told or (guess == "hospitals" and not fields & _TIMES):
            return False
    if "hospital" not in fields:
        is_list = named_kind(draft.sheet.name) == "patients" or draft.table.shape == "events"
        moves = (leaves and fields & {"vehicle", "arrive_min"}) or (
            arrives and "triage" not in fields
        )
        return bool(moves) and not is_list and "patient" in fields
    is_named = bool(concepts("hospital") & {"hospital", "destination", "facility"})
    if guess == "patients" and not (
        is_named
        or leaves
        or arrives
        or "vehicle" in fields
        or (draft.did("split") and fields & _TIMES)
    ):
        return False
    if "patient" in fields:
        return bool(fields & {*_TIMES, "vehicle", "triage"})
    return bool(fields & _TIMES) and ("triage" in fields or (leaves and "vehicle" in fields))


def _counts_only(draft: Draft, profiles: list[Profile]) -> bool:
    """Whether it says how many patients each ride or hospital had, and not who they were."""
    own = {draft.field_of(one.key): one for one in profiles}
    if "hospital" not in own:
        return False
    patients = own.get("patient")
    if (
        patients
        and _SEVERAL.fullmatch(patients.header)
        and patients.numbers == 1
        and "triage" not in own
    ):
        is_tally = own["hospital"].distinct == 1 and not draft.fields & {*_TIMES, "vehicle"}
        if (is_tally or patients.distinct < HALF) and not draft.columns[patients.key].chosen:
            return True
    leaves = "depart_min" in own and "depart" in own["depart_min"].concepts
    if not draft.fields & _TIMES or not (leaves or "vehicle" in own):
        return False
    for one in profiles:
        counted = share(
            lambda text: (found := _TIMES_A_CLASS.match(text)) and words.is_triage(found[1]),
            one.texts,
        )
        if (
            counted > HALF
            and one.concepts & {"patient", "triage"}
            and not (patients and patients is not one)
        ):
            return True
    if {"patient", "triage"} <= own.keys():
        return False
    numbered = [one for one in profiles if one.numbers and one.key != ENTRY]
    classes = [one for one in numbered if one.concepts & {"t1", "t2", "t3"}]
    totals = [one for one in numbered if "count" in one.concepts and {*one.texts} != {"1"}]
    return len(classes) > 1 or (bool(totals) and not patients)


def _by_team(draft: Draft | TableMap) -> list[Proposed]:
    if isinstance(draft, TableMap):
        return [(draft, [])]
    table, teams = draft.finished(), draft.strip_of(TEAM)
    if not teams or not any(teams.texts):
        return [(table, draft.doubts)]
    header = teams.header if ColumnMap(key=teams.key).is_written else ""
    names = list(filter(None, dict.fromkeys(teams.texts)))
    each = [table.replace(team=name, part=f"{header} {name}".strip()) for name in names]
    return [(one, draft.doubts if one is each[0] else []) for one in each]


def _is(text: str, header: Message) -> bool:
    return text in in_every_language(header)


def _own_plans(sheet: Sheet, table: TableMap, context: Context) -> list[Proposed]:
    """Surgeboard's own tables of several plans: by "Plan: Hospital" headers, or a column "Plan"."""
    header = [text_of(cell) for cell in sheet.rows[0]]
    split = [text.rpartition(": ") for text in header]
    area = Area(header=[0], top=1, bottom=len(sheet.rows), right=len(header))
    table = table.replace(kind="log", own_plan=True, areas=[area])
    plans: list[TableMap] = []
    for title in [title for title, _, name in split if title and _is(name, _HOSPITAL)]:
        draft = Draft(sheet, table.replace(part=title, number=len(plans)), context)
        draft.add(
            Step(
                do="plan",
                columns=[key_of(i) for i, one in enumerate(split) if one[0] in ("", title)],
            )
        )
        plans.append(_as_log(draft).finished())
    by_row = len(header) > 2 and _is(header[0], _PLAN) and _is(header[1], _PATIENT)
    if by_row and any(_is(text, _HOSPITAL) for text in header):
        draft = Draft(sheet, table, context)
        draft.give(key_of(0), TEAM)
        titles = Counter(filter(None, map(text_of, column_of(sheet.rows[1:], 0))))
        whole_table = _as_log(draft).finished()
        plans += [
            whole_table.replace(team=title, part=title) for title in list(titles)[:MOST_PLANS]
        ]
    return [(plan, []) for plan in plans]
