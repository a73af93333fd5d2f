"""How many ambulances do we need, and how large an incident can we handle?"""

import plotly.graph_objects as go
import streamlit as st

from core.algorithms.request import Parameter
from core.algorithms.rules import SOONEST
from core.editing.call_actions import call_of
from core.scenarios.call.ambulances import is_ambulance
from core.text import msg
from core.what_if.in_time import Case
from core.what_if.sizing import Question, Sizing, find_size
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, say
from dashboard.app.text.style import INK, PLAN_COLOURS
from dashboard.what_if import answers, cases, planning_text
from dashboard.widgets import messages
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.markup import bold
from dashboard.widgets.charts.panels import panels

SPOT = "size"
TARGET = Parameter("size-target", msg("Target in time (%)"), 90, 1, 100, "")


def draw_size(find: Question, opened: OpenIncident) -> None:
    """Draw the answer for the planner's target. `find` says which size is looked for."""
    left, right = st.columns([6, 1], vertical_alignment="bottom")
    with right:
        target = answers.ask(opened, TARGET, SPOT)
    with left:
        messages.draw_message(SPOT)
        base = cases.base_of(opened)
        if base is None:
            return
        sizing = answers.answered(opened, _("Plans"), find_size, find, target / 100, base=base)
        if sizing is None:
            return
        is_call = call_of(opened.work) is not None
        called = sum(map(is_ambulance, opened.incident.vehicles)) if is_call else 0
        answers.draw_answer(*planning_text.sizing_answer(sizing, called))
    if sizing.as_it_is:
        cases.best_known(opened, Case(opened.incident, sizing.as_it_is))
    if sizing.case:
        cases.best_known(opened, sizing.case)
        with right:
            cases.draw_open_button(sizing.case, planning_text.sizing_name(sizing))
    answers.draw_assumed(opened.incident)
    if sizing.curve:
        show_chart(curve_figure(sizing), "size")
        answers.draw_notes(planning_text.sizing_notes(opened.incident, sizing))


def curve_figure(sizing: Sizing) -> go.Figure:
    """The share in time at each size that was tried, with the target and the answer marked."""
    chart, best = panels([""], 300), PLAN_COLOURS[-1]
    points, with_t1s = sizing.curve, [point for point in sizing.curve if point.t1_due]
    lines = (
        (planning_text.BEST_FOUND, best, "solid", {p.size: p.share for p in points}),
        (_("Its T1s alone"), best, "dot", {p.size: p.t1_in_time / p.t1_due for p in with_t1s}),
        (SOONEST.title, PLAN_COLOURS[1], "solid", {p.size: p.by_rule for p in points}),
    )
    for title, colour, dash, shares in lines:
        chart.add_scatter(
            x=list(shares),
            y=list(shares.values()),
            text=[planning_text.percent(share) for share in shares.values()],
            name=say(title),
            mode="lines+markers" if dash == "solid" else "lines",
            line={"color": colour, "dash": dash, "width": 2.5},
            hovertemplate="%{x}: %{text}",
        )
    thin = {"color": INK, "width": 1, "dash": "dash"}
    chart.add_hline(
        sizing.target, line=thin, annotation_text=_("Target"), annotation_position="bottom left"
    )
    if sizing.today is not None:
        label = _("Today: {count:,}", count=sizing.today)
        if sizing.find == "casualties":
            label = _("This incident: {count:,}", count=sizing.today)
        chart.add_vline(
            sizing.today, line=thin, annotation_text=label, annotation_position="bottom right"
        )
    if sizing.shown is not None:
        chart.add_scatter(
            x=[sizing.shown],
            y=[sizing.at(sizing.shown).share],
            text=[bold(str(sizing.shown))],
            mode="markers+text",
            textposition="top center",
            marker={"size": 14, "color": "white", "line": {"color": best, "width": 3}},
            showlegend=False,
            hoverinfo="skip",
            cliponaxis=False,
        )
    chart.update_xaxes(
        title=say(planning_text.SIZE_NAMES[sizing.find]),
        rangemode="tozero",
        dtick=1 if points[-1].size < 12 else None,
    )
    chart.update_yaxes(
        title=say(planning_text.SHARE_IN_TIME), range=[0, 1.07], tickformat=".0%", dtick=0.2
    )
    return chart
