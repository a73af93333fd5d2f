"""An attempt's grade, against the adviser who knew no more. See docs/drills.md."""

from dataclasses import dataclass
from functools import lru_cache
from threading import Event

from core.algorithms.request import Request
from core.algorithms.rules import soonest
from core.debriefing.lessons import Examiner
from core.debriefing.review import Review
from core.model import Incident, Outcome, Plan
from core.referee import scene_of, score
from core.referee.waits import QUEUE_MIN
from core.training.adviser import played_out
from core.training.state import Setup, State

# What is left of the grade after each broken rule, each patient left, and far too many calls.
BREACH, LEFT, TOO_MANY = 0.9, 0.7, 0.9
MOST_WITH_A_FAULT = 55
# Added to both losses, in survivors for each patient, so that a few seconds decide nothing.
SLACK = 0.002
# Scaling up is named from this many expected survivors.
LEAST_COST = 0.03
# Far too many calls are both this many times the adviser's, and this many more.
TOO_MANY_TIMES, TOO_MANY_MORE = 1.5, 4


@dataclass(frozen=True)
class Grade:
    """`called` and `advisers_called` count vehicles, and `scale_cost` is in expected survivors.

    `unasked` are hospitals that were sent a patient who then queued, and were never asked.
    `unreported` patients were cut off by an early finish, and count for nobody.
    """

    points: int
    outcome: Outcome
    advisers: Outcome
    called: int
    advisers_called: int
    scale_cost: float
    unasked: tuple[str, ...]
    unreported: int

    @property
    def too_many(self) -> bool:
        """Whether far more vehicles were called than the adviser called."""
        return is_far_too_many(self.called, self.advisers_called)

    @property
    def too_few(self) -> bool:
        """Whether calling vehicles as the adviser did would have saved noticeably more."""
        return self.scale_cost >= LEAST_COST

    @property
    def has_fault(self) -> bool:
        """Whether a rule is broken, or more are left without care than by the adviser."""
        return has_fault(self.outcome, self.advisers)


def is_far_too_many(called: int, advisers: int) -> bool:
    """Both are counts of vehicles called from the reserve."""
    return called >= max(TOO_MANY_TIMES * advisers, advisers + TOO_MANY_MORE)


def has_fault(own: Outcome, advisers: Outcome) -> bool:
    """Whether a rule is broken, or more are left without care than by the adviser."""
    return bool(own.breaches) or own.kpis.unplaced > advisers.kpis.unplaced


def points_for(incident: Incident, own: Outcome, advisers: Outcome, too_many: bool = False) -> int:
    """100 for losing no more to delay than the adviser, and 50 for losing twice as much."""
    scene = scene_of(incident)
    ideal = scene.survivors_at_best + SLACK * max(1, len(scene.due))
    loss, advisers_loss = (ideal - one.kpis.expected_survivors for one in (own, advisers))
    points = 100 * min(1.0, advisers_loss / loss)
    if has_fault(own, advisers):
        points = min(points, MOST_WITH_A_FAULT)
    # Someone who finds no bed counts as left, and not once more as a broken rule.
    points *= BREACH ** sum(breach.rule != "no_bed" for breach in own.breaches)
    points *= LEFT ** max(0, own.kpis.unplaced - advisers.kpis.unplaced)
    return round(points * (TOO_MANY if too_many else 1))


def outcome_of(state: State) -> Outcome:
    """By the incident as it really was, not by what the trainee knew."""
    return score(state.played, Plan(trips=state.trips))


def grade(state: State) -> Grade:
    """The adviser plays the same drill first, which takes seconds unless it was done before."""
    setup = Setup(name="", incident=state.faced, live=state.knows_fleet, script=state.script)
    adviser = _advisers_play(setup.model_dump_json(by_alias=True))
    own, advisers = outcome_of(state), outcome_of(adviser)
    called, advisers_called = (
        len(one.faced.vehicles) - len(one.reserve) for one in (state, adviser)
    )
    at_scene = len(state.faced.vehicles) - len(state.script.reserve if state.script else ())
    called, advisers_called = called - at_scene, advisers_called - at_scene
    queued = (
        trip.hospital for trip in own.trips if trip.wait_min is None or trip.wait_min >= QUEUE_MIN
    )
    return Grade(
        points_for(state.played, own, advisers, is_far_too_many(called, advisers_called)),
        own,
        advisers,
        called,
        advisers_called,
        _by_rule(adviser.played) - _by_rule(state.played) if state.script else 0.0,
        tuple(dict.fromkeys(name for name in queued if not state.has_answered(name))),
        len(scene_of(state.incident).due) - len(scene_of(state.faced).due),
    )


def assess(state: State, stop: Event | None = None) -> tuple[Grade, Review]:
    """With the debrief's lessons. It does not look at `stop`, as the adviser's play is kept."""
    found = grade(state)
    examiner = Examiner(state.played, found.outcome)
    return found, Review(found.outcome, found.outcome, examiner.lessons(), examiner.went_well())


@lru_cache(maxsize=16)
def _advisers_play(setup: str) -> State:
    return played_out(Setup.model_validate_json(setup).state())


def _by_rule(incident: Incident) -> float:
    """What a fleet is worth, whoever dispatches: the survivors of `soonest` with it."""
    plan = soonest(Request(scene_of(incident), seconds=60)).plan
    return score(incident, plan).kpis.expected_survivors
