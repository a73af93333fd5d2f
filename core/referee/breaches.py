"""Rule 7: the rules that a plan breaks."""

from collections.abc import Iterator, Mapping, Sequence

from core.model import EPSILON, HOUR, Breach, ScoredTrip
from core.referee.scene import Scene


def breaches(
    scene: Scene, trips: Sequence[ScoredTrip], by_hospital: Mapping[str, Sequence[ScoredTrip]]
) -> Iterator[Breach]:
    for trip in trips:
        yield from _of_trip(scene, trip)
    yield from _of_rides(scene, trips)
    for hospital, arrivals in by_hospital.items():
        yield from _of_hospital(scene, hospital, arrivals)
        for rival in sorted(scene.rivals[hospital]):
            if rival in by_hospital and hospital < rival:
                names = f"{scene.label(hospital)} and {scene.label(rival)}"
                yield Breach("excludes", f"{names} cannot both take patients")


def wrong_level(scene: Scene, patient: str, hospital: str) -> bool:
    return scene.patients[patient].needs_level1 and scene.hospitals[hospital].level != 1


def is_closed(scene: Scene, hospital: str, depart_min: float) -> bool:
    return not scene.hospital_history[hospital].at(depart_min).available


def _of_trip(scene: Scene, trip: ScoredTrip) -> Iterator[Breach]:
    who, where, clock = trip.patient, scene.label(trip.hospital), scene.incident.clock
    if wrong_level(scene, who, trip.hospital):
        level = scene.hospitals[trip.hospital].level
        yield Breach("level", f"Patient {who} needs level 1, but {where} is level {level}")
    if is_closed(scene, trip.hospital, trip.depart_min):
        when = clock(trip.depart_min)
        yield Breach("closed", f"{where} is closed when patient {who} leaves for it at {when}")
    if trip.care_min is None:
        yield Breach("no_bed", f"{where} never has room for patient {who}")
    if trip.vehicle is not None:
        vehicle = scene.vehicle_history[trip.vehicle].at(trip.depart_min)
        if not vehicle.may_go_to(trip.hospital):
            yield Breach("only_to", f"{vehicle.id} may not take patient {who} to {where}")
        if not vehicle.available:
            when = clock(trip.depart_min)
            yield Breach("grounded", f"{vehicle.id} is not available for patient {who} at {when}")


def _of_rides(scene: Scene, trips: Sequence[ScoredTrip]) -> Iterator[Breach]:
    rides: dict[str, list[ScoredTrip]] = {}
    for trip in trips:
        if trip.planned.ride:
            rides.setdefault(trip.planned.ride, []).append(trip)
    for riders in rides.values():
        vehicle, names = riders[0].vehicle, ", ".join(trip.patient for trip in riders)
        seats = scene.vehicles[vehicle].seats if vehicle else 1
        carrier = vehicle or "An ambulance"
        if len(riders) > seats:
            yield Breach("seats", f"{carrier} has room for {seats}, but carries {names} at once")
        elif len(riders) > 1 and any(trip.triage == "T1" for trip in riders):
            yield Breach("seats", f"{carrier} carries {names} at once, but a T1 travels alone")


def _of_hospital(scene: Scene, name: str, arrivals: Sequence[ScoredTrip]) -> Iterator[Breach]:
    hospital = scene.hospitals[name]
    if len(arrivals) < (hospital.min_patients or 0):
        yield Breach(
            "min_patients",
            f"{hospital.label} opens for {hospital.min_patients} patients or more, "
            f"but gets {len(arrivals)}",
        )
    allowed = hospital.helicopters_per_hour
    if allowed is None:
        return
    landings = sorted(
        t.arrive_min for t in arrivals if t.kind == "helicopter" and not t.rides_along
    )
    for earlier, landing in zip(landings, landings[allowed:], strict=False):
        if landing - earlier < HOUR - EPSILON:
            yield Breach(
                "helipad",
                f"The landing at {hospital.label} at {scene.incident.clock(landing)} "
                f"is more than the {allowed} an hour that it can take",
            )
