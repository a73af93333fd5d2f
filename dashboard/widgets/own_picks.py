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
from dashboard.background.jobs import Job
from dashboard.state.desk import Desk
from dashboard.state.own_plans import (
    CARD_KEY,
    incident_of,
    own_card,
    own_plans,
    shown_card,
    shown_own,
)
from dashboard.text.language import _, say
from dashboard.text.style import as_markdown
from dashboard.widgets.comparison import Entry

GROUP = msg("Logs and your copies")


def draw_own_picks(desk: Desk) -> None:
    plans: dict[str, Log | PlanCopy | Card] = {**own_plans(desk)}
    if card := own_card(desk):
        plans[CARD_KEY] = card.value
    if plans:
        with st.expander(say(GROUP), expanded=True):
            for key, plan in plans.items():
                picked = key in desk.own_picks
                st.checkbox(
                    f"**{as_markdown(plan.name)}**",
                    value=picked,
                    # Making a copy picks it too, and a new key shows that.
                    key=desk.key(f"own-{key}-{picked}"),
                    on_change=partial(desk.pick_own, make_room=True),
                    args=(key, not picked),
                    disabled=not picked and not desk.free_colours and len(desk.picks) == 1,
                )
            if not desk.free_colours and len(desk.picks) > 1 and len(desk.own_picks) < len(plans):
                st.caption(_("One that you tick takes the place of a method."))


def _picked(desk: Desk) -> dict[str, Log | PlanCopy]:
    plans = own_plans(desk) if desk.own_picks else {}
    return {key: plan for key, plan in plans.items() if key in desk.own_picks}


def compared_incident(desk: Desk) -> Incident:
    """Beside a log, the algorithms get the vehicles and travel times that it shows."""
    return incident_of(desk, *_picked(desk).values())


def own_entries(desk: Desk) -> list[Entry]:
    """Each as a method that always gives the same plan. One that cannot be scored has an error."""
    picked = {
        key: (plan.name, partial(shown_own, desk, plan)) for key, plan in _picked(desk).items()
    }
    if CARD_KEY in desk.own_picks and (card := own_card(desk)):
        show = partial(shown_card, desk, compared_incident(desk), card.value)
        picked[CARD_KEY] = (card.value.name, show)
    entries = []
    for key, (name, show) in picked.items():
        colour = desk.own_picks[key]
        scoring: Job[Any] = Job.at_once(partial(show, colour))
        shown = scoring.result
        proposal = Proposal(shown.result.plan if shown else Plan())
        method = Algorithm(key, name, GROUP, "", partial(_always, proposal))
        entries.append(Entry(method, colour, 0.0, scoring, False, shown))
    return entries


def _always(proposal: Proposal, _request: Request) -> Proposal:
    return proposal
