"""From a user's tables to an exercise: the one way in, for every page and command."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

from core.importing.assembly import assemble, unplaced_stations
from core.importing.from_log import tables_from
from core.importing.from_region import InRegion
from core.importing.guessed_positions import placed
from core.importing.inject_sheet import with_injects
from core.importing.log_additions import with_log_additions
from core.importing.logs import as_sentence, log_of, resolve_log
from core.importing.mapping import Mapping as StoredMapping
from core.importing.table_set import TableSet, lists_patients, read_table_set
from core.importing.tables.reading import Reading
from core.importing.tables.rows import SCENE, station_name
from core.importing.team_logs import TeamLog, by_scenario, team_logs, why_apart
from core.model import Incident, InputError, Problem
from core.model.log import TIMES, Exercise, Log
from core.model.parts import LIMITS
from core.places.towns import Position
from core.text import msg
from core.text.catalogue import said

TEAM = msg("The team")
# The share of a log's rows that must fit the open incident, for it to be a further team's.
LEAST_FITTING = 0.7


@dataclass(frozen=True)
class Loaded:
    """`problems` are cells that were done without. `warnings` change results; `notes` do not.

    `others` are further exercises on the same handbook, whose logs have other patients.
    """

    exercise: Exercise
    problems: Sequence[Problem] = ()
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    others: Sequence["Loaded"] = ()
    mapping: StoredMapping | None = None

    @property
    def each(self) -> list["Loaded"]:
        return [self, *self.others]

    @property
    def why_apart(self) -> str:
        return why_apart([one.exercise for one in self.each])

    @property
    def doubts(self) -> list[Problem]:
        """The problems that an answer would settle."""
        return [problem for problem in self.problems if problem.answer]


def exercise_from(
    whole: TableSet,
    positions: Mapping[str, Position | None] | None = None,
    *,
    replace: bool = False,
    extend: bool = True,
    region: Incident | None = None,
) -> Loaded:
    """With `extend`, the logs add the patients, hospitals and vehicles that no other table has,
    and otherwise as `with_rows_of_logs`. Those that `region` knows get from it what the tables
    leave open.

    Raises `InputError` for a log that cannot be read at all.
    """
    base, readings = whole.base, list(whole.readings.values())
    logs = [reading for reading in readings if reading.kind == "log"]
    handbook = whole.handbook
    if logs:
        _name_hospitals(handbook)
    in_region = InRegion(region, base, readings) if region else None
    if in_region:
        base = in_region.share_names()
    from_logs = tables_from(logs, base, handbook) if logs and extend else []
    if in_region:
        in_region.join_hospitals(from_logs)
    parts = [*handbook, *from_logs]
    parts = [reading for reading in parts if reading.rows or reading in handbook]
    stations: dict[str, Position | None] = {}
    if not base.stations and not any(
        reading.kind == "stations" and reading.rows for reading in parts
    ):
        some = any(reading.kind == "patients" and reading.rows for reading in parts)
        timed = any(reading.has("drive_min", "flight_min") for reading in parts)
        stations = dict.fromkeys(unplaced_stations(base, parts) if some else [SCENE] * timed)
    incident = assemble(base, parts, stations | dict(positions or {}), replace=replace)
    if in_region:
        incident = in_region.filled_in(incident)
    incident, on_injects = with_injects(incident, whole.injects)

    skipped = list(whole.warnings)
    skipped += [as_sentence(problem) for reading in handbook for problem in reading.problems]
    skipped += [reading.placed(text) for reading in handbook for text in reading.warnings]
    teams = team_logs(whole)
    made = [team.log for team in teams]
    if len(teams) > 1 and not whole.lists_patients:
        groups = by_scenario(whole, teams)
        if len(groups) > 1 and whole.is_new:
            each = [one for group in groups for one in _apart(whole, group, positions, region).each]
            return dataclasses.replace(each[0], others=each[1:])
    made = [log.replace(warnings=[*skipped, *log.warnings]) for log in made]
    if extend and len(made) == 1:
        made = [made[0].replace(name=TEAM)]
    if extend and not all(reading.verbatim for reading in parts):
        titles = [*whole.titles, *(Path(table.file).stem for table in whole.tables)]
        incident = with_log_additions(placed(with_log_additions(incident, made), titles), made)
        if in_region:
            incident = in_region.after_placing(incident)
    if not extend:
        incident = with_rows_of_logs(incident, logs, made, region)
    return Loaded(
        Exercise(incident, (*whole.logs, *made)),
        [
            *(doubt.problem for doubt in whole.questions),
            *(
                p
                for r in readings
                for p in r.problems
                if r.kind != "log" or p.field not in map(r.header, TIMES) or p.answer == "times"
            ),
        ],
        [
            *whole.warnings,
            *on_injects,
            *(reading.placed(text) for reading in readings for text in reading.warnings),
        ],
        [
            *whole.notes,
            *(reading.placed(text) for reading in readings for text in reading.notes),
            *(in_region.notes if in_region else ()),
        ],
    )


def with_rows_of_logs(
    incident: Incident, readings: Sequence[Reading], logs: Sequence[Log], region: Incident | None
) -> Incident:
    """With the hospitals that only these further logs name, and without a list of patients their
    patients too. No row that is there changes. `readings` are the tables of the `logs`.
    """
    patients, hospitals, _vehicles = tables_from(readings, incident, [])
    if lists_patients(incident):
        patients.rows = []
    if not incident.stations or not (patients.rows or hospitals.rows):
        return incident
    in_region = InRegion(region, incident, readings) if region else None
    if in_region:
        in_region.share_names()
        in_region.join_hospitals([hospitals])
    grown = assemble(incident, [patients, hospitals])
    if in_region:
        grown = in_region.filled_in(grown)
    located = with_log_additions(placed(with_log_additions(grown, logs), []), logs)
    new = located.hospitals[len(incident.hospitals) :]
    ids = {hospital.id for hospital in new}
    return incident.replace(
        patients=grown.patients,
        hospitals=[*incident.hospitals, *new],
        travel=[*incident.travel, *(leg for leg in located.travel if leg.destination in ids)],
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


def _apart(
    whole: TableSet,
    group: Sequence[TeamLog],
    positions: Mapping[str, Position | None] | None,
    region: Incident | None,
) -> Loaded:
    """The handbook with only these logs, so with their own patients, vehicles, drives and start."""
    own = {i for team in group for i in team.tables}
    tables = [one for i, one in enumerate(whole.tables) if one.kind != "log" or i in own]
    loaded = exercise_from(
        read_table_set(tables, start=whole.given_start), positions, region=region
    )
    incident, logs = loaded.exercise
    if len(group) == len(logs) == 1:
        told = [text for text in group[0].log.warnings if text in whole.warnings]
        warnings = [*dict.fromkeys([*logs[0].warnings, *told])]
        logs = (logs[0].replace(name=group[0].log.name, warnings=warnings),)
    name = f"{incident.name[:100]}: {', '.join(team.log.name for team in group)}"
    return dataclasses.replace(loaded, exercise=Exercise(incident.replace(name=name[:200]), logs))


def belongs_to(incident: Incident, whole: TableSet) -> bool:
    """Whether these tables are logs of this incident: nearly every row has its patient and tag."""
    readings = list(whole.readings.values())
    if not readings or whole.logs or any(reading.kind != "log" for reading in readings):
        return False
    return all(_fits(incident, reading) for reading in readings)


def _fits(incident: Incident, reading: Reading) -> bool:
    try:
        log = log_of("", reading, incident)
    except InputError:
        return False
    entries = resolve_log(incident, log)
    fit = [
        trip
        for trip in entries.trips
        if trip.row.triage in ("", "unknown", trip.patient.triage, trip.patient.true_triage)
        and (trip.depart_min or 0) <= incident.settings.horizon_min
    ]
    return bool(fit) and len(fit) + len(entries.stayed) >= LEAST_FITTING * len(log.rows)


def why_another_handbook(incident: Incident, other: Incident) -> str:
    """How the lists in a further workbook differ from the incident's. Empty if they do not."""
    cards = {one.id: one.true_triage or one.triage for one in incident.patients}
    for patient in other.patients:
        is_listed = {"not_in_handbook", "triage_unknown"}.isdisjoint(patient.assumed)
        if is_listed and cards.get(patient.id) != (patient.true_triage or patient.triage):
            return msg("its list has another patient {patient}", patient=patient.id)
    limits = {one.label: attrgetter(*LIMITS)(one) for one in incident.hospitals}
    for hospital in other.hospitals:
        if "not_in_handbook" in hospital.assumed:
            continue
        if hospital.label not in limits:
            return msg("it also lists {hospital}", hospital=hospital.label)
        is_given = "capacity_unknown" not in hospital.assumed
        if is_given and limits[hospital.label] != attrgetter(*LIMITS)(hospital):
            return msg("it gives {hospital} another capacity", hospital=hospital.label)
    return ""
