"""An attempt's result in words, and a table of several attempts."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from core.debriefing.lessons.lesson import TITLES
from core.debriefing.review import Review
from core.model import Outcome
from core.referee import scene_of
from core.text import msg
from core.training.grade import Grade
from core.training.state import State
from dashboard.app.text.language import _, n_, say

# A difference in expected survivors under this is a draw.
DRAW = 0.005
TOO_FEW, TOO_MANY = msg("Scaled up too little or too late"), msg("Called far too many vehicles")
UNASKED = msg("Filled a hospital without asking")
Row = list[str | float | None]


def points_of(state: State, grade: Grade) -> int | None:
    """There is no grade where nobody needed transport."""
    return grade.points if scene_of(state.played).due else None


def headline(state: State, grade: Grade) -> str:
    """The grade out of 100 as a sentence, or why there is none."""
    points = points_of(state, grade)
    if points is None:
        return _("No grade: nobody had been reported for transport.")
    if grade.unreported:
        return _("Grade {points} of 100, for the part that was played.", points=points)
    return _("Grade {points} of 100.", points=points)


def verdict(grade: Grade) -> str:
    """The trainee's expected survivors against the adviser's, and who wins."""
    own, advisers = (one.kpis.expected_survivors for one in (grade.outcome, grade.advisers))
    text = _(
        "{own:.2f} expected survivors, against {adviser:.2f} for the adviser, "
        "who knew no more than you.",
        own=own,
        adviser=advisers,
    )
    if grade.outcome.breaches:
        ending = _("A plan that breaks a rule cannot win.")
    elif grade.has_fault:
        ending = _("A plan that leaves more people behind cannot win.")
    elif abs(own - advisers) < DRAW:
        ending = _("A draw.")
    elif own > advisers:
        ending = _("You win.")
    else:
        ending = _("The adviser wins.")
    return f"{text} {ending}"


def remarks(state: State, grade: Grade) -> list[str]:
    """What the debrief's lessons do not cover: scaling up, asking, and who was left."""
    scene, lines = scene_of(state.played), []
    calls: dict[str, Any] = {"called": grade.called, "advisers": grade.advisers_called}
    if grade.too_few:
        lines.append(
            _(
                "Calling too few vehicles, or too late, cost about {cost:.2f} expected survivors. "
                "You called {called}, and the adviser {advisers}.",
                cost=grade.scale_cost,
                **calls,
            )
        )
    if grade.too_many:
        lines.append(
            _(
                "You called {called} vehicles where {advisers} would do, which leaves the region "
                "bare for other calls.",
                **calls,
            )
        )
    if grade.unasked:
        names = [scene.label(name) for name in grade.unasked]
        lines.append(
            _("Patients queued where you had not heard the real capacity: {names}.", names=names)
        )
    left = [one.patient for one in grade.outcome.left]
    if left:
        lines.append(_("Left behind: {patients}.", patients=left))
    lines += [_("Broken rule: {breach}.", breach=one.message) for one in grade.outcome.breaches]
    return lines


def facts(state: State, grade: Grade) -> list[str]:
    """Short sentences on how the session went: pace, hints, broken rules and an early end."""
    lines = []
    if not state.knows_fleet:
        seconds = state.first_decision_seconds
        if seconds is not None:
            lines.append(_("First decision after {seconds:.0f} s.", seconds=seconds))
        lines.append(n_("{count} hint used.", "{count} hints used.", state.hints))
    lines.append(n_("{count} rule broken.", "{count} rules broken.", len(grade.outcome.breaches)))
    if state.revealed:
        lines.append(_("The best plan was revealed."))
    if grade.unreported:
        lines.append(
            n_(
                "It ended early: {count} patient was not yet reported, and does not count.",
                "It ended early: {count} patients were not yet reported, and do not count.",
                grade.unreported,
            )
        )
    return lines


def habits(grade: Grade, review: Review) -> list[str]:
    """The costliest first."""
    costs = [(lesson.survivors, TITLES[lesson.kind]) for lesson in review.lessons]
    if grade.too_few:
        costs.append((grade.scale_cost, TOO_FEW))
    if grade.unasked:
        costs.append((0.0, UNASKED))
    if grade.too_many:
        costs.append((0.0, TOO_MANY))
    return [title for _cost, title in sorted(costs, key=lambda pair: -pair[0])]


def common_habits(assessed: Sequence[tuple[Grade, Review]]) -> list[tuple[str, int]]:
    """Each with the number of trainees who show it."""
    counts = Counter(say(title) for pair in assessed for title in habits(*pair))
    return counts.most_common()


def table_header() -> list[str]:
    """The titles of the cells that `table_row` gives."""
    return [
        _("Name"),
        _("Progress"),
        _("Grade"),
        _("T1 in time"),
        _("Left behind"),
        _("Rules broken"),
        _("Vehicles called"),
        _("First decision (s)"),
        _("Hints"),
        _("Costliest habit"),
    ]


def table_row(name: str, state: State, assessed: tuple[Grade, Review] | None) -> Row:
    """Until an attempt is assessed, it shows only how far it has come."""
    progress = _(
        "{time}, {sent} of {reported} sent",
        time=state.incident.clock(state.now),
        sent=len(state.trips),
        reported=len(scene_of(state.known).due),
    )
    called = len(set(state.ahead) & set(state.script.reserve)) if state.script else None
    seconds = state.first_decision_seconds
    own: Row = [called, None if seconds is None else round(seconds), state.hints]
    if assessed is None:
        return [name, progress, None, None, None, None, *own, None]
    grade, outcome = assessed[0], assessed[0].outcome
    progress = _("Finished")
    if grade.unreported:
        progress = _("Ended early, {count} unreported", count=grade.unreported)
    figures: Row = [_t1_in_time(outcome), outcome.kpis.unplaced, len(outcome.breaches)]
    habit = next(iter(habits(*assessed)), "")
    return [name, progress, points_of(state, grade), *figures, *own, say(habit)]


def _t1_in_time(outcome: Outcome) -> str:
    t1 = outcome.kpis.by_class["T1"]
    return _("{count} of {total}", count=t1.in_time, total=t1.due)
