"""Patients at a place, with the hospitals, crews and drives that an incident there would have."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from core.clinical.needs import waived
from core.model import Incident, InputError, Vehicle
from core.model.edits import fresh_ids, ids_in_use
from core.model.errors import quoted
from core.places.nearby import nearby_hospitals
from core.places.regions import (
    is_near,
    middle_of,
    named_place,
    region_around,
    region_of,
    without_unplaced,
)
from core.places.roads import with_road_times
from core.places.times import Travel
from core.places.towns import Position
from core.scenarios import notes
from core.text import msg
from core.text.catalogue import ENGLISH, said

SCENE = "scene"
# So many ambulances come on the first alarm, the one for command included.
FIRST_WAVE = 4
_FEWEST_HOSPITALS, _MOST_HOSPITALS, _DUE_PER_HOSPITAL = 5, 60, 4
_FEWEST_AMBULANCES, _MOST_AMBULANCES, _AMBULANCES_PER_DUE = 5, 300, 1.2
_MOST_DUE_FOR_ONE_HELICOPTER = 20


class Setting(NamedTuple):
    """`incident` is named after the `town`. `origin` says where its hospitals come from."""

    incident: Incident
    town: str
    origin: list[str]


def incident_at(
    place: str,
    patients: Sequence[Mapping[str, Any]],
    region: Incident | None = None,
    language: str = ENGLISH,
    room_for: int = 0,
) -> Setting:
    """`place` is a town or coordinates, and `patients` are rows without a station.

    The incident gets its own copy of `region`. Without one, or at a place outside it, a region is
    made from the register, with `room_for` at least so many T1s and T2s. A need that none of its
    hospitals meets is waived.
    """
    own = region_of(region) if region else None
    position, town = named_place(place, middle_of(own) if own else None)
    if own and is_near(own, position):
        means, left_out = without_unplaced(own)
        _check_means(means)
        origin = notes.from_region(own, left_out)
    else:
        due = sum(patient["triage"] != "T3" for patient in patients)
        means = _region_for(position, max(due, room_for), language)
        origin = notes.from_register(town, own)
    taken = ids_in_use(means, "stations")
    scene = next(fresh_ids("stations", taken)) if SCENE in taken else SCENE
    where = {"lat": round(position[0], 5), "lon": round(position[1], 5)}
    incident = means.replace(
        name=town,
        notes="",
        stations=[{"id": scene, "name": said(msg("Scene"), language), **where}],
        patients=[{**patient, "station": scene} for patient in patients],
    )
    incident = _with_first_wave(with_road_times(incident))
    return Setting(waived(incident), town, origin)


def _region_for(position: Position, due: int, language: str) -> Incident:
    """With more than it takes for so many T1s and T2s. The nearest crew is at the scene."""
    hospitals = min(_MOST_HOSPITALS, _FEWEST_HOSPITALS + due // _DUE_PER_HOSPITAL)
    ambulances = min(_MOST_AMBULANCES, _FEWEST_AMBULANCES + round(_AMBULANCES_PER_DUE * due))
    region = region_around(
        position,
        nearby_hospitals(position, hospitals),
        ambulances=ambulances + 1,
        helicopters=2 if due > _MOST_DUE_FOR_ONE_HELICOPTER else 1,
        language=language,
    )
    # A vehicle without a base starts at the scene.
    first = [v.assuming("vehicle_invented", base=None, ready_min=0) for v in region.vehicles[:1]]
    return region.replace(vehicles=[*first, *region.vehicles[1:]])


def _check_means(region: Incident) -> None:
    name = quoted(region.name)
    if not region.hospitals:
        raise InputError(msg("The region {name} has no hospital with a position.", name=name))
    can_carry = any(vehicle.role != "command" for vehicle in region.vehicles)
    if not can_carry and not region.settings.unlimited_ambulances:
        raise InputError(msg("The region {name} has no vehicle that can come.", name=name))


def _with_first_wave(incident: Incident) -> Incident:
    """The first ambulance to arrive takes command, and all beyond the first wave are on call.

    A region's own command vehicle goes before ours, and its only ambulance keeps transporting.
    """
    travel, scene = Travel(incident), incident.stations[0].id

    def there_min(vehicle: Vehicle) -> float:
        return vehicle.ready_min + travel.minutes(vehicle.base or scene, scene, vehicle.kind)

    in_service = [vehicle for vehicle in incident.vehicles if vehicle.available]
    ambulances = [v for v in in_service if v.type_name == "ambulance" and v.role != "command"]
    unasked = sorted((v for v in ambulances if not v.on_call), key=there_min)
    first_wave = {vehicle.id for vehicle in unasked[:FIRST_WAVE]}
    has_command = any(vehicle.role == "command" for vehicle in in_service)
    needs_command = not has_command and len(ambulances) > 1

    vehicles = []
    for vehicle in incident.vehicles:
        comes_unasked = vehicle.id in first_wave or vehicle.role == "command"
        if needs_command and vehicle in unasked[:1]:
            vehicle = vehicle.replace(role="command")
        elif not comes_unasked and there_min(vehicle) > 0:
            vehicle = vehicle.replace(on_call=True)
        vehicles.append(vehicle)
    return incident.replace(vehicles=vehicles)
