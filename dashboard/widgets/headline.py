"""What must be seen at once: the verdict, who is left behind, broken rules and the main KPIs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from core.model import Settings
from core.model.scored_plan import ScoredPlan
from core.text import joined
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text import wording
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import as_html
from dashboard.widgets.comparison import PickedPlan
from dashboard.widgets.kpi_table import kpi_html

MOST_NAMED = 8


def verdict(opened: OpenIncident, compared: Sequence[PickedPlan]) -> None:
    plans = [picked.scored for picked in compared if picked.scored]
    fact, text = "", _("Working out the plans.")
    if not opened.incident.stations:
        text = _("Start under the map: add a station and a hospital. Then add patients below.")
    elif plans:
        text = wording.verdict(opened.incident, [(p.title, p.outcome) for p in plans], opened.goal)
        first = max(plans, key=lambda plan: plan.outcome.merit(opened.goal))
        leader = first.outcome
        if leader.kpis.placed and not leader.breaches:
            fact = wording.in_time_text(opened.incident, leader.kpis)
        # The fact is of the plan that the verdict names. A tie names none.
        if fact and say(first.title) not in text:
            fact = joined((first.title, fact), ": ")
        # A log's own times can beat the travel times that a bound rests on.
        bounded = [plan.result for plan in plans if plan.result] if first.result else []
        for result in bounded:
            text += f" {wording.bound_text(replace(result, outcome=leader))}".rstrip()
        if any(picked.running for picked in compared):
            text = _("So far: {verdict}", verdict=text)
    failures = [
        joined((picked.method.title, picked.job.error), ": ")
        for picked in compared
        if picked.job.error
    ]
    lead = f'<b title="{as_html(wording.DEADLINE_NOTE)}">{as_html(fact)}</b> ' if fact else ""
    st.html(f'<div class="sb-verdict">{lead}{as_html(text)}</div>' + alarms_html(plans, failures))


def alarms_html(plans: Sequence[ScoredPlan], others: Sequence[str] = ()) -> str:
    """Plans that leave the same patients for the same reason share a line."""
    left: dict[tuple[str, tuple[str, ...]], list[str]] = defaultdict(list)
    for plan in plans:
        by_reason = defaultdict(list)
        for one in plan.outcome.left:
            by_reason[one.reason].append(one.patient)
        for reason, patients in by_reason.items():
            left[reason, tuple(patients)].append(plan.title)
    lines = [
        _(
            "{count} left behind by {plans}. {reason}: {patients}.",
            count=len(patients),
            plans=titles,
            reason=reason,
            patients=_some(patients),
        )
        for (reason, patients), titles in left.items()
    ]
    for plan in plans:
        if breaches := plan.outcome.breaches:
            lines.append(
                n_(
                    "{count:,} broken rule in {plan}: {rules}.",
                    "{count:,} broken rules in {plan}: {rules}.",
                    len(breaches),
                    plan=plan.title,
                    rules=_some([breach.message for breach in breaches], 2, "; "),
                )
            )
    scored = "<br>".join(f"⚠ {as_html(line)}" for line in (*others, *lines))
    if len(lines) > 1 and not others:
        scored = f"<details><summary>{as_html(_in_short(plans))}</summary>{scored}</details>"
    return f'<div class="sb-alarm" role="alert">{scored}</div>' if scored else ""


def _in_short(plans: Sequence[ScoredPlan]) -> str:
    """One line, so that the map stays on the first screen."""
    left = [
        _("{count} by {plan}", count=len(p.outcome.left), plan=p.title)
        for p in plans
        if p.outcome.left
    ]
    broken = [
        _("{count} in {plan}", count=len(p.outcome.breaches), plan=p.title)
        for p in plans
        if p.outcome.breaches
    ]
    sentences = (
        _("Left behind: {counts}.", counts="; ".join(left)) if left else "",
        _("Broken rules: {counts}.", counts="; ".join(broken)) if broken else "",
        _("Click for who and why."),
    )
    return say(joined(("⚠", *sentences)))


def _some(names: Sequence[str], most: int = MOST_NAMED, joint: str = ", ") -> str:
    first, rest = joined(names[:most], joint), len(names) - most
    return _("{names} and {count} more", names=first, count=rest) if rest > 0 else say(first)


def kpi_table(opened: OpenIncident, compared: Sequence[PickedPlan]) -> None:
    columns = [
        picked.scored or (picked.method.title, picked.colour, picked.running) for picked in compared
    ]
    cut_short = (
        f'<div class="sb-quiet">{as_html(joined((picked.method.title, note), ": "))}</div>'
        for picked in compared
        for note in (picked.scored.notes if picked.scored else ())
        if getattr(note, "context", None) == "cut short"
    )
    measures = [
        m for m in wording.HEADLINES if m is not wording.RESCUED or opened.goal == "rescued"
    ]
    st.html(kpi_html(opened.incident, columns, measures) + _standards(opened) + "".join(cut_short))


def _standards(opened: OpenIncident) -> str:
    """Said for as long as a default deadline counts for someone."""
    settings, usual = opened.incident.settings, Settings()
    by_default = {
        "T1": settings.t1_deadline_min == usual.t1_deadline_min,
        "T2": settings.t2_deadline_min == usual.t2_deadline_min,
    }
    if not any(
        by_default.get(p.triage) and p.deadline_min is None for p in opened.incident.patients
    ):
        return ""
    text = _("The default deadlines are everyday standards. Change them under Settings.")
    return f'<div class="sb-quiet">{as_html(text)}</div>'
