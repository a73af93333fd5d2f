"""How crews divide the work: T1s in ambulances, T2s in KTWs, and T3s together in the bus.

It goes by `carries` alone, so a fleet in which every vehicle carries anyone has no division.
"""

from collections import defaultdict
from collections.abc import Iterable

from core.algorithms.board import Board
from core.model import EPSILON, Vehicle
from core.referee.fleet import Pickup

# How much longer a patient waits for a vehicle that is meant for their class. Our assumptions.
PATIENCE_MIN = {"T2": 5.0, "T3": 60.0}
# A bus waits at most this long for more passengers.
FILLING_MIN = 30.0


def meant_for(vehicle: Vehicle) -> str | None:
    """The most urgent class that it may carry: T1 for an ambulance, T2 for a KTW, T3 for a bus."""
    return next((triage for triage in ("T1", "T2", "T3") if vehicle.may_take(triage)), None)


class Division:
    """Who is meant for whom in a listed fleet."""

    def __init__(self, board: Board, vehicles: Iterable[Vehicle]) -> None:
        self._board = board
        self._meant: dict[str | None, list[Vehicle]] = defaultdict(list)
        for vehicle in vehicles:
            self._meant[meant_for(vehicle)].append(vehicle)

    def rather(self, pickup: Pickup, minute: float) -> list[Pickup]:
        """By the vehicles to which this one leaves its patient, the first to be there first."""
        patient, fleet = pickup.patient, self._board.fleet
        meant = self._meant[patient.triage]
        if patient.triage not in PATIENCE_MIN or pickup.vehicle in meant:
            return []
        latest = max(pickup.at_station_min, patient.ready_min) + PATIENCE_MIN[patient.triage]
        pickups = (fleet.pickup(patient, vehicle, minute) for vehicle in meant)
        in_time = (one for one in pickups if one.at_station_min <= latest + EPSILON)
        return sorted(in_time, key=lambda one: one.at_station_min)

    def filled(self, pickup: Pickup, ready_minutes: Iterable[float]) -> Pickup:
        """A bus comes when the last is ready for whom it has a seat and the time to wait."""
        bus = pickup.vehicle
        if bus is None or meant_for(bus) != "T3":
            return pickup
        loads = max(pickup.at_station_min, pickup.patient.ready_min)
        soon = sorted(ready for ready in ready_minutes if ready <= loads + FILLING_MIN + EPSILON)
        last = max(soon[: bus.seats], default=loads)
        if last <= loads:
            return pickup
        drive = pickup.at_station_min - pickup.set_off_min
        return self._board.fleet.pickup(pickup.patient, bus, last - drive)
