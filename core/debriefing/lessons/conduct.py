"""What a team did: its rides as logged, and each decision that shows a habit."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from core.debriefing.lessons.replay import Replay, TeamRide
from core.model import Patient, Vehicle
from core.referee import Scene
from core.referee.fleet import loading_starts_min
from core.referee.rides import may_carry
from core.referee.scene import next_available

# A shorter stand is the usual time to brief a crew and fetch a patient.
IDLE_MIN = 10.0
# Rides that leave this close together have no order.
TOGETHER_MIN = 2.0
# A patient who waited less at the door did not suffer from an overload.
LEAST_WAIT_MIN = 1
_OTHER_RANK = 2
_RANKS = {"T1": 0, "T2": 1}


@dataclass(frozen=True)
class Slip:
    """One decision. `minutes` is its size, by which examples are chosen.

    `other` is the better hospital, or the patient who went first. A vehicle stands from `minute`.
    """

    patient: str
    minute: float
    minutes: float
    hospital: str | None = None
    other: str | None = None
    vehicle: str | None = None


def rank(patient: Patient) -> int:
    """0 for a T1, 1 for a T2 and 2 for all others."""
    return _RANKS.get(patient.triage, _OTHER_RANK)


def tag_error(patient: Patient) -> int:
    """By how many classes the tag gives too little priority. Negative for too much."""
    return rank(patient) - _RANKS.get(patient.true_triage or patient.triage, _OTHER_RANK)


def _was_at_hand(vehicle: Vehicle, named: Collection[str | None]) -> bool:
    """A command vehicle stays at the scene, and one on call that no trip names was not called."""
    return vehicle.role != "command" and (not vehicle.on_call or vehicle.id in named)


class Conduct:
    """`slips` go by habit. `earliest` is when each ride could have left with its vehicle.

    `had_place` are the rides that left for an open hospital with a landing and a bed for them.
    `fleet` holds the vehicles that a lesson may call idle or propose.
    """

    def __init__(self, scene: Scene, rides: Sequence[TeamRide], left: Sequence[str]) -> None:
        self.scene, self.rides, self.left = scene, rides, left
        self.in_use = {ride.hospital for ride in rides}
        named = {trip.planned.vehicle for ride in rides for trip in ride.trips}
        self.fleet = [v for v in scene.vehicles.values() if _was_at_hand(v, named)]
        self.slips: dict[str, list[Slip]] = defaultdict(list)
        self.earliest: dict[TeamRide, float] = {}
        self.habit_of: dict[TeamRide, str] = {}
        self.had_place: set[TeamRide] = set()
        self.replay = replay = Replay(scene, self.in_use)
        for ride in rides:
            self.earliest[ride] = replay.earliest(ride, ride.vehicle)
            if replay.has_place(ride, ride.vehicle, ride.depart_min):
                self.had_place.add(ride)
            self._note_hospital(ride)
            self._note_order(ride)
            if ride.vehicle and ride.vehicle in self.fleet and ride.timed:
                self._note_stand(ride.vehicle, ride)
            replay.send(ride, ride.vehicle, ride.hospital, ride.depart_min)
        for vehicle in self.fleet:
            self._note_stand(vehicle, None)
        delays = [self.delay(ride) for ride in rides if self.delay(ride) < IDLE_MIN]
        self.usual_delay = max(0.0, median(delays)) if delays else 0.0

    def delay(self, ride: TeamRide) -> float:
        """How much later it left than it could. Negative where the log beats the given times."""
        return ride.depart_min - self.earliest[ride]

    def loads_at(self, ride: TeamRide) -> float:
        """The minute at which the team began to load this ride."""
        return loading_starts_min(self.scene, ride.trips)

    def _note_hospital(self, ride: TeamRide) -> None:
        choice = self.replay.choice(ride, ride.vehicle, ride.depart_min)
        if choice:
            self.habit_of[ride] = choice.habit
            size = min(choice.gain_min, self.scene.settings.horizon_min)
            self.slips[choice.habit] += [
                Slip(trip.patient, ride.depart_min, size, ride.hospital, choice.better)
                for trip in ride.trips
                if choice.habit != "overload"
                or trip.wait_min is None
                or trip.wait_min >= LEAST_WAIT_MIN
            ]

    def _waiting(self, station: str, after: float) -> Iterator[TeamRide]:
        """Those who are logged as leaving this station later."""
        for ride in self.rides:
            if ride.station == station and ride.timed and ride.judged and ride.depart_min > after:
                yield ride

    def _note_order(self, ride: TeamRide) -> None:
        if not (ride.timed and ride.judged):
            return
        replay, moment = self.replay, self.loads_at(ride)
        own = min(rank(replay.then(name, moment)) for name in ride.patients)
        habit = "helicopter" if ride.kind == "helicopter" else "order"
        for later in self._waiting(ride.station, ride.depart_min + TOGETHER_MIN):
            name = later.patients[0]
            passed = replay.then(name, moment)
            could_go = ride.vehicle is None or ride.vehicle.may_take(passed.triage)
            if could_go and replay.waits_from(name) <= moment and rank(passed) < own:
                size = later.depart_min - ride.depart_min
                slip = Slip(name, ride.depart_min, size, other=ride.patients[0])
                self.slips[habit].append(slip)

    def _note_stand(self, vehicle: Vehicle, next_ride: TeamRide | None) -> None:
        """The longest that one patient waited while this vehicle stood, before its next ride."""
        replay, history = self.replay, self.scene.vehicle_history[vehicle.id]
        habit, wanted = "idle", self._due
        if vehicle.kind == "helicopter":
            habit, wanted = "helicopter", ("T1",)
        found = []
        for ride in self.rides:
            if not (ride.timed and ride.judged):
                continue
            patient = self.scene.patients[ride.patients[0]]
            there = replay.fleet.at_station_min(vehicle, patient.station, 0)
            start = next_available(history, max(there, replay.waits_from(patient.id)))
            end = min([self.loads_at(ride), *(at for at in history.times if at > start)])
            if next_ride is not None:
                end = min(end, start + self.delay(next_ride), self.loads_at(next_ride))
            stood = start < math.inf and end - start >= IDLE_MIN
            tagged = replay.then(patient.id, start)
            if stood and tagged.triage in wanted and may_carry(vehicle, [tagged], ride.hospital):
                found.append(Slip(patient.id, start, end - start, vehicle=vehicle.id))
        if found:
            longest = max(found, key=lambda slip: slip.minutes)
            self.slips[habit].append(longest)

    @property
    def _due(self) -> tuple[str, ...]:
        return ("T1", "T2", "T3") if self.scene.settings.carry_t3 else ("T1", "T2")
