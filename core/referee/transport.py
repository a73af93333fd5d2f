"""Rides driven one after another, for whoever decides the next by what went before."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from core.model import Trip
from core.referee.fleet import Facts, Fleet, Journey, Pickup
from core.referee.queue import Visit, visit_of
from core.referee.scene import Scene
from core.referee.ward import Ward


class Transport:
    """The vehicles, helipads and beds after the rides driven so far.

    `trips` and `journeys` are in the order of driving. `wards` and `journeys_to` go by hospital.
    Scoring `trips` with `fleet.facts` gives the same times again.
    """

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.fleet = Fleet(scene)
        self.wards = {name: Ward(past) for name, past in scene.hospital_history.items()}
        self.trips: list[Trip] = []
        self.journeys: list[Journey] = []
        self.journeys_to: dict[str, list[Journey]] = defaultdict(list)
        self._admitted = 0

    def drive(self, trips: Sequence[Trip], facts: Mapping[str, Facts] | None = None) -> None:
        """Drive one or more whole rides, and book their landings and beds. No rule is checked.

        `facts` are times that stand, by patient. Those of other patients are ignored.
        """
        self.fleet.expect(trips, facts)
        for trip in trips:
            journey = self.fleet.drive(trip)
            pickup, arrive = journey.pickup, journey.arrive_min
            visit = visit_of(pickup.patient, arrive, self._admitted, trip.care_not_before_min)
            # A ride lands once, however many it carries.
            self._admit(pickup, trip.hospital, visit, None if journey.rides_along else arrive)
            self.trips.append(trip)
            self.journeys.append(journey)
            self.journeys_to[trip.hospital].append(journey)

    def _admit(self, pickup: Pickup, hospital: str, visit: Visit, lands_min: float | None) -> None:
        self.wards[hospital].admit(visit, lands_min if pickup.kind == "helicopter" else None)
        self._admitted += 1
