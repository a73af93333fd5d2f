"""A debrief in words and rows, for the page and the report alike."""

from collections.abc import Sequence
from dataclasses import dataclass

from core import Incident, Outcome, Result
from core.algorithms.best import NO_PLANNER
from core.analysis.debrief import Mistriage, Review
from core.analysis.findings import Finding
from core.analysis.logs import Logged, scored
from core.model import Goal
from core.model.log import Log
from core.referee import scene_of
from core.referee.second_look import by_true_triage
from dashboard.text import wording
from dashboard.text.shown import Shown
from dashboard.text.style import PLAN_COLOURS, triage_label
from dashboard.text.wording import plural

MOST_TEAMS = len(PLAN_COLOURS) - 1
TIMES_NOTE = (
    "Times are as logged; ≈ marks our estimate. Care is worked out from arrivals and capacities."
)
FINDINGS_NOTE = (
    "Each cost is that of one change alone, for all patients together. They do not add up."
)
NO_FINDINGS = "No single change to one trip gains two minutes or more."
Table = list[list[str]]


@dataclass(frozen=True)
class Team:
    shown: Shown
    logged: Logged


def team_of(incident: Incident, log: Log, number: int, goal: Goal) -> Team:
    logged = scored(incident, log)
    result = Result("plan", logged.plan, logged.outcome, goal)
    trips = () if log.in_order else logged.outcome.trips
    estimates = frozenset(getattr(t, name) for t in trips for name in logged.estimated(t.patient))
    return Team(Shown(log.name, PLAN_COLOURS[number % MOST_TEAMS], result, estimates), logged)


def summary(incident: Incident, team: Shown, best: Shown) -> str:
    goal = best.result.goal
    measure, kpis = wording.GOAL_MEASURES[goal], team.outcome.kpis
    text = (
        f"{team.title}: {measure.text(kpis, incident)} {measure.label.lower()}, against "
        f"{measure.text(best.outcome.kpis, incident)} in hindsight."
    )
    if (more := kpis.unplaced - best.outcome.kpis.unplaced) > 0:
        text += f" It leaves {more} more without care."
    if team.outcome.breaches:
        text += f" It breaks {plural(len(team.outcome.breaches), 'rule')}."
    text += "".join(f" {note}" for note in best.result.notes if note.startswith(NO_PLANNER))
    # A log's own times can beat the travel times that the bound rests on.
    ahead = team.outcome.merit(goal)[1:] > best.outcome.merit(goal)[1:]
    bound = "" if ahead else wording.bound_text(best.result)
    return f"{text} {bound.replace('No plan', 'Beyond that, no plan')}".strip()


def costs(review: Review, best: Shown) -> Table:
    """Minutes are compared only between plans that bring the same weight to care."""
    goal = best.result.goal
    top = max(best.outcome, review.same_times, key=lambda outcome: outcome.merit(goal))

    def row(label: str, worse: Outcome, better: Outcome) -> list[str]:
        a, b = worse.kpis, better.kpis
        fair = abs(a.placed_weight - b.placed_weight) < 1e-6
        minutes = f"{a.weighted_time - b.weighted_time:,.0f}" if fair else "–"
        survivors = f"{round(b.expected_survivors - a.expected_survivors, 1) + 0:.1f}"
        return [label, survivors, minutes, *[str(b.rescued - a.rescued)] * (goal == "rescued")]

    drove = abs(review.outcome.kpis.weighted_time - review.paced.kpis.weighted_time) >= 0.5
    left = top.kpis.placed > review.same_times.kpis.placed
    return [
        ["What it cost", "Survivors", "Weighted minutes", *["Rescued"] * (goal == "rescued")],
        row("Choice of hospital", review.paced, review.same_times),
        row("Order, timing and those left" if left else "Order and timing", review.same_times, top),
        *(
            [row("Driving slower or faster than given", review.outcome, review.paced)]
            if drove
            else []
        ),
        row("Together", review.outcome, top),
    ]


def cost_of(finding: Finding) -> str:
    minutes = f", {finding.minutes:,.0f} weighted minutes" if finding.minutes >= 1 else ""
    return f"{finding.survivors:.2f} survivors{minutes}"


def timeline(incident: Incident, team: Team, best: Shown | None) -> Table:
    """Only what the log says is shown as a fact."""
    scene, clock = scene_of(incident), incident.clock
    ideal = {trip.patient: trip for trip in best.outcome.trips} if best else {}

    is_plan = team.logged.log.in_order

    def shown(minute: float, estimated: bool) -> str:
        return f"≈ {clock(minute)}" if estimated and not is_plan else clock(minute)

    rows = [
        ["Patient", "Triage", "Hospital", "Vehicle", "Leaves", "Arrives", "Care", "In hindsight"]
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
                "no bed"
                if trip.care_min is None
                else shown(trip.care_min, "arrive_min" in estimated),
                f"{scene.label(other.hospital)}, {clock(other.care_min or 0)}" if other else "",
            ]
        )
    return rows


def triage_sentences(wrong: Mistriage) -> list[str]:
    if not wrong.under and not wrong.over:
        return ["Every tag with a known true triage gave the right priority."]
    return [
        f"{name}: {plural(len(some), 'patient')} had {how} priority than they needed. With those "
        f"tags right, a best plan saves about {cost:.1f} more."
        for name, how, some, cost in (
            ("Under-triage", "less", wrong.under, wrong.under_cost),
            ("Over-triage", "more", wrong.over, wrong.over_cost),
        )
        if some
    ]


def true_scores(incident: Incident, plans: Sequence[Shown]) -> Table:
    truths = [by_true_triage(incident, plan.outcome) for plan in plans]
    tagged = [wording.SURVIVORS.text(plan.outcome.kpis, incident) for plan in plans]
    return [
        ["", *(plan.title for plan in plans)],
        ["Expected survivors, as tagged", *tagged],
        *(
            [f"{m.label}, by true triage", *(m.text(kpis, incident) for kpis in truths)]
            for m in (wording.SURVIVORS, wording.LEFT_BEHIND, wording.WEIGHTED_TIME)
        ),
    ]


def wrong_tags(incident: Incident, wrong: Mistriage, team: Shown) -> Table:
    care = {t.patient: incident.clock(t.care_min) for t in team.outcome.trips if t.care_min}
    return [["Patient", "Tagged", "Really", "In care"]] + [
        [p.id, triage_label(p.triage), triage_label(p.true_triage or ""), care.get(p.id, "never")]
        for p in (*wrong.under, *wrong.over)
    ]


def doubts(team: Team) -> list[str]:
    """What the trainer should check before showing the debrief."""
    logged = team.logged
    return [*(f"Set aside. {remark}" for remark in logged.set_aside), *map(str, logged.questions)]
