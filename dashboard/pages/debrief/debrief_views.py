"""The Debrief page's tabs."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import Incident
from core.analysis.debrief import Mistriage, Review
from core.files.export import csv_bytes
from core.text import msg
from dashboard.drawing.html_table import table_html
from dashboard.drawing.kpi_table import kpi_html
from dashboard.drawing.map.standalone import findings_layer, view_of
from dashboard.exports.results_workbook import file_stem
from dashboard.pages.debrief import replay, stages
from dashboard.state.desk import Desk
from dashboard.text import debrief_text, wording
from dashboard.text.debrief_text import Team
from dashboard.text.language import _, say
from dashboard.text.shown import Shown
from dashboard.text.style import as_html, as_markdown
from dashboard.widgets.charts import hospital_load, show_chart
from dashboard.widgets.map_canvas import show_map

WAITING = msg("This follows in a moment.")


@dataclass(frozen=True)
class Debrief:
    """`team` is the one under discussion; `plans` are all that stand side by side.

    `incident` is the desk's, fitted to the logs.
    """

    desk: Desk
    incident: Incident
    team: Team
    plans: list[Shown]
    best: Shown | None
    review: Review | None
    wrong: Mistriage | None


def findings(d: Debrief) -> None:
    incident, found = d.incident, d.review.findings if d.review else []
    left, right = st.columns([5, 6])
    with left:
        layer = findings_layer(incident, d.team.shown, found)
        show_map(view_of(incident, [d.team.shown]), layer, key=d.desk.key("findings"), height=350)
        show_chart(stages.figure(incident, d.plans), "stages")
    with right:
        if not (d.review and d.best):
            st.caption(say(WAITING))
            return
        st.html(table_html(debrief_text.costs(d.review, d.best)))
        items = "".join(
            f'<li>{as_html(f.text)} <span class="sb-quiet">{debrief_text.cost_of(f)}</span></li>'
            for f in found
        )
        st.html(f'<ol class="sb-findings">{items}</ol>')
        st.caption(say(debrief_text.FINDINGS_NOTE if found else debrief_text.NO_FINDINGS))


def figures(d: Debrief) -> None:
    st.html(kpi_html(d.incident, d.plans, (*wording.HEADLINES, *wording.DETAILS)), width=1000)


def play(d: Debrief) -> None:
    if d.best:
        replay.draw_replay(d.incident, [d.team.shown, d.best])
    else:
        st.caption(say(WAITING))


def loads(d: Debrief) -> None:
    if any(plan.outcome.trips for plan in d.plans):
        hourly = any(h.total_per_hour or h.t1_per_hour for h in d.incident.hospitals)
        show_chart(hospital_load.bars(d.incident, d.plans, hourly=hourly), "debrief-load")


def times(d: Debrief) -> None:
    header, *rows = debrief_text.timeline(d.incident, d.team, d.best)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(say(debrief_text.TIMES_NOTE))
        name = f"{file_stem(d.team.shown.title)}.csv"
        st.download_button(_("Download CSV"), csv_bytes(header, rows), name, on_click="ignore")
    st.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=400)
    if stayed := d.team.logged.stayed:
        st.caption(as_markdown(_("Stayed at the scene: {patients}.", patients=stayed[:200])))


def triage(d: Debrief) -> None:
    if not any(patient.true_triage for patient in d.incident.patients):
        st.info(_("Give patients a true triage, under More columns in their table, to see this."))
        return
    left, right = st.columns(2)
    with left:
        for sentence in debrief_text.triage_sentences(d.wrong) if d.wrong else [WAITING]:
            st.markdown(as_markdown(sentence))
        st.html(table_html(debrief_text.true_scores(d.incident, d.plans)))
    if d.wrong and (d.wrong.under or d.wrong.over):
        right.html(table_html(debrief_text.wrong_tags(d.incident, d.wrong, d.team.shown)))
