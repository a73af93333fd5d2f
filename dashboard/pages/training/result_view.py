"""The score of an exercise: beside the adviser, with the best plan as hindsight."""

import streamlit as st

from core import Incident, Plan, Result, score
from core.exercise.adviser import advisers_result
from core.exercise.session import Session
from core.exercise.state import State, Step
from core.files.logs import log_of_plan
from core.referee import scene_of
from dashboard.background.jobs import JOBS
from dashboard.background.workers import queued
from dashboard.drawing.kpi_table import kpi_html
from dashboard.navigation import go_to
from dashboard.state import attempts
from dashboard.state.desk import Desk, open_incident
from dashboard.state.logs import add_logs
from dashboard.text import wording
from dashboard.text.language import _, n_, say
from dashboard.text.shown import Shown
from dashboard.text.style import PLAN_COLOURS, as_html
from dashboard.widgets import messages
from dashboard.widgets.charts import care_over_time, show_chart
from dashboard.widgets.comparison import compare, fingerprint, still_running
from dashboard.widgets.headline import alarms_html
from dashboard.widgets.progress import follow, follow_all, watcher
from sample_data import sample_text

# A difference in expected survivors under this is a draw.
DRAW = 0.005


def result_of(state: State) -> Result:
    plan = Plan(trips=state.trips)
    return Result("plan", plan, score(state.incident, plan))


def hindsight(incident: Incident) -> Shown | None:
    entries = compare(Desk(incident, incident), watcher("plans"), {"best": PLAN_COLOURS[-1]})
    follow(still_running(entries))
    return None if entries[0].running else entries[0].shown


def _verdict(own: Result, adviser: Result) -> str:
    lead = own.value - adviser.value
    text = _(
        "{own:.2f} expected survivors, against {adviser:.2f} for the adviser, "
        "who knew no more than you.",
        own=own.value,
        adviser=adviser.value,
    )
    if own.outcome.breaches:
        ending = _("A plan that breaks a rule cannot win.")
    elif abs(lead) < DRAW:
        ending = _("A draw.")
    else:
        ending = _("You win.") if lead > 0 else _("The adviser wins.")
    return f"{text} {ending}"


def draw_result(desk: Desk, session: Session, state: State) -> None:
    incident, key = state.incident, (fingerprint(state.incident), "adviser")
    own = Shown(say(session.setup.label), PLAN_COLOURS[0], result_of(state))
    job = JOBS.watch(watcher("adviser"), {key: queued(advisers_result, incident)})[key]
    text = (
        _verdict(own.result, job.result)
        if job.result
        else job.error or _("The adviser is playing.")
    )
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>{alarms_html([own])}')
    follow_all(_("The adviser plays the same exercise"), [job])
    adviser = Shown(_("Adviser"), PLAN_COLOURS[1], job.result) if job.result else None
    plans = [own, *filter(None, (adviser, hindsight(incident)))]
    left, right = st.columns(2)
    with left:
        st.html(kpi_html(incident, plans, wording.HEADLINES))
        notes = [n_("{count} hint used.", "{count} hints used.", state.hints)]
        if state.revealed:
            notes.append(_("The best plan was revealed."))
        notes.append(_("Hindsight knows every patient and event in advance."))
        st.caption(" ".join(notes))
        st.button(_("Debrief"), type="primary", on_click=_debrief, args=(desk, session, state))
    with right:
        show_chart(care_over_time.figure(incident, plans), "exercise-care")
    messages.draw_message("exercise")


def _debrief(desk: Desk, session: Session, state: State) -> None:
    """On the incident as it was in this exercise, which is a new one if the open one differs."""
    with messages.reporting("exercise"):
        if desk.incident != state.incident:
            name = _(
                "{incident}, as in {attempt}",
                incident=say(sample_text(state.incident.name))[:200],
                attempt=session.setup.label,
            )
            desk = open_incident(state.incident.replace(name=name), resume=True)
        add_logs(desk, [log_of_plan(say(session.setup.label), state.trips)])
        go_to("debrief")


def go_back(desk: Desk, session: Session, state: State) -> None:
    """A new attempt with the earlier decisions. Fired events are now in the script."""
    scene, clock = scene_of(state.incident), state.incident.clock
    decisions = {
        i: _(
            "{time}: {patient} to {hospital}",
            time=clock(step.at_min),
            patient=step.trips[0].patient,
            hospital=scene.label(step.trips[0].hospital),
        )
        for i, step in enumerate(session.steps)
        if step.trips
    }
    if not decisions:
        return

    def again(chosen: int) -> None:
        before = [
            Step(at_min=s.at_min, keep=s.keep, trips=s.trips, hinted=s.hinted)
            for s in session.steps[:chosen]
            if s.trips or s.hinted
        ]
        before.append(Step(at_min=session.steps[chosen].at_min))
        with messages.reporting("exercise"):
            desk.attempt = attempts.start(desk.document, state.incident, before)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            _("Go back to a decision"),
            list(decisions),
            len(decisions) - 1,
            decisions.__getitem__,
            width=320,
        )
        st.button(_("Try again from here"), on_click=again, args=(chosen,))
