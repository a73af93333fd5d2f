"""Several tables read as one whole: what each is, and the start and names that they share."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from core.clinical.words import is_triage
from core.importing.assembly import PARTS
from core.importing.log_sheet import is_log_sheet, read_logs
from core.importing.names import Names
from core.importing.own_workbook import is_front, is_own, read_front
from core.importing.tables import moments, titles
from core.importing.tables.fields import Kind
from core.importing.tables.layout import header_of, kind_of
from core.importing.tables.moments import Clock
from core.importing.tables.reader import read_table
from core.importing.tables.reading import Choices, Reading
from core.importing.tables.sheet import Cell, Sheet, column_of, text_of
from core.model import Incident
from core.model.assumed import Code
from core.model.clock import DAY
from core.model.edits import ids_in_use
from core.model.errors import quoted
from core.model.log import Log
from core.text import msg

# How long before the first time in the tables a title's time may lie, to be their start.
LONGEST_LEAD_MIN = 180
# Starts that lie closer together are moments of one run, such as the crash and the alarm.
LEAST_BETWEEN_RUNS_MIN = 30
BOARD_ROWS = 5


class Table(NamedTuple):
    """A sheet with what it is taken for, and the user's answers about it."""

    sheet: Sheet
    file: str
    kind: Kind | None
    choices: Choices = Choices()


@dataclass
class TableSet:
    """`readings` go by the tables' order. `base` is the incident to add them to, with its start.

    `logs` are those of a workbook that Surgeboard saved. `is_new` says that no incident was given
    to add to, and `given_start` is the start that the user gave.
    """

    base: Incident
    tables: Sequence[Table]
    readings: dict[int, Reading] = field(default_factory=dict)
    titles: list[str] = field(default_factory=list)
    logs: list[Log] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    is_new: bool = False
    given_start: datetime | None = None

    @property
    def lists_patients(self) -> bool:
        """Whether anything but the logs says who the patients are."""
        lists = (one.rows for one in self.readings.values() if one.kind == "patients")
        return bool(self.base.patients) or any(lists)

    @property
    def has_log(self) -> bool:
        return bool(self.logs) or any(r.kind == "log" for r in self.readings.values())


def tables_of(
    files: Sequence[tuple[str, list[Sheet]]], base: Incident | None = None
) -> list[Table]:
    """A hidden sheet counts only where no visible one is of its kind."""
    tables = [
        Table(sheet, name, _first_kind(sheet, name)) for name, sheets in files for sheet in sheets
    ]
    if any(table.kind in (None, "patients") for table in tables):
        # A log under headers of its own gives itself away by the hospitals that it names.
        known = _known(
            base,
            [
                read_table(t.sheet, t.kind, Choices(lenient=True))
                for t in tables
                if t.kind in ("hospitals", "vehicles")
            ],
        )
        for i, table in enumerate(tables):
            if (
                table.kind in (None, "patients")
                and not is_log_sheet(table.sheet)
                and not is_own(table.sheet, "patients")
                and kind_of(table.sheet, known=known) == "log"
            ):
                tables[i] = table._replace(kind="log")
    visible = {(table.file, table.kind) for table in tables if not table.sheet.hidden}
    return [
        t._replace(kind=None) if t.sheet.hidden and (t.file, t.kind) in visible else t
        for t in tables
    ]


def _first_kind(sheet: Sheet, file: str) -> Kind | None:
    """A sheet as Surgeboard wrote it is not judged by its cells: a base may be called Red."""
    if is_front(sheet) or is_log_sheet(sheet):
        return None
    own = next((kind for kind in PARTS if is_own(sheet, kind)), None)
    return own or kind_of(sheet, Path(file).stem)


def _known(base: Incident | None, readings: Sequence[Reading]) -> dict[str, Names]:
    known = {}
    for noun in ("patient", "hospital", "vehicle"):
        rows = [vars(row) for row in getattr(base, f"{noun}s", ())]
        rows += [row for one in readings if one.kind == f"{noun}s" for _, row in one.rows]
        if rows:
            known[noun] = Names.of_values(noun, rows)
    return known


