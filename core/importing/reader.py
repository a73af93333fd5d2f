"""The way in to the reader: load, propose and apply, one after the other."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from core.clinical import words
from core.importing.apply.reader import read
from core.importing.apply.tables import Table, apply, shaped, taken_for
from core.importing.load.sheet import Sheet
from core.importing.mapping import ColumnMap, Correction, Doubt, Mapping, Spot, TableMap, key_of
from core.importing.names import Names
from core.importing.namesakes import with_namesakes
from core.importing.propose.blocks import block_at
from core.importing.propose.draft import Context, doubt_key
from core.importing.propose.files import as_mapping, propose
from core.importing.propose.leftovers import leftovers
from core.importing.propose.results import value_doubts
from core.importing.table_set import TableSet, known_names, read_table_set
from core.importing.tables import moments, titles
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Choices, Reading
from core.importing.team_logs import doubt_on_teams
from core.model import TRIAGES, Incident, InputError
from core.model.errors import instead, quoted
from core.model.incident import FORMAT
from core.model.record import plain
from core.text import msg

Files = Sequence[tuple[str, list[Sheet]]]


@dataclass
class Import:
    """Files as they are read. While there are `doubts`, no exercise should be made of `whole`."""

    mapping: Mapping
    whole: TableSet

    @property
    def doubts(self) -> list[Doubt]:
        return self.whole.doubts

    @cached_property
    def taken(self) -> dict[Spot, tuple[str, ...]]:
        """For each cell that was used the fields that it gave, or "header" or "skipped"."""
        return taken_for(self.whole.tables)

    def columns_at(self, spot: Spot) -> list[tuple[TableMap, ColumnMap]]:
        """The columns that this cell or header belongs to. A cell that is split has several."""
        sheets = {(one.file, one.name): one for table in self.whole.tables for one in table.sheets}
        sheet, found = sheets[spot.file, spot.sheet], []
        for table in self.mapping.tables:
            if (table.file, table.sheet) != spot[:2] or not table.columns:
                continue
            strips, row = shaped(sheet, table).strips, spot.column if table.turned else spot.row
            is_header = any(row in area.header for area in table.areas)
            for column in table.columns:
                places = [at[1:] for at in strips[column.key].spots if at]
                side = 0 if table.turned else 1
                if spot[2:] in places or (
                    is_header and spot[2 + side] in {at[side] for at in places}
                ):
                    found.append((table, column))
        return found


def read_files(
    files: Files,
    choices: Choices | None = None,
    base: Incident | None = None,
    region: Incident | None = None,
) -> Import:
    """Each file is its name and its sheets. `base` is the open incident, if they add to it.

    Its names and those of `region` help to recognise hospitals, vehicles and patients.
    """
    mapping, tables = mapped(files, choices, base, region)
    whole = with_namesakes(read_table_set(tables, base), region)
    # On a copy, as the logs are put together again when the exercise is made.
    whole.doubts += doubt_on_teams(replace(whole, notes=[], warnings=[]))
    return Import(with_sources(mapping, files), whole)


def read_apart(files: Files, choices: Choices) -> Import:
    """As `read_files`, for tables that make no incident: each is read by itself, and strictly."""
    mapping, tables = mapped(files, choices)
    whole = TableSet(Incident(format=FORMAT, name=""), tables)
    for number, table in enumerate(tables):
        whole.doubts += table.open(table.doubts)
        if table.kind:
            whole.readings[number] = reading = read(table, table.choices)
            whole.doubts += value_doubts(table, reading)
    return Import(with_sources(mapping, files), whole)


def tables_of(
    files: Files,
    base: Incident | None = None,
    choices: Choices | None = None,
    region: Incident | None = None,
) -> list[Table]:
    """The first half of `read_files`. `read_table_set` is the second."""
    return mapped(files, choices, base, region)[1]


def mapped(
    files: Files,
    choices: Choices | None = None,
    base: Incident | None = None,
    region: Incident | None = None,
) -> tuple[Mapping, list[Table]]:
    """A stored mapping is applied as it is, unless the cells differ or a correction is new."""
    choices, stored = choices or Choices(), choices.mapping if choices else None
    pairs = [(name, sheet) for name, own in files for sheet in own]
    sheets = [replace(sheet, file=name, number=i) for i, (name, sheet) in enumerate(pairs)]
    corrections = [*(stored.corrections if stored else ()), *corrections_in(choices)]
    known = known_names(region, []) | known_names(base, []) | dict(choices.known)
    context, doubts = Context(corrections, known, sheets), list[Doubt]()
    if (
        stored
        and not corrections_in(choices)
        and stored.sources == with_sources(stored, files).sources
    ):
        mapping = stored
    else:
        if stored:  # Another file may have taken the place of the one that they were made for.
            names = {name for name, _ in files}
            own = [one if one.file in names else one.replace(file=None) for one in corrections]
            context = replace(context, corrections=own)
        mapping, doubts, context = _proposed(context, base)
    tables = apply(sheets, mapping)
    for table in tables:
        table.choices = _choices_for(table, mapping.corrections, choices)
        prefix = doubt_key(table.mapping, "")
        table.doubts = [one for one in doubts if one.key.startswith(prefix)]
        doubts = [one for one in doubts if one not in table.doubts]
        asked = {one.key for one in table.doubts}
        table.doubts += [one for one in leftovers(table, context) if one.key not in asked]
    if tables:
        tables[0].doubts += doubts
    return mapping, tables


def _proposed(context: Context, base: Incident | None) -> tuple[Mapping, list[Doubt], Context]:
    """A second time, if the handbook's sheets have names by which a log gives itself away."""
    found = propose(context)
    kinds = [table.kind for table, _ in found]
    lists = [table for table, _ in found if table.kind in ("hospitals", "vehicles", "patients")]
    if lists and (
        kinds.count("patients") > 1
        or {*kinds} & {None, "log", "travel"}
        or len(lists) > kinds.count("patients") > 0
    ):
        readings = [
            read(one, Choices(lenient=True)) for one in apply(context.sheets, Mapping(tables=lists))
        ]
        known: dict[str, Names] = {**context.known, **known_names(base, readings)}
        if "log" not in kinds:
            known.pop("patient", None)
        context = replace(context, known=known)
        found = propose(context, found)
    return (*as_mapping(found, context), context)


