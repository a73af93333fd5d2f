"""What logs add to a handbook, so that the team and the best plan work with the same means."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import median

from core.importing.logs import LoggedTrip, resolve_log
from core.importing.tables.values import vehicle_kind
from core.model import Incident, Leg, Vehicle
from core.model.assumed import Code
from core.model.log import Log
from core.places.roads.legs import is_road_leg

# For a hospital without a position, in an exercise that gives no drive at all.
USUAL_DRIVE_MIN = 20.0
_FROM_LOG: dict[str, Code] = {"ambulance": "drives_from_log", "helicopter": "flights_from_log"}


def with_log_additions(incident: Incident, logs: Sequence[Log]) -> Incident:
    """With the vehicles, seats and travel times that the logs show, each marked as assumed.

    What the user gave is never changed, but for seats. Fitting twice changes nothing more.
    """
    rides = [
        ride for log in logs if not log.in_order for ride in resolve_log(incident, log).rides()
    ]
    vehicles = _vehicles(incident, rides)
    kinds = {vehicle.id: vehicle.kind for vehicle in vehicles}
    travel = _travel(incident, rides, kinds)
    if vehicles == list(incident.vehicles) and travel == list(incident.travel):
        return incident
    return incident.replace(vehicles=vehicles, travel=travel)


def _vehicles(incident: Incident, rides: list[list[LoggedTrip]]) -> list[Vehicle]:
    vehicles, seen = {vehicle.id: vehicle for vehicle in incident.vehicles}, dict[str, float]()
    for ride in rides:
        if (name := ride[0].vehicle) is None:
            continue
        if name not in vehicles:
            flies = vehicle_kind(name) == "helicopter"
            new = Vehicle(id=name, kind="helicopter" if flies else "ambulance")
            vehicles[name] = new.assuming("not_in_handbook").assuming("vehicle_times_unknown")
        if len(ride) > vehicles[name].seats:
            vehicles[name] = vehicles[name].assuming("seats_from_log", seats=min(len(ride), 1000))
        if (left := ride[0].depart_min) is not None:
            own = vehicles[name].load_min
            there = max(
                0.0, left - len(ride) * (incident.settings.load_min if own is None else own)
            )
            seen[name] = min(there, seen.get(name, there))
    # One that the team never used is taken to come with the last, and not from the start.
    last = max(seen.values(), default=0)
    return [
        vehicle.assuming("vehicle_times_unknown", ready_min=seen.get(name, last))
        if seen and "vehicle_times_unknown" in vehicle.assumed
        else vehicle
        for name, vehicle in vehicles.items()
    ]


def _travel(
    incident: Incident, rides: list[list[LoggedTrip]], kinds: Mapping[str, str]
) -> list[Leg]:
    """A time that the handbook lacks is the middle one of the log's own drives."""
    drives: dict[tuple[str, str, str], list[float]] = defaultdict(list)
    for one, *_ in rides:
        if one.depart_min is not None and one.arrive_min is not None:
            kind = kinds.get(one.vehicle or "", "ambulance")
            drives[one.patient.station, one.hospital, kind].append(one.arrive_min - one.depart_min)
    legs = {(leg.origin, leg.destination): leg for leg in incident.travel}
    for (station, hospital, kind), minutes in drives.items():
        key = (station, hospital)
        key = key[::-1] if key not in legs and key[::-1] in legs else key
        leg, code = legs.get(key) or Leg.from_dict({"from": key[0], "to": key[1]}), _FROM_LOG[kind]
        if "drives_unknown" in leg.assumed or (kind == "ambulance" and is_road_leg(leg)):
            leg = leg.replace(ambulance_min=None)
        if getattr(leg, f"{kind}_min") is None or code in leg.assumed:
            legs[key] = leg.assuming(code, **{f"{kind}_min": median(minutes)})
    return _with_guesses(incident, list(legs.values()))


def _with_guesses(incident: Incident, legs: list[Leg]) -> list[Leg]:
    """A drive that nothing tells is that from another station, or else the longest known."""
    if not any("drives_unknown" in leg.assumed for leg in legs):
        return legs
    placed = {place.id for place in incident.places if place.position}
    known = {
        leg.destination: leg.ambulance_min
        for leg in legs
        if leg.ambulance_min is not None and "drives_unknown" not in leg.assumed
    }
    longest = max(known.values(), default=USUAL_DRIVE_MIN)
    return [
        leg.assuming("drives_unknown", ambulance_min=known.get(leg.destination, longest))
        if "drives_unknown" in leg.assumed
        else leg
        for leg in legs
        if not ("drives_unknown" in leg.assumed and {leg.origin, leg.destination} <= placed)
    ]
