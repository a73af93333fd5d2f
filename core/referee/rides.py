"""A ride is the trips of those who travel together. A patient who travels alone is a ride too."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias, TypeVar

from core.model import Patient, ScoredTrip, Trip, Vehicle

AnyTrip = TypeVar("AnyTrip", Trip, ScoredTrip)
# Never empty. Its trips share their vehicle, station and hospital, so the first speaks for all.
Ride: TypeAlias = list[AnyTrip]


def rides_of(trips: Iterable[AnyTrip]) -> list[Ride[AnyTrip]]:
    """Planned or scored trips as rides, in the order of their first trips."""
    rides: dict[str | int, Ride[AnyTrip]] = {}
    for number, trip in enumerate(trips):
        name = trip.planned.ride if isinstance(trip, ScoredTrip) else trip.ride
        rides.setdefault(name or number, []).append(trip)
    return list(rides.values())


def may_carry(vehicle: Vehicle | None, patients: Sequence[Patient], hospital: str) -> bool:
    """Whether the vehicle's own limits allow this ride, whatever the time.

    None is a fresh ambulance, which has one seat and may take anyone anywhere.
    """
    if vehicle is None:
        return len(patients) <= 1
    return (
        len(patients) <= vehicle.seats
        and vehicle.may_go_to(hospital)
        and all(vehicle.may_take(patient.triage) for patient in patients)
    )
