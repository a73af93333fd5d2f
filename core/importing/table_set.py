"""Several tables read as one whole: what each is, and the start and names that they share."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from pathlib import Path

from core.importing.apply.reader import read
from core.importing.apply.tables import Table
from core.importing.assembly import PARTS
from core.importing.inject_sheet import is_inject_sheet, read_injects
from core.importing.log_sheet import is_log_sheet, read_logs
from core.importing.mapping import Doubt
from core.importing.names import Names
from core.importing.own_workbook import is_front, is_own, read_front
from core.importing.propose.leftovers import answer, doubt, row_spots
from core.importing.propose.results import goes_anywhere, sense_doubts, value_doubts
from core.importing.tables import moments, titles
from core.importing.tables.moments import Clock
from core.importing.tables.reading import Reading
from core.model import Incident, Inject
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
LEAST_LEAD_MIN = 5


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
    injects: list[Inject] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    is_new: bool = False
    given_start: datetime | None = None
    # By table: the minutes from the start to that of a team that played at another hour.
    began: dict[int, float] = field(default_factory=dict)
    # All that must be asked. The `questions` among them are no problem of a reading.
    doubts: list[Doubt] = field(default_factory=list)
    questions: list[Doubt] = field(default_factory=list)

    @property
    def lists_patients(self) -> bool:
        """Whether anything but the logs says who the patients are."""
        lists = (one.rows for one in self.readings.values() if one.kind == "patients")
        return lists_patients(self.base) or any(lists)

    @property
    def handbook(self) -> list[Reading]:
        return [reading for reading in self.readings.values() if reading.kind != "log"]

    @property
    def has_log(self) -> bool:
        return bool(self.logs) or any(r.kind == "log" for r in self.readings.values())


def lists_patients(incident: Incident) -> bool:
    """Whether it has a patient who did not come from a log."""
    return any("not_in_handbook" not in patient.assumed for patient in incident.patients)


def known_names(base: Incident | None, readings: Sequence[Reading]) -> dict[str, Names]:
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
    start = start or next((table.choices.start for table in tables), None)
    front = next((table.sheet for table in tables if is_front(table.sheet)), None)
    whole = TableSet(base or read_front(front, Path(tables[0].file).stem), tables)
    whole.is_new, whole.given_start = base is None, start
    for table in tables:
        sheet = table.sheet
        if is_inject_sheet(sheet):
            whole.injects += read_injects(sheet)
        if is_log_sheet(sheet) or is_inject_sheet(sheet):
            continue
        whole.titles += table.titles
        is_whole = sum(one.sheet.number == sheet.number for one in tables) == 1
        is_chosen = any(one.about == "kind" for one in table.choices.corrections)
        if table.kind is None and sheet is not front and is_whole and not is_chosen:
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
    _gather_doubts(whole)
    return whole


def _gather_doubts(whole: TableSet) -> None:
    """Those about a table's shape come first, as their answers may settle the others."""
    has_trips = any(map(goes_anywhere, whole.readings.values()))
    for i, table in enumerate(whole.tables):
        own, values = list(table.doubts), []
        if reading := whole.readings.get(i):
            values = list(value_doubts(table, reading))
            if not own and not values:
                own += sense_doubts(
                    table,
                    reading,
                    whole.base,
                    lists_patients=whole.lists_patients,
                    has_trips=has_trips,
                )
        whole.questions += table.open(own)
        whole.doubts += [*table.open(own), *values]
        accepted = [one for one in own if one not in table.open(own)]
        if any(one.subject == "all" for one in table.choices.corrections):
            whole.warnings += [
                msg("Taken as it is read: {doubt}", doubt=one.question) for one in accepted
            ]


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
            known=known_names(base, done) if kind == "log" else {},
            horizon_min=base.settings.horizon_min,
            lenient=True,
            verbatim=own and is_own(table.sheet, kind),
        )
        whole.readings[i] = reading = read(table, choices)
        if kind == "log" and base.start and reading.clocks:
            own_start = _own_start(whole, table, reading)
            began = _minutes(_clock_of(base.start), own_start) if own_start else 0
            if began:
                start = base.start + timedelta(minutes=began)
                whole.readings[i], whole.began[i] = (
                    read(table, replace(choices, start=start)),
                    began,
                )
                text = msg("This team began at {time}, and its times count from then.")
                whole.readings[i].remark(text.fill(time=f"{start:%H:%M}"))
        if kind == "stations" and near is None:
            near = next(((row["lat"], row["lon"]) for _, row in reading.rows if "lat" in row), None)
    whole.readings = dict(sorted(whole.readings.items()))


def _own_start(whole: TableSet, table: Table, reading: Reading) -> Clock | None:
    """When a team began that played at another hour: as the user or its title says, or asked."""
    assert whole.base.start
    said = {one.subject: one.value for one in table.choices.corrections if one.about == "option"}
    if "began" in said:
        return _clock_of(moments.read_start(said["began"]))
    if not whole.base.patients and sum(one.kind == "log" for one in whole.tables) == 1:
        return None
    start, first = _clock_of(whole.base.start), _clock_of(moments.first_moment(reading.clocks))
    for one in titles.stated_times(table.titles):
        # Beside an evening's start, a morning's times were read as those of a 12-hour clock.
        leads = (_minutes(one.clock, first), _minutes(one.clock, Clock(first.of_day - DAY / 2)))
        if one.rank != titles.UNNAMED and any(0 <= lead <= LONGEST_LEAD_MIN for lead in leads):
            return one.clock if abs(_minutes(start, one.clock)) >= LEAST_BETWEEN_RUNS_MIN else None
    # One typing error makes no other start, so most times must come early, or all of them late.
    after = sorted(_minutes(start, clock) for clock in reading.clocks)
    is_apart = after[len(after) // 2] < 0 or after[0] > LONGEST_LEAD_MIN
    return _asked_start(table, start, first) if is_apart and len(after) > 1 else None


def _asked_start(table: Table, start: Clock, first: Clock) -> Clock:
    """The likely one is the last half hour that leaves the team some minutes."""
    likely = (first.of_day - LEAST_LEAD_MIN) // LEAST_BETWEEN_RUNS_MIN * LEAST_BETWEEN_RUNS_MIN
    clocks = [Clock((likely + step) % DAY) for step in (0, -15, -30)]
    answers = [
        answer(table, msg("At {time}", time=time), "option", "began", time)
        for time in map(moments.shown, (*clocks, start))
    ]
    question = msg(
        "This log begins at {first}, and the exercise starts at {start}. When did this team "
        'begin? You can also write "Start" and that time above its table.',
        first=moments.shown(first),
        start=moments.shown(start),
    )
    header = row_spots(table, [row for area in table.mapping.areas[:1] for row in area.header])
    asked = doubt(table, "began", question, header, answers)
    table.doubts = [*(one for one in table.doubts if one.key != asked.key), asked]
    return clocks[0]


def _clock_of(moment: datetime) -> Clock:
    return Clock(60 * moment.hour + moment.minute)


def _minutes(start: Clock, end: Clock) -> float:
    """The short way round the clock, so negative if `end` comes first."""
    return (end.of_day - start.of_day + DAY / 2) % DAY - DAY / 2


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
