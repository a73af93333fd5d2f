"""The main map, with the choice of plan."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from core.model.scored_plan import ScoredPlan
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.style import as_markdown
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.own_picks import compared_incident
from dashboard.widgets.place_map import draw_place_map

HEIGHT = 490


@dataclass
class _Shown:
    """`plan` is the id of the one that the user picked."""

    plan: str | None = None


def draw_dispatch_map(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    """The map shows one of `plans`: the best, until the user picks another."""
    plan = _chosen_plan(opened, plans)
    draw_place_map(opened, incident_layer(compared_incident(opened), plan), HEIGHT)


def _chosen_plan(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> ScoredPlan | None:
    """The best plan, until the user picks another."""
    best = max(
        plans, key=lambda plan: (plan.is_ranked, plan.outcome.merit(opened.goal)), default=None
    )
    ids = {colour: name for name, colour in (opened.picks | opened.shown_own_picks).items()}
    shown = next((plan for plan in plans if ids[plan.colour] == opened.kept(_Shown).plan), best)
    # Buttons, as a widget with a value would report it as the user's choice while plans come in.
    with st.container(horizontal=True, gap="xsmall", key="map-plans"):
        for plan in plans:
            st.button(
                as_markdown(plan.title),
                key=f"map-plan-{plan.colour}",
                type="primary" if plan is shown else "secondary",
                on_click=setattr,
                args=(opened.kept(_Shown), "plan", ids[plan.colour]),
            )
    return shown
