"""A team's habits, each with what it cost. See docs/analysis.md."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from core.clinical.needs import suggestions, waived, with_needs
from core.clinical.suitability import demands_of
from core.debriefing.lessons.conduct import Conduct, Slip, tag_error
from core.debriefing.lessons.corrections import Correction
from core.debriefing.lessons.lesson import PRAISE, TITLES, Lesson
from core.debriefing.lessons.replay import team_rides
from core.debriefing.lessons.sentences import Teller
from core.model import Incident, Outcome
from core.referee import scene_of
from core.referee.fleet import Facts
from core.referee.second_look import as_really, minutes_to_care, truly_tagged

# A habit that costs less, and nobody's deadline, is not worth a team's time.
LEAST_SURVIVORS = 0.03
# A wait at the door of this length rules out praise for sparing the hospitals.
LONG_WAIT_MIN = 15
_BY_HOSPITAL = ("overload", "too_far")


class Examiner:
    """`facts` are a log's, or None for a plan. Nothing is said of the `unjudged` patients."""

    def __init__(
        self,
        incident: Incident,
        outcome: Outcome,
        facts: Mapping[str, Facts] | None = None,
        unjudged: Collection[str] = (),
    ) -> None:
        self.incident, self.outcome, self.facts = incident, outcome, facts
        # No advice may send a head injury to a small hospital, so suggested needs count here.
        suggested = suggestions(incident)
        self.judged = incident
        if suggested:
            self.judged = waived(with_needs(incident, suggested))
        scene = scene_of(self.judged)
        gone = {*unjudged, *(trip.patient for trip in outcome.trips)}
        left = [name for name in scene.patients if name not in gone]
        self.team = Conduct(scene, team_rides(scene, outcome, facts, unjudged), left)
        self.teller = Teller(scene_of(incident), scene, outcome, facts)
        self.team.slips["triage"] = list(self._wrong_tags(unjudged))

    def lessons(self) -> list[Lesson]:
        """The costliest first."""
        found = filter(None, map(self._lesson, TITLES))
        return sorted(found, key=lambda lesson: -lesson.survivors)

    def went_well(self) -> list[str]:
        """Only what the log gave the team a chance to get wrong, and shows that it did not."""
        scene, rides, slips = self.team.scene, self.team.rides, self.team.slips
        used = [scene.hospitals[name] for name in self.team.in_use]
        # With someone left waiting, neither the order nor the use of vehicles earns praise.
        timed = bool(rides) and not self.outcome.left and all(r.timed and r.judged for r in rides)
        trips = self.outcome.trips
        tested = {
            "overload": any(h.t1_per_hour or h.total_per_hour for h in used)
            and not any("capacity_unknown" in h.assumed for h in used)
            and all(trip.wait_min is not None and trip.wait_min < LONG_WAIT_MIN for trip in trips),
            "order": timed and len({trip.triage for trip in trips}) > 1,
            "idle": timed
            and all(trip.planned.vehicle for trip in trips)
            and not any(vehicle.assumed for vehicle in scene.ambulances),
            "need": any(demands_of(patient) for patient in scene.due)
            and not any(breach.rule in ("level", "specialty") for breach in self.outcome.breaches),
            "triage": any(p.true_triage for p in scene.patients.values())
            and all(p.true_triage in (None, p.triage) for p in scene.patients.values()),
            "left": bool(rides) and not self.outcome.left,
        }
        return [PRAISE[habit] for habit, fair in tested.items() if fair and not slips[habit]]

    def _wrong_tags(self, unjudged: Collection[str]) -> Iterator[Slip]:
        """Under-triage weighs more than over-triage."""
        for patient in self.team.scene.patients.values():
            if tag_error(patient) and patient.id not in unjudged:
                yield Slip(patient.id, 0, tag_error(patient))

    def _lesson(self, habit: str) -> Lesson | None:
        slips = self.team.slips[habit]
        # Who could have been carried shows only once the correction is played.
        if not (self.outcome.left if habit == "left" else slips):
            return None
        incident, before = self._yardstick(habit)
        known = truly_tagged(self.judged) if habit == "triage" else self.judged
        tried = []
        for only in self._scopes(habit):
            replay = Correction(self.team, scene_of(known), habit, only).played()
            after = replay.scored_on(incident)
            newly_broken = _rules(after) - _rules(before)
            if not newly_broken:
                tried.append(after)
        after = max([before, *tried], key=lambda outcome: outcome.merit("survivors")[1:])
        if habit == "left":
            had = {trip.patient for trip in before.trips}
            slips = [Slip(t.patient, t.depart_min, 1, other=t.hospital) for t in after.trips]
            slips = [slip for slip in slips if slip.patient not in had]
        if habit == "too_far":  # The nearer hospital had room for each of them, but not for all.
            went = {trip.patient: trip.hospital for trip in after.trips}
            slips = [slip for slip in slips if went[slip.patient] == slip.other]
        survivors = after.kpis.expected_survivors - before.kpis.expected_survivors
        in_time = after.kpis.in_time - before.kpis.in_time
        # These three are faults in themselves, whatever the curves make of them.
        under_triage = habit == "triage" and any(slip.minutes > 0 for slip in slips)
        is_fault = habit in ("need", "left") or under_triage
        is_costly = survivors >= LEAST_SURVIVORS or in_time > 0
        if not slips or not (is_fault or is_costly):
            return None
        ranked = _ranked(slips, before, after)
        return Lesson(
            habit,
            self.teller.text(habit, ranked),
            tuple(self.teller.assumes(habit, ranked)),
            survivors,
            minutes_to_care(incident, before) - minutes_to_care(incident, after),
            minutes_to_care(incident, before, "T1") - minutes_to_care(incident, after, "T1"),
            in_time,
            ranked,
            before,
            after,
        )

    def _yardstick(self, habit: str) -> tuple[Incident, Outcome]:
        """The incident by which this habit is scored, and the team's own score on it."""
        if habit == "triage":
            return truly_tagged(self.incident), as_really(self.incident, self.outcome)
        if habit == "need" and self.judged is not self.incident:
            return self.judged, self.team.replay.scored_on(self.judged)
        return self.incident, self.outcome

    def _scopes(self, habit: str) -> list[Collection[str] | None]:
        """Sending a T2 further to spare a near hospital can be wise, so T1s alone are tried too."""
        if habit == "triage":
            slips = self.team.slips[habit]
            return [{s.patient for s in slips}, {s.patient for s in slips if s.minutes > 0}]
        if habit in _BY_HOSPITAL:
            return [None, {p.id for p in self.team.scene.due if p.triage == "T1"}]
        return [None]


def _ranked(slips: list[Slip], before: Outcome, after: Outcome) -> tuple[Slip, ...]:
    """The first is the lesson's example: among equals, the one whose care gains most."""
    was, now = ({t.patient: t.care_min for t in one.trips} for one in (before, after))

    def gain(name: str) -> float:
        old, new = was.get(name), now.get(name)
        if old is None or new is None:
            return 0
        return old - new

    return tuple(sorted(slips, key=lambda slip: (-slip.minutes, -gain(slip.patient))))


def _rules(outcome: Outcome) -> Counter[str]:
    return Counter(breach.rule for breach in outcome.breaches)
