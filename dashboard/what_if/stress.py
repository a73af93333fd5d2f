"""The stress test of the plans picked for the incident."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from core.algorithms.registry import ALGORITHMS
from core.what_if.stress import Stress
from core.what_if.stress_pool import plan_and_stress
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import in_worker
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text import wording
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import banners, picker
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import name_rows, panels
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.html_table import table_html
from dashboard.widgets.progress import Running, follow, watcher


@dataclass
class Asked:
    """The test that was last asked for. It runs as long as the page still describes it."""

    key: object = None


def draw_stress_test(opened: OpenIncident) -> None:
    """Draw the form. The test runs on a click, and stops when anything in the form changes."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        picker.draw_picker(opened)
        runs = st.number_input(_("Runs"), 10, 100_000, 500, 100, key="stress-runs", width=130)
        travel = st.number_input(
            _("Road times vary by (%)"), 0, 100, 20, 5, key="stress-roads", width=185
        )
        room = st.number_input(
            _("Capacities vary by (%)"), 0, 100, 25, 5, key="stress-room", width=185
        )
        seed = st.number_input(_("Seed"), 0, 10**6, 0, key="stress-seed", width=120)
        methods = {
            name: dict(opened.options.get(name, {})) for name in ALGORITHMS if name in opened.picks
        }
        key = (fingerprint(opened.incident), opened.goal, repr(methods), runs, travel, room, seed)
        st.button(
            _("Run the stress test"),
            type="primary",
            on_click=partial(setattr, opened.kept(Asked), "key", key),
        )
    st.caption(_("Each plan keeps its order and hospitals, and meets the same luck as the others."))
    if opened.kept(Asked).key != key:
        JOBS.watch(watcher("stress"), {})
        return
    test = Stress(opened.incident, {}, opened.goal, seed, travel / 100, room / 100)
    work = partial(in_worker, partial(plan_and_stress, test, methods, runs))
    job = JOBS.watch(watcher("stress"), {key: work})[key]
    follow([] if job.done.is_set() else [Running(_("Runs"), job)])
    if job.error:
        st.error(as_markdown(job.error))
    if job.result:
        _results(opened, job.result)


def _results(opened: OpenIncident, found: Mapping[str, Any]) -> None:
    titles = {name: say(method.title) for name, method in ALGORITHMS.items()}
    top = max(found["plans"], key=lambda plan: plan["wins"])
    text = n_(
        "{plan} wins {share:.0%} of {count:,} run.",
        "{plan} wins {share:.0%} of {count:,} runs.",
        found["runs"],
        plan=titles[top["algorithm"]],
        share=top["wins"],
    )
    st.html(banners.verdict(text))
    left, right = st.columns(2)
    left.html(table_html(wording.stress_table(found, titles)))
    with right:
        show_chart(_spread_figure(opened, found, titles), "stress")


def _spread_figure(
    opened: OpenIncident, found: Mapping[str, Any], titles: Mapping[str, str]
) -> go.Figure:
    """A box for each plan, in its colour."""
    label = wording.GOAL_MEASURES[found["goal"]].label
    chart = panels(
        [_("{measure}: box 1 in 2 runs, line 9 in 10", measure=label)],
        90 + 45 * len(found["plans"]),
    )
    marks = {"lowerfence": "p5", "q1": "p25", "median": "median", "q3": "p75", "upperfence": "p95"}
    for row, plan in enumerate(found["plans"]):
        chart.add_box(
            y=[row],
            orientation="h",
            marker_color=opened.picks[plan["algorithm"]],
            showlegend=False,
            hoverinfo="skip",
            **{name: [plan[field]] for name, field in marks.items()},
        )
    name_rows(chart, [titles[plan["algorithm"]] for plan in found["plans"]])
    return chart
