"""Debrief: a team's log beside the best plan."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st
from markupsafe import Markup

from core import Incident
from core.debriefing.assumptions import assumptions_of
from core.debriefing.logs import TeamLog
from core.debriefing.review import mistriage, review
from core.model.log import Log
from core.text import joined, msg
from dashboard.app.background.jobs import JOBS, Job
from dashboard.app.background.workers import queued
from dashboard.app.state.children import Child
from dashboard.app.state.logs import LOGS, LogsView
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.state.own_plans import debriefing_of
from dashboard.app.text.assumptions import worded
from dashboard.app.text.language import _, in_this_language, n_
from dashboard.app.text.style import PLAN_COLOURS, as_markdown
from dashboard.copies import plan_editor
from dashboard.debrief import assumption_editors, debrief_text, debrief_views, log_editor
from dashboard.debrief.debrief_text import MOST_TEAMS
from dashboard.debrief.debrief_views import DebriefView
from dashboard.debrief.report import report_html
from dashboard.importing import intake
from dashboard.widgets import banners, headline, library, messages, toolbar
from dashboard.widgets.comparison import compare, fingerprint, still_running
from dashboard.widgets.needs import draw_needs
from dashboard.widgets.progress import follow, follow_all, watcher
from dashboard.widgets.results_workbook import file_stem
from dashboard.widgets.tabs import open_tab

TABS = {
    msg("Lessons"): debrief_views.lessons,
    plan_editor.TITLE: lambda view: plan_editor.draw_plan_editor(
        view.opened, view.plans, view.incident
    ),
    msg("Replay"): debrief_views.play,
    msg("Key figures"): debrief_views.figures,
    msg("Hospital load"): debrief_views.loads,
    msg("Times"): debrief_views.times,
    msg("Triage"): debrief_views.triage,
}
YEARS = msg("Over the years")
MOST_DOUBTS_IN_BAR = 100


@dataclass
class FirstTabs:
    """By team. A log that began empty opens on the tab where it is typed."""

    began_empty: dict[str, bool] = field(default_factory=dict)


def draw_page() -> None:
    opened = current_incident()
    stored = {child.value.name: child for child in LOGS.of(opened)}
    debriefing = debriefing_of(opened)
    logs = {log.name: log for log in debriefing.logs}
    adding = opened.kept(LogsView).adding or not logs
    with toolbar.row(opened, drop=None if adding else intake.drop_zone):
        names = _chosen(opened, list(logs))
        toolbar.goal(opened)
        flip = partial(setattr, opened.kept(LogsView), "adding", not adding)
        st.button(
            _("Back") if adding and logs else _("Add a log"), on_click=flip, disabled=not logs
        )
        toolbar.downloads(opened)
        report_spot = st.container(width="content")
    if adding:
        log_editor.add(opened)
        library.undo_delete(LOGS, opened)
        if not logs:
            st.button(
                _("Or see a made-up debrief of Goor"), on_click=library.open_sample, args=("goor",)
            )
        return

    incident, every = debriefing.incident, debriefing.teams
    chosen = debrief_text.in_team_colours([team for team in every if team.log.name in names])
    teams = {team.log.name: team for team in chosen}
    entries = compare(opened, watcher("plans"), {"best": PLAN_COLOURS[-1]}, incident)
    team, best = teams[names[0]], None if entries[0].running else entries[0].scored
    jobs = _analyses(incident, every) if best else []
    reviews = {name: job.result for name, job in zip(logs, jobs, strict=False) if job.result}
    wrong = mistriage(incident)
    plans = [*(one.scored for one in teams.values()), *filter(None, [best])]

    pairs = [(one, reviews.get(name)) for name, one in teams.items()]
    ready = best and all(job.done.is_set() for job in jobs)
    report_spot.download_button(
        _("Report"),
        in_this_language(lambda: report_html(incident, pairs, best)) if best and ready else "",
        f"{file_stem(incident.name)}-debrief.html",
        "text/html",
        on_click="ignore",
        type="primary",
        disabled=not ready,
    )
    text = (
        debrief_text.summary(incident, team.scored, best)
        if best
        else _("Working out the best plan.")
    )
    if aside := team.set_aside:
        text = joined(
            (
                text,
                n_(
                    "{count:,} row set aside: see Log.",
                    "{count:,} rows set aside: see Log.",
                    len(aside),
                ),
            )
        )
    errors = [job.error for job in (entries[0].job, *jobs) if job.error]
    alarms = headline.alarms_html([team.scored], errors) + _doubts_html(team)
    st.html(banners.verdict(text) + alarms)
    _assumptions(opened, incident, list(teams.values()))
    draw_needs(opened, undo=True)
    follow(still_running(entries))
    follow_all(_("Going through the decisions"), jobs)

    years = list(reviews.items()) if len(reviews) == len(logs) else []
    views = TABS | ({YEARS: debrief_views.years} if len(logs) > 1 else {})
    debrief = DebriefView(opened, incident, team, plans, best, reviews.get(names[0]), wrong, years)
    empty = opened.kept(FirstTabs).began_empty.setdefault(names[0], not logs[names[0]].rows)
    title, tab = open_tab(
        opened.key(f"debrief-{names[0]}"), [*views, msg("Log")], -1 if empty else 0
    )
    with tab:
        if title in views:
            views[title](debrief)
        else:
            _log(opened, team, logs[names[0]], stored.get(names[0]))


def _chosen(opened: OpenIncident, names: list[str]) -> list[str]:
    """The team under discussion, then those beside it."""
    if len(names) < 2:
        return names
    wanted = opened.kept(LogsView).team
    first = wanted if wanted in names else names[-1]
    others = [name for name in reversed(names) if name != first]
    key = opened.key(f"teams-{first}-{len(names)}")
    with st.popover(_("Teams")):
        st.radio(
            _("Discuss"),
            names,
            index=names.index(first),
            format_func=as_markdown,
            key=key,
            on_change=lambda: setattr(opened.kept(LogsView), "team", st.session_state[key]),
        )
        most = MOST_TEAMS - 1
        beside = st.multiselect(
            _("Beside"), others, others[:most], max_selections=most, placeholder=" ", width=320
        )
    return [first, *beside]


def _doubts_html(team: TeamLog) -> Markup:
    """The first thing to check in the log, with the others folded under it."""
    lines = [*debrief_text.doubts(team), *team.log.warnings]
    if not lines:
        return Markup()
    first = lines[0]
    if len(lines) > 1:
        first = joined((first, _("And {count} more to check.", count=len(lines) - 1)))
    return banners.doubt(first, details=lines[1:MOST_DOUBTS_IN_BAR], announce=True)


def _assumptions(opened: OpenIncident, incident: Incident, teams: list[TeamLog]) -> None:
    found = worded(incident, assumptions_of(incident, teams))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="assumed"):
        if found:
            st.caption(_("Assumed:"), width="content")
        assumption_editors.draw_assumptions(opened, incident, found)
        if files := opened.kept(intake.Dropped).files:
            st.button(
                _("How the file was read"), on_click=intake.check, args=(files,), type="tertiary"
            )


def _analyses(incident: Incident, logs: list[TeamLog]) -> list[Job[Any]]:
    """Each log's review."""
    # Lessons hold names and clock times, so here those are a part of the key.
    content = (fingerprint(incident), incident.start, tuple(p.label for p in incident.hospitals))
    keys: list[object] = [(content, logged.log.rows) for logged in logs]
    works: list[Any] = [queued(review, logged) for logged in logs]
    jobs = JOBS.watch(watcher("debrief"), dict(zip(keys, works, strict=True)))
    return [jobs[key] for key in keys]


def _log(opened: OpenIncident, team: TeamLog, log: Log, stored: Child[Log] | None) -> None:
    left, right = st.columns([3, 2])
    with left:
        log_editor.edit(opened, log, stored)
    with right:
        if stored:
            log_editor.rename(opened, stored)
        if doubts := debrief_text.doubts(team):
            st.warning(as_markdown(joined(doubts[:200], "\n")))
        for remark in (*team.remarks[:50], *log.notes):
            st.caption(as_markdown(str(remark)))
        st.caption(_("Name a hospital by its code or a part of its name. Times are such as 13:05."))
        if stored and st.button(_("Delete this log")):
            with messages.reporting("open"):
                LOGS.delete(stored)
            st.rerun()
        library.undo_delete(LOGS, opened)
