"""The Debrief page's views, which page.py gathers under its tabs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core import Incident
from core.debriefing.logs import TeamLog
from core.debriefing.review import Review, mistriage
from core.editing.record_actions import delete_record
from core.editing.work import LOGS
from core.formats.spreadsheets import csv_bytes
from core.model.scored_plan import ScoredPlan
from core.text import joined, msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.copies import plan_editor
from dashboard.debrief import (
    answer,
    debrief_text,
    key_figures,
    lesson_editor,
    lesson_text,
    log_editor,
    notes_editor,
    replay,
    stages,
)
from dashboard.debrief.reviewed import Reviewed, side_by_side
from dashboard.widgets import controls, messages
from dashboard.widgets.charts import hospital_load, show_chart
from dashboard.widgets.html_table import table_html
from dashboard.widgets.kpi_table import kpi_html
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.map_canvas import show_map
from dashboard.widgets.map.standalone import view_of
from dashboard.widgets.needs import draw_needs
from dashboard.widgets.results_workbook import file_stem

WAITING = msg("This follows in a moment.")
MOST_STAYED_NAMED = 200
MOST_DOUBTS_BESIDE_LOG = 200
MOST_REMARKS_BESIDE_LOG = 50
# An axis is this much longer than its longest bar.
ROOM_FOR_MARKS = 1.15


@dataclass(frozen=True)
class DebriefView:
    """`teams` stand side by side, and the first is under discussion.

    `number` is the id of its log, and None for a sample's made-up one, which is not stored.
    `reviews` are those of all logs, once they are in.
    """

    opened: OpenIncident
    teams: list[Reviewed]
    number: int | None
    reviews: list[tuple[str, Review]]

    @property
    def team(self) -> TeamLog:
        return self.teams[0].team

    @property
    def incident(self) -> Incident:
        """That of the team under discussion."""
        return self.team.incident

    @property
    def best(self) -> ScoredPlan | None:
        return self.teams[0].best

    @property
    def review(self) -> Review | None:
        return self.teams[0].review


def lessons(view: DebriefView) -> None:
    """The handout's first page, and under it the smaller lessons in full."""
    if not (view.review and view.best):
        st.caption(say(WAITING))
        return
    lesson_editor.draw_lessons(view.opened, view.team, view.review, view.best)


def notes(view: DebriefView) -> None:
    """The trainer's learning goals, agreed actions and scorecard for the team."""
    notes_editor.draw_notes(view.opened, view.team)


def move_a_patient(view: DebriefView) -> None:
    """The plan editor, which opens on the log of the team under discussion."""
    plan_editor.draw_plan_editor(view.opened, view.teams[0].plans, view.incident)


def years(view: DebriefView) -> None:
    """Which habits come back from log to log. It waits for the reviews of all logs."""
    if not view.reviews:
        st.caption(say(WAITING))
        return
    st.markdown(as_markdown(lesson_text.trend(view.reviews)))
    st.html(table_html(lesson_text.habits_by_log(view.reviews)), width=1000)
    st.caption(_("The logs stand in the order in which they were added."))


def figures(view: DebriefView) -> None:
    """Six key figures, and the others on request, beside the map and where the time went."""
    groups = side_by_side(view.teams)
    left, right = st.columns([6, 5])
    with left:
        for incident, plans in groups:
            st.html(kpi_html(*key_figures.by_true_class(incident, plans), key_figures.MAIN))
            if key_figures.has_wrong_tags(incident):
                st.caption(say(key_figures.TRUE_CLASS_NOTE))
        key = view.opened.key("all-figures")
        wants_all, remember = controls.remembered(key, False)
        controls.value(st.toggle, _("Show the other figures"), wants_all, remember, key=key)
        if wants_all:
            for incident, plans in groups:
                st.html(kpi_html(incident, plans, key_figures.OTHERS))
    with right:
        layer = incident_layer(view.incident, view.team.scored)
        layer["bases"] = []
        show_map(
            view_of(view.incident, [view.team.scored]),
            layer,
            key=view.opened.key("team-map"),
            height=320,
        )
        _show_on_one_scale([stages.figure(*group) for group in groups], "stages")


