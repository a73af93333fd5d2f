"""After a session: its grade and lessons, hindsight, and the ways on from there."""

import streamlit as st

from core import Incident
from core.editing.work import StoredWork
from core.formats.samples import sample_text
from core.importing.logs import log_of_plan
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.training.session import Session
from core.training.state import Step
from dashboard.app.navigation import go_to
from dashboard.app.state.logs import add_logs
from dashboard.app.state.open_incident import OpenIncident, open_incident
from dashboard.app.text import wording
from dashboard.app.text.language import _, say
from dashboard.app.text.style import PLAN_COLOURS, as_markdown
from dashboard.debrief.handout import handout_style
from dashboard.training import attempts
from dashboard.training.advice import assessments
from dashboard.training.drill_result import plans_of, result_html
from dashboard.widgets import messages, unsaved_inputs
from dashboard.widgets.charts import care_over_time, show_chart
from dashboard.widgets.comparison import compare, still_running
from dashboard.widgets.kpi_table import kpi_html
from dashboard.widgets.progress import follow, follow_all, watcher

# Of the incident's name within that of its debrief, in characters.
LONGEST_NAME = 200


def hindsight(incident: Incident) -> ScoredPlan | None:
    """The best plan with everything known in advance, or None while it is being worked out."""
    entries = compare(
        OpenIncident(StoredWork(incident)), watcher("plans"), {"best": PLAN_COLOURS[-1]}
    )
    follow(still_running(entries))
    return None if entries[0].running else entries[0].scored


def controls(opened: OpenIncident, session: Session) -> None:
    """Draw the toolbar's buttons for a session that has ended. Only a drill can be tried again."""
    if not session.setup.live and session.peek().trips:
        with st.popover(_("Try again")), st.container(width=560):
            go_back(opened, session)
    st.button(_("Debrief"), type="primary", on_click=_debrief, args=(opened, session))


def draw_result(session: Session) -> None:
    """Draw the grade and the lessons, once the adviser has played the same incident."""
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
        best = hindsight(state.played)
        if best:
            plans.append(best)
        left, right = st.columns(2)
        left.html(kpi_html(state.played, plans, wording.HEADLINES))
        left.caption(_("Hindsight knows every patient and event in advance."))
        with right:
            show_chart(care_over_time.figure(state.played, plans), "exercise-care")


def _debrief(opened: OpenIncident, session: Session) -> None:
    """On the incident as it was in this session, which is a new one if the open one differs."""
    state = session.peek()
    with messages.reporting("exercise"):
        played_on = opened
        if opened.incident != state.played:
            name = _(
                "{incident}, as in {attempt}",
                incident=say(sample_text(state.incident.name))[:LONGEST_NAME],
                attempt=session.setup.label,
            )
            opened = open_incident(state.played.replace(name=name), resume=True)
            attempts.remember_origin(opened.document, played_on.document)
        add_logs(opened, [log_of_plan(say(session.setup.label), state.trips)])
        played_on.attempt = None
        go_to("debrief")


def go_back(opened: OpenIncident, session: Session) -> None:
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
            opened.attempt = attempts.start(
                opened.document, setup.incident, before, script=setup.script
            )

    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = unsaved_inputs.choice(
            _("Go back to a decision"),
            decisions,
            max(decisions),
            key=opened.key(f"go-back-{opened.attempt}"),
            width=320,
        )
        st.button(_("Try again from here"), on_click=again, args=(chosen,))
