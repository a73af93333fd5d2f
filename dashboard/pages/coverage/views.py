"""The Coverage page's tabs on a result."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st

from core.coverage import studies
from core.coverage.models import is_local
from core.coverage.placements import Cover
from core.coverage.simulation import CALLS, simulate
from core.files.export import csv_bytes
from dashboard.background.jobs import JOBS
from dashboard.background.workers import queued
from dashboard.drawing.html_table import table_html
from dashboard.pages.coverage import maps
from dashboard.pages.coverage.store import OpenProblem
from dashboard.state.desk import current_desk
from dashboard.text.style import PLAN_COLOURS, as_html, as_markdown
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import panels
from dashboard.widgets.comparison import compare, still_running
from dashboard.widgets.progress import follow, follow_all, watcher


@dataclass(frozen=True)
class View:
    opened: OpenProblem
    found: Cover
    period: int

    @property
    def local(self) -> bool:
        return is_local(self.found.model)


def placement(view: View) -> None:
    problem, region = view.opened.value, view.opened.region
    pairs = list(zip(problem.periods, view.found.periods, strict=True))
    header = [
        "Base",
        *(f"{period.name}: {side}" for period, _ in pairs for side in ("today", "proposed")),
    ]
    columns = [
        c
        for i, (_, placed) in enumerate(pairs)
        for c in (problem.today(i), placed.placement.tolist())
    ]
    rows = [[base.label, *counts] for base, *counts in zip(problem.bases, *columns, strict=True)]
    left, right = st.columns([3, 2])
    left.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=300)
    left.download_button(
        "Download CSV", csv_bytes(header, rows), "placement.csv", on_click="ignore"
    )
    lines = [f"{p.name}: {maps.move_text(region, m)}" for p, placed in pairs for m in placed.moves]
    right.markdown("**Moves at the start of each period**")
    right.markdown(
        as_markdown("\n".join(lines[:60]) or "None. Starting or ending a shift is no move.")
    )


def simulation(view: View) -> None:
    region, period = view.opened.region, view.period
    placements = {
        "Today": np.array(view.opened.value.today(period)),
        "Proposed": view.found.periods[period].placement,
    }
    rows = [
        [
            "",
            "Predicted, region's busyness",
            "Predicted, local busyness",
            "Simulated",
            "Simulated mean drive",
        ]
    ]
    for name, one in placements.items():
        if one.any():
            share, drive = simulate(region, period, one)
            predicted = (
                f"{region.coverage(period, one, local=local):.1%}" for local in (False, True)
            )
            rows.append(
                [name, *predicted, f"{share:.1%}", "–" if drive is None else f"{drive:.1f} min"]
            )
    st.html(table_html(rows), width=950)
    st.caption(f"{CALLS:,} random calls, each answered by the nearest free ambulance.")


def fleet_size(view: View) -> None:
    problem, key = view.opened.value, (view.opened.fingerprint, "curve", view.period, view.local)
    work = queued(studies.by_fleet_size, problem, view.period, view.local)
    job = JOBS.watch(watcher("coverage-study"), {key: work})[key]
    follow_all("Placing fleets of each size", [job])
    if job.error:
        st.error(as_markdown(job.error))
    if job.result:
        chart, (sizes, shares) = (
            panels(["Calls reached in time, at best"], 300),
            zip(*job.result, strict=True),
        )
        chart.add_scatter(
            x=sizes,
            y=shares,
            line_color=PLAN_COLOURS[-1],
            hovertemplate="%{x}: %{y:.1%}<extra></extra>",
        )
        chart.add_vline(
            view.opened.region.fleet[view.period],
            line_dash="dash",
            annotation_text="This fleet",
            annotation_position="bottom right",
        )
        chart.update_yaxes(tickformat=".0%", range=[0, 1.03])
        chart.update_xaxes(title_text="Ambulances")
        show_chart(chart, "fleet-size")


def reach(view: View) -> None:
    problem, region = view.opened.value, view.opened.region
    placed = view.found.periods[view.period].placement
    chances, rows = region.chances_of(view.period, placed, local=view.local), []
    for i in np.argsort(chances, kind="stable"):
        bases = sorted(np.flatnonzero(region.reaches[:, i]), key=lambda j: region.drive[j, i])
        names = ", ".join(f"{problem.bases[j].label} ({region.drive[j, i]:.0f} min)" for j in bases)
        rows.append(
            [
                problem.demand[i].label,
                f"{chances[i]:.0%}",
                int(placed[bases].sum()),
                names or "None",
            ]
        )
    header = ["Place", "Chance", "Ambulances in reach", "Bases that reach it in time"]
    st.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=350)


def after_incident(view: View) -> None:
    desk, problem, region = current_desk(), view.opened.value, view.opened.region
    entries = compare(desk, watcher("plans"))
    follow(still_running(entries))
    plans = {e.method.title: e.shown for e in entries if e.shown and e.shown.outcome.trips}
    if not plans:
        st.info("The open incident has no plan with trips yet.")
        return
    today = np.array(problem.today(view.period))
    starts = {"Proposed": view.found.periods[view.period].placement} | (
        {"Today": today} if today.any() else {}
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = [entry.method.title for entry in entries]
        title = st.selectbox(
            as_markdown(f"Plan for {desk.incident.name[:30]}"), titles, len(titles) - 1, width=280
        )
        start = st.selectbox("Placement before", list(starts), width=150)
        minute = st.select_slider("At", range(0, 245, 5), 15, desk.incident.clock, width=400)
    if title not in plans:
        return
    before = starts[start]
    left, outside = studies.drained(problem, before, desk.incident, plans[title].outcome, minute)
    key = (view.opened.fingerprint, view.period, view.local, left.tobytes())
    work = queued(studies.restoring, problem, view.period, left, view.local)
    job = JOBS.watch(watcher("coverage-study"), {key: work})[key]
    follow_all("Looking for the best moves", [job])
    if not (steps := job.result):
        st.caption(as_markdown(job.error or ""))
        return
    full = region.coverage(view.period, before, local=view.local)
    text = f"The incident takes {before.sum() - left.sum()} of the {before.sum()} ambulances here"
    text += f", and {outside} from elsewhere" * bool(outside)
    text += f". Coverage goes from {full:.0%} to {steps[0].coverage:.0%}"
    text += f"; moves restore it to {steps[-1].coverage:.0%}." if steps[1:] else "; no move helps."
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>')
    for column, name, step in zip(
        st.columns(2), ("Left", "After the moves"), (steps[0], steps[-1]), strict=True
    ):
        with column:
            maps.draw_coverage_map(
                name, region, view.period, step.placement, local=view.local, moves=step.moves
            )
    rows = [
        [
            str(sum(m.vehicles for m in step.moves)),
            f"{step.coverage:.1%}",
            "; ".join(maps.move_text(region, m) for m in step.moves),
        ]
        for step in steps[1:]
    ]
    if rows:
        st.html(
            table_html(
                [["Moves", "In time", "The best choice of so many"], *rows], "sb-kpis sb-plain"
            )
        )