def _show_on_one_scale(charts: Sequence[go.Figure], key: str) -> None:
    """Charts of stacked bars that lie flat, one under the other."""
    if len(charts) > 1:
        longest = max(map(_longest_bar, charts))
        for chart in charts:
            chart.update_xaxes(range=[0, ROOM_FOR_MARKS * longest])
    for place, chart in enumerate(charts):
        show_chart(chart, f"{key}-{place}")


def _longest_bar(chart: go.Figure) -> float:
    lengths: dict[tuple[str, int], float] = defaultdict(float)
    for bars in chart.select_traces({"type": "bar"}):
        for row, length in enumerate(bars.x):
            lengths[bars.xaxis, row] += length
    return max(lengths.values(), default=0)


def late(view: DebriefView) -> None:
    """Everyone who was not in care in time."""
    header, *rows = answer.late_table(view.team)
    st.caption(as_markdown(joined((answer.deadlines(view.team), debrief_text.TIMES_NOTE))))
    if rows:
        st.dataframe(pd.DataFrame(rows, columns=header), hide_index=True)
    else:
        st.markdown(_("Nobody in the log reached care late."))


def play(view: DebriefView) -> None:
    """The replay of the team beside the best plan. Other teams are not in it."""
    if view.best:
        replay.draw_replay(view.incident, [view.team.scored, view.best])
    else:
        st.caption(say(WAITING))


def loads(view: DebriefView) -> None:
    """Counted by the busiest hour if any hospital has an hourly limit, or else in all."""
    hospitals = (hospital for one in view.teams for hospital in one.incident.hospitals)
    hourly = any(h.total_per_hour or h.t1_per_hour for h in hospitals)
    charts = [
        hospital_load.bars(incident, plans, hourly=hourly)
        for incident, plans in side_by_side(view.teams)
        if any(plan.outcome.trips for plan in plans)
    ]
    _show_on_one_scale(charts, "debrief-load")


def times(view: DebriefView) -> None:
    """Each patient's times as a table, which can be downloaded."""
    header, *rows = debrief_text.timeline(view.incident, view.team, view.best)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(say(debrief_text.TIMES_NOTE))
        name = f"{file_stem(view.team.scored.title)}.csv"
        st.download_button(_("Download CSV"), csv_bytes(header, rows), name, on_click="ignore")
    st.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=400)
    if view.team.stayed:
        stayed = view.team.stayed[:MOST_STAYED_NAMED]
        st.caption(as_markdown(_("Stayed at the scene: {patients}.", patients=stayed)))


def triage(view: DebriefView) -> None:
    """What wrong triage cost. It needs patients with a true triage."""
    wrong = mistriage(view.incident)
    if wrong is None:
        st.info(_("Give patients a true triage, under More columns in their table, to see this."))
        return
    left, right = st.columns(2)
    with left:
        st.markdown(as_markdown(joined(answer.triage_rates(view.team))))
        st.caption(say(debrief_text.RATES_NOTE))
        st.html(table_html(debrief_text.true_scores(view.incident, view.teams[0].plans)))
    if wrong.under or wrong.over:
        right.html(table_html(debrief_text.wrong_tags(view.incident, wrong, view.team.scored)))


def log(view: DebriefView) -> None:
    """The rows to correct, beside what there is to check."""
    opened, team, number = view.opened, view.team, view.number
    draw_needs(opened)
    left, right = st.columns([3, 2])
    with left:
        log_editor.edit(opened, team.log, number)
    with right:
        if number:
            log_editor.rename(opened, number)
        doubts = debrief_text.doubts(team)
        if doubts:
            st.warning(as_markdown(joined(doubts[:MOST_DOUBTS_BESIDE_LOG], "\n")))
        for remark in (*team.remarks[:MOST_REMARKS_BESIDE_LOG], *team.log.notes):
            st.caption(as_markdown(str(remark)))
        st.caption(_("Name a hospital by its code or a part of its name. Times are such as 13:05."))
        if number:
            delete = messages.reported("open", partial(opened.do, delete_record, LOGS, number))
            st.button(_("Delete this log"), key=opened.key(f"delete-log-{number}"), on_click=delete)
