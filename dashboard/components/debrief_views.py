"""The Debrief page's tabs."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import Incident
from core.analysis.debrief import Mistriage, Review
from core.files.export import csv_bytes
from dashboard import debriefing, wording
from dashboard.comparison import Shown
from dashboard.components.charts import hospital_load, show_chart, stages
from dashboard.components.headline import kpi_html
from dashboard.components.map import replay
from dashboard.components.map.canvas import show_map
from dashboard.components.map.standalone import findings_layer, view_of
from dashboard.components.tables import table_html
from dashboard.debriefing import Team
from dashboard.desk import Desk
from dashboard.exports import file_stem
from dashboard.style import as_html, as_markdown

WAITING = "This follows in a moment."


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
            st.caption(WAITING)
            return
        st.html(table_html(debriefing.costs(d.review, d.best)))
        items = "".join(
            f'<li>{as_html(f.text)} <span class="sb-quiet">{debriefing.cost_of(f)}</span></li>'
            for f in found
        )
        st.html(f'<ol class="sb-findings">{items}</ol>')
        st.caption(debriefing.FINDINGS_NOTE if found else debriefing.NO_FINDINGS)


def figures(d: Debrief) -> None:
    st.html(kpi_html(d.incident, d.plans, (*wording.HEADLINES, *wording.DETAILS)), width=1000)


def play(d: Debrief) -> None:
    if d.best:
        replay.show(d.incident, [d.team.shown, d.best])
    else:
        st.caption(WAITING)


def loads(d: Debrief) -> None:
    if any(plan.outcome.trips for plan in d.plans):
        hourly = any(h.total_per_hour or h.t1_per_hour for h in d.incident.hospitals)
        show_chart(hospital_load.bars(d.incident, d.plans, hourly=hourly), "debrief-load")


def times(d: Debrief) -> None:
    header, *rows = debriefing.timeline(d.incident, d.team, d.best)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(debriefing.TIMES_NOTE)
        name = f"{file_stem(d.team.shown.title)}.csv"
        st.download_button("Download CSV", csv_bytes(header, rows), name, on_click="ignore")
    st.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=400)
    if stayed := d.team.logged.stayed:
        st.caption(as_markdown(f"Stayed at the scene: {', '.join(stayed[:200])}."))


def triage(d: Debrief) -> None:
    if not any(patient.true_triage for patient in d.incident.patients):
        st.info("Give patients a true triage, under More columns in their table, to see this.")
        return
    left, right = st.columns(2)
    with left:
        for sentence in debriefing.triage_sentences(d.wrong) if d.wrong else [WAITING]:
            st.markdown(as_markdown(sentence))
        st.html(table_html(debriefing.true_scores(d.incident, d.plans)))
    if d.wrong and (d.wrong.under or d.wrong.over):
        right.html(table_html(debriefing.wrong_tags(d.incident, d.wrong, d.team.shown)))
