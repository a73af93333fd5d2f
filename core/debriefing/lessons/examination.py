"""A team's habits under one set of assumptions, each with the correction that gains most."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from core.clinical.needs import suggestions, waived, with_needs
from core.clinical.suitability import demands_of
from core.debriefing.lessons.conduct import Conduct, Slip, tag_error, worse_since
from core.debriefing.lessons.corrections import Correction
from core.debriefing.lessons.hindsight import right_by_true_class
from core.debriefing.lessons.means import Means
from core.debriefing.lessons.replay import team_rides
from core.debriefing.lessons.room_kept import with_room_kept
from core.model import Incident, Outcome
from core.referee import scene_of
from core.referee.fleet import Facts
from core.referee.second_look import as_really, truly_tagged

# A habit that costs less, and nobody's deadline, is not worth a team's time.
LEAST_SURVIVORS = 0.03
_BY_HOSPITAL = ("overload", "too_far")
# These are faults in themselves, whatever the curves make of them. So is under-triage.
_FAULTS = ("need", "left", "closed")


class Finding(NamedTuple):
    """`before` and `after` are the rides with and without the habit, scored on `incident`."""

    slips: list[Slip]
    incident: Incident
    before: Outcome
    after: Outcome


class Examination:
    """`facts` are a log's, or None for a plan. Nothing is said of the `unjudged` patients.

    No advice may send a head injury to a small hospital, so `judged` has the needs that the
    injuries suggest, unless `suggest` is off. An `earlier` one of the same log saves work.
    """

    def __init__(
        self,
        incident: Incident,
        outcome: Outcome,
        facts: Mapping[str, Facts] | None,
        unjudged: Collection[str],
        *,
        suggest: bool = True,
        earlier: "Examination | None" = None,
    ) -> None:
        self.incident, self.outcome, self.facts = incident, outcome, facts
        self.judged = incident
        if suggest and (suggested := suggestions(incident)):
            self.judged = waived(with_needs(incident, suggested))
        scene = scene_of(self.judged)
        gone = {*unjudged, *(trip.patient for trip in outcome.trips)}
        left = [name for name in scene.patients if name not in gone]
        rides = team_rides(scene, outcome, facts, unjudged)
        # All that a choice of hospital goes by.
        self._grounds: tuple[object, ...] = (
            (incident.hospitals, incident.travel),
            [(patient.triage, demands_of(patient)) for patient in self.judged.patients],
            [(t.patient, t.vehicle, t.depart_min, t.arrive_min) for t in outcome.trips],
        )
        choices = earlier.team.choices if earlier and earlier._grounds == self._grounds else ()
        means = Means(scene, rides, is_log=facts is not None)
        self.team: Conduct = Conduct(
            scene, rides, left, means, times_vary=facts is not None, choices=choices
        )
        for name, history in scene.patient_history.items():
            if tag_error(history) and name not in unjudged:
                self.team.slips["triage"].append(Slip(name, 0, tag_error(history)))
        if self._mistagged:
            right = right_by_true_class(self.team, scene_of(self._truly_judged), self._mistagged)
            for habit, patients in right.items():
                self.team.excuse(habit, patients)
        if earlier:
            self.team.count_as_full(earlier.team.full)

    def finding(self, habit: str) -> Finding | None:
        """With the correction that gains most. None if the habit is not worth a lesson."""
        found = list(self._findings(habit))
        return max(found, key=lambda one: one.after.merit("survivors")[1:], default=None)

    def shows(self, habit: str) -> bool:
        """Whether there is a `finding`, which is quicker to tell."""
        if self.team.slips[habit] and self._is_fault(habit):
            return True
        return any(self._findings(habit))

    def _is_fault(self, habit: str) -> bool:
        if habit == "triage":
            return any(slip.minutes > 0 for slip in self.team.slips[habit])
        return habit in _FAULTS

    def _findings(self, habit: str) -> Iterator[Finding]:
        # Who could have been carried shows only once the correction is played.
        if not (self.outcome.left if habit == "left" else self.team.slips[habit]):
            return
        incident, before = self._yardstick(habit)
        known = self._truly_judged if habit == "triage" else self.judged
        if self._is_fault(habit) and self.team.slips[habit]:
            yield Finding(self.team.slips[habit], incident, before, before)
        for only in self._scopes(habit):
            replay = Correction(self.team, scene_of(known), habit, only).played()
            after = replay.scored_on(incident)
            found = Finding(self._slips(habit, before, after), incident, before, after)
            newly_broken = _rules(after) - _rules(before)
            if found.slips and not newly_broken and self._is_worth_telling(habit, found):
                yield found

    def _slips(self, habit: str, before: Outcome, after: Outcome) -> list[Slip]:
        if habit == "left":
            had = {trip.patient for trip in before.trips}
            added = [trip for trip in after.trips if trip.patient not in had]
            return [Slip(trip.patient, trip.depart_min, 1, other=trip.hospital) for trip in added]
        slips = self.team.slips[habit]
        if habit == "too_far":  # The nearer hospital had room for each of them, but not for all.
            went = {trip.patient: trip.hospital for trip in after.trips}
            return [slip for slip in slips if went[slip.patient] == slip.other]
        return slips

    def _is_worth_telling(self, habit: str, found: Finding) -> bool:
        """What a hospital can mend by keeping room for a T1 is not the fault of who sent them."""
        _, incident, before, after = found
        if self._is_fault(habit):
            return after.kpis.expected_survivors >= before.kpis.expected_survivors
        if not _is_costly(before, after):
            return False
        if habit in _BY_HOSPITAL and self.facts is not None:
            return _is_costly(self._with_room_kept, with_room_kept(incident, after))
        return True

    @cached_property
    def _with_room_kept(self) -> Outcome:
        return with_room_kept(self.incident, self.outcome)

    @cached_property
    def _truly_judged(self) -> Incident:
        return truly_tagged(self.judged, self._mistagged)

    @property
    def _mistagged(self) -> set[str]:
        return {slip.patient for slip in self.team.slips["triage"]}

    def _yardstick(self, habit: str) -> tuple[Incident, Outcome]:
        """The incident by which this habit is scored, and the team's own score on it."""
        if habit == "triage":
            wrong = self._mistagged
            return truly_tagged(self.incident, wrong), as_really(self.incident, self.outcome, wrong)
        if habit == "need" and self.judged is not self.incident:
            return self.judged, self.team.replay.scored_on(self.judged)
        return self.incident, self.outcome

    def _scopes(self, habit: str) -> list[Collection[str] | None]:
        """Sending a T2 further to spare a near hospital can be wise, so T1s alone are tried too."""
        scene, slips = self.team.scene, self.team.slips[habit]
        if habit == "triage":
            under = {slip.patient for slip in slips if slip.minutes > 0}
            if under and under != self._mistagged:
                return [self._mistagged, under]
            return [self._mistagged]
        if habit == "reassess":
            histories = scene.patient_history.items()
            return [{name for name, past in histories if worse_since(past, math.inf) is not None}]
        if habit in _BY_HOSPITAL:
            return [None, {p.id for p in scene.due if p.triage == "T1"}]
        return [None]


def _is_costly(before: Outcome, after: Outcome) -> bool:
    survivors = after.kpis.expected_survivors - before.kpis.expected_survivors
    saves_a_deadline = after.kpis.in_time > before.kpis.in_time
    return survivors >= LEAST_SURVIVORS or (saves_a_deadline and survivors > 0)


def _rules(outcome: Outcome) -> Counter[str]:
    return Counter(breach.rule for breach in outcome.breaches)
