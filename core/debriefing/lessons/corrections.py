"""The team's rides driven again, with one habit put right and all else as the team did it.

Each ride keeps its turn, vehicle, hospital, pace and the team's delay in leaving, unless the
habit is about just that. Where a correction fills a hospital that had room in the log, the ride
goes where care is soonest: the team did not make that mistake, so it is not charged for it.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from core.clinical.triage import is_due, urgency
from core.debriefing.lessons.conduct import IDLE_MIN, TOGETHER_MIN, Conduct, rank
from core.debriefing.lessons.replay import CLEAR_MIN, Replay, TeamRide
from core.model import Kind, Vehicle
from core.referee import Scene
from core.referee.rides import may_carry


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
        self._pending = list(team.rides)

    def played(self) -> Replay:
        """Drive all rides with the habit put right. Call it once."""
        for turn in self.team.rides:
            ride = self._who_goes(turn) if self.habit in ("order", "triage") else turn
            self._pending.remove(ride)
            vehicle, depart = turn.vehicle, self._as_the_team(turn, ride)
            if self.habit == "idle" and ride.kind == "ambulance" and vehicle and ride.judged:
                vehicle, depart = self._first_free(ride, Leaving(vehicle, depart))
            if self.habit == "helicopter" and ride.judged:
                vehicle, depart = self._by_air_or_road(ride, Leaving(vehicle, depart))
            self.replay.send(ride, vehicle, self._hospital(ride, vehicle, depart), depart)
        if self.habit in ("left", "triage"):
            self._carry_the_rest()
        return self.replay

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
        replay = self.replay
        moment = self._as_the_team(turn, turn) - self.scene.load_min(turn.vehicle)
        here = [ride for ride in self._pending if _movable(ride) and ride.station == turn.station]
        ready = [
            ride
            for ride in here
            if (ride is turn or replay.waits_from(ride.patients[0]) <= moment)
            and may_carry(turn.vehicle, [replay.then(ride.patients[0], moment)], ride.hospital)
        ]
        first = (ready or here)[0]
        rivals = [
            ride
            for ride in ready
            if ride.depart_min > first.depart_min + TOGETHER_MIN
            and not self.only.isdisjoint((*ride.patients, *first.patients))
        ]
        return min([first, *rivals], key=lambda ride: rank(replay.then(ride.patients[0], moment)))

    def _options(self, ride: TeamRide, kind: Kind) -> list[Leaving]:
        """By each vehicle of this kind that the team had, with the team's usual delay."""
        options = []
        for vehicle in (one for one in self.team.fleet if one.kind == kind):
            depart = self.replay.earliest(ride, vehicle) + self.team.usual_delay
            if self.replay.may_go(ride, vehicle, ride.hospital, depart):
                options.append(Leaving(vehicle, depart))
        return options

    def _first_free(self, ride: TeamRide, own: Leaving) -> Leaving:
        """Of those that can leave equally soon the last to be free, which spares the others."""

        def preference(option: Leaving) -> tuple[float, float]:
            assert option.vehicle is not None
            return option.depart_min, -self.replay.fleet.free_min[option.vehicle.id]

        best = min(self._options(ride, "ambulance"), key=preference, default=own)
        stands = self.team.delay(ride) >= IDLE_MIN
        least_gain_min = 0 if stands else TOGETHER_MIN
        if best.depart_min < own.depart_min - least_gain_min:
            return best
        return own

    def _by_air_or_road(self, ride: TeamRide, own: Leaving) -> Leaving:
        """A T1 flies if that is clearly sooner. Nobody else flies while a T1 waits."""
        replay = self.replay

        def arrival(leaving: Leaving) -> float:
            return replay.arrival(ride, leaving.vehicle, ride.hospital, leaving.depart_min)

        def is_t1(leaving: Leaving) -> bool:
            return replay.then(ride.patients[0], leaving.depart_min).triage == "T1"

        if is_t1(own):
            flights = filter(is_t1, self._options(ride, "helicopter"))
            best = min(flights, key=arrival, default=own)
            return best if arrival(best) <= arrival(own) - CLEAR_MIN else own
        if any(slip.other == ride.patients[0] for slip in self.team.slips["helicopter"]):
            if self.scene.settings.unlimited_ambulances:
                return Leaving(None, own.depart_min)
            return min(self._options(ride, "ambulance"), key=arrival, default=own)
        return own

    def _hospital(self, ride: TeamRide, vehicle: Vehicle | None, depart: float) -> str:
        replay = self.replay
        if ride in self.team.had_place and not replay.has_place(ride, vehicle, depart):
            found = replay.soonest(ride, vehicle, depart)
            return found[0] if found else ride.hospital
        choice = replay.choice(ride, vehicle, depart)
        if choice is None:
            return ride.hospital
        put_right = self.habit in (choice.habit, "triage") and not self.only.isdisjoint(
            ride.patients
        )
        knock_on = choice.habit == "overload" and self.team.habit_of.get(ride) != "overload"
        if put_right or knock_on:
            return choice.better
        return ride.hospital

    def _carry_the_rest(self) -> None:
        """After the team's own rides, so that none of those leaves later."""
        scene, replay = self.scene, self.replay
        carriers = [v for v in scene.carriers if v is None or v in self.team.fleet]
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
