"""From a user's tables to an exercise: the one way in, for every page and command."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from core.clinical.triage import is_due
from core.files.assembly import assemble, unplaced_stations
from core.files.from_log import tables_from
from core.files.log_fit import fitted
from core.files.logs import as_sentence, entries_of, log_of
from core.files.names import Names
from core.files.tables.concepts import meaning_of
from core.files.tables.reading import MOST_ROWS_NAMED, Reading, first_of
from core.files.tables.rows import SCENE, station_name
from core.files.together import Together
from core.model import Incident, InputError, Problem
from core.model.errors import quoted
from core.model.log import TIMES, Exercise, Log, LogRow
from core.model.record import plain
from core.text import msg
from core.text.catalogue import said
from core.travel.guessed_positions import placed
from core.travel.towns import Position

TEAM = msg("The team")


@dataclass(frozen=True)
class Loaded:
    """`problems` are cells that were done without. `warnings` change results; `notes` do not."""

    exercise: Exercise
    problems: Sequence[Problem] = ()
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()

    @property
    def doubts(self) -> list[Problem]:
        """The problems that an answer would settle."""
        return [problem for problem in self.problems if problem.answer]


def exercise_from(
    whole: Together,
    positions: Mapping[str, Position | None] | None = None,
    *,
    replace: bool = False,
    extend: bool = True,
) -> Loaded:
    """With `extend`, the logs add the patients, hospitals and vehicles that no other table has.

    Raises `InputError` for a log that cannot be read at all.
    """
    base, readings = whole.base, list(whole.readings.values())
    logs = [reading for reading in readings if reading.kind == "plan"]
    handbook = [reading for reading in readings if reading.kind != "plan"]
    if logs:
        _name_hospitals(handbook)
    parts = [*handbook, *(tables_from(logs, base, handbook) if logs and extend else ())]
    parts = [reading for reading in parts if reading.rows or reading in handbook]
    stations: dict[str, Position | None] = {}
    if not base.stations and not any(
        reading.kind == "stations" and reading.rows for reading in parts
    ):
        some = any(reading.kind == "patients" and reading.rows for reading in parts)
        timed = any(reading.has("drive_min", "flight_min") for reading in parts)
        stations = dict.fromkeys(unplaced_stations(base, parts) if some else [SCENE] * timed)
    incident = assemble(base, parts, stations | dict(positions or {}), replace=replace)

    skipped = list(whole.warnings)
    skipped += [as_sentence(problem) for reading in handbook for problem in reading.problems]
    skipped += [_on(reading, text) for reading in handbook for text in reading.warnings]
    made = [
        log.replace(warnings=[*skipped, *log.warnings]) for log in _logs(whole, incident, extend)
    ]
    if len(made) > 1 and not base.patients and all(one.kind != "patients" for one in handbook):
        made = [_with_absentees(incident, log, whole) for log in made]
    if extend and not all(reading.verbatim for reading in parts):
        titles = [*whole.titles, *(Path(table.file).stem for table in whole.tables)]
        incident = fitted(placed(fitted(incident, made), titles), made)
    return Loaded(
        Exercise(incident, (*whole.logs, *made)),
        [
            p
            for r in readings
            for p in r.problems
            if r.kind != "plan" or p.field not in map(r.header, TIMES) or p.answer == "times"
        ],
        [
            *whole.warnings,
            *(_on(reading, text) for reading in readings for text in reading.warnings),
        ],
        [*whole.notes, *(_on(reading, text) for reading in readings for text in reading.notes)],
    )


def named_in(exercise: Exercise, language: str) -> Exercise:
    """With the names that we made up in that language. From then on they are the user's own."""
    incident, logs = exercise
    stations = [
        one.replace(name=said(station_name(one.id), language)) if one.name == one.id else one
        for one in incident.stations
    ]
    if stations != list(incident.stations):
        incident = incident.replace(stations=stations)
    team = said(TEAM, language)
    return Exercise(incident, tuple(g.replace(name=team) if g.name == TEAM else g for g in logs))


def _on(reading: Reading, text: str) -> str:
    return msg("Sheet {name}: {text}", name=reading.sheet, text=text) if reading.sheet else text


def _name_hospitals(readings: Sequence[Reading]) -> None:
    """A team knows a hospital by its name, and not by a code that we made or a row's number."""
    for reading in readings:
        names = [row.get("name", "")[:200] for _, row in reading.rows]
        if (
            reading.kind == "hospitals"
            and not reading.has("id")
            and all(names)
            and len({*names}) == len(names)
        ):
            for (_, row), name in zip(reading.rows, names, strict=True):
                row["id"] = name


