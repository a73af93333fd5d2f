"""One plan for each case, whichever question shows it, and the way to open it on Dispatch."""

from dataclasses import dataclass, field

import streamlit as st

from core import Incident, Result
from core.copies.scoring import copy_of_plan
from core.editing.work import COPIES
from core.model.scored_plan import ScoredPlan
from core.text import msg
from core.what_if.in_time import Case, merit, plan_as_it_is
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import queued
from dashboard.app.navigation import go_to
from dashboard.app.state.open_incident import OpenIncident, open_incident
from dashboard.app.state.own_plans import copy_key
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.progress import follow_all, watcher

PLAN_NAME = msg("Plan from What-if")
MOST_KNOWN = 100


@dataclass
class _Known:
    """The best plan that any question has found for a case, by its incident's fingerprint."""

    results: dict[str, Result] = field(default_factory=dict)


def known_for(opened: OpenIncident, incident: Incident) -> Result | None:
    return opened.kept(_Known).results.get(fingerprint(incident))


def best_known(opened: OpenIncident, case: Case) -> Case:
    """The case with the best plan that any question has found for it, this one included."""
    results, key = opened.kept(_Known).results, fingerprint(case.incident)
    results[key] = max(results.pop(key, case.result), case.result, key=merit)
    if len(results) > MOST_KNOWN:
        del results[next(iter(results))]
    return case._replace(result=results[key])


def start_of(opened: OpenIncident) -> Result | None:
    """The first plan for the incident as it is, or None while that is under way or has failed."""
    key = (fingerprint(opened.incident), "as it is")
    job = JOBS.watch(watcher("base"), {key: queued(plan_as_it_is, opened.incident)})[key]
    follow_all(_("Planning the incident as it is"), [job])
    if job.error:
        st.error(as_markdown(job.error))
    return job.result


def base_of(opened: OpenIncident) -> Result | None:
    """As `start_of`, or a better plan if a question has come across one since."""
    start = start_of(opened)
    if start is None:
        return None
    return best_known(opened, Case(opened.incident, start)).result


def draw_open_button(case: Case, name: str) -> None:
    """`name` says in a few words how the case differs from the open incident."""
    st.button(
        _("Open on Dispatch"),
        on_click=_open_on_dispatch,
        args=(case, name),
        help=_(
            "Opens “{name}” as a new incident, with this plan. Yours stays as it is, under Open.",
            name=as_markdown(name),
        ),
    )


def _open_on_dispatch(case: Case, name: str) -> None:
    """The plan goes along as a copy, as a new search could end a patient higher or lower."""
    incident = case.incident.replace(name=f"{say(case.incident.name)}: {say(name)}")
    copy = copy_of_plan(say(PLAN_NAME), ScoredPlan.from_result(PLAN_NAME, case.result))
    opened = open_incident(incident, copy=copy)
    opened.goal = "in_time"
    opened.picks.clear()
    opened.pick_own(copy_key(max(opened.work.all(COPIES))))
    opened.toggle("soonest")
    go_to("dispatch")
