"""The Coverage page's tabs on a result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np
import pandas as pd
import streamlit as st

from core import Incident
from core.coverage import studies
from core.coverage.advice import Answer, Check
from core.coverage.models import BY_SIMULATION
from core.coverage.placements import Move
from core.coverage.region import Region
from core.coverage.simulation import Simulated, Trial, Use
from core.formats.samples import sample_text
from core.formats.spreadsheets import csv_bytes
from core.text import joined, msg
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import queued
from dashboard.app.state.open_incident import current_incident
from dashboard.app.text.language import _, number, say
from dashboard.app.text.style import PLAN_COLOURS, as_markdown
from dashboard.coverage import maps
from dashboard.coverage.coverage_text import share_text
from dashboard.coverage.store import OpenProblem
from dashboard.widgets import banners, unsaved_inputs
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.markup import without_trace_name
from dashboard.widgets.charts.panels import panels
from dashboard.widgets.comparison import compare, still_running
from dashboard.widgets.html_table import table_html
from dashboard.widgets.progress import follow, follow_all, watcher

SEED = 0
# The calls of the second simulation, as a multiple of the usual ones.
BUSIER = 1.2
MOST_MOVES_LISTED = 60
# The minutes into an incident at which the coverage can be looked at.
MOMENTS_MIN = range(0, 245, 5)
FIRST_MOMENT_MIN = 15
LONGEST_NAME_IN_LABEL = 30


@dataclass(frozen=True)
class View:
    opened: OpenProblem
    answer: Answer
    period: int

    @property
    def check(self) -> Check:
        """The simulations of the chosen period."""
        return self.answer.checks[self.period]

    @property
    def title(self) -> str:
        """A model's own placement is shown, and not proposed."""
        return "proposed" if self.answer.found.model in BY_SIMULATION else "model"

    @property
    def placements(self) -> dict[str, Simulated]:
        """By their key in `maps.TITLES`."""
        today = {"today": self.check.today} if self.check.has_today else {}
        return {self.title: self.check.proposed} | today


def placement(view: View) -> None:
    """Ambulances by base for every period, not only the chosen one, and the moves."""
    problem, region = view.opened.state, view.opened.region
    periods = view.answer.found.periods
    header, columns = [_("Base")], []
    for i, (period, placed) in enumerate(zip(problem.periods, periods, strict=True)):
        header.append(f"{say(period.label)}: {say(maps.TITLES['today'])}")
        header.append(f"{say(period.label)}: {say(maps.TITLES[view.title])}")
        columns += [problem.today(i), placed.placement.tolist()]
    rows = [[base.label, *counts] for base, *counts in zip(problem.bases, *columns, strict=True)]
    left, right = st.columns([3, 2])
    left.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=300)
    left.download_button(
        _("Download CSV"), csv_bytes(header, rows), "placement.csv", on_click="ignore"
    )
    with right:
        if any(check.has_today for check in view.answer.checks):
            changes = [check.changes for check in view.answer.checks]
            _list_moves(region, _("**Moves from today's placement**"), changes)
        between = [placed.moves for placed in periods]
        _list_moves(region, _("**Moves at the start of each period**"), between)


def _list_moves(region: Region, title: str, by_period: list[list[Move]]) -> None:
    lines = [
        f"{say(period.label)}: {maps.move_text(region, move)}"
        for period, moves in zip(region.problem.periods, by_period, strict=True)
        for move in moves
    ]
    more = len(lines) - MOST_MOVES_LISTED
    if more > 0:
        lines[MOST_MOVES_LISTED:] = [_("And {count:,} more.", count=more)]
    st.markdown(title)
    st.markdown(as_markdown("\n".join(lines) or _("None. Starting or ending a shift is no move.")))


def how_sure(view: View) -> None:
    """The simulated share in time, beside that with more calls and what the formulas say."""
    region, period = view.opened.region, view.period
    busier = Trial(region, period, SEED, Use.REPORT, busier=BUSIER)
    rows = [
        [
            "",
            _("Simulated"),
            _("With {more:.0%} more calls", more=BUSIER - 1),
            _("Formula, region's busyness"),
            _("Formula, local busyness"),
        ]
    ]
    for name, one in reversed(view.placements.items()):
        simulated = (one.share, busier.share(one.placement))
        predicted = (region.coverage(period, one.placement, local=v) for v in (False, True))
        rows.append(
            [
                say(maps.TITLES[name]),
                *(say(share_text(share)) for share in simulated),
                *(number(share, ".1%") for share in predicted),
            ]
        )
    st.html(table_html(rows), width=950)
    st.caption(
        _(
            "The formulas overlook that neighbouring ambulances are often away together, so they "
            "mostly promise too much. Go by the simulation."
        )
    )