def _logs(whole: Together, incident: Incident, extend: bool) -> list[Log]:
    """Sheets of one file with no patient in common are parts of one team's log."""
    found: list[tuple[str, Log]] = []
    for i, reading in whole.readings.items():
        if reading.kind != "plan":
            continue
        table = whole.tables[i]
        log = log_of(
            table.sheet.part if table.sheet.own_plan else table.sheet.title, reading, incident
        )
        log = log.replace(
            warnings=[
                _on(reading, text) if text in reading.warnings else text for text in log.warnings
            ]
        )
        before = found[-1][1] if found and found[-1][0] == table.file else None
        if before and (
            both := _with_arrivals(incident, before, log) or _with_arrivals(incident, log, before)
        ):
            found.pop()
            log = both
            whole.warnings.append(both.warnings[-1])
        elif before and not _share_patients(incident, log, before):
            first = found.pop()[1]
            log = first.replace(
                **{k: getattr(first, k) + getattr(log, k) for k in ("rows", "notes", "warnings")}
            )
        elif before and _is_of_a_station(log.name):
            text = msg(
                "{first} and {second} have patients with the same number, so they are read as two "
                "teams. If they are one exercise, give each patient a number of their own.",
                first=quoted(before.name),
                second=quoted(log.name),
            )
            whole.warnings.append(text)
            log = log.replace(warnings=[*log.warnings, text])
        found.append((table.file, log))
    files = [file for file, _ in found]
    return [
        log
        if files.count(file) > 1
        else log.replace(name=TEAM if extend and len(found) == 1 else Path(file).stem[:60])
        for file, log in found
    ]


def _with_absentees(incident: Incident, log: Log, whole: Together) -> Log:
    """With no list of patients, each log is judged on those of all the logs."""
    names = Names.of("patient", incident.patients)
    own = {name for row in log.rows for name in names.candidates(row.patient)}
    absent = [p.id for p in incident.patients if p.id not in own and is_due(p, incident.settings)]
    if not absent:
        return log
    text = msg(
        "{log} lacks patients that another log has, and they count as left behind: {patients}. If "
        "it had other patients, open it as a workbook of its own.",
        log=quoted(log.name),
        patients=first_of(absent, MOST_ROWS_NAMED),
    )
    whole.warnings.append(text)
    return log.replace(warnings=[text, *log.warnings])


def _with_arrivals(incident: Incident, scene: Log, hospitals: Log) -> Log | None:
    """One log, if the first has only the departures and the second only the arrivals."""
    for log, own in ((scene, "depart_min"), (hospitals, "arrive_min")):
        times = ("depart_min", "arrive_min")
        if {name for name in times for row in log.rows if getattr(row, name) is not None} != {own}:
            return None
    names, places = Names.of("patient", incident.patients), Names.of("hospital", incident.hospitals)

    def trip(row: LogRow) -> tuple[tuple[str, ...], ...]:
        patient = names.candidates(row.patient) or [row.patient]
        return tuple(patient), tuple(places.candidates(row.hospital))

    arrivals, rows = list(hospitals.rows), []
    for row in scene.rows:
        same = next((other for other in arrivals if trip(other) == trip(row)), None)
        if same:
            arrivals.remove(same)
        rows.append(row.replace(arrive_min=same.arrive_min) if same else row)
    text = msg(
        "{first} has the departures and {second} the arrivals, so they are read as one log.",
        first=quoted(scene.name),
        second=quoted(hospitals.name),
    )
    return scene.replace(
        rows=[*rows, *arrivals],
        notes=[*scene.notes, *hospitals.notes],
        warnings=[*scene.warnings, *hospitals.warnings, text],
    )


def _share_patients(incident: Incident, log: Log, other: Log) -> bool:
    names = Names.of("patient", incident.patients)
    own, others = (
        {
            (names.candidates(row.patient) or [plain(row.patient)])[0]
            for row in one.rows
            if row.patient
        }
        for one in (log, other)
    )
    return bool(own & others)


def _is_of_a_station(name: str) -> bool:
    return bool(meaning_of(name).concepts & {"station", "section"})


def belongs_to(incident: Incident, whole: Together) -> bool:
    """Whether these tables are logs of this incident: nearly every row has its patient and tag."""
    readings = list(whole.readings.values())
    if not readings or whole.logs or any(reading.kind != "plan" for reading in readings):
        return False
    for reading in readings:
        try:
            entries = entries_of(incident, log_of("", reading, incident))
        except InputError:
            return False
        tags = {number: row.get("triage") for number, row in reading.cleared}
        fit = [
            e
            for e in entries.trips
            if tags.get(e.row.line) in (None, e.patient.triage)
            and (e.depart_min or 0) <= incident.settings.horizon_min
        ]
        if len(fit) + len(entries.stayed) < 0.7 * len(reading.written) or not fit:
            return False
    return True
