"""After an exercise: its grade and lessons, hindsight, and the ways on from there."""

import streamlit as st

from core import Incident
from core.exercise.session import Session
from core.exercise.state import Step
from core.files.logs import log_of_plan
from core.referee import scene_of
from dashboard.drawing.drill_result import plans_of, result_html
from dashboard.drawing.handout import handout_style
from dashboard.drawing.kpi_table import kpi_html
from dashboard.navigation import go_to
from dashboard.state import attempts
from dashboard.state.advice import assessments
from dashboard.state.desk import Desk, open_incident
from dashboard.state.logs import add_logs
from dashboard.text import wording
from dashboard.text.language import _, say
from dashboard.text.shown import Shown
from dashboard.text.style import PLAN_COLOURS, as_markdown
from dashboard.widgets import messages
from dashboard.widgets.charts import care_over_time, show_chart
from dashboard.widgets.comparison import compare, still_running
from dashboard.widgets.progress import follow, follow_all, watcher
from sample_data import sample_text


def hindsight(incident: Incident) -> Shown | None:
    entries = compare(Desk(incident, incident), watcher("plans"), {"best": PLAN_COLOURS[-1]})
    follow(still_running(entries))
    return None if entries[0].running else entries[0].shown


def controls(desk: Desk, session: Session) -> None:
    if not session.setup.live and session.peek().trips:
        with st.popover(_("Try again")), st.container(width=560):
            go_back(desk, session)
    st.button(_("Debrief"), type="primary", on_click=_debrief, args=(desk, session))


def draw_result(session: Session) -> None:
    messages.draw_message("exercise")
    job = assessments(watcher("adviser"), [session])[session]
    follow_all(_("The adviser plays the same exercise"), [job])
    if job.error:
        st.error(as_markdown(job.error))
    if not job.result:
        return
    state, name = session.peek(), say(session.setup.label)
    st.html(handout_style() + result_html(name, state, *job.result))
    more = st.expander(_("Beside the best plan, in hindsight"), key="hindsight", on_change="rerun")
    if not more.open:
        return
    with more:
        plans = plans_of(name, job.result[0])
        if best := hindsight(state.played):
            plans.append(best)
        left, right = st.columns(2)
        left.html(kpi_html(state.played, plans, wording.HEADLINES))
        left.caption(_("Hindsight knows every patient and event in advance."))
        with right:
            show_chart(care_over_time.figure(state.played, plans), "exercise-care")


def _debrief(desk: Desk, session: Session) -> None:
    """On the incident as it was in this exercise, which is a new one if the open one differs."""
    state = session.peek()
    with messages.reporting("exercise"):
        if desk.incident != state.played:
            name = _(
                "{incident}, as in {attempt}",
                incident=say(sample_text(state.incident.name))[:200],
                attempt=session.setup.label,
            )
            desk = open_incident(state.played.replace(name=name), resume=True)
        add_logs(desk, [log_of_plan(say(session.setup.label), state.trips)])
        go_to("debrief")


def go_back(desk: Desk, session: Session) -> None:
    """A new attempt with all that came before one decision, fired events included."""
    setup, scene = session.setup, scene_of(session.peek().incident)
    decisions = {
        i: _(
            "{time}: {patient} to {hospital}",
            time=setup.incident.clock(step.at_min),
            patient=step.trips[0].patient,
            hospital=scene.label(step.trips[0].hospital),
        )
        for i, step in enumerate(session.steps)
        if step.trips and step.keep is None
    }
    if not decisions:
        return

    def again(chosen: int) -> None:
        before = [*session.steps[:chosen], Step(at_min=session.steps[chosen].at_min)]
        with messages.reporting("exercise"):
            desk.attempt = attempts.start(
                desk.document, setup.incident, before, script=setup.script
            )

    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            _("Go back to a decision"),
            list(decisions),
            len(decisions) - 1,
            decisions.__getitem__,
            width=320,
        )
        st.button(_("Try again from here"), on_click=again, args=(chosen,))
