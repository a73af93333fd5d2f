"""The hospitals and vehicles as they stand at the start, for all parts of the pack."""

from typing import NamedTuple

from core import Incident
from core.model import Hospital, Vehicle
from core.referee import scene_of
from core.referee.whereabouts import minutes_from_call
from core.text import joined, msg
from dashboard.app.text.need_words import words_text
from dashboard.app.text.style import triage_label
from dashboard.app.text.vehicle_words import type_label


class ListedHospital(NamedTuple):
    """`number` is its mark on the map. The minutes count from the first station."""

    number: int
    hospital: Hospital
    drive_min: float
    flight_min: float
    remarks: str


class ListedVehicle(NamedTuple):
    """`there_min` is when it is at the first station. For one on call it counts from the call."""

    vehicle: Vehicle
    kind: str
    base: str
    there_min: float
    remarks: str


def hospitals_of(incident: Incident) -> list[ListedHospital]:
    """Nearest first."""
    scene, station = scene_of(incident), incident.stations[0].id
    drives = {name: scene.travel.minutes(station, name) for name in scene.hospitals}
    listed = []
    for number, name in enumerate(sorted(drives, key=drives.__getitem__), 1):
        hospital = scene.hospital_history[name].at(0)
        flight = scene.travel.minutes(station, name, "helicopter")
        remarks = _hospital_remarks(incident, hospital)
        listed.append(ListedHospital(number, hospital, drives[name], flight, remarks))
    return listed


def _hospital_remarks(incident: Incident, hospital: Hospital) -> str:
    remarks = [words_text(hospital.offers)] if hospital.offers else []
    if not hospital.available:
        remarks.append(msg("closed"))
    if hospital.opens_min:
        remarks.append(msg("opens at {time}", time=incident.clock(hospital.opens_min)))
    if hospital.helicopters_per_hour == 0 and scene_of(incident).helicopters:
        remarks.append(msg("no helipad"))
    return joined(remarks, "; ")


def vehicles_of(incident: Incident) -> list[ListedVehicle]:
    """Those that come unasked first, and then by when they can be there."""
    scene, station = scene_of(incident), incident.stations[0].id
    listed = []
    for history in scene.vehicle_history.values():
        vehicle = history.at(0)
        base = scene.label(vehicle.base) if vehicle.base else ""
        there = minutes_from_call(scene, vehicle, station)
        remarks = _vehicle_remarks(incident, vehicle)
        listed.append(ListedVehicle(vehicle, type_label(vehicle), base, there, remarks))
    return sorted(listed, key=lambda one: (one.vehicle.on_call, one.there_min))


def _vehicle_remarks(incident: Incident, vehicle: Vehicle) -> str:
    remarks: list[str] = []
    if not vehicle.available:
        remarks.append(msg("out of service"))
    if vehicle.role == "command":
        remarks.append(msg("stays for command"))
    if vehicle.on_call:
        remarks.append(msg("comes when called"))
    if vehicle.carries:
        classes = joined(map(triage_label, vehicle.carries), ", ")
        remarks.append(msg("carries only {classes}", classes=classes))
    if vehicle.only_to:
        hospitals = joined(map(scene_of(incident).label, vehicle.only_to), ", ")
        remarks.append(msg("goes only to {hospitals}", hospitals=hospitals))
    return joined(remarks, "; ")
