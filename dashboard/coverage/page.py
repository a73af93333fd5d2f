"""Coverage: where ambulances should stand, by period and after an incident."""

import streamlit as st

from core.coverage.advice import answer
from core.coverage.models import ADVICE, CHOICES
from core.formats.samples import sample_text
from core.text import joined, msg
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import queued
from dashboard.app.navigation import go_to
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.coverage import coverage_text, editor, importer, maps, store, views
from dashboard.coverage.views import SEED, View
from dashboard.widgets import banners, messages, saved_names, toolbar, unsaved_inputs
from dashboard.widgets.progress import follow_all, watcher
from dashboard.widgets.tabs import open_tab

SECONDS = 60
TABS = {
    msg("Placement and moves"): views.placement,
    msg("How sure is it"): views.how_sure,
    msg("Fleet size"): views.fleet_size,
    msg("Who reaches whom"): views.reach,
    msg("After the incident"): views.after_incident,
}


def draw_page() -> None:
    """Draw today's placement beside the proposed one, or the importer while that is open."""
    opened = store.current()
    if opened.kept(store.Importing).active:
        importer.draw_importer(opened)
        return
    problem = opened.state
    messages.show_saving(opened)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.button(_("Back to Region"), on_click=go_to, args=("region",))
        toolbar.title(
            saved_names.title_of(opened, problem.name), say(sample_text(problem.said_notes))
        )
        store.menu(opened)
        period, model = _choose(opened)
    messages.draw_message("coverage")

    key = (opened.fingerprint, model)
    work = queued(answer, problem, model, SECONDS, SEED)
    job = JOBS.watch(watcher("coverage", _("Coverage")), {key: work})[key]
    view = View(opened, job.result, period) if job.result else None
    text = job.error or _("Working out the placement.")
    if view:
        text = _verdict(view)
    st.html(banners.verdict(text))
    follow_all(_("Placing the fleet, in at most {seconds} s", seconds=SECONDS), [job])
    if view:
        _draw_maps(view)
        found = view.answer.found
        notes = [CHOICES[model].summary, coverage_text.proof_text(found), *found.notes]
        st.caption(as_markdown(joined([*notes, coverage_text.method_text(opened.region)])))

    title, tab = open_tab("coverage-tabs", [*TABS, msg("Edit")])
    with tab:
        if title not in TABS:
            editor.draw_editor(opened)
        elif view:
            TABS[title](view)


def _choose(opened: store.OpenProblem) -> tuple[int, str]:
    period = unsaved_inputs.choice(
        _("Period"),
        {number: period.label for number, period in enumerate(opened.state.periods)},
        key=opened.key("period"),
        label_visibility="collapsed",
        width=125,
    )
    model = unsaved_inputs.choice(
        _("Model"),
        {name: model.title for name, model in CHOICES.items()},
        ADVICE,
        key=opened.key("model"),
        label_visibility="collapsed",
        width=255,
    )
    return period, model


def _draw_maps(view: View) -> None:
    region, check = view.opened.region, view.check
    moves = check.changes if check.has_today else view.answer.found.periods[view.period].moves
    today, proposed = st.columns(2)
    with today:
        maps.draw_coverage_map("today", region, view.period, check.today)
    with proposed:
        maps.draw_coverage_map(view.title, region, view.period, check.proposed, moves)


def _verdict(view: View) -> str:
    text = coverage_text.verdict(view.opened.region, view.answer, view.period)
    if view.check.has_today:
        return text
    return joined([text, msg("Give today's placement under Edit.")])
