"""What a team did: its rides as logged, and each decision that shows a habit."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from statistics import median

from core.clinical.suitability import suits
from core.debriefing.lessons.means import Means
from core.debriefing.lessons.replay import OTHER_RANK, RANKS, Choice, Replay, TeamRide, rank
from core.model import Patient, Vehicle
from core.referee import Scene
from core.referee.fleet import loading_starts_min
from core.referee.rides import may_carry
from core.referee.scene import History, next_available

# A shorter stand is the usual time to brief a crew and fetch a patient.
IDLE_MIN = 10.0
# It takes this long to see that more vehicles are needed, and to ask for them.
CALLING_MIN = 20.0
# Rides that leave this close together have no order.
TOGETHER_MIN = 2.0
# A real crew may take this share longer than the usual time to load, and to hand over.
LOAD_SPREAD, HANDOVER_SPREAD = 1.25, 0.5
# A patient who waited less at the door did not suffer from an overload.
LEAST_WAIT_MIN = 1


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


def tag_error(history: History[Patient]) -> int:
    """By how many classes the tag gives too little priority. Negative for too much.

    A patient whose tag changed was tagged right if the true class is among their tags.
    """
    truth = history.states[-1].true_triage
    if truth is None:
        return 0
    errors = [rank(state) - RANKS.get(truth, OTHER_RANK) for state in history.states]
    return 0 if 0 in errors else errors[-1]


def worse_since(history: History[Patient], minute: float) -> float | None:
    """When the patient became more urgent than their first tag, if they were by this minute."""
    first = history.states[0]
    for at, state in zip(history.times, history.states, strict=True):
        is_worse = rank(state) < rank(first) or state.needs_level1 > first.needs_level1
        if is_worse and at <= minute:
            return at
    return None


class Conduct:
    """`slips` go by habit. `earliest` is when each ride could have left with its vehicle.

    `had_place` are the rides that left for an open hospital with a landing and a bed for them.
    Those that `stood` left much later than they could. No `full` hospital is said to have had room.
    With `times_vary`, a crew may have taken longer than usual. `choices` has the better hospital
    for each ride in turn, and may be passed if it is known, as it takes longest to find.
    """

    def __init__(
        self,
        scene: Scene,
        rides: Sequence[TeamRide],
        left: Sequence[str],
        means: Means,
        *,
        times_vary: bool,
        choices: Sequence[Choice | None] = (),
    ) -> None:
        self.scene, self.rides, self.left = scene, rides, left
        self.in_use = {ride.hospital for ride in rides}
        self.means, self.choices = means, list(choices)
        self._times_vary = times_vary
        self.slips: dict[str, list[Slip]] = defaultdict(list)
        self.earliest: dict[TeamRide, float] = {}
        self.habit_of: dict[TeamRide, str] = {}
        self.had_place: set[TeamRide] = set()
        self.stood: set[TeamRide] = set()
        self.full: set[str] = set()
        self.excused: dict[str, set[str]] = defaultdict(set)
        self.replay = Replay(scene, self.in_use)
        judged = [ride for ride in rides if ride.timed and ride.judged]
        self._loads_at = {ride: loading_starts_min(scene, ride.trips) for ride in judged}
        self._last_first = sorted(judged, key=lambda ride: -self._loads_at[ride])
        self._note_uncalled()
        self._note_order(judged)
        self._drive()
        delays = [self.delay(ride) for ride in rides if ride not in self.stood]
        self.usual_delay = max(0.0, median(delays)) if delays else 0.0

    def strictly(self) -> "Conduct":
        """Without the benefit of the doubt, which is no ground for praise."""
        if not self._times_vary:
            return self
        return Conduct(
            self.scene, self.rides, self.left, self.means, times_vary=False, choices=self.choices
        )

    def excuse(self, habit: str, patients: Collection[str]) -> None:
        """What was decided for these patients does not show the habit after all."""
        self.excused[habit].update(patients)
        self.slips[habit] = [slip for slip in self.slips[habit] if slip.patient not in patients]

    def count_as_full(self, hospitals: Collection[str]) -> None:
        """Driving past these hospitals was not further than needed."""
        self.full.update(hospitals)
        self.slips["too_far"] = [s for s in self.slips["too_far"] if s.other not in self.full]

    def delay(self, ride: TeamRide) -> float:
        """How much later it left than it could. Negative where the log beats the given times."""
        return ride.depart_min - self.earliest[ride]

    def fair_delay(self, ride: TeamRide) -> float:
        """The delay that no correction takes away, as it is the crew's and not the team's."""
        return self.usual_delay if ride in self.stood else max(0.0, self.delay(ride))

    def chosen_min(self, ride: TeamRide, vehicle: Vehicle | None, loads_at: float) -> float:
        """The earliest that this ride may have been chosen, whose loading we count from then."""
        ready_min = self.replay.ready_min[ride.patients[0]]
        earliest_min = loads_at - self._slower_loading_min(vehicle)
        if self._times_vary:
            return max(earliest_min, min(ready_min, ride.depart_min))
        return earliest_min

    def together_min(self, vehicle: Vehicle | None) -> float:
        """A ride that leaves less than this after another may have been chosen before it."""
        return TOGETHER_MIN + self._slower_loading_min(vehicle)

    def _slower_loading_min(self, vehicle: Vehicle | None) -> float:
        return LOAD_SPREAD * self.scene.load_min(vehicle) if self._times_vary else 0.0

    def _drive(self) -> None:
        replay, answerable = self.replay, self.means.answerable
        driven: set[str] = set()
        for turn, ride in enumerate(self.rides):
            vehicle = ride.vehicle
            self.earliest[ride] = replay.earliest(ride, vehicle)
            if replay.has_place(ride, vehicle, ride.depart_min):
                self.had_place.add(ride)
            if turn == len(self.choices):
                self.choices.append(replay.choice(ride, vehicle, ride.depart_min))
            self._note_hospital(ride, self.choices[turn])
            least_min = self._least_stand_min(vehicle, bool(vehicle and vehicle.id in driven))
            if self.delay(ride) >= least_min:
                self.stood.add(ride)
                if vehicle and vehicle.id in answerable and ride.timed:
                    self._note_idle(vehicle, ride, least_min)
            if vehicle:
                driven.add(vehicle.id)
            replay.send(ride, vehicle, ride.hospital, ride.depart_min)
        for vehicle in self.scene.vehicles.values():
            if vehicle.id in answerable:
                self._note_idle(vehicle, None, self._least_stand_min(vehicle, vehicle.id in driven))

    def _least_stand_min(self, vehicle: Vehicle | None, is_back: bool) -> float:
        least_min = IDLE_MIN + self._slower_loading_min(vehicle)
        if is_back and self._times_vary:
            least_min += HANDOVER_SPREAD * self.scene.handover_min(vehicle)
        return least_min

    def _note_hospital(self, ride: TeamRide, choice: Choice | None) -> None:
        if choice is None:
            return
        self.habit_of[ride] = choice.habit
        size = min(choice.gain_min, self.scene.settings.horizon_min)
        for trip in ride.trips:
            habit = choice.habit
            if habit == "overload" and trip.wait_min is not None and trip.wait_min < LEAST_WAIT_MIN:
                continue
            if habit == "need":
                hospital = self.scene.hospitals[ride.hospital]
                history = self.scene.patient_history[trip.patient]
                if suits(hospital, history.at(ride.depart_min)):
                    continue
                if suits(hospital, history.states[0]):
                    habit = "reassess"
            slip = Slip(trip.patient, ride.depart_min, size, ride.hospital, choice.better)
            self.slips[habit].append(slip)

    def _note_order(self, rides: Sequence[TeamRide]) -> None:
        """For each patient, the first ambulance and the first flight that passed them over."""
        for kind, habit in (("ambulance", "order"), ("helicopter", "helicopter")):
            waiting = self.replay.by_best_rank(rides)
            for ride in rides:
                for group in waiting:
                    group.pop(ride, None)
                if ride.kind == kind and not (ride.vehicle and ride.vehicle.type_name == "bus"):
                    self._note_passed(ride, waiting, habit)

    def _note_passed(self, ride: TeamRide, waiting: list[dict[TeamRide, None]], habit: str) -> None:
        replay, vehicle = self.replay, ride.vehicle
        moment = self.chosen_min(ride, vehicle, self._loads_at[ride])
        own = min(rank(replay.then(name, ride.depart_min)) for name in ride.patients)
        after = ride.depart_min + self.together_min(vehicle)
        for group in waiting[:own]:
            for later in [one for one in group if replay.ready_min[one.patients[0]] <= moment]:
                name = later.patients[0]
                passed = replay.then(name, moment)
                could_go = vehicle is None or vehicle.may_take(passed.triage)
                is_behind = later.station == ride.station and later.depart_min > after
                if not (could_go and is_behind and rank(passed) < own):
                    continue
                del group[later]
                slip = Slip(
                    name,
                    ride.depart_min,
                    later.depart_min - ride.depart_min,
                    other=ride.patients[0],
                )
                by_old_tag = rank(self.scene.patient_history[name].states[0]) >= own
                self.slips["reassess" if by_old_tag else habit].append(slip)

    def _note_uncalled(self) -> None:
        for vehicle in self.means.spare:
            came_min = self.means.first_loads.get(vehicle.id, math.inf)
            slip = self._longest_wait(vehicle, 0, came_min, CALLING_MIN)
            if slip:
                self.slips["scale_up"].append(slip)

    def _note_idle(self, vehicle: Vehicle, next_ride: TeamRide | None, least_min: float) -> None:
        """A helicopter that stays is no fault: its doctor mostly works at the scene."""
        if vehicle.kind == "helicopter":
            return
        until_min = math.inf
        if next_ride is not None:
            until_min = loading_starts_min(self.scene, next_ride.trips)
        slip = self._longest_wait(vehicle, self.means.at_hand[vehicle.id], until_min, least_min)
        if slip and next_ride is not None:
            slip = replace(slip, minutes=min(slip.minutes, self.delay(next_ride)))
        if slip:
            self.slips["idle"].append(slip)

    def _longest_wait(
        self, vehicle: Vehicle, from_min: float, until_min: float, least_min: float
    ) -> Slip | None:
        """The longest that one T1 or T2 waited in that time, whom the vehicle could have taken."""
        replay, history = self.replay, self.scene.vehicle_history[vehicle.id]
        there = {
            station.id: max(from_min, replay.fleet.at_station_min(vehicle, station.id, 0))
            for station in self.scene.incident.stations
        }
        first_min, longest = min(there.values(), default=0), None
        for ride in self._last_first:
            end = min(self._loads_at[ride], until_min)
            if end - first_min < least_min or (longest and end - first_min <= longest.minutes):
                break
            name = ride.patients[0]
            start = next_available(history, max(there[ride.station], replay.ready_min[name]))
            end = min([end, *(at for at in history.times if at > start)])
            if end - start < least_min or (longest and end - start <= longest.minutes):
                continue
            tagged = replay.then(name, start)
            if rank(tagged) < OTHER_RANK and may_carry(vehicle, [tagged], ride.hospital):
                longest = Slip(name, start, end - start, vehicle=vehicle.id)
        return longest