def read_table_set(
    tables: Sequence[Table],
    base: Incident | None = None,
    *,
    start: datetime | None = None,
    replacing: bool = False,
) -> TableSet:
    """Without a `base` the tables make a new incident. `start` overrules what they say."""
    front = next((table.sheet for table in tables if is_front(table.sheet)), None)
    whole = TableSet(base or read_front(front, Path(tables[0].file).stem), tables)
    whole.is_new, whole.given_start = base is None, start
    for table in tables:
        sheet = table.sheet
        if is_log_sheet(sheet):
            continue
        top = header_of(sheet, table.kind).top if table.kind else 60 * (not sheet.hidden)
        whole.titles += filter(None, map(titles.line_of, sheet.rows[:top]))
        if table.kind is None and sheet is not front:
            told = whole.warnings if sheet.hidden or len(sheet.rows) > 8 else whole.notes
            name = sheet.title or table.file
            told.append(
                msg("Sheet {name} is hidden, and was skipped.", name=name)
                if sheet.hidden
                else msg(
                    "Sheet {name} holds no table that is understood, and was skipped.", name=name
                )
            )
    if start:
        _set_start(whole, start)
    _read_all(whole, replacing, own=front is not None)
    if whole.base.start is None and _find_start(whole):
        _read_all(whole, replacing, own=front is not None)
    for table in tables:
        if is_log_sheet(table.sheet):
            whole.logs += read_logs(table.sheet, whole.base.start)
    _name_boards(whole)
    return whole


def _name_boards(whole: TableSet) -> None:
    """Hospitals side by side head a travel matrix, or else a board of who went where."""
    suspects = [table.sheet for table in whole.tables if _may_be_a_board(whole, table)]
    lists = [one for one in whole.readings.values() if one.kind == "hospitals"]
    hospitals = _known(whole.base, lists).get("hospital") if suspects else None
    for sheet in suspects:
        if hospitals and any(_names_hospitals(row, hospitals) for row in sheet.rows[:BOARD_ROWS]):
            text = msg(
                "Sheet {name} has a column for each hospital, and is not read as a log. A log "
                "needs a row for each patient, and columns for the patient and the hospital.",
                name=sheet.title,
            )
            whole.warnings.append(text)


def _may_be_a_board(whole: TableSet, table: Table) -> bool:
    if table.kind in ("log", "hospitals") or table.sheet.hidden or is_log_sheet(table.sheet):
        return False
    if table.kind == "travel":
        placed = whole.base.stations or any(one.kind == "stations" for one in whole.tables)
        side = map(text_of, column_of(table.sheet.rows[:BOARD_ROWS], 0))
        return not placed and any(text.isdecimal() or is_triage(text) for text in side)
    return table.kind is None or not whole.has_log


def _names_hospitals(row: list[Cell], hospitals: Names) -> bool:
    """Whether most of it does, and at least two."""
    texts = [text for text in map(text_of, row[:60]) if text]
    named = {name for text in texts if len(text) < 80 for name in hospitals.candidates(text)[:1]}
    return len(named) > max(1, len(texts) / 2)


def stated_start(sheets: list[Sheet], file: str, reading: Reading) -> datetime | None:
    """For one table that was read alone: the start that the rest of its file gives, if any."""
    if len(sheets) == 1 and not any(
        titles.stated_times(map(titles.line_of, s.rows[: header_of(s, reading.kind).top]))
        for s in sheets
    ):
        return None
    if not {"time", "deadline"} & {column.field.form for column in reading.columns if column.field}:
        return None
    start = read_table_set(tables_of([(file, sheets)])).base.start
    return None if start == reading.start else start


def _read_all(whole: TableSet, replacing: bool, *, own: bool) -> None:
    """Logs come last, so that their columns can be matched against the other tables."""
    base, whole.readings = whole.base, {}
    near = next((station.position for station in base.stations), None)
    order = [*PARTS, "log"]
    numbered = [(i, table, table.kind) for i, table in enumerate(whole.tables) if table.kind]
    for i, table, kind in sorted(numbered, key=lambda one: order.index(one[2])):
        done = list(whole.readings.values())
        taken = {row.get("id", "") for one in done if one.kind == kind for _, row in one.rows}
        if not replacing and kind not in ("travel", "events", "log"):
            taken |= ids_in_use(base, kind)
        choices = replace(
            table.choices,
            start=base.start,
            near=near,
            taken_ids=taken,
            known=_known(base, done) if kind == "log" else {},
            horizon_min=base.settings.horizon_min,
            lenient=True,
            verbatim=own and is_own(table.sheet, kind),
        )
        whole.readings[i] = reading = read_table(table.sheet, kind, choices)
        if kind == "log" and base.start and reading.clocks:
            whole.readings[i] = _from_own_start(whole, table, reading, choices)
        if kind == "stations" and near is None:
            near = next(((row["lat"], row["lon"]) for _, row in reading.rows if "lat" in row), None)
    whole.readings = dict(sorted(whole.readings.items()))


