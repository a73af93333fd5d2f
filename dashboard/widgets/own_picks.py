"""Logs, copies and the region's card among the plans to compare."""

from functools import partial
from typing import Any

import streamlit as st

from core import Incident, Plan
from core.algorithms.request import Algorithm, Proposal, Request
from core.model.card import Card
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.text import msg
from dashboard.app.background.jobs import Job
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.own_plans import (
    CARD_KEY,
    incident_of,
    own_card,
    own_plans,
    score_own_card,
    score_own_plan,
)
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets.comparison import PickedPlan

GROUP = msg("Logs and your copies")


def draw_own_picks(opened: OpenIncident) -> None:
    """A tick box for each. Nothing is drawn if the incident has none."""
    plans: dict[str, Log | PlanCopy | Card] = {**own_plans(opened)}
    card = own_card(opened)
    if card:
        plans[CARD_KEY] = card.value
    if plans:
        with st.expander(say(GROUP), expanded=True):
            for key, plan in plans.items():
                picked = key in opened.own_picks
                st.checkbox(
                    f"**{as_markdown(plan.name)}**",
                    value=picked,
                    # Making a copy picks it too, and a new key shows that.
                    key=opened.key(f"own-{key}-{picked}"),
                    on_change=partial(opened.pick_own, make_room=True),
                    args=(key, not picked),
                    disabled=not picked and not opened.free_colours and len(opened.picks) == 1,
                )
            if (
                not opened.free_colours
                and len(opened.picks) > 1
                and len(opened.own_picks) < len(plans)
            ):
                st.caption(_("One that you tick takes the place of a method."))


def _picked(opened: OpenIncident) -> dict[str, Log | PlanCopy]:
    plans = own_plans(opened) if opened.own_picks else {}
    return {key: plan for key, plan in plans.items() if key in opened.own_picks}


def compared_incident(opened: OpenIncident) -> Incident:
    """Beside a log, the algorithms get the vehicles and travel times that it shows."""
    return incident_of(opened, *_picked(opened).values())


def picked_own_plans(opened: OpenIncident) -> list[PickedPlan]:
    """Each as a method that always gives the same plan. One that cannot be scored has an error."""
    picked = {
        key: (plan.name, partial(score_own_plan, opened, plan))
        for key, plan in _picked(opened).items()
    }
    if CARD_KEY in opened.own_picks and (card := own_card(opened)):
        show = partial(score_own_card, opened, compared_incident(opened), card.value)
        picked[CARD_KEY] = (card.value.name, show)
    entries = []
    for key, (name, show) in picked.items():
        colour = opened.own_picks[key]
        scoring: Job[Any] = Job.at_once(show)
        scored = scoring.result.in_colour(colour) if scoring.result else None
        proposal = Proposal(scored.plan if scored else Plan())
        method = Algorithm(key, name, GROUP, "", partial(_always, proposal))
        entries.append(PickedPlan(method, colour, 0.0, scoring, False, scored))
    return entries


def _always(proposal: Proposal, _request: Request) -> Proposal:
    return proposal
