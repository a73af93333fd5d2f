"""The stress test of the plans picked for the incident."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from core.algorithms.registry import ALGORITHMS
from core.analysis.stress import Stress
from core.analysis.stress_pool import plan_and_stress
from dashboard.background.jobs import JOBS
from dashboard.background.workers import in_worker
from dashboard.drawing.html_table import table_html
from dashboard.state.desk import Desk
from dashboard.text import wording
from dashboard.text.style import as_html, as_markdown
from dashboard.widgets import picker
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import name_rows, panels
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.progress import Running, follow, watcher


def draw_stress_test(desk: Desk) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        picker.draw_picker(desk)
        runs = st.number_input("Runs", 10, 100_000, 500, 100, width=130)
        travel = st.number_input("Road times vary by (%)", 0, 100, 20, 5, width=170)
        room = st.number_input("Capacities vary by (%)", 0, 100, 25, 5, width=170)
        seed = st.number_input("Seed", 0, 10**6, 0, width=120)
        methods = {
            name: dict(desk.options.get(name, {})) for name in ALGORITHMS if name in desk.picks
        }
        key = (fingerprint(desk.incident), desk.goal, repr(methods), runs, travel, room, seed)
        st.button(
            "Run the stress test",
            type="primary",
            on_click=desk.memory.update,
            args=({"stress": key},),
        )
    st.caption("Each plan keeps its order and hospitals, and meets the same luck as the others.")
    if desk.memory.get("stress") != key:
        JOBS.watch(watcher("stress"), {})
        return
    test = Stress(desk.incident, {}, desk.goal, seed, travel / 100, room / 100)
    work = partial(in_worker, partial(plan_and_stress, test, methods, runs))
    job = JOBS.watch(watcher("stress"), {key: work})[key]
    follow([] if job.done.is_set() else [Running("Runs", job)])
    if job.error:
        st.error(as_markdown(job.error))
    if job.result:
        _results(desk, job.result)


def _results(desk: Desk, found: Mapping[str, Any]) -> None:
    titles = {name: method.title for name, method in ALGORITHMS.items()}
    top = max(found["plans"], key=lambda plan: plan["wins"])
    runs = wording.plural(found["runs"], "run")
    text = f"{titles[top['algorithm']]} wins {top['wins']:.0%} of {runs}."
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>')
    left, right = st.columns(2)
    left.html(table_html(wording.stress_table(found, titles)))
    label = wording.GOAL_MEASURES[found["goal"]].label
    chart = panels(
        [f"{label}: box 1 in 2 runs, line 9 in 10"],
        90 + 45 * len(found["plans"]),
    )
    marks = {"lowerfence": "p5", "q1": "p25", "median": "median", "q3": "p75", "upperfence": "p95"}
    for row, plan in enumerate(found["plans"]):
        chart.add_box(
            y=[row],
            orientation="h",
            marker_color=desk.picks[plan["algorithm"]],
            showlegend=False,
            hoverinfo="skip",
            **{name: [plan[field]] for name, field in marks.items()},
        )
    name_rows(chart, [titles[plan["algorithm"]] for plan in found["plans"]])
    with right:
        show_chart(chart, "stress")
