"""The stress test of the plans picked for the incident."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Parameter
from core.model import Plan
from core.model.scored_plan import ScoredPlan
from core.text import joined, msg
from core.what_if.stress import Stress
from core.what_if.stress_pool import plan_and_stress
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import in_worker
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text import wording
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import as_markdown
from dashboard.what_if import answers, cases
from dashboard.widgets import banners, messages, picker
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import name_rows, panels
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.html_table import table_html
from dashboard.widgets.own_picks import compared_incident, picked_own_plans
from dashboard.widgets.progress import Running, follow, watcher

SPOT = "stress"
RUNS = Parameter("stress-runs", msg("Runs"), 500, 10, 100_000, "")
ROADS = Parameter("stress-roads", msg("Road times vary by (%)"), 20, 0, 100, "")
ROOM = Parameter("stress-room", msg("Capacities vary by (%)"), 25, 0, 100, "")
SEED = Parameter("stress-seed", msg("Seed"), 0, 0, 10**6, "")


@dataclass
class Asked:
    """The test that was last asked for. It runs as long as the page still describes it."""

    key: object = None


def _methods(opened: OpenIncident) -> dict[str, dict[str, float]]:
    return {name: dict(opened.options.get(name, {})) for name in ALGORITHMS if name in opened.picks}


def _described_test(opened: OpenIncident) -> tuple[object, ...]:
    numbers = [answers.filled_in(opened, parameter) for parameter in (RUNS, ROADS, ROOM, SEED)]
    own = {key: plan.plan for key, plan in _own_plans(opened).items()}
    content = fingerprint(compared_incident(opened))
    return content, opened.goal, repr(_methods(opened)), repr(own), *numbers


def _own_plans(opened: OpenIncident) -> dict[str, ScoredPlan]:
    """The ticked logs, copies and card that can be scored and ranked, by their key."""
    scored = {one.method.name: one.scored for one in picked_own_plans(opened) if one.scored}
    return {key: plan for key, plan in scored.items() if plan.is_ranked}


def _given_plans(opened: OpenIncident, own: Mapping[str, ScoredPlan]) -> dict[str, Plan]:
    """On the goal of the other questions, `best` has the plan that they show."""
    plans = {key: scored.plan for key, scored in own.items()}
    known = cases.known_for(opened, compared_incident(opened))
    if known and opened.goal == "in_time" and "best" in opened.picks:
        return {"best": known.plan, **plans}
    return plans


def _start(opened: OpenIncident) -> None:
    opened.kept(Asked).key = _described_test(opened)


def draw_stress_test(opened: OpenIncident) -> None:
    """Draw the form. The test runs on a click, and stops when anything in the form changes."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        picker.draw_picker(opened)
        runs = answers.ask(opened, RUNS, SPOT, width=130)
        travel = answers.ask(opened, ROADS, SPOT, width=185)
        room = answers.ask(opened, ROOM, SPOT, width=185)
        seed = answers.ask(opened, SEED, SPOT, width=120)
        st.button(_("Run the stress test"), type="primary", on_click=_start, args=(opened,))
    messages.draw_message(SPOT)
    key = _described_test(opened)
    st.caption(_("Each plan keeps its order and hospitals, and meets the same luck as the others."))
    own = _own_plans(opened)
    if own:
        st.caption(
            _(
                "A log, a copy or a card is driven again in its order, without its own times. "
                "Whoever it sends to a closed or unsuitable hospital goes elsewhere here."
            )
        )
    for picked in picked_own_plans(opened):
        if picked.scored and not picked.scored.is_ranked:
            left_out = msg("So it is left out of this test.")
            st.html(banners.doubt(joined((wording.not_ranked_text(picked.scored), left_out))))
        if picked.job.error:
            st.error(as_markdown(joined((picked.method.title, picked.job.error), ": ")))
    if opened.kept(Asked).key != key:
        JOBS.watch(watcher("stress"), {})
        return
    plans = _given_plans(opened, own)
    if not plans and not _methods(opened):
        return
    test = Stress(compared_incident(opened), plans, opened.goal, seed, travel / 100, room / 100)
    work = partial(in_worker, partial(plan_and_stress, test, _methods(opened), runs))
    job = JOBS.watch(watcher("stress", _("Stress test")), {key: work})[key]
    follow([] if job.done.is_set() else [Running(_("Runs"), job)])
    if job.error:
        st.error(as_markdown(job.error))
    if job.result:
        _results(opened, own, job.result)


def _results(opened: OpenIncident, own: Mapping[str, ScoredPlan], found: Mapping[str, Any]) -> None:
    titles = {name: say(method.title) for name, method in ALGORITHMS.items()}
    titles |= {key: say(scored.title) for key, scored in own.items()}
    # A log's own times count for its figure, as they do on Dispatch.
    as_shown = {
        key: {"planned": scored.outcome.kpis.on_goal(found["goal"])} for key, scored in own.items()
    }
    rows = [plan | as_shown.get(plan["algorithm"], {}) for plan in found["plans"]]
    leaders = [plan for plan in rows if plan["leads"]]
    lead = n_(
        "{plans} does best on average.",
        "{plans} do equally well, and best on average.",
        len(leaders),
        plans=[titles[plan["algorithm"]] for plan in leaders],
    )
    text = n_(
        "No other plan does better in {share:.0%} of {count:,} run.",
        "No other plan does better in {share:.0%} of {count:,} runs.",
        found["runs"],
        share=min(plan["unbeaten"] for plan in leaders),
    )
    answers.draw_answer(lead, text)
    left, right = st.columns(2)
    left.html(table_html(wording.stress_table({**found, "plans": rows}, titles)))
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
    colours = opened.picks | opened.shown_own_picks
    marks = {"lowerfence": "p5", "q1": "p25", "median": "median", "q3": "p75", "upperfence": "p95"}
    for row, plan in enumerate(found["plans"]):
        chart.add_box(
            y=[row],
            orientation="h",
            marker_color=colours[plan["algorithm"]],
            showlegend=False,
            hoverinfo="skip",
            **{name: [plan[field]] for name, field in marks.items()},
        )
    name_rows(chart, [titles[plan["algorithm"]] for plan in found["plans"]])
    return chart
