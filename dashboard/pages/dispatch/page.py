"""Dispatch: load an incident, see and edit it, and read plans side by side."""

import streamlit as st

from dashboard.pages.dispatch import dispatch_map, editors, results
from dashboard.pages.dispatch.register_hospitals import draw_register_offer
from dashboard.state.desk import current_desk
from dashboard.text.language import _
from dashboard.widgets import headline, picker, toolbar
from dashboard.widgets.charts import care_over_time, show_chart
from dashboard.widgets.comparison import compare, still_running
from dashboard.widgets.needs import draw_needs
from dashboard.widgets.own_picks import compared_incident, own_entries
from dashboard.widgets.progress import follow, watcher


def draw_page() -> None:
    desk = current_desk()
    entries = compare(desk, watcher("plans"), incident=compared_incident(desk)) + own_entries(desk)
    plans = [entry.shown for entry in entries if entry.shown]
    with toolbar.row(desk, drop=True):
        picker.draw_picker(desk)
        toolbar.goal(desk)
        toolbar.undo_buttons(desk, "top")
        toolbar.downloads(desk, plans)

    draw_needs(desk)
    headline.verdict(desk, entries)
    draw_register_offer(desk)
    left, right = st.columns(2)
    with right:  # The figures reach the browser first.
        headline.kpi_table(desk, entries)
        follow(still_running(entries))
    with left:
        dispatch_map.draw_dispatch_map(desk, plans)
    with right:
        show_chart(care_over_time.figure(desk.incident, plans, 250), "care")

    st.subheader(_("Side by side"), anchor=False)
    with st.container():
        results.draw_side_by_side(desk, plans)
    st.subheader(_("Edit the incident"), anchor="edit")
    headline.verdict(desk, entries)
    editors.draw_editors(desk)