def with_sources(mapping: Mapping, files: Files) -> Mapping:
    """Marked as made for these very cells."""
    texts = (
        repr([name, *((one.name, one.rows, one.colours) for one in own)]) for name, own in files
    )
    return mapping.replace(
        sources=[hashlib.sha256(text.encode(errors="replace")).hexdigest() for text in texts]
    )


def corrections_in(choices: Choices) -> list[Correction]:
    """The command line's answers, too, as corrections."""
    found = [
        Correction(
            about="column", subject=key_of(key) if isinstance(key, int) else key, value=name or ""
        )
        for key, name in choices.columns.items()
    ]
    found += [
        Correction(about="word", subject=word, value=own) for word, own in choices.words.items()
    ]
    unit = {None: None, True: "seconds", False: "minutes"}[choices.in_seconds]
    options = {
        "times": choices.times,
        "unit": unit,
        "axes": choices.axes,
        "siren": None if choices.siren else "no",
    }
    found += [
        Correction(about="option", subject=name, value=value)
        for name, value in options.items()
        if value not in (None, "check")
    ]
    if choices.start:
        found.append(Correction(about="start", value=choices.start.isoformat()))
    if choices.accept:
        found.append(Correction(about="accept", subject="all"))
    return [*found, *choices.corrections]


def _choices_for(table: Table, corrections: Sequence[Correction], given: Choices) -> Choices:
    """How its values are read."""
    mapping = table.mapping
    own = [one for one in corrections if one.holds_for(mapping.file, mapping.sheet, mapping.number)]
    options = {one.subject: one.value for one in own if one.about == "option"}
    accepted = {one.subject for one in own if one.about == "accept"}
    said = mapping.words | {one.subject: one.value for one in own if one.about == "word"}
    starts = [one for one in corrections if one.about == "start"]
    return replace(
        given,
        corrections=own,
        words={
            words.key_of(word): one for word, one in said.items() if one in (*TRIAGES, words.LEVEL1)
        },
        start=_start(starts[-1], table.sheets) if starts else None,
        times=next(
            (one for one in ("clock", "minutes", "stopwatch") if one == options.get("times")), None
        ),
        in_seconds={"seconds": True, "minutes": False}.get(options.get("unit", "")),
        axes=next((one for one in ("swap", "keep") if one == options.get("axes")), "check"),
        siren=options.get("siren") != "no",
        accept=bool(accepted & {"all", "values"}),
    )


def _start(correction: Correction, sheets: Sequence[Sheet]) -> datetime:
    """The time that it gives, or that stands in its cell."""
    text, block = correction.value, block_at(f"{correction.subject}:{correction.subject}")
    for sheet in sheets:
        if block and correction.holds_for(sheet.file, sheet.name) and not text:
            text = titles.line_of([cell for row in block.of(sheet).rows for cell in row])
    try:
        return moments.read_start(text)
    except ValueError as error:
        if found := titles.stated_times([f"start {text}"]):
            return found[0].clock.on(titles.stated_day([text]) or datetime.today())
        raise InputError(msg("The start {cause}.", cause=instead(str(error), text))) from None


def as_kind(kind: Kind, choices: Choices, table: TableMap | None = None) -> Choices:
    """With the further answer that this table, or else each, is of this kind."""
    scope = {"file": table.file, "sheet": table.sheet, "table": table.number} if table else {}
    chosen = Correction.from_dict({"about": "kind", "value": kind, **scope})
    return replace(choices, corrections=[*choices.corrections, chosen])


def table_named(tables: Sequence[Table], name: str) -> Table:
    for table in tables:
        sheet = table.sheet
        if plain(name) in (plain(sheet.title), plain(sheet.name), plain(sheet.part)):
            return table
    names = "; ".join(one.sheet.title for one in tables)
    raise InputError(msg("there is no sheet {name}: {sheets}", name=quoted(name), sheets=names))


def table_as(files: Files, table: Table, kind: Kind, choices: Choices) -> Table:
    """One of these files' tables, taken for another kind if need be."""
    if table.kind == kind:
        return table
    again = tables_of(files, choices=as_kind(kind, choices, table.mapping))
    own = (table.file, table.mapping.sheet, table.mapping.number)
    return next(
        (one for one in again if (one.file, one.mapping.sheet, one.mapping.number) == own), table
    )


def read_alone(table: Table, **changes: Any) -> Reading:
    """One table by itself, with these changes to its choices. Its doubts are among its problems."""
    reading = read(table, replace(table.choices, **changes))
    if not any(problem.row is None for problem in reading.problems):
        reading.problems += [doubt.problem for doubt in table.open(table.doubts)]
    return reading


def read_table(sheet: Sheet, kind: Kind, choices: Choices | None = None) -> Reading:
    """A sheet's first table as this kind. Never raises: see the reading's `problems`."""
    return read_alone(tables_of([("", [sheet])], choices=as_kind(kind, choices or Choices()))[0])