def _from_own_start(whole: TableSet, table: Table, reading: Reading, choices: Choices) -> Reading:
    """A team that played the same exercise at another hour counts from the start in its title."""
    assert choices.start
    first = moments.first_moment(reading.clocks)
    top = header_of(table.sheet, "log").top
    stated = titles.stated_times(map(titles.line_of, table.sheet.rows[:top]))
    start = Clock(60 * choices.start.hour + choices.start.minute)
    one_of_several = bool(whole.base.patients) or sum(t.kind == "log" for t in whole.tables) > 1
    for one in stated:
        lead = (60 * first.hour + first.minute - one.clock.of_day) % DAY
        apart = abs((one.clock.of_day - start.of_day + DAY / 2) % DAY - DAY / 2)
        if one.rank == titles.UNNAMED or lead > LONGEST_LEAD_MIN:
            continue
        if apart < LEAST_BETWEEN_RUNS_MIN or not one_of_several:
            break
        own = first - timedelta(minutes=lead)
        reading = read_table(table.sheet, "log", replace(choices, start=own))
        text = msg(
            "This team began at {own}, so its times count from then. They are shown as if it had "
            "begun at {start}.",
            own=moments.shown(one.clock),
            start=moments.shown(start),
        )
        reading.warn(text)
        return reading
    if (60 * first.hour + first.minute - start.of_day + DAY / 4) % DAY - DAY / 4 > LONGEST_LEAD_MIN:
        text = msg(
            "This log begins at {first}, hours after the start at {start}. If the team began "
            'later, write "Start" and that time above its table.',
            first=f"{first:%H:%M}",
            start=moments.shown(start),
        )
        reading.warn(text)
    return reading


def _set_start(whole: TableSet, start: datetime, *assumed: Code) -> None:
    # Not by `replace`, which would settle whether ambulances are unlimited before any is read.
    whole.base = whole.base.model_copy(update={"start": start, "assumed": assumed})


def _find_start(whole: TableSet) -> bool:
    """From a title that states it, or else the earliest time in any table."""
    clocks = [clock for reading in whole.readings.values() for clock in reading.clocks]
    day, stated = titles.stated_day(whole.titles), titles.stated_times(whole.titles)
    named = [one for one in stated if one.rank < titles.UNNAMED]
    if not clocks and not named:
        return False
    dated = day is not None or any(clock.dates for clock in clocks)
    assumed: list[Code] = [] if dated else ["date_unknown"]
    first = moments.first_moment(clocks or [named[0].clock], day)
    minute = 60 * first.hour + first.minute

    def lead(clock: Clock) -> float:
        return (minute - clock.of_day + DAY / 2) % DAY - DAY / 2

    # One typing error must not overrule a title, so the tables' later times have a say too.
    def leads(clock: Clock) -> bool:
        return 2 * sum(
            (c.of_day - clock.of_day) % DAY < 3 * LONGEST_LEAD_MIN for c in clocks
        ) > len(clocks)

    fitting = [one for one in stated if 0 <= lead(one.clock) <= LONGEST_LEAD_MIN]
    elapsed = all(clock.of_day < 2 * LONGEST_LEAD_MIN and not clock.dates for clock in clocks)
    chosen = next(
        iter(
            [one for one in fitting if one in named]
            or [one for one in named if leads(one.clock) or elapsed]
            or fitting
        ),
        None,
    )
    if chosen is None:
        if named:
            whole.warnings.append(
                msg(
                    "The time in {line} does not fit the tables, and is not used.",
                    line=quoted(named[0].line),
                )
            )
        _set_start(whole, first, "start_unknown", *assumed)
        return True
    on: date = day or first.date()
    if any(clock.dates for clock in clocks) and not day:
        on = (first - timedelta(minutes=lead(chosen.clock))).date()
    _set_start(whole, chosen.clock.on(on), *assumed)
    whole.notes.append(
        msg(
            "The start is {time}, from {line}.",
            time=moments.shown(chosen.clock),
            line=quoted(chosen.line),
        )
    )
    return True
