"""How long a team's crews took, where the handbook does not say."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.importing.logs import LoggedTrip, resolve_log
from core.model import Incident, Settings, practice
from core.model.log import Log
from core.referee import Scene, scene_of

# With fewer rides to go by, the team's own times only count where they beat the practice values.
LEAST_RIDES = 3
# A team that is slower than this multiple of the practice values on all its rides lost time.
SLOWEST_SHARE = 1.5
_PAPERS = Settings()


class _Stop(NamedTuple):
    """Minutes that a crew took. If it is not `exact`, they may have been waiting for some."""

    minutes: float
    exact: bool


def with_crew_times(incident: Incident, log: Log) -> Incident:
    """With loading and handover as in the team's quicker rides, and else as in practice.

    The incident must hold the log's vehicles and drives. A time that the user gave stays, and so
    do both for a plan or a log without any time. What is set is marked `times_assumed`.
    """
    unknown = _not_given(incident)
    if log.in_order or not unknown:
        return incident
    rides = resolve_log(incident, log).rides()
    if all(ride[0].depart_min is None and ride[0].arrive_min is None for ride in rides):
        return incident
    scene, settings = scene_of(incident), incident.settings
    rides = sorted((r for r in rides if r[0].depart_min is not None), key=_departure)
    loadings, turnarounds = list(_loadings(scene, rides)), list(_turnarounds(scene, rides))
    usual_load, usual_handover = float(practice.LOAD_MIN), float(practice.HANDOVER_MIN)
    if "times_assumed" in incident.assumed:
        usual_load, usual_handover = settings.load_min, settings.handover_min

    load, handover = settings.load_min, settings.handover_min
    if "load_min" in unknown:
        usual = usual_load + usual_handover
        share = min(1.0, _quicker(turnarounds, usual) / usual) if usual else 1.0
        load = _quicker(loadings, round(usual_load * share))
    if "handover_min" in unknown:
        turnaround = _quicker(turnarounds, load + usual_handover)
        if "load_min" in unknown:
            load = min(load, turnaround)
        handover = max(0.0, turnaround - load)
    times = {"load_min": round(load), "handover_min": round(handover)}
    own = {name: minutes for name, minutes in times.items() if name in unknown}
    return incident.assuming("times_assumed", settings=settings.replace(**own))


def _not_given(incident: Incident) -> list[str]:
    """A file does not hold a value that is the default, so the default counts as not given."""
    names, settings = ["load_min", "handover_min"], incident.settings
    if "times_assumed" in incident.assumed:
        return names
    if settings.crew_times_given:
        return []
    return [name for name in names if getattr(settings, name) == getattr(_PAPERS, name)]


def _quicker(stops: Sequence[_Stop], usual: float) -> float:
    """The lower quartile of the exact stops, but no more than any other stop allows."""
    possible = [stop for stop in stops if stop.minutes >= 0]
    exact = sorted(stop.minutes for stop in possible if stop.exact)
    if len(exact) < LEAST_RIDES:
        return min([usual, *(stop.minutes for stop in possible)])
    at_most = [stop.minutes for stop in possible if not stop.exact]
    return min([exact[len(exact) // 4], SLOWEST_SHARE * usual, *at_most])


def _departure(ride: Sequence[LoggedTrip]) -> float:
    return ride[0].depart_min or 0.0


def _is_ordinary(scene: Scene, ride: Sequence[LoggedTrip]) -> bool:
    """One patient, by an ambulance that has no times of its own."""
    vehicle = scene.vehicles.get(ride[0].vehicle or "")
    if vehicle is None:
        return len(ride) == 1
    has_own = vehicle.load_min is not None or vehicle.handover_min is not None
    return len(ride) == 1 and vehicle.kind == "ambulance" and not has_own


def _loadings(scene: Scene, rides: Sequence[Sequence[LoggedTrip]]) -> Iterator[_Stop]:
    """From when patient and vehicle were both there, which shows in a vehicle's first ride."""
    used: set[str | None] = set()
    for ride in rides:
        patient, vehicle = ride[0].patient, scene.vehicles.get(ride[0].vehicle or "")
        start, exact = patient.ready_min, False
        if vehicle and vehicle.id not in used and not vehicle.on_call and not vehicle.assumed:
            way = scene.travel.minutes(vehicle.base or patient.station, patient.station)
            start = max(start, vehicle.ready_min + way)
            exact = "ready_times_unknown" not in patient.assumed
        used.add(ride[0].vehicle)
        if _is_ordinary(scene, ride):
            yield _Stop(_departure(ride) - start, exact)


def _turnarounds(scene: Scene, rides: Sequence[Sequence[LoggedTrip]]) -> Iterator[_Stop]:
    """From a vehicle's arrival to its next departure, less the way back: handover and loading."""
    last: dict[str, LoggedTrip] = {}
    for ride in rides:
        trip = ride[0]
        if trip.vehicle is None:
            continue
        before, last[trip.vehicle] = last.get(trip.vehicle), trip
        if before is None or not _is_ordinary(scene, ride):
            continue
        arrival = before.arrive_min
        if arrival is None:
            way = scene.travel.minutes(before.patient.station, before.hospital)
            arrival = _departure([before]) + way
        back = arrival + scene.travel.minutes(before.hospital, trip.patient.station)
        yield _Stop(_departure(ride) - back, exact=trip.patient.ready_min <= back)
