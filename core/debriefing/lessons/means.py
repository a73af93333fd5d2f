"""The vehicles that a team had, and those that it could have called."""

import math
from collections.abc import Sequence

from core.debriefing.lessons.replay import TeamRide
from core.model import Vehicle
from core.referee import Scene
from core.referee.fleet import Fleet, loading_starts_min


class Means:
    """Whoever makes a plan sees every vehicle. A log only shows that it had those which it names.

    `at_hand` are the vehicles that a lesson may propose, each with the minute from which it may.
    Of those, only the `answerable` can be called idle. `spare` ones were never called, or late.
    The command vehicle is in none of them, and neither is a bus.
    """

    def __init__(self, scene: Scene, rides: Sequence[TeamRide], *, is_log: bool) -> None:
        named = {trip.planned.vehicle for ride in rides for trip in ride.trips}
        self.first_loads: dict[str, float] = {}
        for ride in rides:
            if ride.vehicle:
                self.first_loads.setdefault(ride.vehicle.id, loading_starts_min(scene, ride.trips))
        usable = [v for v in scene.vehicles.values() if v.role is None and v.type_name != "bus"]
        self.spare: list[Vehicle] = []
        if not is_log:
            self.at_hand = {v.id: 0.0 for v in usable if not v.on_call or v.id in named}
            self.answerable = set(self.at_hand)
            return

        command = self._first_ambulance(scene)
        self.at_hand = {
            v.id: self.first_loads[v.id] if v.on_call or v is command else 0.0
            for v in usable
            if v.id in self.first_loads
        }
        self.answerable = {name for name in self.at_hand if name in named}
        # A row without a vehicle may have been any vehicle's ride.
        if rides and None not in named and not scene.settings.unlimited_ambulances:
            ambulances = [v for v in usable if v.kind == "ambulance" and v is not command]
            self.spare = [v for v in ambulances if v.on_call or v.id not in named]

    def _first_ambulance(self, scene: Scene) -> Vehicle | None:
        """Where the handbook names no command vehicle, the first crew commands until it leaves.

        Among those who may have been first, it is the one that stayed longest.
        """
        if not scene.incident.stations or any(v.role for v in scene.vehicles.values()):
            return None
        fleet, station = Fleet(scene), scene.incident.stations[0].id

        def turn(vehicle: Vehicle) -> tuple[float, float]:
            there = 0.0
            if "vehicle_times_unknown" not in vehicle.assumed:
                there = fleet.at_station_min(vehicle, station, 0)
            return there, -self.first_loads.get(vehicle.id, math.inf)

        unasked = [v for v in scene.ambulances if not v.on_call and v.type_name == "ambulance"]
        return min(unasked, key=turn, default=None)
