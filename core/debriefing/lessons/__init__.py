"""A team's habits, each with what it cost. See docs/analysis.md."""

from collections.abc import Collection, Mapping
from functools import cached_property

from core.clinical.survival import is_in_time
from core.debriefing.lessons.conduct import Slip
from core.debriefing.lessons.examination import Examination, Finding
from core.debriefing.lessons.hindsight import room_taken
from core.debriefing.lessons.lesson import TITLES, Lesson
from core.debriefing.lessons.praise import praise_of
from core.debriefing.lessons.replay import WORD_MIN, closed_since
from core.debriefing.lessons.sentences import Teller
from core.debriefing.lessons.variants import Variant, guessed_room, variants_of
from core.model import Incident, Outcome, Patient, Plan
from core.referee import scene_of
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts
from core.referee.second_look import minutes_to_care, truly_tagged
from core.text import msg


class Examiner:
    """`facts` are a log's, or None for a plan. Nothing is said of the `unjudged` patients.

    Whoever made a plan had the incident's values before them, so its lessons are firm, unless
    a hospital had only just closed.
    """

    def __init__(
        self,
        incident: Incident,
        outcome: Outcome,
        facts: Mapping[str, Facts] | None = None,
        unjudged: Collection[str] = (),
    ) -> None:
        self.incident, self.facts, self.unjudged = incident, facts, unjudged
        self._plan = Plan(trips=tuple(trip.planned for trip in outcome.trips))
        if facts is not None:
            # A log's own outcome leaves out some breaches, which a correction would seem to add.
            outcome = score_with_facts(incident, self._plan, facts)
        self.outcome = outcome
        self._examination = Examination(incident, outcome, facts, unjudged)
        self.team = self._examination.team
        self.teller = Teller(scene_of(incident), self.team, outcome, facts)

    def lessons(self) -> list[Lesson]:
        """The firm ones, and then the questions. Among each, the costliest first."""
        findings = {habit: self._examination.finding(habit) for habit in TITLES}
        if overload := findings["overload"]:
            self.team.count_as_full({slip.hospital or "" for slip in overload.slips})
            findings["too_far"] = self._examination.finding("too_far")
        found = {habit: finding for habit, finding in findings.items() if finding}
        doubts = self._doubts(found)
        lessons = [self._lesson(habit, found[habit], doubts[habit]) for habit in found]
        lessons.sort(key=_place)
        while taken := self._room_taken(lessons):
            self.team.count_as_full(taken)
            lessons = [lesson for lesson in lessons if lesson.kind != "too_far"]
            if rest := self._examination.finding("too_far"):
                lessons.append(self._lesson("too_far", rest, self._doubts(["too_far"])["too_far"]))
                lessons.sort(key=_place)
        return lessons

    def _room_taken(self, lessons: list[Lesson]) -> set[str]:
        """The hospitals of which `too_far` says that they had room, and a lesson above needs it."""
        for place, lesson in enumerate(lessons):
            if lesson.kind == "too_far":
                taken = (room_taken(self.incident, lesson, above) for above in lessons[:place])
                return set[str]().union(*taken)
        return set()

    def went_well(self) -> list[str]:
        """Only what the log gave the team a chance to get wrong, and shows that it did not."""
        return praise_of(self.team, self.outcome, self.teller)

    def _doubts(self, habits: Collection[str]) -> dict[str, list[Variant]]:
        """For each habit, the variants of the incident in which it is no lesson."""
        doubts: dict[str, list[Variant]] = {habit: [] for habit in habits}
        if self.facts is None or not habits:
            return doubts
        for variant in variants_of(self.incident, self.outcome):
            outcome = score_with_facts(variant.incident, self._plan, self.facts)
            again = Examination(
                variant.incident,
                outcome,
                self.facts,
                self.unjudged,
                suggest=variant.suggests_needs,
                earlier=self._examination,
            )
            same_care = _care(outcome) == _care(self.outcome)
            for habit in habits:
                slips = self.team.slips[habit]
                untouched = same_care and slips and again.team.slips[habit] == slips
                if not (untouched or again.shows(habit)):
                    doubts[habit].append(variant)
        return doubts

    def _lesson(self, habit: str, found: Finding, doubts: list[Variant]) -> Lesson:
        _, incident, before, after = found
        slips = _ranked(habit, found)
        if habit == "left" and self.facts is not None:
            doubts = [*doubts, *guessed_room(incident, slips[0].other or "")]
        if habit == "closed":
            slips = tuple(sorted(slips, key=self._may_not_have_heard))
            if self._may_not_have_heard(slips[0]):
                heard = msg("The team had already heard of the closure.")
                doubts = [*doubts, Variant(("closure_heard",), heard, incident)]
        was_in_time, is_in_time_now = self._in_time(self.outcome), self._in_time(after)
        lost = (was_in_time & self._in_time(before)) - is_in_time_now
        quoted = list(self.teller.needs_read(habit, slips))
        assumes = quoted + [one.assumed for one in doubts if one.suggests_needs or not quoted]
        return Lesson(
            habit,
            self.teller.text(habit, slips),
            tuple(dict.fromkeys(assumes)),
            after.kpis.expected_survivors - before.kpis.expected_survivors,
            minutes_to_care(incident, before) - minutes_to_care(incident, after),
            minutes_to_care(incident, before, "T1") - minutes_to_care(incident, after, "T1"),
            after.kpis.in_time - before.kpis.in_time,
            slips,
            before,
            after,
            rests_on=tuple(dict.fromkeys(code for one in doubts for code in one.codes)),
            effect=self.teller.effect(slips, before, after),
            saved=self._in_order(is_in_time_now - was_in_time),
            lost=self._in_order(lost),
        )

    def _may_not_have_heard(self, slip: Slip) -> bool:
        """Whether the ride left so soon after its hospital closed that word was still under way."""
        since = closed_since(self.team.scene.hospital_history[slip.hospital or ""], slip.minute)
        return since is not None and slip.minute < since + WORD_MIN

    @cached_property
    def _truly(self) -> Mapping[str, Patient]:
        return scene_of(truly_tagged(self.incident)).patients

    def _in_time(self, outcome: Outcome) -> set[str]:
        """By the deadline of the true class, as the debrief's list of late patients has it."""
        return {
            trip.patient
            for trip in outcome.trips
            if is_in_time(self._truly[trip.patient], trip.care_min, self.incident.settings)
        }

    def _in_order(self, names: Collection[str]) -> tuple[str, ...]:
        return tuple(name for name in self._truly if name in names)


def _place(lesson: Lesson) -> tuple[bool, float]:
    return not lesson.firm, -lesson.survivors


def _care(outcome: Outcome) -> list[tuple[str, float | None]]:
    return [(trip.triage, trip.care_min) for trip in outcome.trips]


def _ranked(habit: str, found: Finding) -> tuple[Slip, ...]:
    """The first is the lesson's example.

    Where a slip is a patient's own, it is the one whose chances gain most by the correction.
    Where it is a vehicle's or a tag's, it is the largest.
    """
    was, now = ({t.patient: t.survival or 0 for t in one.trips} for one in found[2:])

    def weight(slip: Slip) -> tuple[float, float]:
        gain = round(now.get(slip.patient, 0) - was.get(slip.patient, 0), 9)
        if slip.vehicle or habit == "triage":
            return slip.minutes, gain
        return gain, slip.minutes

    return tuple(sorted(found.slips, key=weight, reverse=True))
