"""The same incident with more or fewer vehicles. New ones set off from a post."""

import math
from collections import Counter
from functools import lru_cache
from itertools import count, cycle, islice

from core.model import Incident, InputError, Kind, Place, Vehicle
from core.model.edits import fresh_ids
from core.model.record import MOST_MINUTES
from core.places.region_fleet import AMBULANCES_PER_POST, fleet_around
from core.places.roads import renew_road_times
from core.places.towns import Position
from core.referee import scene_of
from core.referee.scene import next_available
from core.text import msg

# No new crew leaves its post sooner than this.
SOONEST_START_MIN = 2
# Where no post is known, a new vehicle is at the scene after so many minutes.
WITHOUT_POST_MIN = 15
# More ambulances than these posts hold come from the same posts again.
_MOST_POSTS = 40


def busiest_station(incident: Incident) -> str:
    """The id of the station where most patients wait for transport."""
    if not incident.stations:
        raise InputError(msg("the incident has no station yet"))
    waiting = Counter(patient.station for patient in scene_of(incident).due)
    return max((station.id for station in incident.stations), key=waiting.__getitem__)


def in_service(incident: Incident, type_name: str) -> list[Vehicle]:
    """Those of a `Vehicle.type_name` that are available at some time, as they are then.

    A command vehicle comes first, and then the first to reach the scene.
    """
    scene, station = scene_of(incident), busiest_station(incident)

    def turn(vehicle: Vehicle) -> tuple[bool, float]:
        drive_min = scene.travel.minutes(vehicle.base or station, station, vehicle.kind)
        return vehicle.role != "command", vehicle.ready_min + drive_min

    found = []
    for vehicle in incident.vehicles:
        ready_min = next_available(scene.vehicle_history[vehicle.id], vehicle.ready_min)
        if vehicle.type_name == type_name and ready_min < math.inf:
            found.append(vehicle.model_copy(update={"available": True, "ready_min": ready_min}))
    return sorted(found, key=turn)


def with_more(incident: Incident, kind: Kind, amount: int) -> Incident:
    """With so many more ambulances or helicopters, or fewer if negative. KTWs and buses stay.

    A larger fleet holds every vehicle of a smaller one, under the same id.
    """
    if kind == "ambulance" and incident.settings.unlimited_ambulances:
        raise InputError(
            msg("ambulances are unlimited in this incident; list them to vary their number")
        )
    if amount == 0:
        return incident
    if amount < 0:
        return _without_the_last(incident, kind, -amount)
    if kind == "ambulance":
        posts, models = _new_ambulances(incident)
    else:
        posts, models = _new_helicopters(incident)
    taken = {vehicle.id for vehicle in incident.vehicles}
    names = (f"Extra {number}" for number in count(1) if f"Extra {number}" not in taken)
    new = [model.replace(id=next(names)) for model in islice(cycle(models), amount)]
    homes = {vehicle.base for vehicle in new}
    larger = incident.replace(
        bases=[*incident.bases, *(post for post in posts if post.id in homes)],
        vehicles=[*incident.vehicles, *new],
    )
    return renew_road_times(incident, larger)


def _without_the_last(incident: Incident, kind: Kind, amount: int) -> Incident:
    removed = [vehicle for vehicle in incident.vehicles if vehicle.type_name == kind]
    if amount < len(removed):
        removed = in_service(incident, kind)[-amount:]
    gone = {vehicle.id for vehicle in removed}
    return incident.replace(
        vehicles=[vehicle for vehicle in incident.vehicles if vehicle.id not in gone],
        events=[event for event in incident.events if event.vehicle not in gone],
    )


def _new_ambulances(incident: Incident) -> tuple[list[Place], list[Vehicle]]:
    """Posts that the incident lacks, and the ambulances to add in turn.

    A new one leaves its post no sooner than the last that is listed there.
    """
    listed = in_service(incident, "ambulance")
    model = Vehicle(id="new", kind="ambulance")
    ordinary = [one for one in listed if one.seats == 1 and not one.carries and not one.role]
    if ordinary:
        middle = ordinary[len(ordinary) // 2]
        model = model.replace(load_min=middle.load_min, handover_min=middle.handover_min)

    def from_post(post: str) -> Vehicle:
        starts = [vehicle.ready_min for vehicle in listed if vehicle.base == post]
        return model.replace(base=post, ready_min=max([SOONEST_START_MIN, *starts]))

    own = _own_posts(incident)
    if own:
        return [], [from_post(post) for post in own]
    posts = _posts_nearby(incident, "ambulance")
    if posts:
        return posts, [from_post(post.id) for post in posts for _ in range(AMBULANCES_PER_POST)]
    return [], [model.replace(ready_min=WITHOUT_POST_MIN)]


def _new_helicopters(incident: Incident) -> tuple[list[Place], list[Vehicle]]:
    """As `_new_ambulances`. It is like the middle one to reach the scene, if there is one."""
    listed = [vehicle for vehicle in in_service(incident, "helicopter") if not vehicle.role]
    if listed:
        return [], [listed[len(listed) // 2].replace(only_to=())]
    model = Vehicle(id="new", kind="helicopter", carries=("T1", "T2"))
    posts = _posts_nearby(incident, "helicopter")
    if posts:
        return posts, [model.replace(base=posts[0].id, ready_min=SOONEST_START_MIN)]
    return [], [model.replace(ready_min=WITHOUT_POST_MIN)]


def _own_posts(incident: Incident) -> list[str]:
    """The ids of its bases and of hospitals with an ambulance, the nearest first.

    A base with only helicopters, or only buses, is no post.
    """
    scene, station = scene_of(incident), busiest_station(incident)
    homes = {vehicle.base for vehicle in incident.vehicles}
    manned = {vehicle.base for vehicle in incident.vehicles if vehicle.type_name == "ambulance"}
    posts = [base.id for base in incident.bases if base.id in manned or base.id not in homes]
    posts += [hospital.id for hospital in incident.hospitals if hospital.id in manned]
    drives = {post: scene.travel.minutes(post, station) for post in posts}
    reachable = [post for post in posts if 0 < drives[post] < MOST_MINUTES]
    return sorted(reachable, key=drives.__getitem__)


def _posts_nearby(incident: Incident, kind: Kind) -> list[Place]:
    """As a region there would have them, under ids that the incident does not use."""
    position = scene_of(incident).places[busiest_station(incident)].position
    if position is None or not all(station.position for station in incident.stations):
        return []
    ids = fresh_ids("bases", {place.id for place in incident.places})
    return [post.replace(id=next(ids)) for post in _posts_around(position, kind)]


@lru_cache(maxsize=8)
def _posts_around(position: Position, kind: Kind) -> list[Place]:
    if kind == "helicopter":
        return fleet_around(position, 0, 0, 1, None)[0]
    return fleet_around(position, 0, _MOST_POSTS * AMBULANCES_PER_POST, 0, None)[0]
