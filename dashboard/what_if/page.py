"""What-if: a planner's questions, each answered in a sentence and a chart."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.referee import scene_of
from core.text import msg
from core.what_if.casualties import urgent
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.text.language import _
from dashboard.what_if import answers, closures, elsewhere, size, stress, variations
from dashboard.what_if.card import tab as card
from dashboard.widgets import toolbar
from dashboard.widgets.needs import draw_needs
from dashboard.widgets.tabs import open_tab

Views = dict[str, Callable[[OpenIncident], None]]
QUESTIONS: Views = {
    msg("How many ambulances?"): partial(size.draw_size, "ambulances"),
    msg("How large an incident?"): partial(size.draw_size, "casualties"),
    msg("What if it happens elsewhere?"): elsewhere.draw_elsewhere,
    msg("What do we hand the dispatcher?"): card.draw_card,
    msg("Which hospital can we least lose?"): closures.draw_closures,
    msg("Variations"): variations.draw_variations,
    msg("Stress test"): stress.draw_stress_test,
}


def draw_page() -> None:
    """Only the open question is drawn and worked on."""
    opened = current_incident()
    with toolbar.row(opened):
        goal_spot = st.container(width="content")
    if not (scene_of(opened.incident).due and opened.incident.hospitals):
        st.info(
            _("First give this incident hospitals and patients, on the Dispatch or Import page.")
        )
        return
    draw_needs(opened)
    title, tab = open_tab(opened.key("what-if"), QUESTIONS)
    if QUESTIONS[title] is not elsewhere.draw_elsewhere:
        answers.leave(answers.SECOND)
    if QUESTIONS[title] in (closures.draw_closures, variations.draw_variations):
        answers.leave(answers.MAIN)
    # The other questions are about T1 and T2 patients in time, whatever goal is chosen.
    follows_goal = QUESTIONS[title] is stress.draw_stress_test
    if follows_goal:
        answers.leave(answers.MAIN)
        with goal_spot:
            toolbar.goal(opened)
    with tab:
        if not follows_goal and not urgent(opened.incident):
            st.info(_("This question is about T1 and T2 patients, and the incident has none."))
        else:
            QUESTIONS[title](opened)