def fleet_size(view: View) -> None:
    """The share in time for smaller and larger fleets, worked out in the background."""
    problem, key = view.opened.state, (view.opened.fingerprint, "curve", view.period)
    work = queued(studies.by_fleet_size, problem, view.period, SEED)
    job = JOBS.watch(watcher("coverage-study", _("Coverage")), {key: work})[key]
    follow_all(_("Placing fleets of each size"), [job])
    if job.error:
        st.error(as_markdown(job.error))
    if job.result:
        sizes, shares = zip(*job.result, strict=True)
        chart = panels([_("Calls reached in time, in simulation")], 300)
        chart.add_scatter(
            x=sizes,
            y=[share.value for share in shares],
            line_color=PLAN_COLOURS[-1],
            hovertemplate=without_trace_name("%{x}: %{y:.1%}"),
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
    """Each place with the bases that reach it in time, the worst served first."""
    problem, region = view.opened.state, view.opened.region
    placed, chances = view.check.proposed.placement, view.check.proposed.chances
    rows = []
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
    """What the open incident's plan takes from this fleet, and the moves that repair it."""
    opened, problem, region = current_incident(), view.opened.state, view.opened.region
    entries = compare(opened, watcher("plans"))
    follow(still_running(entries))
    plans = {e.method.name: e.scored for e in entries if e.scored and e.scored.outcome.trips}
    if not plans:
        st.info(_("The open incident has no plan with trips yet."))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {entry.method.name: say(entry.method.title) for entry in entries}
        short_name = say(sample_text(opened.incident.name))[:LONGEST_NAME_IN_LABEL]
        label = _("Plan for {incident}", incident=short_name)
        plan = unsaved_inputs.choice(
            as_markdown(label), titles, list(titles)[-1], key=opened.key("drain-plan"), width=280
        )
        # A slider takes a value where a list takes a position, so the positions are the options.
        moment = unsaved_inputs.choice(
            _("At", context="time"),
            dict(enumerate(map(opened.incident.clock, MOMENTS_MIN))),
            MOMENTS_MIN.index(FIRST_MOMENT_MIN),
            key=opened.key("drain-moment"),
            widget=st.select_slider,
            width=400,
        )
        minute = MOMENTS_MIN[moment]
        view, which_period = _in_period_of(view, opened.incident, minute)
        starts = view.placements
        names = {name: maps.TITLES[name] for name in starts}
        start = unsaved_inputs.choice(
            _("Placement before"), names, key=view.opened.key("drain-start"), width=150
        )
    if plan not in plans:
        return
    before = starts[start].placement
    left, outside = studies.drained(problem, before, opened.incident, plans[plan].outcome, minute)
    key = (view.opened.fingerprint, view.period, left.tobytes())
    work = queued(studies.restoring, problem, view.period, left, SEED)
    job = JOBS.watch(watcher("coverage-study", _("Coverage")), {key: work})[key]
    follow_all(_("Looking for the best moves"), [job])
    steps = job.result
    if not steps:
        st.caption(as_markdown(job.error or ""))
        return
    taken = _taken_text(before.sum() - left.sum(), before.sum(), outside)
    effect = _effect_text(starts[start], steps)
    if not left.sum():
        effect = msg("None is left to answer other calls, or to be moved.")
    st.html(banners.verdict(joined([which_period, taken, effect])))
    _draw_restoring(region, view.period, steps)


def _in_period_of(view: View, incident: Incident, minute: float) -> tuple[View, str]:
    """The view of the period that holds this minute, or else as it is; and a sentence on which."""
    problem = view.opened.state
    chosen = problem.periods[view.period].label
    if incident.start is None:
        return view, msg("The incident has no time of day, so this is for {period}.", period=chosen)
    time = incident.clock(minute)
    period = problem.period_at(incident.start + timedelta(minutes=minute))
    if period is None:
        return view, msg(
            "No period is known to hold {time}, so this is for {period}. Give each period's first "
            "hour under Edit.",
            time=time,
            period=chosen,
        )
    label = problem.periods[period].label
    return replace(view, period=period), msg("{time} falls in {period}.", time=time, period=label)


def _taken_text(taken: int, fleet: int, outside: int) -> str:
    if not outside:
        return msg(
            "The incident takes {taken} of the {fleet} ambulances here.", taken=taken, fleet=fleet
        )
    return msg(
        "The incident takes {taken} of the {fleet} ambulances here, and {outside} from elsewhere.",
        taken=taken,
        fleet=fleet,
        outside=outside,
    )


def _effect_text(before: Simulated, steps: Sequence[studies.Restored]) -> str:
    """The first step is what the incident leaves, and each further one makes more moves."""
    sentence = msg(
        "In simulation, coverage goes from {full:.1%} to {left:.1%}; no move gave a clear gain."
    )
    if len(steps) > 1:
        sentence = msg(
            "In simulation, coverage goes from {full:.1%} to {left:.1%}; "
            "moves bring it to {restored:.1%}."
        )
    return sentence.fill(
        full=before.share.value,
        left=steps[0].simulated.share.value,
        restored=steps[-1].simulated.share.value,
    )


def _draw_restoring(region: Region, period: int, steps: Sequence[studies.Restored]) -> None:
    """The maps before and after the moves, and a table of what each step gains."""
    shown = {"left": steps[0], "restored": steps[-1]}
    for column, (name, step) in zip(st.columns(2), shown.items(), strict=True):
        with column:
            maps.draw_coverage_map(name, region, period, step.simulated, step.moves)
    rows = [
        [
            str(sum(move.vehicles for move in step.moves)),
            say(share_text(step.simulated.share)),
            "; ".join(maps.move_text(region, move) for move in step.moves),
        ]
        for step in steps[1:]
    ]
    if rows:
        header = [_("Moves"), _("In time"), _("Which moves")]
        st.html(table_html([header, *rows], "sb-kpis sb-plain"))
