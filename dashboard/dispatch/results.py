"""The plans side by side. Only the open tab is drawn."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.model.scored_plan import ScoredPlan
from core.text import joined, msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text import wording
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.copies import plan_editor
from dashboard.dispatch import curve_check, method_views, plan_maps
from dashboard.dispatch.charts import vehicles
from dashboard.what_if.card.card_editor import draw_card_editor
from dashboard.widgets import assignments, controls
from dashboard.widgets.charts import hospital_load, show_chart
from dashboard.widgets.comparison import STILL_SEARCHING
from dashboard.widgets.kpi_table import kpi_html
from dashboard.widgets.own_picks import compared_incident
from dashboard.widgets.results_workbook import LOGGED_TIMES_NOTE
from dashboard.widgets.tabs import open_tab


def draw_side_by_side(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    """Draw the tabs under the map, with those that the picked methods add."""
    views: dict[str, method_views.View] = {
        msg("Assignments"): _assignments,
        plan_editor.TITLE: _editor,
        msg("Hospital load"): _hospital_load,
        msg("Load over time"): _load_over_time,
        msg("Maps"): lambda opened, plans: plan_maps.draw_plan_maps(
            compared_incident(opened), plans
        ),
        msg("Vehicles"): _vehicles,
        msg("All figures"): _all_figures,
        msg("Other curves"): curve_check.draw_curve_check,
        msg("Your region's card"): lambda opened, _plans: draw_card_editor(opened),
        **method_views.picked(opened),
    }
    _draw_notes(opened, plans)
    title, tab = _open_view(opened, list(views))
    view = views[title]
    has_trips = any(plan.outcome.trips for plan in plans)
    needs_no_trips = view in (_assignments, _editor)
    with tab:
        if has_trips or (plans and needs_no_trips):
            view(opened, plans)
        else:
            st.caption(_("No trips to show yet."))


def _open_view(opened: OpenIncident, titles: Sequence[str]) -> tuple[str, DeltaGenerator]:
    """The open tab stays open when a method's own tab comes or goes, as when a copy makes room."""
    last, remember = controls.remembered("results-view", titles[0])
    key = "-".join(["results", *method_views.picked(opened)])
    title, tab = open_tab(key, titles, titles.index(last) if last in titles else 0)
    remember(title)
    return title, tab


def _draw_notes(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    notes: list[str] = []
    if any(plan.estimated for plan in plans):
        notes.append(LOGGED_TIMES_NOTE)
    if compared_incident(opened) is not opened.incident:
        notes.append(_("Every plan here may use the vehicles and travel times that the logs show."))
    # The container stands even when empty, so that the tabs under it keep their place.
    with st.container():
        if notes:
            st.caption(say(joined(notes)))


def _assignments(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    assignments.draw_assignments(opened, [_with_caveats(plan) for plan in plans])


def _with_caveats(plan: ScoredPlan) -> ScoredPlan:
    """A CSV file has no place for notes, so an unfinished plan says so in its columns' title."""
    caveats = plan.cut_short_notes
    if STILL_SEARCHING in plan.notes:
        caveats.append(STILL_SEARCHING)
    if not caveats:
        return plan
    return replace(plan, title=f"{say(plan.title)} ({say(joined(caveats))})")


def _editor(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    plan_editor.draw_plan_editor(opened, plans, compared_incident(opened))


def _hospital_load(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    hourly = any(h.total_per_hour or h.t1_per_hour for h in opened.incident.hospitals)
    spans = {True: _("Busiest hour"), False: _("Whole incident")}
    hourly, remember = controls.remembered(opened.key("load-period"), hourly)
    controls.select(
        _("Period counted"),
        spans,
        hourly,
        remember,
        key=opened.key("load-period"),
        widget=st.radio,
        horizontal=True,
        label_visibility="collapsed",
    )
    show_chart(hospital_load.bars(opened.incident, plans, hourly=hourly), "load")


def _load_over_time(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    st.caption(
        _("Arrivals as a share of each hospital's tightest limit. It is dark while patients queue.")
    )
    show_chart(hospital_load.over_time(opened.incident, plans), "load-over-time")


def _vehicles(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    show_chart(vehicles.figure(compared_incident(opened), plans), "vehicles")


def _all_figures(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    st.html(kpi_html(opened.incident, plans, (*wording.HEADLINES, *wording.DETAILS)), width=1000)
    for plan in plans:
        if plan.notes:
            st.caption(as_markdown(joined((plan.title, joined(plan.notes)), ": ")))
