"""A debrief in words and rows, for the page and the report alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core import Incident, Outcome, Result
from core.analysis.debrief import Mistriage, Review
from core.analysis.findings import Finding
from core.analysis.logs import Logged, scored
from core.model import Goal
from core.model.log import Log
from core.referee import scene_of
from core.referee.second_look import by_true_triage
from core.text import Message, joined, msg, plural_msg
from dashboard.text import wording
from dashboard.text.language import _, n_, number, say
from dashboard.text.shown import Shown
from dashboard.text.style import PLAN_COLOURS, triage_label

MOST_TEAMS = len(PLAN_COLOURS) - 1
TIMES_NOTE = msg(
    "Times are as logged; ≈ marks our estimate. Care is worked out from arrivals and capacities."
)
FINDINGS_NOTE = msg(
    "Each cost is that of one change alone, for all patients together. They do not add up."
)
NO_FINDINGS = msg("No single change to one trip gains two minutes or more.")
_AGAINST: dict[Goal, Message] = {
    "survivors": msg("{team}: {value} expected survivors, against {best} in hindsight."),
    "rescued": msg("{team}: {value} rescued in time, against {best} in hindsight."),
    "time": msg("{team}: {value} weighted minutes to care, against {best} in hindsight."),
}
Table = list[list[str]]


@dataclass(frozen=True)
class Team:
    shown: Shown
    logged: Logged


def team_of(incident: Incident, log: Log, place: int, goal: Goal) -> Team:
    logged = scored(incident, log)
    result = Result("plan", logged.plan, logged.outcome, goal)
    trips = () if log.in_order else logged.outcome.trips
    estimates = frozenset(getattr(t, name) for t in trips for name in logged.estimated(t.patient))
    return Team(Shown(log.name, PLAN_COLOURS[place % MOST_TEAMS], result, estimates), logged)


def summary(incident: Incident, team: Shown, best: Shown) -> str:
    goal = best.result.goal
    measure, kpis = wording.GOAL_MEASURES[goal], team.outcome.kpis
    ours, theirs = (measure.text(plan.outcome.kpis, incident) for plan in (team, best))
    lines = [_AGAINST[goal].fill(team=team.title, value=ours, best=theirs)]
    if (more := kpis.unplaced - best.outcome.kpis.unplaced) > 0:
        lines.append(msg("It leaves {count} more without care.", count=more))
    if broken := len(team.outcome.breaches):
        lines.append(plural_msg("It breaks {count:,} rule.", "It breaks {count:,} rules.", broken))
    notes = [note for note in best.result.notes if getattr(note, "context", None) == "cut short"]
    # A log's own times can beat the travel times that the bound rests on.
    ahead = team.outcome.merit(goal)[1:] > best.outcome.merit(goal)[1:]
    return joined((*lines, *notes, "" if ahead else _beyond(best.result)))


def _beyond(best: Result) -> str:
    """What the bound proves. The gap is rounded up, so that the sentence stays true."""
    room = best.gap
    if room is None or not best.outcome.trips:
        return ""
    if best.proven:
        return msg("Beyond that, no plan can do better.")
    if best.goal == "rescued":
        return msg("Beyond that, no plan can rescue more than {room:.0f} more.", room=room)
    if best.goal == "survivors":
        return msg(
            "Beyond that, no plan can save more than {room:.1f} more.",
            room=math.ceil(10 * room) / 10,
        )
    if best.outcome.left:
        return plural_msg(
            "Beyond that, no plan that places as many can gain more than {count:,} weighted "
            "minute.",
            "Beyond that, no plan that places as many can gain more than {count:,} weighted "
            "minutes.",
            math.ceil(room),
        )
    return plural_msg(
        "Beyond that, no plan can gain more than {count:,} weighted minute.",
        "Beyond that, no plan can gain more than {count:,} weighted minutes.",
        math.ceil(room),
    )


def costs(review: Review, best: Shown) -> Table:
    """Minutes are compared only between plans that bring the same weight to care."""
    goal = best.result.goal
    top = max(best.outcome, review.same_times, key=lambda outcome: outcome.merit(goal))

    def row(label: str, worse: Outcome, better: Outcome) -> list[str]:
        a, b = worse.kpis, better.kpis
        fair = abs(a.placed_weight - b.placed_weight) < 1e-6
        minutes = number(a.weighted_time - b.weighted_time) if fair else "–"
        survivors = number(round(b.expected_survivors - a.expected_survivors, 1) + 0, ".1f")
        return [label, survivors, minutes, *[str(b.rescued - a.rescued)] * (goal == "rescued")]

    drove = abs(review.outcome.kpis.weighted_time - review.paced.kpis.weighted_time) >= 0.5
    left = top.kpis.placed > review.same_times.kpis.placed
    return [
        [
            _("What it cost"),
            _("Survivors"),
            _("Weighted minutes"),
            *[_("Rescued")] * (goal == "rescued"),
        ],
        row(_("Choice of hospital"), review.paced, review.same_times),
        row(
            _("Order, timing and those left") if left else _("Order and timing"),
            review.same_times,
            top,
        ),
        *(
            [row(_("Driving slower or faster than given"), review.outcome, review.paced)]
            if drove
            else []
        ),
        row(_("Together"), review.outcome, top),
    ]


def cost_of(finding: Finding) -> str:
    if finding.minutes < 1:
        return _("{survivors:.2f} survivors", survivors=finding.survivors)
    return _(
        "{survivors:.2f} survivors, {minutes:,.0f} weighted minutes",
        survivors=finding.survivors,
        minutes=finding.minutes,
    )


def timeline(incident: Incident, team: Team, best: Shown | None) -> Table:
    """Only what the log says is shown as a fact."""
    scene, clock = scene_of(incident), incident.clock
    ideal = {trip.patient: trip for trip in best.outcome.trips} if best else {}

    is_plan = team.logged.log.in_order

    def shown(minute: float, estimated: bool) -> str:
        return f"≈ {say(clock(minute))}" if estimated and not is_plan else say(clock(minute))

    rows = [
        [
            _("Patient"),
            _("Triage"),
            _("Hospital"),
            _("Vehicle"),
            _("Leaves"),
            _("Arrives"),
            _("Care"),
            _("In hindsight"),
        ]
    ]
    for trip in team.shown.outcome.trips:
        estimated, other = team.logged.estimated(trip.patient), ideal.get(trip.patient)
        rows.append(
            [
                trip.patient,
                triage_label(trip.triage),
                scene.label(trip.hospital),
                (trip.vehicle if is_plan else trip.planned.vehicle) or "",
                shown(trip.depart_min, "depart_min" in estimated),
                shown(trip.arrive_min, "arrive_min" in estimated),
                _("no bed")
                if trip.care_min is None
                else shown(trip.care_min, "arrive_min" in estimated),
                f"{scene.label(other.hospital)}, {say(clock(other.care_min or 0))}"
                if other
                else "",
            ]
        )
    return rows


def triage_sentences(wrong: Mistriage) -> list[str]:
    if not wrong.under and not wrong.over:
        return [_("Every tag with a known true triage gave the right priority.")]
    under = n_(
        "Under-triage: {count:,} patient had less priority than they needed.",
        "Under-triage: {count:,} patients had less priority than they needed.",
        len(wrong.under),
    )
    over = n_(
        "Over-triage: {count:,} patient had more priority than they needed.",
        "Over-triage: {count:,} patients had more priority than they needed.",
        len(wrong.over),
    )
    return [
        joined(
            (fault, _("With those tags right, a best plan saves about {cost:.1f} more.", cost=cost))
        )
        for fault, some, cost in (
            (under, wrong.under, wrong.under_cost),
            (over, wrong.over, wrong.over_cost),
        )
        if some
    ]


def true_scores(incident: Incident, plans: Sequence[Shown]) -> Table:
    truths = [by_true_triage(incident, plan.outcome) for plan in plans]
    tagged = [wording.SURVIVORS.text(plan.outcome.kpis, incident) for plan in plans]
    return [
        ["", *(plan.title for plan in plans)],
        [_("Expected survivors, as tagged"), *tagged],
        *(
            [
                _("{measure}, by true triage", measure=m.label),
                *(m.text(kpis, incident) for kpis in truths),
            ]
            for m in (wording.SURVIVORS, wording.LEFT_BEHIND, wording.WEIGHTED_TIME)
        ),
    ]


def wrong_tags(incident: Incident, wrong: Mistriage, team: Shown) -> Table:
    care = {t.patient: incident.clock(t.care_min) for t in team.outcome.trips if t.care_min}
    return [[_("Patient"), _("Tagged"), _("Really"), _("In care")]] + [
        [
            p.id,
            triage_label(p.triage),
            triage_label(p.true_triage or ""),
            care.get(p.id, _("never")),
        ]
        for p in (*wrong.under, *wrong.over)
    ]


def doubts(team: Team) -> list[str]:
    """What the trainer should check before showing the debrief."""
    logged = team.logged
    return [
        *(_("Set aside. {remark}", remark=str(remark)) for remark in logged.set_aside),
        *map(str, logged.questions),
    ]
