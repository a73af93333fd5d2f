"""KPIs and verdicts in a dispatcher's words, for the pages and the command line alike."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from core.clinical.survival import deadline_min
from core.clinical.triage import triage_name
from core.model import EPSILON, TRIAGES, Goal, Incident, Kpis, Outcome, Result
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.text import Message, joined, msg
from core.text.catalogue import catalogue
from dashboard.app.text.language import _, language, n_, number, say

GOAL_NAMES: dict[Goal, str] = {
    "survivors": msg("Most survivors"),
    "rescued": msg("Most rescued"),
    "time": msg("Least time to care"),
    "in_time": msg("Most in time"),
}
ESTIMATE_NOTE = msg(
    "Survival figures are model estimates from training assumptions, not clinical figures. "
    "They rank plans and forecast no deaths."
)
DEADLINE_NOTE = msg(
    "The default deadlines are everyday standards, not rules for a disaster. "
    "You can change them under Settings on the Dispatch page."
)
COMPILING = msg(
    "Getting the planner ready. The first time on a computer, this takes half a minute."
)
# A smaller difference would read as "0 min later".
LEAST_DELAY_MINUTES = 0.5
DISCLAIMER = msg("Surgeboard is a training and planning aid, not a medical device.")


@dataclass(frozen=True)
class Measure:
    """One row of a KPI table. A mean is `flattered` by leaving patients behind."""

    label: str
    value: Callable[[Kpis], float | None]
    form: str = "{:,.0f}"
    better: Literal[1, -1, 0] = -1
    flattered: bool = True
    mean: bool = False

    def text(self, kpis: Kpis, incident: Incident) -> str:
        """The value in the present language, or a dash if there is none."""
        value = self.value(kpis)
        if value is None:
            return "–"
        if self.form == "clock":
            return incident.clock(value)
        return catalogue(language()).filler.format(self.form, value)

    def best(self, outcomes: Sequence[Outcome], incident: Incident) -> list[bool]:
        """Which outcomes to mark: none that breaks a rule, and none if all look the same.

        The mark never passes to a worse figure.
        """
        texts = [self.text(outcome.kpis, incident) for outcome in outcomes]
        valued = [o for o in outcomes if self.value(o.kpis) is not None]
        top = max((self.better * (self.value(o.kpis) or 0) for o in valued), default=0)
        fair = [outcome for outcome in valued if not outcome.breaches]
        if self.flattered:
            most = max(map(_reach, fair), default=None)
            fair = [outcome for outcome in fair if _reach(outcome) == most]
        if not self.better or len(set(texts)) < 2:
            return [False] * len(outcomes)
        winner = next((o for o in outcomes if self.value(o.kpis) == self.better * top), outcomes[0])
        return [
            text == self.text(winner.kpis, incident) and any(outcome is one for one in fair)
            for text, outcome in zip(texts, outcomes, strict=True)
        ]


def _reach(outcome: Outcome) -> tuple[float, int]:
    return round(outcome.kpis.placed_weight, 9), outcome.kpis.placed


def _of_class(label: str, name: str, field: str, form: str = "clock") -> Measure:
    return Measure(
        label, lambda kpis: getattr(kpis.by_class[name], field), form, mean=field.startswith("mean")
    )


def _in_time_of(triage: str) -> Measure:
    def count(kpis: Kpis) -> int | None:
        return kpis.by_class[triage].in_time if kpis.by_class[triage].due else None

    label = msg("{triage} in time", triage=triage_name(triage))
    return Measure(label, count, better=1, flattered=False)


MINUTES = "{:,.0f} min"
IN_TIME = Measure(msg("In care in time"), lambda k: k.in_time, better=1, flattered=False)
T1_IN_TIME, T2_IN_TIME = _in_time_of("T1"), _in_time_of("T2")
AVOIDABLE_LOSS = Measure(msg("Avoidable loss"), lambda k: k.avoidable_loss, "{:.1%}", -1, False)
SURVIVORS = Measure(msg("Expected survivors"), lambda k: k.expected_survivors, "{:,.1f}", 1, False)
LEFT_BEHIND = Measure(msg("Left behind"), lambda k: k.unplaced, flattered=False)
RESCUED = Measure(msg("Rescued"), lambda k: k.rescued, better=1, flattered=False)
WEIGHTED_TIME = Measure(msg("Weighted minutes to care"), lambda k: k.weighted_time)
HEADLINES = (
    T1_IN_TIME,
    T2_IN_TIME,
    SURVIVORS,
    LEFT_BEHIND,
    RESCUED,
    WEIGHTED_TIME,
    Measure(msg("Mean wait at hospital"), lambda k: k.mean_wait_min, MINUTES),
    _of_class(msg("Last T1 in care"), "T1", "last_care_min"),
    Measure(msg("Hospitals used"), lambda k: k.hospitals_used, better=0),
)
DETAILS = (
    IN_TIME,
    AVOIDABLE_LOSS,
    Measure(msg("Patients in care"), lambda k: k.placed, better=1, flattered=False),
    Measure(msg("Mean survival"), lambda k: k.mean_survival, "{:.1%}", 1, False),
    Measure(msg("Mean survival of the rescued"), lambda k: k.mean_survival_rescued, "{:.1%}", 0),
    Measure(msg("Sum of arrival times"), lambda k: k.arrival_sum_min, MINUTES),
    *(
        _of_class(joined((title, what), ": "), name, field, form)
        for name, title in (
            ("T1_level1", msg("T1 needing level 1")),
            ("T1_other", msg("Other T1")),
            ("T2", triage_name("T2")),
        )
        for what, field, form in (
            (msg("last leaves the scene"), "last_departure_min", "clock"),
            (msg("mean arrival"), "mean_arrival_min", "clock"),
            (msg("last arrival"), "last_arrival_min", "clock"),
            (msg("mean wait at hospital"), "mean_wait_min", MINUTES),
            (msg("mean from ready to care"), "mean_delay_min", MINUTES),
        )
    ),
    Measure(msg("Rides"), lambda k: k.rides, better=0),
    Measure(msg("Vehicles used"), lambda k: k.vehicles_used, better=0),
    Measure(msg("Vehicles used twice or more"), lambda k: k.vehicles_used_twice, better=0),
    Measure(msg("Patients flown"), lambda k: k.helicopter_trips, better=0),
    Measure(msg("Peak load against capacity"), lambda k: k.peak_load, "{:.0%}"),
)
GOAL_MEASURES: dict[Goal, Measure] = {
    "survivors": SURVIVORS,
    "rescued": RESCUED,
    "time": WEIGHTED_TIME,
    "in_time": IN_TIME,
}
_SCORES: dict[Goal, Message] = {
    "survivors": msg("{value} expected survivors"),
    "rescued": msg("{value} rescued"),
    "time": msg("{value} weighted minutes to care"),
    "in_time": msg("{value} in care in time"),
}


def deadlines(incident: Incident, triage: str) -> list[float]:
    """The minutes allowed from injury to care, one for each patient of this class."""
    patients = (patient for patient in scene_of(incident).due if patient.triage == triage)
    allowed = (deadline_min(patient, incident.settings) for patient in patients)
    return [minutes for minutes in allowed if minutes is not None]


def in_time_text(incident: Incident, kpis: Kpis) -> str:
    """Such as "32 of 40 T1s in care within 90 minutes." Of T2s if there is no T1; else empty."""
    triage = "T1" if kpis.by_class["T1"].due else "T2"
    group, allowed = kpis.by_class[triage], set(deadlines(incident, triage))
    if not group.due:
        return ""
    if len(allowed) == 1:
        return n_(
            "{in_time:,} of {count:,} {triage} in care within {minutes:g} minutes.",
            "{in_time:,} of {count:,} {triage}s in care within {minutes:g} minutes.",
            group.due,
            in_time=group.in_time,
            triage=triage_name(triage),
            minutes=allowed.pop(),
        )
    return _(
        "{in_time:,} of {count:,} {triage}s in care by their own deadlines.",
        in_time=group.in_time,
        count=group.due,
        triage=triage_name(triage),
    )


def staying(kpis: Kpis) -> str:
    """Such as "38 T3, 2 dead"."""
    counts = ((kpis.staying.get(triage, 0), triage) for triage in TRIAGES)
    return ", ".join(count_of(count, triage) for count, triage in counts if count)


def count_of(count: int, triage: str) -> str:
    """Such as "38 T3" or "2 dead"."""
    if triage == "dead":
        return _("{count} dead", count=count)
    if triage == "unknown":
        return _("{count} untriaged", count=count)
    return f"{count} {say(triage_name(triage))}"


def score_text(goal: Goal, kpis: Kpis, incident: Incident) -> str:
    """Such as "41.2 expected survivors"."""
    return say(_SCORES[goal].fill(value=GOAL_MEASURES[goal].text(kpis, incident)))


def verdict(incident: Incident, plans: Sequence[tuple[str, Outcome]], goal: Goal) -> str:
    """One sentence on which of the named plans is best, and why."""
    ranked = sorted(plans, key=lambda plan: plan[1].merit(goal), reverse=True)
    (name, best), (other, last) = ranked[0], ranked[-1]
    kpis, measure = best.kpis, GOAL_MEASURES[goal]
    due = kpis.placed + kpis.unplaced
    if not incident.patients:
        return _("There are no patients yet.")
    if not due:
        who = staying(kpis)
        if who:
            return _("Nobody is due for transport. At the scene: {who}.", who=who)
        return _("Nobody is due for transport. At the scene: nobody.")
    if not any(plan[1].kpis.placed for plan in plans):
        return _("Nobody reaches care. {reason}.", reason=best.left[0].reason)
    if best.breaches:
        return _("No plan can be called best: each breaks a rule.")
    score = score_text(goal, kpis, incident)
    if len(plans) == 1:
        return n_(
            "{name} brings {placed} of {count:,} patient to care, with {score}.",
            "{name} brings {placed} of {count:,} patients to care, with {score}.",
            due,
            name=name,
            placed=kpis.placed,
            score=score,
        )
    if last.breaches:
        return _(
            "{name} leads, with {score}; {other} breaks a rule.",
            name=name,
            score=score,
            other=other,
        )
    if goal == "time" and kpis.placed_weight > last.kpis.placed_weight:
        return _brings_more(kpis, last.kpis, name, other)
    theirs = measure.text(last.kpis, incident)
    if goal == "in_time" and kpis.in_time == last.kpis.in_time:
        ours, others = (SURVIVORS.text(one, incident) for one in (kpis, last.kpis))
        if ours != others:
            return _(
                "The plans tie, with {score}. {name} leads on expected survivors: "
                "{ours}, against {theirs} for {other}.",
                score=score,
                name=name,
                ours=ours,
                theirs=others,
                other=other,
            )
    if all_tie(incident, [outcome for _name, outcome in plans], goal):
        return _("The plans do equally well, with {score}.", score=score)
    return _leads(kpis, last.kpis, {"name": name, "score": score, "theirs": theirs, "other": other})


def all_tie(incident: Incident, outcomes: Sequence[Outcome], goal: Goal) -> bool:
    """Whether the best and the worst of several plans show the same figures, so that none leads."""
    ranked = sorted(outcomes, key=lambda outcome: outcome.merit(goal), reverse=True)
    best, last = ranked[0].kpis, ranked[-1].kpis
    if len(ranked) < 2 or ranked[-1].breaches or best.placed != last.placed:
        return False
    if goal == "time" and best.placed_weight > last.placed_weight:
        return False
    measures = [GOAL_MEASURES[goal], SURVIVORS] if goal == "in_time" else [GOAL_MEASURES[goal]]
    return all(one.text(best, incident) == one.text(last, incident) for one in measures)


def _brings_more(best: Kpis, last: Kpis, name: str, other: str) -> str:
    ours, theirs = (one.by_class["T1"].placed for one in (best, last))
    if ours > theirs:
        lead = n_(
            "{name} leads: it brings {count:,} T1 to care, against {theirs} for {other}.",
            "{name} leads: it brings {count:,} T1s to care, against {theirs} for {other}.",
            ours,
            name=name,
            theirs=theirs,
            other=other,
        )
    else:
        lead = n_(
            "{name} leads: it brings {count:,} patient to care, against {theirs} for {other}.",
            "{name} leads: it brings {count:,} patients to care, against {theirs} for {other}.",
            best.placed,
            name=name,
            theirs=last.placed,
            other=other,
        )
    return f"{lead} {_('Minutes come second to that.')}"


def _leads(best: Kpis, last: Kpis, values: Mapping[str, Any]) -> str:
    if last.unplaced > best.unplaced:
        return _(
            "{name} leads: {score}, against {theirs} for {other}, which leaves {more} more behind.",
            more=last.unplaced - best.unplaced,
            **values,
        )
    longer = round(last.mean_wait_min or 0) - round(best.mean_wait_min or 0)
    if longer >= 1:
        return _(
            "{name} leads: {score}, against {theirs} for {other}, "
            "where patients queue {minutes:,.0f} min longer on average.",
            minutes=longer,
            **values,
        )
    for triage in ("T1", "T2"):
        ours, theirs = best.by_class[triage].mean_delay_min, last.by_class[triage].mean_delay_min
        if ours is not None and theirs is not None and theirs - ours >= LEAST_DELAY_MINUTES:
            return _(
                "{name} leads: {score}, against {theirs} for {other}, "
                "where {triage}s reach care {minutes:,.0f} min later on average.",
                triage=triage_name(triage),
                minutes=theirs - ours,
                **values,
            )
    return _("{name} leads: {score}, against {theirs} for {other}.", **values)


def not_ranked_text(plan: ScoredPlan) -> str:
    """For a card that places too few patients itself. Its title has the share."""
    return msg("{plan} is not ranked.", plan=plan.title)


def bound_text(result: Result) -> str:
    """What the bound proves. The gap is rounded up, so that the sentence stays true."""
    room = result.gap
    if room is None or not result.outcome.trips:
        return ""
    if result.proven:
        return _("No plan can do better.")
    if result.goal == "rescued":
        return _("No plan can rescue more than {room:.0f} more.", room=room)
    if result.goal == "in_time":
        if room < 1 - EPSILON:
            return _("No plan has more in time.")
        return _("No plan has more than {room} more in time.", room=math.floor(room + EPSILON))
    if result.goal == "survivors":
        return _("No plan can save more than {room:.1f} more.", room=math.ceil(10 * room) / 10)
    if result.outcome.left:
        return n_(
            "No plan that places as many can gain more than {count:,} weighted minute.",
            "No plan that places as many can gain more than {count:,} weighted minutes.",
            math.ceil(room),
        )
    return n_(
        "No plan can gain more than {count:,} weighted minute.",
        "No plan can gain more than {count:,} weighted minutes.",
        math.ceil(room),
    )


def stress_table(found: Mapping[str, Any], titles: Mapping[str, str]) -> list[list[str]]:
    """A header, then a row for each plan of a stress test. `titles` renames algorithms."""
    measure = GOAL_MEASURES[found["goal"]]
    form = ",.0f" if found["goal"] == "time" else ",.1f"
    header = [
        say(measure.label),
        _("As planned"),
        _("Mean"),
        _("9 runs in 10"),
        _("Left behind"),
        _("Unbeaten"),
    ]
    return [header] + [
        [
            say(titles.get(plan["algorithm"], plan["algorithm"])),
            number(plan["planned"], form),
            number(plan["mean"], form),
            _("{low} to {high}", low=number(plan["p5"], form), high=number(plan["p95"], form)),
            number(plan["mean_unplaced"], ".1f"),
            number(plan["unbeaten"], ".0%"),
        ]
        for plan in found["plans"]
    ]
