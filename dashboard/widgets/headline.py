"""What must be seen at once: the verdict, who is left behind, broken rules and the main KPIs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from core import Incident
from core.algorithms.best import NO_PLANNER
from dashboard.drawing.kpi_table import kpi_html
from dashboard.state.desk import Desk
from dashboard.text import wording
from dashboard.text.shown import Shown
from dashboard.text.style import as_html
from dashboard.widgets.comparison import Entry

MOST_NAMED = 8


def verdict(desk: Desk, entries: Sequence[Entry]) -> None:
    plans = [entry.shown for entry in entries if entry.shown]
    text = "Working out the plans."
    if not desk.incident.stations:
        text = "Start under the map: add a station and a hospital. Then add patients below."
    elif plans:
        text = wording.verdict(desk.incident, [(p.title, p.outcome) for p in plans], desk.goal)
        leader = max((plan.outcome for plan in plans), key=lambda outcome: outcome.merit(desk.goal))
        for plan in plans:
            text += f" {wording.bound_text(replace(plan.result, outcome=leader))}".rstrip()
        if any(entry.running for entry in entries):
            text = f"So far: {text}"
    failures = [f"{entry.method.title}: {entry.job.error}" for entry in entries if entry.job.error]
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>' + alarms_html(plans, failures))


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
        f"{len(patients)} left behind by {', '.join(titles)}. {reason}: {_some(patients)}."
        for (reason, patients), titles in left.items()
    ]
    for plan in plans:
        if breaches := plan.outcome.breaches:
            count = wording.plural(len(breaches), "broken rule")
            lines.append(
                f"{count} in {plan.title}: {_some([b.message for b in breaches], 2, '; ')}."
            )
    shown = "<br>".join(f"⚠ {as_html(line)}" for line in (*others, *lines))
    if len(lines) > 1 and not others:
        shown = f"<details><summary>{as_html(_in_short(plans))}</summary>{shown}</details>"
    return f'<div class="sb-alarm" role="alert">{shown}</div>' if shown else ""


def _in_short(plans: Sequence[Shown]) -> str:
    """One line, so that the map stays on the first screen."""
    left = [f"{len(plan.outcome.left)} by {plan.title}" for plan in plans if plan.outcome.left]
    broken = [f"{len(p.outcome.breaches)} in {p.title}" for p in plans if p.outcome.breaches]
    parts = (("Left behind", left), ("Broken rules", broken))
    counts = " ".join(f"{label}: {'; '.join(some)}." for label, some in parts if some)
    return f"⚠ {counts} Click for who and why."


def _some(names: Sequence[str], most: int = MOST_NAMED, joint: str = ", ") -> str:
    rest = len(names) - most
    return joint.join(names[:most]) + (f" and {rest} more" if rest > 0 else "")


def kpi_table(incident: Incident, entries: Sequence[Entry]) -> None:
    columns = [
        entry.shown or (entry.method.title, entry.colour, entry.running) for entry in entries
    ]
    cut_short = (
        f'<div class="sb-quiet">{as_html(f"{entry.method.title}: {note}")}</div>'
        for entry in entries
        for note in (entry.shown.result.notes if entry.shown else ())
        if note.startswith(("The time limit ran out", NO_PLANNER))
    )
    st.html(kpi_html(incident, columns, wording.HEADLINES) + "".join(cut_short))
