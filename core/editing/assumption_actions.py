"""Answers to a debrief's assumptions.

A debrief shows the incident with what its logs add. An answer stores only the rows that it names,
so the rest goes on following the logs.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from core.editing.row_actions import Values, change_rows, check_limits, set_travel_times
from core.editing.work import LOGS, Done, StoredWork
from core.importing.log_additions import with_log_additions
from core.model import Incident, InputError, Vehicle
from core.text import msg, plural_msg

# What the logs tell of a vehicle, by the code that marks it.
_FROM_LOGS = {"vehicle_times_unknown": "ready_min", "seats_from_log": "seats"}


def answer_rows(
    work: StoredWork, part: str, answers: Mapping[str, Values], code: str | None = None
) -> Done[StoredWork]:
    """New values by id. The assumption `code` ends for these rows, also for one without values."""
    if part == "vehicles":
        logged = {one.id: one for one in _with_logs(work).vehicles if one.id in answers}
        work = _listing(work, logged.values())
        if field := _FROM_LOGS.get(code or ""):
            as_shown = {name: {field: getattr(one, field)} for name, one in logged.items()}
            answers = {name: {**as_shown.get(name, {}), **answers[name]} for name in answers}
    done = _changed(work, part, answers)
    incident = done.state.incident
    rows: list[Any] = [
        row.confirmed(code) if row.id in answers else row for row in getattr(incident, part)
    ]
    description = done.description
    if done.state == work:
        names = [getattr(row, "label", row.id) for row in rows if row.id in answers]
        description = plural_msg(
            "assumption about {name} confirmed",
            "assumption about {name} and others confirmed",
            len(names),
            name=next(iter(names), ""),
        )
    return Done(done.state.with_incident(incident.replace(**{part: rows})), description)


def answer_travel(
    work: StoredWork, field: str, minutes: Mapping[tuple[str, str], float | None]
) -> Done[StoredWork]:
    """`minutes` go by origin and destination, and `field` says if they are drives or flights."""
    done = Done(work, "")
    for (origin, destination), value in minutes.items():
        done = set_travel_times(done.state, origin, {destination: {field: value}})
    return done if len(minutes) == 1 else Done(done.state, msg("travel times changed"))


def answer_times(work: StoredWork, minutes: Mapping[str, float | None]) -> Done[StoredWork]:
    """`minutes` go by the name of a setting. The times then count as the user's own."""
    settings = work.incident.settings.replace(**minutes, crew_times_given=True)
    incident = work.incident.replace(settings=settings).confirmed("times_assumed")
    return Done(work.with_incident(incident), msg("times for loading and handover confirmed"))


def use_listed_ambulances(work: StoredWork) -> Done[StoredWork]:
    """Where only the logs list any, those are stored: without them no plan would have one."""
    if not any(vehicle.kind == "ambulance" for vehicle in work.incident.vehicles):
        work = _listing(work, [one for one in _with_logs(work).vehicles if one.kind == "ambulance"])
    settings = work.incident.settings.replace(unlimited_ambulances=False)
    changed = work.with_incident(work.incident.replace(settings=settings))
    return Done(changed, msg("ambulances limited to those listed"))


def _changed(work: StoredWork, part: str, answers: Mapping[str, Values]) -> Done[StoredWork]:
    """As `change_rows`, with an error that names the row whose values are refused."""
    for row in getattr(work.incident, part):
        if values := answers.get(row.id):
            try:
                changed = row.replace(**values)
                if part == "hospitals":
                    check_limits(row, changed)
            except InputError as error:
                label = getattr(row, "label", row.id)
                raise InputError(replace(one, label=label) for one in error.problems) from None
    return change_rows(work, part, answers)


def _with_logs(work: StoredWork) -> Incident:
    return with_log_additions(work.incident, list(work.all(LOGS).values()))


def _listing(work: StoredWork, logged: Collection[Vehicle]) -> StoredWork:
    """With those of these vehicles that only the logs name. Their seats still follow the logs."""
    listed = {vehicle.id for vehicle in work.incident.vehicles}
    added = [vehicle.replace(seats=1) for vehicle in logged if vehicle.id not in listed]
    return work.with_incident(work.incident.replace(vehicles=[*work.incident.vehicles, *added]))
