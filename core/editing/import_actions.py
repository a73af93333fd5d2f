"""Importing tables into the incident that is open."""

from collections.abc import Callable, Mapping, Sequence

from core.editing.log_actions import add_logs
from core.editing.references import without_reused_ids
from core.editing.work import Done, StoredWork
from core.importing.apply.tables import Table
from core.importing.exercises import Loaded, exercise_from, with_rows_of_logs
from core.importing.from_region import InRegion
from core.importing.table_set import TableSet, read_table_set
from core.importing.tables.reading import Reading
from core.model import Incident
from core.model.log import Log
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
) -> Done[StoredWork]:
    """Add the tables' lists and logs, or put their lists in place of the incident's.

    The tables are read against `work`, so what changed since the user saw their preview stays.
    """
    whole = read_table_set(tables, work.incident, replacing=replacing)
    exercise = added_to_base(whole, positions, replacing=replacing, region=region).exercise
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
