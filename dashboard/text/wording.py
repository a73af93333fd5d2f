"""KPIs and verdicts in a dispatcher's words, for the pages and the command line alike."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from core.model import TRIAGES, Goal, Incident, Kpis, Outcome, Result

GOAL_NAMES: dict[Goal, str] = {
    "survivors": "Most survivors",
    "rescued": "Most rescued",
    "time": "Least time to care",
}
ESTIMATE_NOTE = (
    "Survival figures are model estimates from training assumptions, not clinical figures."
)
COMPILING = "Getting the planner ready. The first time on a computer, this takes half a minute."
DISCLAIMER = "Surgeboard is a training and planning aid, not a medical device."


def plural(count: float, noun: str) -> str:
    return f"{count:,.10g} {noun}" + ("" if count == 1 else "s")


@dataclass(frozen=True)
class Measure:
    """One row of a KPI table. A mean is `flattered` by leaving patients behind."""

    label: str
    value: Callable[[Kpis], float | None]
    form: str = "{:,.0f}"
    better: Literal[1, -1, 0] = -1
    flattered: bool = True

    def text(self, kpis: Kpis, incident: Incident) -> str:
        value = self.value(kpis)
        if value is None:
            return "–"
        return incident.clock(value) if self.form == "clock" else self.form.format(value)

    def best(self, outcomes: Sequence[Outcome], incident: Incident) -> list[bool]:
        """Which outcomes to mark: none that breaks a rule, and none if all look the same."""
        texts = [self.text(outcome.kpis, incident) for outcome in outcomes]
        fair = [o for o in outcomes if not o.breaches and self.value(o.kpis) is not None]
        top = max((self.better * (self.value(o.kpis) or 0) for o in fair), default=0)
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
    return Measure(label, lambda kpis: getattr(kpis.by_class[name], field), form)


MINUTES = "{:,.0f} min"
SURVIVORS = Measure("Expected survivors", lambda k: k.expected_survivors, "{:,.1f}", 1, False)
LEFT_BEHIND = Measure("Left behind", lambda k: k.unplaced, flattered=False)
RESCUED = Measure("Rescued in time", lambda k: k.rescued, better=1, flattered=False)
WEIGHTED_TIME = Measure("Weighted minutes to care", lambda k: k.weighted_time)
HEADLINES = (
    SURVIVORS,
    LEFT_BEHIND,
    RESCUED,
    WEIGHTED_TIME,
    Measure("Mean wait at hospital", lambda k: k.mean_wait_min, MINUTES),
    _of_class("Last T1 in care", "T1", "last_care_min"),
    Measure("Hospitals used", lambda k: k.hospitals_used, better=0),
)
DETAILS = (
    Measure("Patients in care", lambda k: k.placed, better=1, flattered=False),
    Measure("Mean survival", lambda k: k.mean_survival, "{:.1%}", 1, False),
    Measure("Mean survival of the rescued", lambda k: k.mean_survival_rescued, "{:.1%}", 0),
    Measure("Sum of arrival times", lambda k: k.arrival_sum_min, MINUTES),
    *(
        _of_class(f"{title}: {what}", name, field, form)
        for name, title in (
            ("T1_level1", "T1 needing level 1"),
            ("T1_other", "Other T1"),
            ("T2", "T2"),
        )
        for what, field, form in (
            ("last leaves the scene", "last_departure_min", "clock"),
            ("mean arrival", "mean_arrival_min", "clock"),
            ("last arrival", "last_arrival_min", "clock"),
            ("mean wait at hospital", "mean_wait_min", MINUTES),
            ("mean from ready to care", "mean_delay_min", MINUTES),
        )
    ),
    Measure("Rides", lambda k: k.rides, better=0),
    Measure("Vehicles used", lambda k: k.vehicles_used, better=0),
    Measure("Vehicles used twice or more", lambda k: k.vehicles_used_twice, better=0),
    Measure("Helicopter trips", lambda k: k.helicopter_trips, better=0),
    Measure("Peak load against capacity", lambda k: k.peak_load, "{:.0%}"),
)
GOAL_MEASURES: dict[Goal, Measure] = {
    "survivors": SURVIVORS,
    "rescued": RESCUED,
    "time": WEIGHTED_TIME,
}


def staying(kpis: Kpis) -> str:
    """Such as "38 T3, 2 dead"."""
    counts = ((kpis.staying.get(triage, 0), triage) for triage in TRIAGES)
    return ", ".join(f"{n} {'untriaged' if t == 'unknown' else t}" for n, t in counts if n)


def verdict(incident: Incident, plans: Sequence[tuple[str, Outcome]], goal: Goal) -> str:
    """One sentence on which of the named plans is best, and why."""
    ranked = sorted(plans, key=lambda plan: plan[1].merit(goal), reverse=True)
    (name, best), (last_name, last) = ranked[0], ranked[-1]
    kpis, measure = best.kpis, GOAL_MEASURES[goal]
    due = kpis.placed + kpis.unplaced
    if not incident.patients:
        return "There are no patients yet."
    if not due:
        return f"Nobody is due for transport. At the scene: {staying(kpis) or 'nobody'}."
    if not any(outcome.kpis.placed for _, outcome in plans):
        return f"Nobody reaches care. {best.left[0].reason}."
    if best.breaches:
        return "No plan can be called best: each breaks a rule."
    score = f"{measure.text(kpis, incident)} {measure.label.lower()}"
    if len(plans) == 1:
        return f"{name} brings {kpis.placed} of {plural(due, 'patient')} to care, with {score}."
    if last.breaches:
        return f"{name} leads, with {score}; {last_name} breaks a rule."
    if goal == "time" and kpis.placed_weight > last.kpis.placed_weight:
        ours, others = (one.by_class["T1"].placed for one in (kpis, last.kpis))
        more = (
            f"{plural(ours, 'T1')} to care, against {others}"
            if ours > others
            else f"{plural(kpis.placed, 'patient')} to care, against {last.kpis.placed}"
        )
        return f"{name} leads: it brings {more} for {last_name}. Minutes come second to that."
    theirs = measure.text(last.kpis, incident)
    if theirs == measure.text(kpis, incident) and last.kpis.placed == kpis.placed:
        return f"The plans do equally well, with {score}."
    return f"{name} leads: {score}, against {theirs} for {last_name}{_why(kpis, last.kpis)}."


def _why(best: Kpis, other: Kpis) -> str:
    if other.unplaced > best.unplaced:
        return f", which leaves {other.unplaced - best.unplaced} more behind"
    if (longer := round(other.mean_wait_min or 0) - round(best.mean_wait_min or 0)) >= 1:
        return f", where patients queue {longer:,.0f} min longer on average"
    for name in ("T1", "T2"):
        ours, theirs = best.by_class[name].mean_delay_min, other.by_class[name].mean_delay_min
        if ours is not None and theirs is not None and theirs - ours >= 0.5:
            return f", where {name}s reach care {theirs - ours:,.0f} min later on average"
    return ""


def bound_text(result: Result) -> str:
    """What the bound proves. The gap is rounded up, so that the sentence stays true."""
    room = result.gap
    if room is None or not result.outcome.trips:
        return ""
    if result.proven:
        return "No plan can do better."
    if result.goal == "rescued":
        return f"No plan can rescue more than {room:.0f} more."
    if result.goal == "survivors":
        return f"No plan can save more than {math.ceil(10 * room) / 10:.1f} more."
    fair = " that places as many" if result.outcome.left else ""
    return f"No plan{fair} can gain more than {plural(math.ceil(room), 'weighted minute')}."


def stress_table(found: Mapping[str, Any], titles: Mapping[str, str]) -> list[list[str]]:
    measure = GOAL_MEASURES[found["goal"]]
    form = "{:,.0f}" if found["goal"] == "time" else "{:,.1f}"
    header = [measure.label, "As planned", "Mean", "9 runs in 10", "Left behind", "Wins"]
    return [header] + [
        [
            titles.get(plan["algorithm"], plan["algorithm"]),
            form.format(plan["planned"]),
            form.format(plan["mean"]),
            f"{form.format(plan['p5'])} to {form.format(plan['p95'])}",
            f"{plan['mean_unplaced']:.1f}",
            f"{plan['wins']:.0%}",
        ]
        for plan in found["plans"]
    ]


def proof_text(proven: bool, gap: float | None) -> str:
    if proven:
        return "Proven best for this model."
    if gap is None:
        return "Not proven best."
    return f"Not proven best, but within {math.ceil(1000 * gap + 1e-9) / 10:g}% of it."
