"""Coverage: where ambulances should stand, by period and after an incident."""

import numpy as np
import streamlit as st

from core.coverage.models import MODELS, is_local
from core.coverage.placements import cover
from dashboard.background.jobs import JOBS
from dashboard.background.workers import queued
from dashboard.pages.coverage import editor, importer, maps, store, views
from dashboard.pages.coverage.views import View
from dashboard.text.style import as_html, as_markdown
from dashboard.text.wording import proof_text
from dashboard.widgets import messages, toolbar
from dashboard.widgets.progress import follow_all, watcher

SECONDS = 60
TABS = {
    "Placement and moves": views.placement,
    "Check by simulation": views.simulation,
    "Fleet size": views.fleet_size,
    "Who reaches whom": views.reach,
    "After the incident": views.after_incident,
}


def draw_page() -> None:
    opened = store.current()
    if opened.memory.get("importing"):
        importer.draw_importer(opened)
        return
    problem = opened.value
    messages.show_saving(opened)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        toolbar.title(problem.name, problem.notes)
        store.menu(opened)
        names = [period.name for period in problem.periods]
        period = st.selectbox(
            "Period",
            range(len(names)),
            format_func=names.__getitem__,
            label_visibility="collapsed",
            width=125,
        )
        model = st.selectbox(
            "Model",
            list(MODELS),
            1,
            lambda name: MODELS[name].title,
            label_visibility="collapsed",
            width=255,
        )
        toolbar.undo_buttons(opened, "coverage")
    messages.draw_message("coverage")

    key = (opened.fingerprint, model)
    job = JOBS.watch(watcher("coverage"), {key: queued(cover, problem, model, SECONDS, 0)})[key]
    view = View(opened, job.result, period) if job.result else None
    text = _verdict(view) if view else job.error or "Working out the placement."
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>')
    follow_all(f"Placing the fleet, in at most {SECONDS} s", [job])
    today, proposed = st.columns(2)
    with today:
        maps.draw_coverage_map(
            "Today", opened.region, period, np.array(problem.today(period)), local=is_local(model)
        )
    if view:
        placed = view.found.periods[period]
        with proposed:
            maps.draw_coverage_map(
                "Proposed",
                opened.region,
                period,
                placed.placement,
                local=view.local,
                moves=placed.moves,
            )
    notes = [MODELS[model].summary, *(view.found.notes if view else ())]
    st.caption(as_markdown(" ".join(notes)))

    *tabs, edit = st.tabs([*TABS, "Edit"], key="coverage-tabs", on_change="rerun")
    for tab, draw in zip(tabs, TABS.values(), strict=True):
        if tab.open and view:
            with tab:
                draw(view)
    if edit.open:
        with edit:
            editor.draw_editor(opened)


def _verdict(view: View) -> str:
    problem, region, period = view.opened.value, view.opened.region, view.period
    name, today = problem.periods[period].name, np.array(problem.today(period))
    if not region.calls[period].any():
        return f"{name} has no calls."
    text = f"{name}: {view.found.periods[period].coverage:.1%} of calls are reached "
    text += f"within {problem.limit_min:g} min"
    if today.any():
        text += f", against {region.coverage(period, today, local=view.local):.1%} today"
    text += f". {proof_text(view.found.proven, view.found.gap)}"
    return text + " Give today's placement under Edit." * (not today.any())
