"""The Debrief page's tabs."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import Incident
from core.analysis.debrief import Mistriage, Review
from core.files.export import csv_bytes
from core.text import msg
from dashboard.drawing import handout
from dashboard.drawing.html_table import table_html
from dashboard.drawing.kpi_table import kpi_html
from dashboard.drawing.map.layer import incident_layer
from dashboard.drawing.map.standalone import view_of
from dashboard.exports.results_workbook import file_stem
from dashboard.pages.debrief import replay, stages
from dashboard.state.desk import Desk
from dashboard.text import debrief_text, lesson_text, wording
from dashboard.text.debrief_text import Team
from dashboard.text.language import _, say
from dashboard.text.shown import Shown
from dashboard.text.style import as_markdown
from dashboard.widgets.charts import hospital_load, show_chart
from dashboard.widgets.map_canvas import show_map

WAITING = msg("This follows in a moment.")


@dataclass(frozen=True)
class Debrief:
    """`team` is the one under discussion; `plans` are all that stand side by side.

    `incident` is the desk's, fitted to the logs. `reviews` are those of all logs, once they are in.
    """

    desk: Desk
    incident: Incident
    team: Team
    plans: list[Shown]
    best: Shown | None
    review: Review | None
    wrong: Mistriage | None
    reviews: list[tuple[str, Review]]


def lessons(d: Debrief) -> None:
    if not (d.review and d.best):
        st.caption(say(WAITING))
        return
    team, first = d.team.shown, handout.ON_PAGE_ONE
    st.html(handout.handout_style() + handout.handout_html(d.incident, team, d.review, d.best))
    if later := d.review.lessons[first:]:
        st.html(handout.lessons_html(d.incident, team, later, first + 1))


def years(d: Debrief) -> None:
    if not d.reviews:
        st.caption(say(WAITING))
        return
    st.markdown(as_markdown(lesson_text.trend(d.reviews)))
    st.html(table_html(lesson_text.habits_by_log(d.reviews)), width=1000)
    st.caption(_("The logs stand in the order in which they were added."))


def figures(d: Debrief) -> None:
    left, right = st.columns([6, 5])
    left.html(kpi_html(d.incident, d.plans, (*wording.HEADLINES, *wording.DETAILS)))
    with right:
        layer = incident_layer(d.incident, d.team.shown)
        layer["bases"] = []
        show_map(view_of(d.incident, [d.team.shown]), layer, key=d.desk.key("team-map"), height=320)
        show_chart(stages.figure(d.incident, d.plans), "stages")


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
    if d.wrong is None:
        st.info(_("Give patients a true triage, under More columns in their table, to see this."))
        return
    left, right = st.columns(2)
    with left:
        for sentence in debrief_text.triage_sentences(d.wrong):
            st.markdown(as_markdown(sentence))
        st.html(table_html(debrief_text.true_scores(d.incident, d.plans)))
    if d.wrong.under or d.wrong.over:
        right.html(table_html(debrief_text.wrong_tags(d.incident, d.wrong, d.team.shown)))
