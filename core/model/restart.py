"""Moving an exercise's start, with every clock time left as it is."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from core.model.clock import DAY, EARLIEST_MIN
from core.model.errors import InputError
from core.model.incident import Incident
from core.model.log import TIMES, Exercise, Log, LogRow
from core.model.parts import Patient, Vehicle
from core.model.record import EPSILON
from core.model.trainer_notes import Observation, Rating
from core.text import msg


class Restart:
    """From an incident's start to the nearest moment with the time of day of `start`.

    `earlier` is in minutes, and negative for a later start. Each method gives the minute that
    shows the same clock time afterwards.
    """

    def __init__(self, incident: Incident, start: datetime) -> None:
        old = incident.start
        assert old is not None
        apart = 60 * (old.hour - start.hour) + old.minute - start.minute
        self.earlier = (apart + DAY // 2) % DAY - DAY // 2
        self.start = old - timedelta(minutes=self.earlier)
        self._clock = incident.clock
        if abs(self.earlier) > -EARLIEST_MIN:
            raise InputError(msg("must be within 6 hours of {time}", time=incident.clock(0)))

    def fact(self, minute: float) -> float:
        """For what happened. Raises `InputError` if that would now come before the start."""
        if minute >= 0 and minute + self.earlier < -EPSILON:
            raise InputError(
                msg("cannot be later, as something happens at {time}", time=self._clock(minute))
            )
        return minute + self.earlier if minute < 0 else self.hold(minute)

    def hold(self, minute: float) -> float:
        """For a "no earlier than", which before the start is the same as at the start."""
        return max(0.0, minute + self.earlier)

    def given(self, minute: float) -> float:
        """As `fact`, but what holds from the old start also holds from a later one."""
        return self.fact(minute) if minute else self.hold(minute)

    def unless_at_start(self, minute: float) -> float:
        """For a time of which 0 means "from the start", wherever that lies."""
        return self.fact(minute) if minute else 0


def started_at(incident: Incident, logs: Sequence[Log], start: datetime) -> Exercise:
    """Only the time of day of `start` counts. What was assumed to be at the start moves with it."""
    restart = Restart(incident, start)
    moved_logs = tuple(_moved_log(log, restart) for log in logs)
    changed = incident.replace(
        start=restart.start,
        assumed=[code for code in incident.assumed if code != "start_unknown"],
        patients=[_moved_patient(patient, restart) for patient in incident.patients],
        hospitals=[
            hospital.replace(opens_min=restart.unless_at_start(hospital.opens_min))
            for hospital in incident.hospitals
        ],
        vehicles=[_moved_vehicle(vehicle, restart) for vehicle in incident.vehicles],
        events=[event.replace(at_min=restart.given(event.at_min)) for event in incident.events],
        injects=[one.replace(at_min=restart.given(one.at_min)) for one in incident.injects],
    )
    return Exercise(changed, moved_logs)


def _moved_log(log: Log, restart: Restart) -> Log:
    notes = log.debrief.replace(
        scorecard=[_moved_entry(one, restart) for one in log.debrief.scorecard],
        observations=[_moved_entry(one, restart) for one in log.debrief.observations],
    )
    return log.replace(rows=[_moved_row(row, restart) for row in log.rows], debrief=notes)


def _moved_entry(entry: Rating | Observation, restart: Restart) -> Rating | Observation:
    if entry.at_min is None:
        return entry
    return entry.replace(at_min=entry.at_min + restart.earlier)


def _moved_row(row: LogRow, restart: Restart) -> LogRow:
    times = {name: getattr(row, name) for name in TIMES}
    return row.replace(
        **{name: restart.fact(time) for name, time in times.items() if isinstance(time, float)}
    )


def _moved_patient(patient: Patient, restart: Restart) -> Patient:
    ready, reported, injured = patient.ready_min, patient.reported_min, patient.injured_min
    if "ready_times_unknown" not in patient.assumed:
        ready = restart.given(ready)
    if reported is not None:
        reported = restart.given(reported)
    # An injury at minute 0 is at the start, wherever that lies. Another may come before it.
    if injured:
        injured += restart.earlier
    return patient.replace(ready_min=ready, reported_min=reported, injured_min=injured)


def _moved_vehicle(vehicle: Vehicle, restart: Restart) -> Vehicle:
    moved = restart.hold if "vehicle_times_unknown" in vehicle.assumed else restart.given
    return vehicle.replace(ready_min=moved(vehicle.ready_min), assumed=vehicle.assumed)
