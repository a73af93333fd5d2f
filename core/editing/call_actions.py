"""Actions on a call: patients leave, a count changes, a hospital closes."""

import math
from collections.abc import Sequence

from core.algorithms.board import Board
from core.algorithms.request import Request
from core.clinical.suitability import suits
from core.clinical.triage import triage_name, urgency
from core.editing.references import unused_ids
from core.editing.work import CALLS, Done, StoredWork
from core.model import Event, Hospital, Incident, InputError, Plan, Triage, Trip
from core.model.call import Call
from core.model.edits import change_row
from core.model.errors import no_such
from core.model.plan import ride_names
from core.referee import scene_of, score
from core.referee.rides import rides_of
from core.scenarios.call.ambulances import with_enough_called
from core.scenarios.call.answer import call_result
from core.scenarios.call.making import check_count, with_count
from core.scenarios.call.planner import by_road, is_closed
from core.text import msg, plural_msg

_CLOSED = {"available": False}


def call_of(work: StoredWork) -> Call | None:
    """None unless the work began as a call, and still has its scene."""
    return next(iter(work.all(CALLS).values()), None) if work.incident.stations else None


def tick_off(
    work: StoredWork, hospital: str, triage: Triage, *, whole_ride: bool = True
) -> Done[StoredWork]:
    """The next vehicle with this class has left for this hospital, or else one such patient.

    It need not be what the plan said.
    """
    call, target = _call(work), _hospital(work, hospital)
    incident, fixed = work.incident, call.fixed_in(work.incident)
    if triage == "T3" and not incident.settings.carry_t3:
        raise InputError(msg("The T3s are treated at the scene. Send them to hospital first."))
    patients = scene_of(incident).patients
    to_come = rides_of(call_result(incident, call).plan.trips[len(fixed) :])
    planned = (
        ride
        for ride in to_come
        if ride[0].hospital == hospital and patients[ride[0].patient].triage == triage
    )
    ride = next(planned, None) or [_unplanned_trip(incident, fixed, target, triage)]
    if not whole_ride:
        ride = ride[:1]
    name = next(ride_names(fixed)) if len(ride) > 1 else None
    vehicle = _vehicle_that_left(incident, fixed, ride, to_come)
    leaving = [Trip(patient=t.patient, hospital=hospital, vehicle=vehicle, ride=name) for t in ride]
    description = msg(
        "{count} × {triage} left for {hospital}",
        count=len(leaving),
        triage=triage_name(triage),
        hospital=target.label,
    )
    return _done(_with_departed(work, [*fixed, *leaving], hospital), description)


def take_back(work: StoredWork, hospital: str, triage: Triage) -> Done[StoredWork]:
    """The last patient of this class who was ticked off for this hospital is still at the scene."""
    fixed, label = _call(work).fixed_in(work.incident), _hospital(work, hospital).label
    patients = scene_of(work.incident).patients
    own = [t for t in fixed if t.hospital == hospital and patients[t.patient].triage == triage]
    words = {"triage": triage_name(triage), "hospital": label}
    if not own:
        raise InputError(msg("No {triage} has left for {hospital}.").fill(**words))
    changed = _with_departed(work, [trip for trip in fixed if trip != own[-1]], hospital)
    return _done(changed, msg("a {triage} has not left for {hospital}").fill(**words))


def set_count(work: StoredWork, triage: Triage, count: int) -> Done[StoredWork]:
    """`count` includes those who have left. The ambulances to call follow it."""
    check_count(triage, count)
    gone = _gone(work, triage)
    if count < len(gone):
        raise InputError(
            plural_msg(
                "{count} {triage} has left already, so the count cannot be {wanted}.",
                "{count} {triage}s have left already, so the count cannot be {wanted}.",
                len(gone),
                triage=triage_name(triage),
                wanted=count,
            )
        )
    incident = with_count(work.incident, triage, count, unused_ids(work, "patients"), gone)
    description = msg("{triage} count set to {count}", triage=triage_name(triage), count=count)
    return _done(_called_again(work, incident), description)


def set_hospital_closed(work: StoredWork, hospital: str, closed: bool) -> Done[StoredWork]:
    """Those who have left for it still get their care there."""
    fixed, label = _call(work).fixed_in(work.incident), _hospital(work, hospital).label
    incident = _reopened(work.incident, hospital)
    description = msg("{hospital} opened", hospital=label)
    if closed:
        incident = _closed(incident, hospital, fixed)
        description = msg("{hospital} closed", hospital=label)
    return _done(_called_again(work, incident), description)


