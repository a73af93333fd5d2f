"""A team's own incident: the handbook with what its log shows, and nothing of any other log.

The stored incident also lists what only logs brought, marked as `not_in_handbook` or as taken from
a log. Those rows are each team's only as far as its own log names them.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import TypeVar

from core.debriefing.crew_times import with_crew_times
from core.importing.log_additions import USUAL_DRIVE_MIN, with_log_additions
from core.importing.names import Names
from core.model import TRIAGES, Hospital, Incident, Leg, Patient, Vehicle
from core.model.log import Log

Listed = TypeVar("Listed", bound=Hospital | Patient | Vehicle)


def team_incident(incident: Incident, log: Log) -> Incident:
    """The one to score this log on, and to make its best plan for. A plan adds nothing."""
    if log.in_order:
        return incident
    needed = _referred_to(incident)
    hospitals = _hospitals(incident, log, needed)
    vehicles = _vehicles(incident, log, needed)
    settings = incident.settings
    if _has_ambulance(incident.vehicles) and not _has_ambulance(vehicles):
        settings = settings.replace(unlimited_ambulances=not any(row.vehicle for row in log.rows))
    own = incident.replace(
        start=log.start_in(incident.start),
        assumed=incident.assumed,
        settings=settings,
        patients=_patients(incident, log, needed),
        hospitals=hospitals,
        vehicles=vehicles,
        travel=_given_travel(incident, hospitals),
    )
    own = with_log_additions(own, [log])
    timed = with_crew_times(own, log)
    if timed is not own:
        # When a vehicle came is counted back from its first departure, by the time for loading.
        own = with_log_additions(timed, [log])
    # In the order of this log, whichever log brought a vehicle first.
    return own.replace(vehicles=_own(own.vehicles, _mentions("vehicle", own.vehicles, log), needed))


def _is_from_a_log(row: Hospital | Patient | Vehicle) -> bool:
    return "not_in_handbook" in row.assumed


def _has_ambulance(vehicles: Iterable[Vehicle]) -> bool:
    return any(vehicle.kind == "ambulance" for vehicle in vehicles)


def _referred_to(incident: Incident) -> set[str | None]:
    """The ids that the user named in an event or another row, so that they are everyone's."""
    named: set[str | None] = {event.subject[1] for event in incident.events}
    for vehicle in incident.vehicles:
        named |= {vehicle.base, vehicle.home_hospital, *vehicle.only_to}
    for hospital in incident.hospitals:
        named |= set(hospital.excludes)
    return named


def _mentions(noun: str, rows: Sequence[Listed], log: Log) -> Counter[str]:
    """How often the log names each row that only logs brought, in the order of the log."""
    handbook = Names.of(noun, [row for row in rows if not _is_from_a_log(row)])
    brought = Names.of(noun, [row for row in rows if _is_from_a_log(row)])
    found: Counter[str] = Counter()
    for word in (getattr(row, noun) for row in log.rows):
        same = brought.candidates(word)
        if same == [word] or (same and len(handbook.candidates(word)) != 1):
            found.update(same)
    return found


def _own(
    rows: Sequence[Listed], named: Collection[str], needed: Collection[str | None]
) -> list[Listed]:
    """Those of the handbook, and then those that this log brought."""
    handbook = {row.id: row for row in rows if row.id in needed or not _is_from_a_log(row)}
    by_id = {row.id: row for row in rows}
    return [*handbook.values(), *(by_id[name] for name in named if name not in handbook)]


def _patients(incident: Incident, log: Log, needed: Collection[str | None]) -> list[Patient]:
    """A log without tags is no list of patients, and takes the incident's as they are."""
    if not any(row.triage for row in log.rows):
        return list(incident.patients)
    patients = _own(incident.patients, _mentions("patient", incident.patients, log), needed)
    names, tags = Names.of("patient", patients), dict[str, str]()
    for row in log.rows:
        same = names.candidates(row.patient)
        if len(same) == 1 and row.triage in TRIAGES and row.triage != "unknown":
            tags.setdefault(same[0], row.triage)
    # A class that changes with time is the script's, and no single tag can stand for it.
    for event in incident.events:
        if event.patient and "triage" in event.set:
            tags.pop(event.patient, None)
    return [_tagged(one, tags[one.id]) if one.id in tags else one for one in patients]


def _tagged(patient: Patient, tag: str) -> Patient:
    """The card's class becomes the true triage. Another team's tag is no card."""
    card = patient.true_triage
    is_given = not _is_from_a_log(patient) and "triage_unknown" not in patient.assumed
    if card is None and is_given and patient.triage != "unknown":
        card = patient.triage
    assumed = [code for code in patient.assumed if code != "triage_unknown"]
    return patient.replace(triage=tag, true_triage=card, assumed=assumed)


def _hospitals(incident: Incident, log: Log, needed: Collection[str | None]) -> list[Hospital]:
    """The room of one outside the handbook is unknown, so it takes as many as this team sent."""
    sent = _mentions("hospital", incident.hospitals, log)
    hospitals = []
    for hospital in _own(incident.hospitals, sent, needed):
        if hospital.id in sent and hospital.beds is not None:
            hospital = hospital.replace(beds=sent[hospital.id], assumed=hospital.assumed)
        hospitals.append(hospital)
    # A log that is still to be typed has every hospital to choose from.
    return hospitals or list(incident.hospitals)


def _vehicles(incident: Incident, log: Log, needed: Collection[str | None]) -> list[Vehicle]:
    """Without the times and seats that logs gave them."""
    vehicles = []
    for vehicle in _own(incident.vehicles, _mentions("vehicle", incident.vehicles, log), needed):
        if "seats_from_log" in vehicle.assumed:
            vehicle = vehicle.confirmed("seats_from_log").replace(seats=1)
        if "vehicle_times_unknown" in vehicle.assumed:
            vehicle = vehicle.assuming("vehicle_times_unknown", ready_min=0)
        vehicles.append(vehicle)
    return vehicles


def _given_travel(incident: Incident, hospitals: Sequence[Hospital]) -> list[Leg]:
    """Without the times that logs gave, and without the legs to hospitals that are left out."""
    places = {place.id: place for place in (*incident.stations, *incident.bases, *hospitals)}
    legs = []
    for leg in incident.travel:
        if leg.origin not in places or leg.destination not in places:
            continue
        if "flights_from_log" in leg.assumed:
            leg = leg.replace(helicopter_min=None)
        if "drives_from_log" in leg.assumed:
            leg = leg.replace(ambulance_min=None)
        if leg.ambulance_min is not None or leg.helicopter_min is not None:
            legs.append(leg)
        elif not (places[leg.origin].position and places[leg.destination].position):
            legs.append(leg.assuming("drives_unknown", ambulance_min=USUAL_DRIVE_MIN))
    return legs
