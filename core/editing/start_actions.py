"""Actions on the start, from which the incident, its logs, copies and variations count minutes."""

from datetime import datetime

from core.editing.work import COPIES, LOGS, VARIATIONS, Done, StoredWork
from core.model import InputError
from core.model.plan import Trip
from core.model.plan_copy import LoggedTimes, PlanCopy
from core.model.restart import Restart, started_at
from core.text import msg
from core.what_if.variations import Variation

HOLDS = ("dispatch_min", "depart_min", "care_not_before_min")


def keeps_clock_times(work: StoredWork) -> bool:
    """Whether there are logged clock times. They are evidence, so no new start may alter them."""
    has_logged_times = work.all(LOGS) or any(copy.times for copy in work.all(COPIES).values())
    return work.incident.start is not None and bool(has_logged_times)


def set_start(work: StoredWork, start: datetime | None) -> Done[StoredWork]:
    """With `keeps_clock_times`, as `correct_start`. Otherwise every time moves with the start."""
    old, assumed = work.incident.start, work.incident.assumed
    if start is None:
        if keeps_clock_times(work):
            raise InputError(msg("cannot be empty, as the logs have clock times"))
        changed = work.with_incident(work.incident.replace(start=None))
        return Done(changed, msg("start removed"), stands_alone=True)

    ended = set()
    if old is None or start.date() != old.date():
        ended.add("date_unknown")
    if old is None or start.time() != old.time():
        ended.add("start_unknown")
        if keeps_clock_times(work):
            work = correct_start(work, start).state
    still_assumed = [code for code in assumed if code not in ended]
    changed = work.with_incident(work.incident.replace(start=start, assumed=still_assumed))
    return _done(changed)


def correct_start(work: StoredWork, start: datetime) -> Done[StoredWork]:
    """Every clock time stays, in logs, copies and variations too. Only the time of day counts.

    The `InputError` completes a sentence about the start, such as "must be within 6 hours".
    """
    if work.incident.start is None:
        return set_start(work, start)
    restart, logs = Restart(work.incident, start), work.all(LOGS)
    exercise = started_at(work.incident, list(logs.values()), start)
    changed = work.with_incident(exercise.incident)
    for number, log in zip(logs, exercise.logs, strict=True):
        changed = changed.changing(LOGS, number, log)
    for number, copy in work.all(COPIES).items():
        changed = changed.changing(COPIES, number, _moved_copy(copy, restart))
    for number, variation in work.all(VARIATIONS).items():
        changed = changed.changing(VARIATIONS, number, _moved_variation(variation, restart))
    return _done(changed)


def _done(work: StoredWork) -> Done[StoredWork]:
    description = msg("start set to {time}", time=work.incident.clock(0))
    return Done(work, description, stands_alone=True)


def _moved_copy(copy: PlanCopy, restart: Restart) -> PlanCopy:
    versions = [
        version.replace(trips=[_moved_trip(trip, restart) for trip in version.trips])
        for version in copy.versions
    ]
    times = copy.times and {
        patient: _moved_times(logged, restart) for patient, logged in copy.times.items()
    }
    return copy.replace(versions=versions, times=times)


def _moved_trip(trip: Trip, restart: Restart) -> Trip:
    holds = {name: getattr(trip, name) for name in HOLDS}
    return trip.replace(
        **{name: restart.hold(minute) for name, minute in holds.items() if minute is not None}
    )


def _moved_times(logged: LoggedTimes, restart: Restart) -> LoggedTimes:
    return logged.replace(
        **{name: restart.fact(minute) for name, minute in logged if minute is not None}
    )


def _moved_variation(variation: Variation, restart: Restart) -> Variation:
    changes = [one.replace(at_min=restart.unless_at_start(one.at_min)) for one in variation.changes]
    return variation.replace(changes=changes)