def set_t3_carried(work: StoredWork, carried: bool) -> Done[StoredWork]:
    """Whether T3s go to hospital, by bus if there is one, or are treated at the scene."""
    if not carried and _gone(work, "T3"):
        raise InputError(msg("Some T3s have left for a hospital already."))
    incident = work.incident.replace(settings=work.incident.settings.replace(carry_t3=carried))
    description = msg("T3s treated at the scene")
    if carried:
        description = msg("transport of T3 patients switched on")
    return _done(_called_again(work, incident), description)


def call_enough(work: StoredWork) -> Done[StoredWork]:
    """Work out again which ambulances to call, as after an edit."""
    return _done(_called_again(work, work.incident), msg("ambulances to call worked out again"))


def _done(work: StoredWork, description: str) -> Done[StoredWork]:
    """Departures, closures and vehicles depend on each other, so Undo keeps to their order."""
    return Done(work, description, stands_alone=True)


def _call(work: StoredWork) -> Call:
    call = call_of(work)
    if call is None:
        raise InputError(CALLS.gone)
    return call


def _gone(work: StoredWork, triage: Triage) -> set[str]:
    patients, fixed = scene_of(work.incident).patients, _call(work).fixed_in(work.incident)
    return {trip.patient for trip in fixed if patients[trip.patient].triage == triage}


def _hospital(work: StoredWork, name: str) -> Hospital:
    hospitals = scene_of(work.incident).hospitals
    if name not in hospitals:
        raise InputError(no_such("hospital", name))
    return hospitals[name]


def _storing(work: StoredWork, incident: Incident, call: Call) -> StoredWork:
    return work.with_incident(incident).changing(CALLS, next(iter(work.all(CALLS))), call)


def _called_again(work: StoredWork, incident: Incident) -> StoredWork:
    return _storing(work, *with_enough_called(incident, _call(work)))


def _with_departed(work: StoredWork, departed: Sequence[Trip], hospital: str) -> StoredWork:
    """If their hospital is closed, it stays open for just those who have left for it."""
    incident = work.incident
    if is_closed(scene_of(incident), hospital):
        incident = _closed(_reopened(incident, hospital), hospital, departed)
    return _storing(work, incident, _call(work).replace(departed=departed))


def _unplanned_trip(
    incident: Incident, fixed: Sequence[Trip], hospital: Hospital, triage: Triage
) -> Trip:
    """For the most urgent patient of the class whom the hospital suits, or else for any."""
    gone = {trip.patient for trip in fixed}
    patients = scene_of(incident).patients.values()
    waiting = [one for one in patients if one.triage == triage and one.id not in gone]
    if not waiting:
        raise InputError(
            msg(
                "No {triage} is left at the scene. Raise the count first.",
                triage=triage_name(triage),
            )
        )
    patient = min(waiting, key=lambda one: (not suits(hospital, one), urgency(one)))
    return Trip(patient=patient.id, hospital=hospital.id)


def _vehicle_that_left(
    incident: Incident, fixed: Sequence[Trip], ride: list[Trip], to_come: Sequence[list[Trip]]
) -> str | None:
    """The planned one if this was its next ride, and otherwise the first fit one at the scene."""
    planned = ride[0].vehicle
    its_next = next((one for one in to_come if one[0].vehicle == planned), None)
    if planned and its_next and (its_next[0] == ride[0] or len(ride) > 1):
        return planned
    scene = scene_of(incident)
    patient = scene.patients[ride[0].patient]
    in_service = [one for one in scene.carriers if one is None or one.available]
    fit = by_road(Board(Request(scene, fixed=tuple(fixed))), patient, in_service)
    if not fit:
        raise InputError(msg("No vehicle can take a {triage}.", triage=triage_name(patient.triage)))
    return fit[0].id if fit[0] else None


def _closed(incident: Incident, hospital: str, departed: Sequence[Trip]) -> Incident:
    """A call has no clock, so it closes after the last departure, with beds for those alone."""
    trips = score(incident, Plan(trips=tuple(departed))).trips
    departures = [trip.depart_min for trip in trips if trip.hospital == hospital]
    if not departures:
        return change_row(incident, "hospitals", hospital, available=False)
    events = [
        Event(at_min=0, hospital=hospital, set={"beds": len(departures)}),
        Event(at_min=math.floor(max(departures)) + 1, hospital=hospital, set=_CLOSED),
    ]
    return incident.replace(events=[*incident.events, *events])


def _reopened(incident: Incident, hospital: str) -> Incident:
    def closes_it(event: Event) -> bool:
        holds_beds = event.at_min == 0 and set(event.set) == {"beds"}
        return event.hospital == hospital and (event.set == _CLOSED or holds_beds)

    if not is_closed(scene_of(incident), hospital):
        return incident
    events = [event for event in incident.events if not closes_it(event)]
    return change_row(incident.replace(events=events), "hospitals", hospital, available=True)
