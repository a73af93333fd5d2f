"""The team's rides driven again, with one habit put right and all else as the team did it.

Each ride keeps its turn, vehicle, hospital, pace and the team's delay in leaving, unless the
habit is about just that. Where a correction fills a hospital that had room in the log, the ride
goes where care is soonest: the team did not make that mistake, so it is not charged for it.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from core.clinical.triage import is_due, urgency
from core.debriefing.lessons.conduct import CALLING_MIN, TOGETHER_MIN, Conduct
from core.debriefing.lessons.replay import OTHER_RANK, Replay, TeamRide, rank
from core.model import Vehicle
from core.referee import Scene
from core.referee.rides import may_carry

_BY_TURN = ("order", "triage", "reassess")
# The habit of a choice of hospital that each correction puts right, where it is not its own.
_ALSO_CHOOSES = {"triage": ("overload", "too_far", "need", "closed"), "reassess": ("need",)}


class Leaving(NamedTuple):
    """One way for a ride to leave the scene."""

    vehicle: Vehicle | None
    depart_min: float


class Correction:
    """With `only`, just the decisions about those patients are put right."""

    def __init__(
        self, team: Conduct, scene: Scene, habit: str, only: Collection[str] | None = None
    ) -> None:
        self.team, self.scene, self.habit = team, scene, habit
        self.only = set(scene.patients if only is None else only)
        self.replay = Replay(scene, team.in_use)
        movable = [ride for ride in team.rides if _movable(ride)]
        self._pending = dict.fromkeys(movable)
        self._by_rank = self.replay.by_best_rank(movable)
        self._own_by_rank = self.replay.by_best_rank(
            [ride for ride in movable if ride.patients[0] in self.only]
        )
        self._swapped: dict[TeamRide, TeamRide] = {}
        # The vehicles that this correction may give a ride, each from which minute on.
        self._from_min = dict(team.means.at_hand)
        if habit == "scale_up":
            self._from_min = {v.id: CALLING_MIN for v in team.means.spare}
        # By station, when each of those ambulances can be there.
        self._there: dict[str, dict[str, float]] = defaultdict(dict)
        for name in self._from_min:
            self._note_whereabouts(scene.vehicles[name])

    def played(self) -> Replay:
        """Drive all rides with the habit put right. Call it once."""
        for turn in self.team.rides:
            ride = turn
            if self.habit in _BY_TURN:
                ride = self._who_goes(turn)
            elif self.habit == "helicopter":
                ride = self._who_flies(turn)
            for waiting in (self._pending, *self._by_rank, *self._own_by_rank):
                waiting.pop(ride, None)
            leaving = Leaving(turn.vehicle, self._as_the_team(turn, ride))
            by_road = ride.kind == "ambulance" and turn.vehicle is not None
            if self.habit in ("idle", "scale_up") and by_road and ride.judged:
                leaving = self._first_free(ride, leaving)
            self._send(ride, leaving, self._hospital(ride, *leaving))
        if self.habit in ("left", "triage", "reassess"):
            self._carry_the_rest()
        return self.replay

    def _send(self, ride: TeamRide, leaving: Leaving, hospital: str) -> None:
        self.replay.send(ride, leaving.vehicle, hospital, leaving.depart_min)
        if leaving.vehicle and leaving.vehicle.id in self._from_min:
            self._note_whereabouts(leaving.vehicle)

    def _note_whereabouts(self, vehicle: Vehicle) -> None:
        if vehicle.kind != "ambulance":
            return
        for station in self.scene.incident.stations:
            there = self.replay.fleet.at_station_min(vehicle, station.id, 0)
            there = max(there, self._from_min[vehicle.id])
            self._there[station.id][vehicle.id] = there

    def _as_the_team(self, turn: TeamRide, ride: TeamRide) -> float:
        """A vehicle that is back sooner leaves sooner. A later one uses up its delay first."""
        could, delay = self.replay.earliest(ride, turn.vehicle), self.team.delay(turn)
        if turn.vehicle and could < self.team.earliest[turn]:
            return max(0.0, could + delay)
        return max(turn.depart_min, could + min(0.0, delay))

    def _who_goes(self, turn: TeamRide) -> TeamRide:
        """The most urgent who is known and ready, and among equals in the team's own order."""
        if not _movable(turn):
            return turn
        replay, vehicle = self.replay, turn.vehicle
        loads_at = self._as_the_team(turn, turn) - self.scene.load_min(vehicle)

        def can_go(ride: TeamRide, minute: float) -> bool:
            name = ride.patients[0]
            return (
                (ride is turn or replay.ready_min[name] <= minute)
                and ride.station == turn.station
                and may_carry(vehicle, [replay.then(name, minute)], ride.hospital)
            )

        here = (ride for ride in self._pending if ride.station == turn.station)
        first = next((ride for ride in self._pending if can_go(ride, loads_at)), None) or next(here)
        chosen_min = self.team.chosen_min(first, vehicle, loads_at)
        own = rank(replay.then(first.patients[0], loads_at))
        rivals = self._by_rank if first.patients[0] in self.only else self._own_by_rank
        after = first.depart_min + self.team.together_min(vehicle)
        for wanted in range(own):
            for group in rivals[: wanted + 1]:
                for ride in group:
                    if ride.depart_min <= after or not can_go(ride, chosen_min):
                        continue
                    if rank(replay.then(ride.patients[0], chosen_min)) == wanted:
                        return ride
        return first

    def _options(self, ride: TeamRide) -> Iterator[Leaving]:
        """By each ambulance that may make the ride, the soonest first.

        Of those that can leave at once the last to be free comes first, which spares the others.
        """
        there = self._there[ride.station]
        ready = max(self.replay.ready_min[name] for name in ride.patients)
        names = sorted(there, key=there.__getitem__)
        standing = bisect_right(names, ready, key=there.__getitem__)
        for name in chain(reversed(names[:standing]), names[standing:]):
            vehicle = self.scene.vehicles[name]
            loading = self.scene.loading_min(vehicle, len(ride.patients))
            depart = max(there[name], ready) + loading + self.team.fair_delay(ride)
            if self.replay.may_go(ride, vehicle, ride.hospital, depart):
                yield Leaving(vehicle, depart)

    def _first_free(self, ride: TeamRide, own: Leaving) -> Leaving:
        """Those who are no T1 or T2 can wait, for a bus as a rule."""
        tagged = [self.replay.then(name, own.depart_min) for name in ride.patients]
        if min(map(rank, tagged)) == OTHER_RANK:
            return own
        best = next(self._options(ride), own)
        least_gain_min = 0 if ride in self.team.stood else TOGETHER_MIN
        if best.depart_min < own.depart_min - least_gain_min:
            return best
        return own

    def _who_flies(self, turn: TeamRide) -> TeamRide:
        """Of the more urgent who are ready, the one who left last swaps rides with who flew."""
        if turn in self._swapped:
            return self._swapped[turn]
        if turn.kind != "helicopter" or not (turn.timed and turn.judged) or turn.patients[1:]:
            return turn
        replay, vehicle = self.replay, turn.vehicle
        depart = self._as_the_team(turn, turn)
        chosen_min = self.team.chosen_min(turn, vehicle, depart - self.scene.load_min(vehicle))
        own = rank(replay.then(turn.patients[0], depart))
        for group in self._by_rank[:own]:
            for ride in reversed(group):
                name = ride.patients[0]
                is_ready = ride.station == turn.station and replay.ready_min[name] <= chosen_min
                is_more_urgent = rank(replay.then(name, chosen_min)) < own
                if (
                    is_ready
                    and is_more_urgent
                    and replay.may_go(ride, vehicle, ride.hospital, depart)
                ):
                    self._swapped[ride] = turn
                    return ride
        return turn

    def _hospital(self, ride: TeamRide, vehicle: Vehicle | None, depart: float) -> str:
        replay = self.replay
        if ride in self.team.had_place and not replay.has_place(ride, vehicle, depart):
            found = replay.soonest(ride, vehicle, depart)
            return found[0] if found else ride.hospital
        habits: set[str] = set()
        if not self.only.isdisjoint(ride.patients):
            habits.update(_ALSO_CHOOSES.get(self.habit, [self.habit]))
        if self.team.habit_of.get(ride) != "overload":
            habits.add("overload")
        choice = replay.choice(ride, vehicle, depart, habits)
        if choice is None or not self.team.excused[self.habit].isdisjoint(ride.patients):
            return ride.hospital
        if self.habit == choice.habit == "too_far" and choice.better in self.team.full:
            return ride.hospital
        return choice.better

    def _carry_the_rest(self) -> None:
        """After the team's own rides, so that none of those leaves later."""
        scene, replay = self.scene, self.replay
        at_hand = self.team.means.at_hand
        carriers = [v for v in scene.carriers if v is None or v.id in at_hand]
        left = (scene.patients[name] for name in self.team.left if name in self.only)
        for patient in sorted((p for p in left if is_due(p, scene.settings)), key=urgency):
            ride = TeamRide((patient.id,), patient.station, "", None, 0.0)
            history = scene.patient_history[patient.id]
            changes = zip(history.times, history.states, strict=True)
            due_from = next(at for at, state in changes if is_due(state, scene.settings))
            leavings = [Leaving(v, max(due_from, replay.earliest(ride, v))) for v in carriers]
            for vehicle, depart in sorted(leavings, key=lambda leaving: leaving.depart_min):
                found = replay.soonest(ride, vehicle, depart)
                if found:
                    replay.send(replace(ride, vehicle=vehicle), vehicle, found[0], depart)
                    break


def _movable(ride: TeamRide) -> bool:
    """Shared rides and flights keep their turn."""
    return ride.timed and ride.judged and len(ride.patients) == 1 and ride.kind == "ambulance"
