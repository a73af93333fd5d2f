"""The team's exercise played again, with one habit put right and all else as the team did it.

Each ride keeps its turn, vehicle, hospital, pace and the team's delay in leaving, unless the
habit is about just that. Where a correction fills a hospital that had room in the log, the ride
goes where care is soonest: the team did not make that mistake, so it is not charged for it.
"""

from collections.abc import Collection
from dataclasses import replace

from core.clinical.triage import is_due, urgency
from core.debriefing.lessons.conduct import IDLE_MIN, TOGETHER_MIN, Conduct, rank
from core.debriefing.lessons.replay import CLEAR_MIN, Replay, Ride
from core.model import Vehicle
from core.referee import Scene

Leaving = tuple[Vehicle | None, float]


class Correction:
    """With `only`, just the decisions about those patients are put right."""

    def __init__(
        self, team: Conduct, scene: Scene, habit: str, only: Collection[str] | None = None
    ) -> None:
        self.team, self.scene, self.habit = team, scene, habit
        self.only = set(scene.patients if only is None else only)
        self.replay = Replay(scene, team.in_use)
        self._pending = list(team.rides)

    def played(self) -> Replay:
        for turn in self.team.rides:
            ride = self._who_goes(turn) if self.habit in ("order", "triage") else turn
            self._pending.remove(ride)
            vehicle, depart = turn.vehicle, self._as_the_team(turn, ride)
            if self.habit == "idle" and ride.kind == "ambulance" and vehicle and ride.judged:
                vehicle, depart = self._first_free(ride, (vehicle, depart))
            if self.habit == "helicopter" and ride.judged:
                vehicle, depart = self._by_air_or_road(ride, (vehicle, depart))
            self.replay.send(ride, vehicle, self._hospital(ride, vehicle, depart), depart)
        if self.habit in ("left", "triage"):
            self._carry_the_rest()
        return self.replay

    def _as_the_team(self, turn: Ride, ride: Ride) -> float:
        """A vehicle that is back sooner leaves sooner. A later one uses up its delay first."""
        could, delay = self.replay.earliest(ride, turn.vehicle), self.team.delay(turn)
        if turn.vehicle and could < self.team.earliest[turn]:
            return max(0.0, could + delay)
        return max(turn.depart_min, could + min(0.0, delay))

    def _who_goes(self, turn: Ride) -> Ride:
        """The most urgent who is known and ready, and among equals in the team's own order."""
        if not _movable(turn):
            return turn
        replay = self.replay
        moment = self._as_the_team(turn, turn) - self.scene.load_min(turn.vehicle)
        here = [ride for ride in self._pending if _movable(ride) and ride.station == turn.station]
        ready = [
            ride
            for ride in here
            if (ride is turn or replay.waits_from(ride.patients[0]) <= moment)
            and (turn.vehicle is None or turn.vehicle.may_go_to(ride.hospital))
        ]
        first = (ready or here)[0]
        rivals = [
            ride
            for ride in ready
            if ride.depart_min > first.depart_min + TOGETHER_MIN
            and not self.only.isdisjoint((*ride.patients, *first.patients))
        ]
        return min([first, *rivals], key=lambda ride: rank(replay.then(ride.patients[0], moment)))

    def _options(self, ride: Ride, vehicles: Collection[Vehicle]) -> list[Leaving]:
        """Each with the team's usual delay."""
        times = ((v, self.replay.earliest(ride, v) + self.team.usual_delay) for v in vehicles)
        return [(v, at) for v, at in times if self.replay.may_go(ride, v, ride.hospital, at)]

    def _first_free(self, ride: Ride, own: Leaving) -> Leaving:
        """Of those that can leave equally soon the last to be free, which spares the others."""
        free = self.replay.fleet.free_min
        options = self._options(ride, self.scene.ambulances)
        best = min(options, key=lambda o: (o[1], -free[o[0].id] if o[0] else 0), default=own)
        stands = self.team.delay(ride) >= IDLE_MIN
        return best if best[1] < own[1] - (0 if stands else TOGETHER_MIN) else own

    def _by_air_or_road(self, ride: Ride, own: Leaving) -> Leaving:
        """A T1 flies if that is clearly sooner. Nobody else flies while a T1 waits."""
        replay = self.replay

        def arrival(leaving: Leaving) -> float:
            return replay.arrival(ride, leaving[0], ride.hospital, leaving[1])

        if replay.then(ride.patients[0], own[1]).triage == "T1":
            flights = self._options(ride, self.scene.helicopters)
            known = [one for one in flights if replay.then(ride.patients[0], one[1]).triage == "T1"]
            best = min(known, key=arrival, default=own)
            return best if arrival(best) <= arrival(own) - CLEAR_MIN else own
        if any(slip.other == ride.patients[0] for slip in self.team.slips["helicopter"]):
            if self.scene.settings.unlimited_ambulances:
                return None, own[1]
            return min(self._options(ride, self.scene.ambulances), key=arrival, default=own)
        return own

    def _hospital(self, ride: Ride, vehicle: Vehicle | None, depart: float) -> str:
        replay = self.replay
        if ride in self.team.had_place and not replay.has_place(ride, vehicle, depart):
            found = replay.soonest(ride, vehicle, depart)
            return found[0] if found else ride.hospital
        choice = replay.choice(ride, vehicle, depart)
        if choice is None:
            return ride.hospital
        ours = not self.only.isdisjoint(ride.patients)
        if ours and self.habit in (choice.habit, "triage"):
            return choice.better
        knock_on = choice.habit == "overload" and self.team.habit_of.get(ride) != "overload"
        return choice.better if knock_on else ride.hospital

    def _carry_the_rest(self) -> None:
        """After the team's own rides, so that none of those leaves later."""
        scene, replay = self.scene, self.replay
        left = (scene.patients[name] for name in self.team.left if name in self.only)
        for patient in sorted((p for p in left if is_due(p, scene.settings)), key=urgency):
            ride = Ride((patient.id,), patient.station, "", None, 0.0)
            history = scene.patient_history[patient.id]
            changes = zip(history.times, history.states, strict=True)
            due_from = next(at for at, state in changes if is_due(state, scene.settings))
            leavings = [(v, max(due_from, replay.earliest(ride, v))) for v in scene.carriers]
            for vehicle, depart in sorted(leavings, key=lambda leaving: leaving[1]):
                if found := replay.soonest(ride, vehicle, depart):
                    replay.send(replace(ride, vehicle=vehicle), vehicle, found[0], depart)
                    break


def _movable(ride: Ride) -> bool:
    """Shared rides and flights keep their turn."""
    return ride.timed and ride.judged and len(ride.patients) == 1 and ride.kind == "ambulance"
