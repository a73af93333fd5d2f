"""A plan under construction. It offers only trips that break no rule."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from core.algorithms.request import Proposal, Request
from core.clinical.suitability import NONE, Demands, demands_of, lacking, suits
from core.model import EPSILON, Kind, Patient, Plan, Trip
from core.model.plan import ride_names
from core.model.record import MOST_MINUTES
from core.referee.fleet import Pickup
from core.referee.queue import Visit, visit_of
from core.referee.rides import may_carry
from core.referee.scene import Scene, next_available
from core.referee.transport import Transport
from core.referee.ward import Ward


class Offer(NamedTuple):
    """A legal trip. It departs later than the pickup could only where a rule makes it wait."""

    pickup: Pickup
    hospital: str
    depart_min: float
    arrive_min: float
    visit: Visit

    @property
    def hold_min(self) -> float:
        """How long a rule keeps the loaded vehicle waiting."""
        return self.depart_min - self.pickup.depart_min


def _not_carried(scene: Scene) -> set[str]:
    """The classes that `carries` keeps out of every vehicle, for whom no bed need be kept."""
    fleet = scene.carriers
    return {
        triage
        for triage in {patient.triage for patient in scene.due}
        if fleet and all(vehicle and not vehicle.may_take(triage) for vehicle in fleet)
    }


class Board(Transport):
    """Starts from the request's fixed trips, and offers no trip to a `barred` hospital."""

    def __init__(self, request: Request, barred: frozenset[str] = frozenset()) -> None:
        super().__init__(request.scene)
        self.request = request
        self.reasons: dict[str, str] = {}
        self.notes: list[str] = []
        self.barred = set(barred)
        self._unsent = {patient.id for patient in self.scene.due}
        self._not_carried = _not_carried(self.scene)
        self._by_distance: dict[tuple[str, Kind, Demands], list[str]] = {}
        # As `_by_distance`, by T1 or not, less the hospitals that are full for good.
        self._with_room: dict[tuple[str, Kind, Demands, bool], list[str]] = {}
        self.drive(request.fixed)
        self._opened_by_fixed = list(self.shortfalls())

    def nearest_first(self, station: str, kind: Kind, demands: Demands = NONE) -> list[str]:
        """The ids of the hospitals that meet these demands, open or not. Do not change the list."""
        key = (station, kind, demands)
        if key not in self._by_distance:
            travel = self.scene.travel
            minutes = travel.outward(station, kind)
            names = [h.id for h in self.scene.hospitals.values() if not lacking(h, demands)]
            self._by_distance[key] = sorted(names, key=lambda name: minutes[travel.index[name]])
        return self._by_distance[key]

    def offers(self, pickup: Pickup) -> Iterator[Offer]:
        """Every legal trip for this pickup, nearest hospital first."""
        owed = self.owed(pickup)
        if owed:
            yield from owed
            return
        patient = pickup.patient
        demands, is_t1 = demands_of(patient), patient.triage == "T1"
        key = (patient.station, pickup.kind, demands, is_t1)
        if key not in self._with_room:
            suitable = self.nearest_first(patient.station, pickup.kind, demands)
            self._with_room[key] = self._not_full(suitable, is_t1)
        for hospital in self._with_room[key]:
            offer = self.offer(pickup, hospital)
            if offer:
                yield offer

    def _not_full(self, names: list[str], is_t1: bool) -> list[str]:
        return [name for name in names if not self.wards[name].is_full(is_t1)]

    def offer(
        self, pickup: Pickup, hospital: str, care_not_before: float | None = None
    ) -> Offer | None:
        """The earliest legal trip to this hospital, if there is one."""
        patient, vehicle, ward = pickup.patient, pickup.vehicle, self.wards[hospital]
        if (
            hospital in self.barred
            or patient.triage in self._not_carried
            or not suits(ward.hospital, patient)
            or not may_carry(vehicle, (patient,), hospital)
        ):
            return None
        minutes = self.scene.travel.minutes(patient.station, hospital, pickup.kind)
        depart = self.legal_departure(pickup, ward, minutes)
        if depart > MOST_MINUTES:
            return None
        visit = visit_of(patient, depart + minutes, self._admitted, care_not_before)
        if not ward.has_bed(visit):
            return None
        return Offer(pickup, hospital, depart, depart + minutes, visit)

    def care_min(self, offer: Offer) -> float:
        """When care would start, given those already sent. Infinite if it never would."""
        return self.wards[offer.hospital].care_min(offer.visit)

    def send(self, offer: Offer, along: Sequence[Patient] = ()) -> None:
        """Add the trip, or a ride with those who go `along`, with only the holds that matter."""
        pickup, vehicle = offer.pickup, offer.pickup.vehicle
        free = self.fleet.free_min[vehicle.id] if vehicle else 0.0
        held_care = offer.visit.from_min > offer.arrive_min
        ride = next(ride_names(self.trips)) if along else None
        trips = [
            Trip(
                patient=patient.id,
                hospital=offer.hospital,
                vehicle=vehicle.id if vehicle else None,
                dispatch_min=pickup.set_off_min if pickup.set_off_min > free else None,
                depart_min=offer.depart_min if offer.hold_min > 0 else None,
                care_not_before_min=offer.visit.from_min if held_care else None,
                ride=ride,
            )
            for patient in (pickup.patient, *along)
        ]
        self.drive(trips)

    def book(self, offer: Offer) -> None:
        """Take the bed with no trip, on a board that only serves to share out hospitals."""
        self._admit(offer.pickup, offer.hospital, offer.visit, offer.arrive_min)

    def shortfalls(self) -> dict[str, int]:
        """How many more patients each hospital in use needs to reach its minimum."""
        short = {}
        for name, ward in self.wards.items():
            minimum = ward.hospital.min_patients or 0
            if 0 < len(ward.visits) < minimum:
                short[name] = minimum - len(ward.visits)
        return short

    def proposal(self) -> Proposal:
        """The plan so far, with the reasons for those who still have no trip."""
        reasons = {name: text for name, text in self.reasons.items() if name in self._unsent}
        return Proposal(Plan(trips=tuple(self.trips), reasons=reasons), notes=tuple(self.notes))

    def _admit(self, pickup: Pickup, hospital: str, visit: Visit, lands_min: float | None) -> None:
        super()._admit(pickup, hospital, visit, lands_min)
        self.barred |= self.scene.rivals[hospital]
        self._unsent.discard(pickup.patient.id)
        if self.wards[hospital].is_full(is_t1=True):
            for key, names in self._with_room.items():
                if self.wards[hospital].is_full(key[3]) and hospital in names:
                    # A new list, as someone may be going through the old one.
                    at = names.index(hospital)
                    self._with_room[key] = names[:at] + names[at + 1 :]

    def legal_departure(self, pickup: Pickup, ward: Ward, minutes: float) -> float:
        """The first departure with the hospital open, the vehicle available, the helipad free."""
        depart = pickup.depart_min
        while True:
            later = next_available(ward.history, depart)
            if pickup.vehicle is not None and later < math.inf:
                later = next_available(self.scene.vehicle_history[pickup.vehicle.id], later)
                if pickup.vehicle.kind == "helicopter" and later < math.inf:
                    later = ward.next_landing(later + minutes) - minutes
            if later <= depart + EPSILON / 2:
                return depart
            if later == math.inf:
                return later
            depart = later

    @property
    def owes_a_minimum(self) -> bool:
        """Whether a hospital that the fixed trips opened is still short of its minimum."""
        return any(name in self.shortfalls() for name in self._opened_by_fixed)

    def owed(self, pickup: Pickup) -> list[Offer]:
        """A minimum that fixed trips opened cannot be dropped, so the last patients make it up."""
        if not self._opened_by_fixed:
            return []
        missing = {k: n for k, n in self.shortfalls().items() if k in self._opened_by_fixed}
        if len(self._unsent) > sum(missing.values()):
            return []
        offers = (self.offer(pickup, name) for name in missing)
        return [offer for offer in offers if offer]


def within_minimums(request: Request, fill: Callable[[Board], None]) -> Board:
    """Run a greedy method; drop a hospital that ends short of its minimum, and run it again."""
    in_use = {trip.hospital for trip in request.fixed}
    barred: frozenset[str] = frozenset()
    while True:
        board = Board(request, barred)
        fill(board)
        short = {name: n for name, n in board.shortfalls().items() if name not in in_use}
        if not short:
            return board
        if request.seconds_left():
            barred |= {max(short, key=short.__getitem__)}
        else:
            hospitals = request.scene.hospitals.values()
            barred |= {h.id for h in hospitals if (h.min_patients or 0) > 1} - in_use
