"""A team's rides, and the same rides driven again with only what is known at each departure."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from core.clinical.suitability import Demands, demands_of, lacking, suits
from core.model import Hospital, Incident, Kind, Outcome, Patient, Plan, ScoredTrip, Trip, Vehicle
from core.referee import Scene
from core.referee.fleet import Facts, extra_travel_min, kind_of
from core.referee.helipad import takes
from core.referee.outcomes import score_with_facts
from core.referee.queue import care_starts, ever_fits, visit_of
from core.referee.rides import may_carry, rides_of
from core.referee.scene import History
from core.referee.transport import Transport

# Another hospital is better only if care starts this much sooner there.
CLEAR_MIN = 5.0
# Only so many of the nearest suitable hospitals are tried.
MOST_HOSPITALS = 30
# A hospital has room if care starts within this many minutes of the arrival.
AT_ONCE_MIN = 1
# It takes this long for word of a closure to reach whoever sends the ambulances.
WORD_MIN = 2
RANKS = {"T1": 0, "T2": 1}
OTHER_RANK = 2
HOSPITAL_HABITS = ("closed", "need", "overload", "too_far")
_TOLERANCE_MIN = 1e-6


def rank(patient: Patient) -> int:
    """0 for a T1, 1 for a T2 and 2 for all others."""
    return RANKS.get(patient.triage, OTHER_RANK)


def closed_since(history: History[Hospital], minute: float) -> float | None:
    """When it closed, if it is closed at this minute. Minus infinity if it was never open."""
    since = None
    for index in range(history.index_at(minute), -1, -1):
        if history.states[index].available:
            break
        since = history.times[index]
    return since


@dataclass(frozen=True, eq=False)
class TeamRide:
    """A ride with what the log says of it.

    `pace_min` is how much longer it took than the given time. It is `timed` if a time is logged,
    and `judged` unless nothing may be said of one of its patients.
    """

    patients: tuple[str, ...]
    station: str
    hospital: str
    vehicle: Vehicle | None
    depart_min: float
    trips: tuple[ScoredTrip, ...] = ()
    pace_min: float = 0.0
    timed: bool = True
    judged: bool = True

    @property
    def kind(self) -> Kind:
        return kind_of(self.vehicle)


class Choice(NamedTuple):
    """A hospital where care would have started sooner, and the habit that passing it shows."""

    habit: str
    better: str
    gain_min: float


def team_rides(
    scene: Scene, outcome: Outcome, facts: Mapping[str, Facts] | None, unjudged: Collection[str]
) -> list[TeamRide]:
    """In order of departure."""
    rides = []
    for trips in rides_of(outcome.trips):
        first, names = trips[0], tuple(trip.patient for trip in trips)
        rides.append(
            TeamRide(
                names,
                first.station,
                first.hospital,
                scene.vehicle_of(first),
                first.depart_min,
                tuple(trips),
                extra_travel_min(scene, first, max(trip.arrive_min for trip in trips)),
                timed=facts is None or any(name in facts for name in names),
                judged=not any(name in unjudged for name in names),
            )
        )
    return sorted(rides, key=lambda ride: ride.depart_min)


class Replay(Transport):
    """A team's rides, sent one by one, and what could be expected of each before it left."""

    def __init__(self, scene: Scene, in_use: Collection[str]) -> None:
        super().__init__(scene)
        self._usable = [
            h.id
            for h in scene.hospitals.values()
            if h.id in in_use or not (h.min_patients or scene.rivals[h.id])
        ]
        # From when each patient is both known and ready.
        self.ready_min = {p.id: max(p.ready_min, p.known_min) for p in scene.patients.values()}
        self._nearest: dict[tuple[str, Kind, Demands], list[str]] = {}
        # By hospital and tag, each arrival that was tried there with its start of care.
        self._tried: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
        # The hospitals whose queue, as the referee has it, differs from what could be known.
        self._unforeseen = {h for h, past in scene.hospital_history.items() if past.states[1:]}

    def then(self, patient: str, minute: float) -> Patient:
        """As tagged at that minute."""
        history = self.scene.patient_history[patient]
        return history.at(minute) if len(history.states) > 1 else history.states[0]

    def by_best_rank(self, rides: Iterable[TeamRide]) -> list[dict[TeamRide, None]]:
        """The rides of those who are ever a T1, and then a T2, each as a set that keeps order."""
        groups: list[dict[TeamRide, None]] = [{} for _ in range(OTHER_RANK)]
        for ride in rides:
            best = min(map(rank, self.scene.patient_history[ride.patients[0]].states))
            if best < OTHER_RANK:
                groups[best][ride] = None
        return groups

    def earliest(self, ride: TeamRide, vehicle: Vehicle | None) -> float:
        """The first departure of these patients with this vehicle."""
        there = self.fleet.at_station_min(vehicle, ride.station, 0)
        loads = max(there, *(self.ready_min[name] for name in ride.patients))
        return loads + self.scene.loading_min(vehicle, len(ride.patients))

    def arrival(
        self, ride: TeamRide, vehicle: Vehicle | None, hospital: str, depart: float
    ) -> float:
        """At the team's own pace, if the vehicle is of the kind that it used."""
        minutes = self.scene.travel.minutes(ride.station, hospital, kind_of(vehicle))
        return depart + max(0.0, minutes + self._pace(ride, vehicle))

    def may_go(self, ride: TeamRide, vehicle: Vehicle | None, hospital: str, depart: float) -> bool:
        """Whether the vehicle is available, may make this ride, and can land without waiting."""
        if vehicle is None:
            return True
        place = self.scene.hospitals[hospital]
        if vehicle.kind == "helicopter":
            lands = self.arrival(ride, vehicle, hospital, depart)
            if not takes(place, vehicle.kind):
                return False
            if self.wards[hospital].next_landing(lands) > lands:
                return False
        works = self.scene.vehicle_history[vehicle.id].at(depart).available
        patients = [self.then(name, depart) for name in ride.patients]
        return works and may_carry(vehicle, patients, hospital)

    def expected_care(self, ride: TeamRide, hospital: str, arrive: float, depart: float) -> float:
        """The mean start of care, by the limits, the tags and the rides known at the departure.

        A bed that is taken from someone who is already on the way is no bed.
        """
        state = self.scene.hospital_history[hospital].at(depart)
        if len(ride.patients) > 1 or hospital in self._unforeseen:
            care = self._care_as_known(ride, state, arrive, depart)
        else:
            ward, patient = self.wards[hospital], self.then(ride.patients[0], depart)
            visit = visit_of(patient, arrive, len(self.trips))
            care = ward.care_min(visit) if ward.has_bed(visit) else math.inf
            self._tried[hospital, patient.triage].append((arrive, care))
        if state.available and self.suits(ride, hospital, depart):
            return care
        return care + self.scene.settings.transfer_min

    def _care_as_known(
        self, ride: TeamRide, state: Hospital, arrive: float, depart: float
    ) -> float:
        """The whole queue played again, with the limits and tags that held at the departure."""
        arrivals = [(one.trip.patient, one.arrive_min) for one in self.journeys_to[state.id]]
        arrivals += [(name, arrive) for name in ride.patients]
        visits = [visit_of(self.then(who, depart), at, i) for i, (who, at) in enumerate(arrivals)]
        care = dict(care_starts(History(state), visits))
        earlier, new = visits[: -len(ride.patients)], visits[-len(ride.patients) :]
        if len(care) < len(visits) and any(
            visit not in care for visit, _ in care_starts(History(state), earlier)
        ):
            return math.inf
        return fmean(care.get(visit, math.inf) for visit in new)

    def has_place(self, ride: TeamRide, vehicle: Vehicle | None, depart: float) -> bool:
        """Whether the ride's own hospital is open, and has a landing and a bed for it."""
        hospital = ride.hospital
        state = self.scene.hospital_history[hospital].at(depart)
        if not (state.available and self.may_go(ride, vehicle, hospital, depart)):
            return False
        if ever_fits(state, len(self.trips) + len(ride.patients), len(self.trips) + 1):
            return True
        arrive = self.arrival(ride, vehicle, hospital, depart)
        return self.expected_care(ride, hospital, arrive, depart) < math.inf

    def suits(self, ride: TeamRide, hospital: str, minute: float) -> bool:
        """Whether it suits all on board, as they were tagged at that minute."""
        place = self.scene.hospitals[hospital]
        return all(suits(place, self.then(name, minute)) for name in ride.patients)

    def soonest(
        self, ride: TeamRide, vehicle: Vehicle | None, depart: float, before: float = math.inf
    ) -> tuple[str, float] | None:
        """The suitable, open hospital where care is expected first, if that is `before` then."""
        found = None
        for name in self._nearest_suitable(ride, kind_of(vehicle), depart):
            arrive = self.arrival(ride, vehicle, name, depart)
            if arrive >= before:
                break
            is_open = self.scene.hospital_history[name].at(depart).available
            if not is_open or self._care_not_before(ride, name, arrive, depart) >= before:
                continue
            if self.may_go(ride, vehicle, name, depart):
                care = self.expected_care(ride, name, arrive, depart)
                if care < before:
                    found, before = (name, care), care
        return found

    def _care_not_before(
        self, ride: TeamRide, hospital: str, arrive: float, depart: float
    ) -> float:
        """Queues only grow, so care is no sooner than for an equal who would have come earlier."""
        if len(ride.patients) > 1 or hospital in self._unforeseen:
            return arrive
        tried = self._tried[hospital, self.then(ride.patients[0], depart).triage]
        return next((care for came, care in reversed(tried) if came <= arrive), arrive)

    def _nearest_suitable(self, ride: TeamRide, kind: Kind, minute: float) -> list[str]:
        demands = Demands().union(*(demands_of(self.then(name, minute)) for name in ride.patients))
        key = (ride.station, kind, demands)
        if key not in self._nearest:
            scene = self.scene
            suited = [name for name in self._usable if not lacking(scene.hospitals[name], demands)]
            suited.sort(key=lambda name: (scene.travel.minutes(ride.station, name, kind), name))
            self._nearest[key] = suited[:MOST_HOSPITALS]
        return self._nearest[key]

    def choice(
        self,
        ride: TeamRide,
        vehicle: Vehicle | None,
        depart: float,
        among: Collection[str] = HOSPITAL_HABITS,
    ) -> Choice | None:
        """None if the ride's own hospital is as good as any, or the habit is not `among` these."""
        if not ride.judged or not any(habit in among for habit in HOSPITAL_HABITS):
            return None
        arrive = self.arrival(ride, vehicle, ride.hospital, depart)
        care = self.expected_care(ride, ride.hospital, arrive, depart)
        closed_min = closed_since(self.scene.hospital_history[ride.hospital], depart)
        if closed_min is not None:
            habit = "closed"
        elif not self.suits(ride, ride.hospital, depart):
            habit = "need"
        elif care - arrive >= CLEAR_MIN:
            habit = "overload"
        else:
            habit = "too_far"
        if habit not in among:
            return None
        before = math.inf if habit == "closed" else care - CLEAR_MIN + _TOLERANCE_MIN
        found = self.soonest(ride, vehicle, depart, before)
        if not found:
            return None
        better, sooner = found
        if habit == "too_far":
            nearer = self.arrival(ride, vehicle, better, depart)
            # Where the capacity is our guess, the team may have known better.
            known = "capacity_unknown" not in self.scene.hospitals[better].assumed
            has_room = known and sooner - nearer < AT_ONCE_MIN
            if not has_room or nearer > arrive - CLEAR_MIN + _TOLERANCE_MIN:
                return None
        return Choice(habit, better, max(0.0, care - sooner))

    def send(self, ride: TeamRide, vehicle: Vehicle | None, hospital: str, depart: float) -> None:
        """Drive it, leaving at `depart`. Sent just as the team did, it keeps its logged times."""
        same = (vehicle, hospital) == (ride.vehicle, ride.hospital)
        kept = ride.trips if same and abs(depart - ride.depart_min) < _TOLERANCE_MIN else ()
        facts = dict.fromkeys(ride.patients, Facts(depart, None, self._pace(ride, vehicle)))
        for logged in kept:
            facts[logged.patient] = Facts(logged.depart_min, logged.arrive_min)
        holds = {logged.patient: logged.planned.care_not_before_min for logged in kept}
        trips = [
            Trip(
                patient=name,
                hospital=hospital,
                vehicle=vehicle.id if vehicle else None,
                depart_min=depart,
                care_not_before_min=holds.get(name),
                ride=ride.patients[0] if ride.patients[1:] else None,
            )
            for name in ride.patients
        ]
        changes = any(self.scene.patient_history[name].states[1:] for name in ride.patients)
        if changes or any(holds.values()):
            self._unforeseen.add(hospital)
        self.drive(trips, facts)

    def scored_on(self, incident: Incident) -> Outcome:
        """The outcome of the rides sent so far. The incident may have other tags or needs."""
        return score_with_facts(incident, Plan(trips=tuple(self.trips)), self.fleet.facts)

    def _pace(self, ride: TeamRide, vehicle: Vehicle | None) -> float:
        return ride.pace_min if kind_of(vehicle) == ride.kind else 0.0
