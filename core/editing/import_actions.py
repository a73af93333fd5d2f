"""Importing tables into the incident that is open, and correcting how a log's file was read."""

from collections.abc import Callable, Mapping, Sequence

from core.editing.log_actions import add_logs
from core.editing.log_sources import files_of, mapping_of, mapping_text, with_source
from core.editing.references import without_reused_ids
from core.editing.rereading import with_new_incident, with_new_logs, without_rows_of
from core.editing.work import LOGS, Done, StoredWork
from core.importing.apply.tables import Table
from core.importing.exercises import Loaded, exercise_from, named_in, with_rows_of_logs
from core.importing.from_region import InRegion
from core.importing.load.files import sheets_of
from core.importing.mapping import Correction
from core.importing.reader import Import, read_files
from core.importing.table_set import TableSet, read_table_set
from core.importing.tables.reading import Choices, Reading
from core.model import Incident, InputError
from core.model.log import Exercise, Log
from core.model.source import Source
from core.places.towns import Position
from core.text import msg

Positions = Mapping[str, Position | None]
# Fills in, from the user's answers, what the tables leave open.
Completion = Callable[[Incident], Incident]


def with_region_names(
    incident: Incident, readings: Sequence[Reading], region: Incident | None
) -> Incident:
    """A log's word becomes an alias of the hospital that the region knows by it."""
    logs = [reading for reading in readings if reading.kind == "log"]
    return InRegion(region, incident, logs).share_names() if region and logs else incident


def add_read_logs(
    work: StoredWork, logs: Sequence[Log], readings: Sequence[Reading], region: Incident | None
) -> Done[StoredWork]:
    """With the hospitals and names that they need, as one step. `readings` are their tables."""
    hospitals = with_region_names(work.incident, readings, region).hospitals
    named = work.incident.replace(hospitals=hospitals)
    return add_logs(work.with_incident(with_rows_of_logs(named, readings, logs, region)), logs)


def added_to_base(
    whole: TableSet, positions: Positions, *, replacing: bool, region: Incident | None = None
) -> Loaded:
    """The tables on top of the incident that they were read against. Logs alone change no row."""
    only_logs = all(reading.kind == "log" for reading in whole.readings.values())
    return exercise_from(whole, positions, replace=replacing, extend=not only_logs, region=region)


def import_tables(
    work: StoredWork,
    tables: Sequence[Table],
    positions: Positions,
    complete: Completion,
    *,
    replacing: bool,
    region: Incident | None = None,
    source: Source | None = None,
) -> Done[StoredWork]:
    """Add the tables' lists and logs, or put their lists in place of the incident's.

    The tables are read against `work`, so what changed since the user saw their preview stays.
    """
    whole = read_table_set(tables, work.incident, replacing=replacing)
    loaded = added_to_base(whole, positions, replacing=replacing, region=region)
    exercise = (with_source(loaded, source, whole.logs) if source else loaded).exercise
    incident = complete(exercise.incident)
    lists_vehicles = any(reading.kind == "vehicles" for reading in whole.readings.values())
    if lists_vehicles and any(vehicle.kind == "ambulance" for vehicle in incident.vehicles):
        incident = incident.replace(settings=incident.settings.replace(unlimited_ambulances=False))
    changed = work.with_incident(without_reused_ids(work, incident))
    files = list(dict.fromkeys(table.file for table in tables))
    # Logs count their minutes from the start, so a new start changes what other steps mean.
    stands_alone = replacing or incident.start != work.incident.start
    imported = add_logs(changed, exercise.logs).state
    return Done(imported, msg("{files} imported", files=files), stands_alone)


def correct_reading(
    work: StoredWork,
    number: int,
    corrections: Sequence[Correction],
    region: Incident | None,
    language: str,
) -> Done[StoredWork]:
    """Read a log's files with these corrections in place of the stored ones. Later work stays.

    Other logs from the same files follow. Raises `InputError` while the reading has a doubt.
    """
    source = work.one(LOGS, number).source
    if source is None:
        raise InputError(msg("No file is stored with this log."))
    description = msg("reading of {files} corrected", files=[file.name for file in source.files])
    stored = mapping_of(source)
    if tuple(corrections) == stored.corrections:
        return Done(work, description)

    files = [(name, sheets_of(content)) for name, content in files_of(source)]
    base = work.incident if source.added else None
    before = read_files(files, Choices(mapping=stored), base=base, region=region)
    after = read_files(files, Choices(corrections=corrections), base=base, region=region)
    if after.doubts:
        raise InputError([doubt.problem for doubt in after.doubts])
    old = _exercise_of(before, source, region, language)
    new = _exercise_of(after, source.replace(mapping=mapping_text(after.mapping)), region, language)
    if not new.logs:
        raise InputError(msg("Read this way, the file holds no log."))

    logs = {
        log.source.log: own
        for own, log in work.all(LOGS).items()
        if log.source and source.is_shared_with(log.source)
    }
    if source.added:
        readings = [one for one in after.whole.readings.values() if one.kind == "log"]
        work = work.with_incident(with_rows_of_logs(work.incident, readings, new.logs, region))
        work = with_new_logs(work, old.logs, new.logs, logs)
        return Done(without_rows_of(work, old.logs), description)
    return Done(with_new_incident(work, old, new, logs), description, stands_alone=True)


def _exercise_of(read: Import, source: Source, region: Incident | None, language: str) -> Exercise:
    """Of the exercises in the files, the one that `source` belongs to."""
    if source.added:
        loaded = added_to_base(read.whole, {}, replacing=False, region=region)
    else:
        loaded = exercise_from(read.whole, region=region)
    each = with_source(loaded, source, read.whole.logs).each
    return named_in(each[min(source.exercise, len(each) - 1)].exercise, language)
