"""Variations against the base: solved in the background, and shown as a table and a chart."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import Incident, Result
from core.analysis import what_if
from core.analysis.variations import Variation
from core.referee import scene_of
from core.text import msg
from dashboard.background.jobs import JOBS
from dashboard.background.workers import queued
from dashboard.drawing.html_table import table_html
from dashboard.state.desk import Desk
from dashboard.text import wording
from dashboard.text.language import _, n_, number, say
from dashboard.text.style import PLAN_COLOURS, as_markdown, triage_label
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import name_rows, panels
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.progress import follow_all, watcher

_DIFFERENCE_IN = {
    "survivors": msg("Difference in expected survivors"),
    "rescued": msg("Difference in rescued in time"),
    "in_time": msg("Difference in patients with care in time"),
    "time": msg("Difference in weighted minutes to care"),
}


@dataclass(frozen=True)
class Difference:
    variation: Variation
    base: Result
    result: Result

    @property
    def change(self) -> float:
        return self.result.value - self.base.value

    @property
    def is_clear(self) -> bool:
        return what_if.is_clear(self.base, self.result)

    @property
    def harm(self) -> tuple[int, float]:
        """For sorting: more patients left behind, and then the loss on the goal."""
        loss = self.change if self.base.goal == "time" else -self.change
        return self.more_left, loss * self.is_clear

    @property
    def more_left(self) -> int:
        return self.result.outcome.kpis.unplaced - self.base.outcome.kpis.unplaced

    @property
    def more_due(self) -> int:
        return self.more_left + self.result.outcome.kpis.placed - self.base.outcome.kpis.placed

    @property
    def text(self) -> str:
        if not self.is_clear:
            return (
                _("none", context="difference")
                if self.base.proven and self.result.proven
                else _("too close to call")
            )
        return _number(self.change, self.base, "+")


def _number(value: float, like: Result, sign: str = "") -> str:
    return number(value, f"{sign},.{2 if like.goal == 'survivors' else 0}f")


def base_of(desk: Desk) -> Result | None:
    key = (fingerprint(desk.incident), "base", desk.goal)
    job = JOBS.watch(watcher("base"), {key: queued(what_if.plan_base, desk.incident, desk.goal)})[
        key
    ]
    follow_all(_("Planning the incident as it is"), [job])
    if job.error:
        st.error(as_markdown(job.error))
    return job.result


def solved(desk: Desk, base: Result, variations: Sequence[Variation]) -> list[Difference]:
    """Those that are ready."""
    content = fingerprint(desk.incident)
    keys = [(content, desk.goal, variation.changes) for variation in variations]
    works = (queued(what_if.plan_variation, desk.incident, base, one) for one in variations)
    jobs = JOBS.watch(watcher("variations"), dict(zip(keys, works, strict=True)))
    follow_all(_("Planning the variations"), list(jobs.values()))
    pairs = [(variation, jobs[key]) for variation, key in zip(variations, keys, strict=True)]
    with st.container():
        if errors := [
            f"{say(variation.name)}: {say(job.error)}" for variation, job in pairs if job.error
        ]:
            st.error(as_markdown("\n".join(errors)))
    return [Difference(variation, base, job.result) for variation, job in pairs if job.result]


def draw_differences(base: Result, found: Sequence[Difference], key: str) -> None:
    measure = wording.GOAL_MEASURES[base.goal]

    def row(name: str, result: Result, difference: str) -> list[str]:
        kpis, gap = result.outcome.kpis, result.gap
        within = _("not known") if gap is None else _number(gap, base)
        within = _("breaks a rule") if result.outcome.breaches else within
        left = _("{part} of {whole}", part=kpis.unplaced, whole=kpis.placed + kpis.unplaced)
        return [say(name)[:48], _number(result.value, base), difference, within, left]

    rows = [
        ["", measure.label, _("Difference"), _("Solver's gap"), _("Left behind")],
        row(_("As it is"), base, ""),
    ]
    rows += [row(one.variation.name, one.result, one.text) for one in found]
    left, right = st.columns([3, 2])
    with left:
        st.html(table_html(rows))
        notes = [
            _(
                'Each is the best plan found. "Too close to call": the difference is no larger '
                "than what the solver cannot rule out."
            )
        ]
        if any(one.more_due for one in found):
            notes.append(_("More casualties also add to these sums."))
        st.caption(" ".join(notes))
    if not found:
        return
    chart = panels([_DIFFERENCE_IN[base.goal]], 70 + 27 * len(found))
    chart.add_bar(
        x=[one.change * one.is_clear for one in found],
        text=[one.text for one in found],
        textposition="auto",
        cliponaxis=False,
        orientation="h",
        marker_color=PLAN_COLOURS[-1],
        hoverinfo="text",
    )
    reach = 1.25 * max(abs(one.change) * one.is_clear for one in found) or 1
    chart.update_xaxes(zeroline=True, range=[-reach, reach])
    name_rows(chart, [say(one.variation.name) for one in found])
    with right:
        show_chart(chart, key)


def show_moved(incident: Incident, one: Difference) -> None:
    scene = scene_of(one.variation.applied_to(incident))
    rows = [
        [
            name,
            triage_label(scene.patients[name].triage),
            *(scene.label(hospital) if hospital else _("no trip") for hospital in (before, after)),
        ]
        for name, before, after in what_if.moved(one.base.outcome, one.result.outcome)
    ]
    st.caption(
        n_(
            "{count:,} patient moved. Not every move is needed.",
            "{count:,} patients moved. Not every move is needed.",
            len(rows),
        )
    )
    if rows:
        frame = pd.DataFrame(
            rows, columns=[_("Patient"), _("Triage"), _("As it is"), _("In this variation")]
        )
        st.dataframe(frame, hide_index=True, height=min(280, 38 + 35 * len(rows)), width=800)
