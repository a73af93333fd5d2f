"""What must be seen at once: the verdict, who is left behind, broken rules and the main KPIs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from core import Incident
from core.algorithms.best import NO_PLANNER
from dashboard import wording
from dashboard.comparison import Entry, Shown
from dashboard.desk import Desk
from dashboard.style import as_html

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


def kpi_html(
    incident: Incident,
    columns: Sequence[Shown | tuple[str, str, bool]],
    measures: Sequence[wording.Measure],
) -> str:
    """A column without a plan is its title, its colour and whether work on it goes on."""
    outcomes = [column.outcome for column in columns if isinstance(column, Shown)]
    head = '<th class="sb-quiet" style="text-align:left;font-weight:400">★ best</th>'
    for column in columns:
        title, colour = (column.title, column.colour) if isinstance(column, Shown) else column[:2]
        head += f'<th style="color:{colour};border-bottom:3px solid {colour}">{as_html(title)}</th>'
    body = ""
    for measure in measures:
        marks = iter(measure.best(outcomes, incident))
        body += f"<tr><th>{_label(measure, incident)}</th>"
        for column in columns:
            if not isinstance(column, Shown):
                body += f'<td class="pending">{"working…" if column[2] else "failed"}</td>'
                continue
            kpis, best = column.outcome.kpis, next(marks)
            alarm = measure is wording.LEFT_BEHIND and kpis.unplaced
            style = "alarm" if alarm else "best" if best else ""
            rough = (
                measure.form == "clock"
                and column.estimates
                and ("mean" in measure.label or measure.value(kpis) in column.estimates)
            )
            marked = ("★ " if best else "") + ("≈ " if rough else "")
            body += f'<td class="{style}">{marked}{measure.text(kpis, incident)}</td>'
        body += "</tr>"
    return f'<table class="sb-kpis"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'


def _label(measure: wording.Measure, incident: Incident) -> str:
    settings = incident.settings
    aside = {
        wording.SURVIVORS: "model estimate",
        wording.RESCUED: f"survival {settings.rescue_threshold:.0%} or more",
        wording.WEIGHTED_TIME: f"T1 × {settings.weight_t1:g} or {settings.weight_t1_level1:g}",
    }.get(measure)
    return measure.label + (f' <span class="sb-quiet">{aside}</span>' if aside else "")
