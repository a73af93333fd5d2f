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
from core.text import joined, msg
from dashboard.background.jobs import JOBS
from dashboard.background.workers import queued
from dashboard.drawing.html_table import table_html
from dashboard.pages.coverage import maps
from dashboard.pages.coverage.store import OpenProblem
from dashboard.state.desk import current_desk
from dashboard.text.language import _, number, say
from dashboard.text.style import PLAN_COLOURS, as_html, as_markdown
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import panels
from dashboard.widgets.comparison import compare, still_running
from dashboard.widgets.progress import follow, follow_all, watcher
from sample_data import sample_text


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
    header = [_("Base")]
    for period in problem.periods:
        header += [
            _("{period}: today", period=period.label),
            _("{period}: proposed", period=period.label),
        ]
    columns = [
        c
        for i, (_period, placed) in enumerate(pairs)
        for c in (problem.today(i), placed.placement.tolist())
    ]
    rows = [[base.label, *counts] for base, *counts in zip(problem.bases, *columns, strict=True)]
    left, right = st.columns([3, 2])
    left.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=300)
    left.download_button(
        _("Download CSV"), csv_bytes(header, rows), "placement.csv", on_click="ignore"
    )
    lines = [
        f"{say(p.label)}: {maps.move_text(region, m)}" for p, placed in pairs for m in placed.moves
    ]
    right.markdown(_("**Moves at the start of each period**"))
    right.markdown(
        as_markdown("\n".join(lines[:60]) or _("None. Starting or ending a shift is no move."))
    )


def simulation(view: View) -> None:
    region, period = view.opened.region, view.period
    placements = {
        _("Today"): np.array(view.opened.value.today(period)),
        _("Proposed"): view.found.periods[period].placement,
    }
    rows = [
        [
            "",
            _("Predicted, region's busyness"),
            _("Predicted, local busyness"),
            _("Simulated"),
            _("Simulated mean drive"),
        ]
    ]
    for name, one in placements.items():
        if one.any():
            share, drive = simulate(region, period, one)
            predicted = (
                number(region.coverage(period, one, local=local), ".1%") for local in (False, True)
            )
            rows.append(
                [
                    name,
                    *predicted,
                    number(share, ".1%"),
                    "–" if drive is None else _("{minutes:.1f} min", minutes=drive),
                ]
            )
    st.html(table_html(rows), width=950)
    st.caption(
        _("{calls:,} random calls, each answered by the nearest free ambulance.", calls=CALLS)
    )


def fleet_size(view: View) -> None:
    problem, key = view.opened.value, (view.opened.fingerprint, "curve", view.period, view.local)
    work = queued(studies.by_fleet_size, problem, view.period, view.local)
    job = JOBS.watch(watcher("coverage-study"), {key: work})[key]
    follow_all(_("Placing fleets of each size"), [job])
    if job.error:
        st.error(as_markdown(job.error))
    if job.result:
        chart, (sizes, shares) = (
            panels([_("Calls reached in time, at best")], 300),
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
            annotation_text=_("This fleet"),
            annotation_position="bottom right",
        )
        chart.update_yaxes(tickformat=".0%", range=[0, 1.03])
        chart.update_xaxes(title_text=_("Ambulances"))
        show_chart(chart, "fleet-size")


def reach(view: View) -> None:
    problem, region = view.opened.value, view.opened.region
    placed = view.found.periods[view.period].placement
    chances, rows = region.chances_of(view.period, placed, local=view.local), []
    for i in np.argsort(chances, kind="stable"):
        bases = sorted(np.flatnonzero(region.reaches[:, i]), key=lambda j: region.drive[j, i])
        names = ", ".join(
            _("{base} ({minutes:.0f} min)", base=problem.bases[j].label, minutes=region.drive[j, i])
            for j in bases
        )
        rows.append(
            [
                say(problem.demand[i].label),
                f"{chances[i]:.0%}",
                int(placed[bases].sum()),
                names or _("None", context="bases"),
            ]
        )
    header = [_("Place"), _("Chance"), _("Ambulances in reach"), _("Bases that reach it in time")]
    st.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=350)


def after_incident(view: View) -> None:
    desk, problem, region = current_desk(), view.opened.value, view.opened.region
    entries = compare(desk, watcher("plans"))
    follow(still_running(entries))
    plans = {e.method.name: e.shown for e in entries if e.shown and e.shown.outcome.trips}
    if not plans:
        st.info(_("The open incident has no plan with trips yet."))
        return
    today = np.array(problem.today(view.period))
    starts = {"proposed": view.found.periods[view.period].placement} | (
        {"today": today} if today.any() else {}
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {entry.method.name: say(entry.method.title) for entry in entries}
        label = _("Plan for {incident}", incident=say(sample_text(desk.incident.name))[:30])
        plan = st.selectbox(
            as_markdown(label), list(titles), len(titles) - 1, titles.__getitem__, width=280
        )
        names = {name: say(maps.TITLES[name]) for name in starts}
        start = st.selectbox(_("Placement before"), list(names), 0, names.__getitem__, width=150)
        minute = st.select_slider(
            _("At", context="time"), range(0, 245, 5), 15, desk.incident.clock, width=400
        )
    if plan not in plans:
        return
    before = starts[start]
    left, outside = studies.drained(problem, before, desk.incident, plans[plan].outcome, minute)
    key = (view.opened.fingerprint, view.period, view.local, left.tobytes())
    work = queued(studies.restoring, problem, view.period, left, view.local)
    job = JOBS.watch(watcher("coverage-study"), {key: work})[key]
    follow_all(_("Looking for the best moves"), [job])
    if not (steps := job.result):
        st.caption(as_markdown(job.error or ""))
        return
    full = region.coverage(view.period, before, local=view.local)
    taken = (
        msg(
            "The incident takes {taken} of the {fleet} ambulances here, "
            "and {outside} from elsewhere."
        )
        if outside
        else msg("The incident takes {taken} of the {fleet} ambulances here.")
    ).fill(taken=before.sum() - left.sum(), fleet=before.sum(), outside=outside)
    effect = (
        msg("Coverage goes from {full:.0%} to {left:.0%}; moves restore it to {restored:.0%}.")
        if steps[1:]
        else msg("Coverage goes from {full:.0%} to {left:.0%}; no move helps.")
    ).fill(full=full, left=steps[0].coverage, restored=steps[-1].coverage)
    text = joined([taken, effect])
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>')
    for column, name, step in zip(
        st.columns(2), ("left", "restored"), (steps[0], steps[-1]), strict=True
    ):
        with column:
            maps.draw_coverage_map(
                name, region, view.period, step.placement, local=view.local, moves=step.moves
            )
    rows = [
        [
            str(sum(m.vehicles for m in step.moves)),
            number(step.coverage, ".1%"),
            "; ".join(maps.move_text(region, m) for m in step.moves),
        ]
        for step in steps[1:]
    ]
    if rows:
        st.html(
            table_html(
                [[_("Moves"), _("In time"), _("The best choice of so many")], *rows],
                "sb-kpis sb-plain",
            )
        )
