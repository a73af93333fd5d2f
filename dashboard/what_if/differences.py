"""Variations against the base: solved in the background, and shown as a table and a chart."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core import Incident, Result
from core.referee import scene_of
from core.what_if import differences
from core.what_if.in_time import Case
from core.what_if.variations import Variation
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import queued
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import PLAN_COLOURS, as_markdown, triage_label
from dashboard.what_if import cases, planning_text
from dashboard.what_if.difference_text import Difference
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import name_rows, panels
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.html_table import table_html
from dashboard.widgets.progress import follow_all, watcher

# Of a variation's name in the table, in characters.
LONGEST_NAME = 48


def solved(
    opened: OpenIncident, start: Result, variations: Sequence[Variation]
) -> tuple[Case, list[Difference]]:
    """The incident as it is, and the variations that are ready. Each is planned from `start`."""
    incident, content = opened.incident, fingerprint(opened.incident)
    keys = [(content, "variation", variation.changes) for variation in variations]
    works = (queued(differences.plan_variation, incident, start, one) for one in variations)
    jobs = JOBS.watch(watcher("variations", _("Variations")), dict(zip(keys, works, strict=True)))
    follow_all(_("Planning the variations"), list(jobs.values()))
    pairs = [(variation, jobs[key]) for variation, key in zip(variations, keys, strict=True)]
    errors = [f"{say(variation.name)}: {say(job.error)}" for variation, job in pairs if job.error]
    with st.container():
        if errors:
            st.error(as_markdown("\n".join(errors)))
    ready = [
        (variation, cases.best_known(opened, Case(variation.applied_to(incident), job.result)))
        for variation, job in pairs
        if job.result
    ]
    base, varied = differences.settled(cases.best_known(opened, Case(incident, start)), ready)
    base = cases.best_known(opened, base)
    return base, [
        Difference(variation, base.result, case)
        for (variation, _unsettled), case in zip(ready, varied, strict=True)
    ]


def draw_differences(base: Case, found: Sequence[Difference], key: str) -> None:
    """Draw the base and the variations as a table, and their gains as a chart named `key`."""
    rows = [["", _("Difference"), *planning_text.FIGURES]]

    def add_row(name: str, case: Case, difference: str) -> None:
        if case.result.outcome.breaches:
            difference = _("breaks a rule")
        rows.append([say(name)[:LONGEST_NAME], difference, *planning_text.figures(case)])

    add_row(_("As it is"), base, "")
    for one in found:
        add_row(one.variation.name, one.case, one.text)
    st.html(table_html(rows))
    if not found:
        return
    left, right = st.columns([3, 2], vertical_alignment="center")
    with left:
        show_chart(_figure(found), key)
    right.caption(" ".join(_notes(found)))


def _notes(found: Sequence[Difference]) -> list[str]:
    notes = [
        _(
            "Each plan has as many T1s and T2s in time as could be found. To that end a worse "
            "case may serve one class sooner, at the cost of the other."
        )
    ]
    if any(one.is_unproven for one in found):
        notes.append(_("≈ marks a difference that is not proven."))
    if any(one.in_shares for one in found):
        notes.append(_("Where the patients differ, a difference is in percentage points."))
    if any(change.kind == "keep_nearest" for one in found for change in one.variation.changes):
        notes.append(
            _(
                "Those who come by themselves are not in the incident, so you see what keeping a "
                "hospital for them costs, and not what it gains."
            )
        )
    return notes


def _figure(found: Sequence[Difference]) -> go.Figure:
    title = _(
        "{measure}: worse to the left, better to the right", measure=planning_text.SHARE_IN_TIME
    )
    chart = panels([title], 45 + 25 * len(found))
    chart.add_bar(
        x=[one.gain for one in found],
        text=[say(one.text) for one in found],
        textposition="auto",
        cliponaxis=False,
        orientation="h",
        marker_color=PLAN_COLOURS[-1],
        hoverinfo="text",
    )
    reach = 1.25 * max(abs(one.gain) for one in found) or 1
    chart.update_xaxes(zeroline=True, range=[-reach, reach], showticklabels=False, showgrid=False)
    chart.update_layout(margin_b=5)
    name_rows(chart, [say(one.variation.name) for one in found])
    return chart


def show_moved(incident: Incident, start: Result, one: Difference) -> None:
    """Draw who goes to another hospital in this variation, of the patients that both have."""
    scene = scene_of(one.case.incident)
    shared = scene.patients.keys() & scene_of(incident).patients.keys()
    # It was planned from `start`, and may since have lent its plan to the base, or taken that.
    outcome = one.case.result.outcome
    moves = min((differences.moved(base.outcome, outcome) for base in (one.base, start)), key=len)
    rows = [
        [
            name,
            triage_label(scene.patients[name].triage),
            *(scene.label(hospital) if hospital else _("no trip") for hospital in (before, after)),
        ]
        for name, before, after in moves
        if name in shared
    ]
    st.caption(
        n_(
            "{count:,} patient moved. Not every move is needed.",
            "{count:,} patients moved. Not every move is needed.",
            len(rows),
        )
    )
    if rows:
        frame = pd.DataFrame(
            rows, columns=[_("Patient"), _("Triage"), _("As it is"), _("In this variation")]
        )
        st.dataframe(frame, hide_index=True, height=min(280, 38 + 35 * len(rows)), width=800)
