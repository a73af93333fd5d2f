"""What must be seen at once: the verdict, who is left behind, broken rules and the main KPIs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from core.model import Settings
from core.text import joined
from dashboard.drawing.kpi_table import kpi_html
from dashboard.state.desk import Desk
from dashboard.text import wording
from dashboard.text.language import _, n_, say
from dashboard.text.shown import OWN, Shown
from dashboard.text.style import as_html
from dashboard.widgets.comparison import Entry

MOST_NAMED = 8


def verdict(desk: Desk, entries: Sequence[Entry]) -> None:
    plans = [entry.shown for entry in entries if entry.shown]
    fact, text = "", _("Working out the plans.")
    if not desk.incident.stations:
        text = _("Start under the map: add a station and a hospital. Then add patients below.")
    elif plans:
        text = wording.verdict(desk.incident, [(p.title, p.outcome) for p in plans], desk.goal)
        first = max(plans, key=lambda plan: plan.outcome.merit(desk.goal))
        leader = first.outcome
        if leader.kpis.placed and not leader.breaches:
            fact = wording.in_time_text(desk.incident, leader.kpis)
        # The fact is of the plan that the verdict names. A tie names none.
        if fact and say(first.title) not in text:
            fact = joined((first.title, fact), ": ")
        # A log's own times can beat the travel times that a bound rests on.
        for plan in plans if first.result.algorithm != OWN else ():
            text += f" {wording.bound_text(replace(plan.result, outcome=leader))}".rstrip()
        if any(entry.running for entry in entries):
            text = _("So far: {verdict}", verdict=text)
    failures = [
        joined((entry.method.title, entry.job.error), ": ") for entry in entries if entry.job.error
    ]
    lead = f'<b title="{as_html(wording.DEADLINE_NOTE)}">{as_html(fact)}</b> ' if fact else ""
    st.html(f'<div class="sb-verdict">{lead}{as_html(text)}</div>' + alarms_html(plans, failures))


def alarms_html(plans: Sequence[Shown], others: Sequence[str] = ()) -> str:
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
    shown = "<br>".join(f"⚠ {as_html(line)}" for line in (*others, *lines))
    if len(lines) > 1 and not others:
        shown = f"<details><summary>{as_html(_in_short(plans))}</summary>{shown}</details>"
    return f'<div class="sb-alarm" role="alert">{shown}</div>' if shown else ""


def _in_short(plans: Sequence[Shown]) -> str:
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


def kpi_table(desk: Desk, entries: Sequence[Entry]) -> None:
    columns = [
        entry.shown or (entry.method.title, entry.colour, entry.running) for entry in entries
    ]
    cut_short = (
        f'<div class="sb-quiet">{as_html(joined((entry.method.title, note), ": "))}</div>'
        for entry in entries
        for note in (entry.shown.result.notes if entry.shown else ())
        if getattr(note, "context", None) == "cut short"
    )
    measures = [m for m in wording.HEADLINES if m is not wording.RESCUED or desk.goal == "rescued"]
    st.html(kpi_html(desk.incident, columns, measures) + _standards(desk) + "".join(cut_short))


def _standards(desk: Desk) -> str:
    """Said for as long as a default deadline counts for someone."""
    settings, usual = desk.incident.settings, Settings()
    by_default = {
        "T1": settings.t1_deadline_min == usual.t1_deadline_min,
        "T2": settings.t2_deadline_min == usual.t2_deadline_min,
    }
    if not any(by_default.get(p.triage) and p.deadline_min is None for p in desk.incident.patients):
        return ""
    text = _("The default deadlines are everyday standards. Change them under Settings.")
    return f'<div class="sb-quiet">{as_html(text)}</div>'
