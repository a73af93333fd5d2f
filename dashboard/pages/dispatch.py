"""Dispatch: load an incident, see and edit it, and read plans side by side."""

import streamlit as st

from dashboard.comparison import compare, still_running
from dashboard.components import editors, headline, picker, results, toolbar
from dashboard.components.charts import care_over_time, show_chart
from dashboard.components.map import dispatch_map
from dashboard.components.progress import follow, watcher
from dashboard.desk import current_desk


def show() -> None:
    desk = current_desk()
    entries = compare(desk, watcher("plans"))
    plans = [entry.shown for entry in entries if entry.shown]
    with toolbar.row(desk, drop=True):
        picker.show(desk)
        toolbar.goal(desk)
        toolbar.undo_buttons(desk, "top")
        toolbar.downloads(desk, plans)

    headline.verdict(desk, entries)
    left, right = st.columns(2)
    with left:
        dispatch_map.show(desk, plans)
    with right:
        headline.kpi_table(desk.incident, entries)
        follow(still_running(entries))
        show_chart(care_over_time.figure(desk.incident, plans), "care")

    st.subheader("Side by side", anchor=False)
    with st.container():
        results.show(desk, plans)
    st.subheader("Edit the incident", anchor="edit")
    headline.verdict(desk, entries)
    editors.show(desk)
