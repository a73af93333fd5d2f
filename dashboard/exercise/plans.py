"""A careless and a good plan for the open exercise, solved in the background."""

import streamlit as st

from core import Incident
from core.model import Outcome
from core.scenarios.quality import CARELESS, GOOD, as_on_the_cards
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _
from dashboard.widgets.comparison import compare, still_running
from dashboard.widgets.progress import follow, watcher


def can_be_played(incident: Incident) -> bool:
    """If not, it says so on the page."""
    if incident.patients and incident.hospitals:
        return True
    st.info(_("The open incident has no casualties or no hospitals. Make a new exercise."))
    return False


def await_plans(opened: OpenIncident) -> tuple[Outcome, Outcome] | None:
    """The careless and the good one. None, with a progress bar, until both are final."""
    picks = dict.fromkeys((CARELESS, GOOD), "")
    entries = compare(opened, watcher("exercise"), picks, as_on_the_cards(opened.incident))
    follow(still_running(entries))
    done = {one.method.name: one.scored for one in entries if one.scored and not one.running}
    if done.keys() != picks.keys():
        return None
    return done[CARELESS].outcome, done[GOOD].outcome
