"""The plans side by side. Only the open tab is drawn."""

from collections.abc import Sequence

import streamlit as st

from core.text import joined, msg
from dashboard.drawing.kpi_table import kpi_html
from dashboard.pages.dispatch import curve_check, method_views, plan_maps
from dashboard.pages.dispatch.charts import vehicles
from dashboard.state.desk import Desk
from dashboard.text import wording
from dashboard.text.language import _, say
from dashboard.text.shown import Shown
from dashboard.text.style import as_markdown
from dashboard.widgets import assignments, plan_editor
from dashboard.widgets.card_editor import draw_card_editor
from dashboard.widgets.charts import hospital_load, show_chart
from dashboard.widgets.own_picks import compared_incident
from dashboard.widgets.tabs import open_tab


def draw_side_by_side(desk: Desk, plans: Sequence[Shown]) -> None:
    views: dict[str, method_views.View] = {
        msg("Assignments"): assignments.draw_assignments,
        plan_editor.TITLE: _editor,
        msg("Hospital load"): _hospital_load,
        msg("Load over time"): _load_over_time,
        msg("Maps"): lambda desk, plans: plan_maps.draw_plan_maps(desk.incident, plans),
        msg("Vehicles"): _vehicles,
        msg("All figures"): _all_figures,
        msg("Other curves"): curve_check.draw_curve_check,
        msg("Your region's card"): lambda desk, _plans: draw_card_editor(desk),
        **method_views.picked(desk),
    }
    notes = []
    if any(plan.estimated for plan in plans):
        notes.append(_("A log's times are as logged; ≈ or a hatched bar marks our estimate."))
    if compared_incident(desk) is not desk.incident:
        notes.append(_("Every plan here may use the vehicles and travel times that the logs show."))
    with st.container():
        if notes:
            st.caption(say(joined(notes)))
    title, tab = open_tab("results", views)
    view = views[title]
    with tab:
        if any(plan.outcome.trips for plan in plans) or (
            plans and view in (assignments.draw_assignments, _editor)
        ):
            view(desk, plans)
        else:
            st.caption(_("No trips to show yet."))


def _editor(desk: Desk, plans: Sequence[Shown]) -> None:
    plan_editor.draw_plan_editor(desk, plans, compared_incident(desk))


def _hospital_load(desk: Desk, plans: Sequence[Shown]) -> None:
    hourly = any(h.total_per_hour or h.t1_per_hour for h in desk.incident.hospitals)
    spans = {True: _("Busiest hour"), False: _("Whole incident")}
    hourly = st.radio(
        _("Period counted"),
        list(spans),
        index=0 if hourly else 1,
        format_func=spans.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
    )
    show_chart(hospital_load.bars(desk.incident, plans, hourly=hourly), "load")


def _load_over_time(desk: Desk, plans: Sequence[Shown]) -> None:
    st.caption(
        _("Arrivals as a share of each hospital's tightest limit. It is dark while patients queue.")
    )
    show_chart(hospital_load.over_time(desk.incident, plans), "load-over-time")


def _vehicles(desk: Desk, plans: Sequence[Shown]) -> None:
    show_chart(vehicles.figure(compared_incident(desk), plans), "vehicles")


def _all_figures(desk: Desk, plans: Sequence[Shown]) -> None:
    st.html(kpi_html(desk.incident, plans, (*wording.HEADLINES, *wording.DETAILS)), width=1000)
    for plan in plans:
        if plan.result.notes:
            st.caption(as_markdown(joined((plan.title, joined(plan.result.notes)), ": ")))
