"""Dispatch: load an incident, see and edit it, and read plans side by side."""

import streamlit as st

from core.editing.call_actions import call_of
from dashboard.app.state.open_incident import current_incident
from dashboard.app.text.language import _
from dashboard.dispatch import dispatch_map, editors, results
from dashboard.dispatch.call.form import draw_call_menu
from dashboard.dispatch.call.panel import draw_call
from dashboard.dispatch.register_hospitals import draw_register_offer
from dashboard.importing import intake
from dashboard.widgets import headline, picker, toolbar
from dashboard.widgets.charts import care_over_time, show_chart
from dashboard.widgets.comparison import compare, still_running
from dashboard.widgets.keep_in_region import draw_keep_offer
from dashboard.widgets.needs import draw_needs
from dashboard.widgets.own_picks import compared_incident, picked_own_plans
from dashboard.widgets.progress import follow, watcher


def draw_page() -> None:
    """Start the picked methods, and draw the plans that are there so far."""
    opened = current_incident()
    entries = compare(opened, watcher("plans"), incident=compared_incident(opened))
    entries += picked_own_plans(opened)
    plans = [entry.scored for entry in entries if entry.scored]
    with toolbar.row(opened, drop=intake.drop_zone):
        picker.draw_picker(opened)
        toolbar.goal(opened)
        toolbar.downloads(opened, plans)
        draw_call_menu(opened)

    call = call_of(opened.work)
    if call:
        draw_call(opened, call)
        st.subheader(_("Compared with other plans"), anchor=False)
    draw_needs(opened)
    headline.verdict(opened, entries)
    draw_register_offer(opened)
    left, right = st.columns(2)
    with right:  # The figures reach the browser first.
        headline.kpi_table(opened, entries)
        follow(still_running(entries))
    with left:
        dispatch_map.draw_dispatch_map(opened, plans)
        draw_keep_offer(opened, "map")
        intake.draw_region_note(opened)
    with right:
        show_chart(care_over_time.figure(opened.incident, plans, 250), "care")

    st.subheader(_("Side by side"), anchor=False)
    with st.container():
        results.draw_side_by_side(opened, plans)
    st.subheader(_("Edit the incident"), anchor="edit")
    headline.verdict(opened, entries)
    draw_keep_offer(opened, "editors", holds_room=True)
    editors.draw_editors(opened)
