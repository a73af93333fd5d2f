"""Variations against the base: solved in the background, and shown as a table and a chart."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core import Incident, Result
from core.referee import scene_of
from core.what_if import differences
from core.what_if.variations import Variation
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import queued
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import PLAN_COLOURS, as_markdown, triage_label
from dashboard.what_if import planning_text
from dashboard.what_if.difference_text import Difference, amount_text, measure_of
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import name_rows, panels
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.html_table import table_html
from dashboard.widgets.progress import follow_all, watcher

# Of a variation's name in the table, in characters.
LONGEST_NAME = 48


def base_of(opened: OpenIncident) -> Result | None:
    """The best plan for the incident as it is, or None while that is under way or has failed."""
    key = (fingerprint(opened.incident), "base", opened.goal)
    job = JOBS.watch(
        watcher("base"), {key: queued(differences.plan_base, opened.incident, opened.goal)}
    )[key]
    follow_all(_("Planning the incident as it is"), [job])
    if job.error:
        st.error(as_markdown(job.error))
    return job.result


def solved(opened: OpenIncident, base: Result, variations: Sequence[Variation]) -> list[Difference]:
    """Those that are ready. If one has other patients, all are in shares, so that they compare."""
    content = fingerprint(opened.incident)
    keys = [(content, opened.goal, variation.changes) for variation in variations]
    works = (queued(differences.plan_variation, opened.incident, base, one) for one in variations)
    jobs = JOBS.watch(watcher("variations"), dict(zip(keys, works, strict=True)))
    follow_all(_("Planning the variations"), list(jobs.values()))
    pairs = [(variation, jobs[key]) for variation, key in zip(variations, keys, strict=True)]
    errors = [f"{say(variation.name)}: {say(job.error)}" for variation, job in pairs if job.error]
    with st.container():
        if errors:
            st.error(as_markdown("\n".join(errors)))
    ready = [(variation, job.result) for variation, job in pairs if job.result]
    in_shares = any(differences.needs_shares(base, result) for _variation, result in ready)
    return [Difference(variation, base, result, in_shares) for variation, result in ready]


def draw_differences(
    incident: Incident, base: Result, found: Sequence[Difference], key: str
) -> None:
    """Draw the base and the variations as a table, and their gains as a chart named `key`."""
    in_shares = any(one.in_shares for one in found)
    measure = measure_of(base.goal, in_shares)
    sums = [] if in_shares else [measure]
    rows = [["", *sums, _("Difference"), _("Solver's gap"), *planning_text.FIGURES]]

    def add_row(name: str, result: Result, difference: str, doubt: str) -> None:
        total = [] if in_shares else [amount_text(result.value, base.goal, False)]
        figures = planning_text.shares_and_t1_times(incident, result.outcome.kpis)
        if result.outcome.breaches:
            doubt = _("breaks a rule")
        rows.append([say(name)[:LONGEST_NAME], *total, difference, doubt, *figures])

    add_row(_("As it is"), base, "", "")
    for one in found:
        doubt = _("not known")
        if one.doubt is not None:
            doubt = amount_text(one.doubt, base.goal, in_shares)
        add_row(one.variation.name, one.result, one.text, doubt)
    st.html(table_html(rows))
    if not found:
        return
    left, right = st.columns([3, 2], vertical_alignment="center")
    with left:
        show_chart(_figure(measure, found), key)
    right.caption(" ".join(_notes(found)))


def _notes(found: Sequence[Difference]) -> list[str]:
    notes = [
        _(
            'Each is the best plan found for the goal at the top. "Too close to call": the '
            "difference is no larger than what the solver cannot rule out."
        )
    ]
    if any(one.is_unproven for one in found):
        notes.append(_("≈ marks a difference that is not proven."))
    if found[0].in_shares:
        notes.append(
            _(
                "The patients differ, so differences are in percentage points. Avoidable loss is "
                "the share of expected survivors lost by waiting for care."
            )
        )
    if any(change.kind == "keep_nearest" for one in found for change in one.variation.changes):
        notes.append(
            _(
                "Those who come by themselves are not in the incident, so you see what keeping a "
                "hospital for them costs, and not what it gains."
            )
        )
    return notes


def _figure(measure: str, found: Sequence[Difference]) -> go.Figure:
    title = _("{measure}: worse to the left, better to the right", measure=measure)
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


def show_moved(incident: Incident, one: Difference) -> None:
    """Draw who goes to another hospital in this variation, of the patients that both have."""
    scene = scene_of(one.variation.applied_to(incident))
    shared = scene.patients.keys() & scene_of(incident).patients.keys()
    rows = [
        [
            name,
            triage_label(scene.patients[name].triage),
            *(scene.label(hospital) if hospital else _("no trip") for hospital in (before, after)),
        ]
        for name, before, after in differences.moved(one.base.outcome, one.result.outcome)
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
