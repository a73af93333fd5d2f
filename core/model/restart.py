"""Moving an exercise's start earlier, with every clock time left as it is."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from core.model.clock import DAY, EARLIEST_MIN
from core.model.incident import Incident
from core.model.log import TIMES, Exercise, Log, LogRow
from core.model.parts import Patient
from core.text import msg


def started_at(incident: Incident, logs: Sequence[Log], start: datetime) -> Exercise:
    """Only the time of day of `start` counts. What was assumed to be at the start moves with it."""
    old = incident.start
    assert old is not None
    earlier = (60 * (old.hour - start.hour) + old.minute - start.minute) % DAY
    if earlier > -EARLIEST_MIN:
        raise ValueError(
            msg(
                "must be {time}, the first time in the file, or up to 6 hours earlier",
                time=f"{old:%H:%M}",
            )
        )

    def moved(row: LogRow) -> LogRow:
        times = ((name, getattr(row, name)) for name in TIMES)
        return row.replace(**{k: v + earlier for k, v in times if isinstance(v, float)})

    def moved_patient(patient: Patient) -> Patient:
        ready, reported, injured = patient.ready_min, patient.reported_min, patient.injured_min
        if "ready_times_unknown" not in patient.assumed:
            ready += earlier
        if reported is not None:
            reported += earlier
        # An injury at minute 0 is at the start, wherever that lies.
        injured = injured + earlier if injured else 0
        return patient.replace(ready_min=ready, reported_min=reported, injured_min=injured)

    patients = [moved_patient(patient) for patient in incident.patients]
    changed = incident.replace(
        start=old - timedelta(minutes=earlier),
        assumed=[code for code in incident.assumed if code != "start_unknown"],
        patients=patients,
        hospitals=[
            h.replace(opens_min=h.opens_min + earlier) if h.opens_min else h
            for h in incident.hospitals
        ],
        vehicles=[
            v.replace(ready_min=v.ready_min + earlier, assumed=v.assumed) for v in incident.vehicles
        ],
        events=[event.replace(at_min=event.at_min + earlier) for event in incident.events],
    )
    return Exercise(changed, tuple(log.replace(rows=[*map(moved, log.rows)]) for log in logs))
