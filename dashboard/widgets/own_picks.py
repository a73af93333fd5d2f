"""Logs, copies and the region's card among the plans to compare."""

from functools import partial
from typing import Any

import streamlit as st

from core import Incident, Plan
from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Algorithm, Proposal, Request
from core.editing.call_actions import call_of
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.text import msg
from dashboard.app.background.jobs import Job
from dashboard.app.state.open_incident import CALL_KEY, CARD_KEY, MOST_PICKS, OpenIncident
from dashboard.app.state.own_plans import (
    CALL_TITLE,
    incident_of,
    own_card,
    own_plans,
    score_call,
    score_own_card,
    score_own_plan,
)
from dashboard.app.text.language import say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import controls, messages
from dashboard.widgets.comparison import PickedPlan

GROUP = msg("Logs and your copies")
SPOT = "own-picks"


def show_own_plan(opened: OpenIncident, key: str, beside: str | None = None) -> str:
    """Pick it for comparison. Gives a sentence on the plan that made room, if one had to."""
    left = opened.pick_own(key, beside)
    if left is None:
        return ""
    return msg(
        "To make room, {plan} is no longer among the {most} plans to compare.",
        plan=ALGORITHMS[left].title if left in ALGORITHMS else _names(opened)[left],
        most=MOST_PICKS,
    )


def _names(opened: OpenIncident) -> dict[str, str]:
    names = {key: plan.name for key, plan in own_plans(opened).items()}
    if card := own_card(opened):
        names[CARD_KEY] = card.name
    if call_of(opened.work):
        names[CALL_KEY] = CALL_TITLE
    return names


def draw_own_picks(opened: OpenIncident) -> None:
    """A tick box for each. Nothing is drawn if the incident has none."""
    names, shown = _names(opened), opened.shown_own_picks
    if not names:
        return
    with st.expander(say(GROUP), expanded=True):
        for key, name in names.items():
            controls.value(
                st.checkbox,
                f"**{as_markdown(name)}**",
                key in shown,
                partial(_tick, opened, key),
                key=opened.key(f"own-{key}"),
            )
        messages.draw_message(SPOT)


def _tick(opened: OpenIncident, key: str, picked: bool) -> None:
    messages.clear(SPOT)
    if not picked:
        opened.own_picks.pop(key, None)
    elif made_room := show_own_plan(opened, key):
        messages.confirm(SPOT, made_room)


def _picked(opened: OpenIncident) -> dict[str, Log | PlanCopy]:
    shown = opened.shown_own_picks
    plans = own_plans(opened) if shown else {}
    return {key: plan for key, plan in plans.items() if key in shown}


def compared_incident(opened: OpenIncident) -> Incident:
    """Beside a log, the algorithms get the vehicles and travel times that it shows."""
    return incident_of(opened, *_picked(opened).values())


def picked_own_plans(opened: OpenIncident) -> list[PickedPlan]:
    """Each as a method that always gives the same plan. One that cannot be scored has an error."""
    picked = {
        key: (plan.name, partial(score_own_plan, opened, plan))
        for key, plan in _picked(opened).items()
    }
    colours = opened.shown_own_picks
    if CARD_KEY in colours and (card := own_card(opened)):
        show = partial(score_own_card, opened, compared_incident(opened), card)
        picked[CARD_KEY] = (card.name, show)
    if CALL_KEY in colours:
        picked[CALL_KEY] = (CALL_TITLE, partial(score_call, opened, compared_incident(opened)))
    entries = []
    for key, (name, show) in picked.items():
        colour = colours[key]
        scoring: Job[Any] = Job.at_once(show)
        scored = scoring.result.in_colour(colour) if scoring.result else None
        proposal = Proposal(scored.plan if scored else Plan())
        title = scored.title if scored and key == CARD_KEY else name
        method = Algorithm(key, title, GROUP, "", partial(_always, proposal))
        entries.append(PickedPlan(method, colour, 0.0, scoring, False, scored))
    return entries


def _always(proposal: Proposal, _request: Request) -> Proposal:
    return proposal
