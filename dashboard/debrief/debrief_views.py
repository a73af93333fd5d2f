"""The Debrief page's tabs."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import Incident
from core.debriefing.logs import TeamLog
from core.debriefing.review import Mistriage, Review
from core.formats.spreadsheets import csv_bytes
from core.model.scored_plan import ScoredPlan
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text import wording
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.copies import plan_editor
from dashboard.debrief import debrief_text, lesson_editor, lesson_text, notes_editor, replay, stages
from dashboard.widgets.charts import hospital_load, show_chart
from dashboard.widgets.html_table import table_html
from dashboard.widgets.kpi_table import kpi_html
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.map_canvas import show_map
from dashboard.widgets.map.standalone import view_of
from dashboard.widgets.results_workbook import file_stem

WAITING = msg("This follows in a moment.")
MOST_STAYED_NAMED = 200


@dataclass(frozen=True)
class DebriefView:
    """`team` is the one under discussion; `plans` are all that stand side by side.

    `incident` is that team's own, and `shared` has the hospitals and vehicles of all the `plans`.
    `reviews` are those of all logs, once they are in.
    """

    opened: OpenIncident
    incident: Incident
    shared: Incident
    team: TeamLog
    plans: list[ScoredPlan]
    best: ScoredPlan | None
    review: Review | None
    wrong: Mistriage | None
    reviews: list[tuple[str, Review]]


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
    plan_editor.draw_plan_editor(view.opened, view.plans, view.incident)


def years(view: DebriefView) -> None:
    """Which habits come back from log to log. It waits for the reviews of all logs."""
    if not view.reviews:
        st.caption(say(WAITING))
        return
    st.markdown(as_markdown(lesson_text.trend(view.reviews)))
    st.html(table_html(lesson_text.habits_by_log(view.reviews)), width=1000)
    st.caption(_("The logs stand in the order in which they were added."))


def figures(view: DebriefView) -> None:
    """All key figures, beside the team's map and the chart of where the time went."""
    left, right = st.columns([6, 5])
    left.html(kpi_html(view.shared, view.plans, (*wording.HEADLINES, *wording.DETAILS)))
    with right:
        layer = incident_layer(view.incident, view.team.scored)
        layer["bases"] = []
        show_map(
            view_of(view.incident, [view.team.scored]),
            layer,
            key=view.opened.key("team-map"),
            height=320,
        )
        show_chart(stages.figure(view.shared, view.plans), "stages")


def play(view: DebriefView) -> None:
    """The replay of the team beside the best plan. Other teams are not in it."""
    if view.best:
        replay.draw_replay(view.incident, [view.team.scored, view.best])
    else:
        st.caption(say(WAITING))


def loads(view: DebriefView) -> None:
    """Counted by the busiest hour if any hospital has an hourly limit, or else in all."""
    if any(plan.outcome.trips for plan in view.plans):
        hourly = any(h.total_per_hour or h.t1_per_hour for h in view.shared.hospitals)
        show_chart(hospital_load.bars(view.shared, view.plans, hourly=hourly), "debrief-load")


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
    if view.wrong is None:
        st.info(_("Give patients a true triage, under More columns in their table, to see this."))
        return
    left, right = st.columns(2)
    with left:
        for sentence in debrief_text.triage_sentences(view.wrong):
            st.markdown(as_markdown(sentence))
        plans = [view.team.scored, view.best] if view.best else [view.team.scored]
        st.html(table_html(debrief_text.true_scores(view.incident, plans)))
    if view.wrong.under or view.wrong.over:
        right.html(table_html(debrief_text.wrong_tags(view.incident, view.wrong, view.team.scored)))
