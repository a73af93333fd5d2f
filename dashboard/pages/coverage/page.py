"""Coverage: where ambulances should stand, by period and after an incident."""

from dataclasses import dataclass

import numpy as np
import streamlit as st

from core.coverage.models import MODELS, is_local
from core.coverage.placements import cover
from core.coverage.problem import ASSUMED_SPREAD
from core.text import joined, msg
from dashboard.background.jobs import JOBS
from dashboard.background.workers import queued
from dashboard.pages.coverage import editor, importer, maps, store, views
from dashboard.pages.coverage.views import View
from dashboard.text.language import _, language, say
from dashboard.text.style import as_html, as_markdown
from dashboard.text.wording import proof_text
from dashboard.widgets import messages, toolbar
from dashboard.widgets.progress import follow_all, watcher
from sample_data import sample_text

SECONDS = 60
TABS = (
    (msg("Placement and moves"), views.placement),
    (msg("Check by simulation"), views.simulation),
    (msg("Fleet size"), views.fleet_size),
    (msg("Who reaches whom"), views.reach),
    (msg("After the incident"), views.after_incident),
)


@dataclass
class _Chosen:
    period: int = 0
    model: str = list(MODELS)[1]


def draw_page() -> None:
    opened = store.current()
    if opened.kept(store.Importing).active:
        importer.draw_importer(opened)
        return
    problem = opened.value
    messages.show_saving(opened)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        about = ASSUMED_SPREAD if problem.notes == ASSUMED_SPREAD else sample_text(problem.notes)
        toolbar.title(say(sample_text(problem.name)), say(about))
        store.menu(opened)
        period, model = _choose(opened)
        toolbar.undo_buttons(opened, "coverage")
    messages.draw_message("coverage")

    key = (opened.fingerprint, model)
    job = JOBS.watch(watcher("coverage"), {key: queued(cover, problem, model, SECONDS, 0)})[key]
    view = View(opened, job.result, period) if job.result else None
    text = _verdict(view) if view else job.error or _("Working out the placement.")
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>')
    follow_all(_("Placing the fleet, in at most {seconds} s", seconds=SECONDS), [job])
    today, proposed = st.columns(2)
    with today:
        maps.draw_coverage_map(
            "today", opened.region, period, np.array(problem.today(period)), local=is_local(model)
        )
    if view:
        placed = view.found.periods[period]
        with proposed:
            maps.draw_coverage_map(
                "proposed",
                opened.region,
                period,
                placed.placement,
                local=view.local,
                moves=placed.moves,
            )
    notes = [MODELS[model].summary, *(view.found.notes if view else ())]
    st.caption(as_markdown(joined(notes)))

    labels = [*(say(label) for label, _draw in TABS), _("Edit")]
    *tabs, edit = st.tabs(labels, key=f"coverage-tabs-{language()}", on_change="rerun")
    for tab, (_label, draw) in zip(tabs, TABS, strict=True):
        if tab.open and view:
            with tab:
                draw(view)
    if edit.open:
        with edit:
            editor.draw_editor(opened)


def _choose(opened: store.OpenProblem) -> tuple[int, str]:
    """A widget starts afresh when its labels change language, so the choice is kept beside it."""
    chosen = opened.kept(_Chosen)
    names = [say(period.label) for period in opened.value.periods]
    titles = {name: say(model.title) for name, model in MODELS.items()}
    chosen.period = st.selectbox(
        _("Period"),
        range(len(names)),
        min(chosen.period, len(names) - 1),
        names.__getitem__,
        key=opened.key(f"period-{language()}-{hash(tuple(names))}"),
        label_visibility="collapsed",
        width=125,
    )
    chosen.model = st.selectbox(
        _("Model"),
        list(MODELS),
        list(MODELS).index(chosen.model),
        titles.__getitem__,
        key=opened.key(f"model-{language()}"),
        label_visibility="collapsed",
        width=255,
    )
    return chosen.period, chosen.model


def _verdict(view: View) -> str:
    problem, region, period = view.opened.value, view.opened.region, view.period
    name, today = problem.periods[period].label, np.array(problem.today(period))
    if not region.calls[period].any():
        return msg("{period} has no calls.", period=name)
    found, proof = (
        view.found.periods[period].coverage,
        proof_text(view.found.proven, view.found.gap),
    )
    if not today.any():
        text = msg(
            "{period}: {share:.1%} of calls are reached within {limit:g} min.",
            period=name,
            share=found,
            limit=problem.limit_min,
        )
        return joined([text, proof, msg("Give today's placement under Edit.")])
    text = msg(
        "{period}: {share:.1%} of calls are reached within {limit:g} min, "
        "against {today:.1%} today.",
        period=name,
        share=found,
        limit=problem.limit_min,
        today=region.coverage(period, today, local=view.local),
    )
    return joined([text, proof])
