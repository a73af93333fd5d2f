"""Debrief: a team's log beside the best plan."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from core import Incident
from core.analysis.assumptions import assumptions_of
from core.analysis.debrief import mistriage, review
from core.analysis.logs import Logged, scored
from core.files.incidents import example_log
from core.files.log_fit import fitted
from core.model.log import Log
from core.text import joined, msg
from dashboard.background.jobs import JOBS, Job
from dashboard.background.workers import queued
from dashboard.exports.report import report_html
from dashboard.exports.results_workbook import file_stem
from dashboard.pages.debrief import assumption_editors, debrief_views, log_editor
from dashboard.pages.debrief.debrief_views import Debrief
from dashboard.state.children import Child
from dashboard.state.desk import Desk, current_desk
from dashboard.state.logs import LOGS, LogsView
from dashboard.text import debrief_text
from dashboard.text.assumptions import worded
from dashboard.text.debrief_text import MOST_TEAMS, Team
from dashboard.text.language import _, in_this_language, language, n_
from dashboard.text.style import PLAN_COLOURS, as_html, as_markdown
from dashboard.widgets import headline, library, messages, plan_editor, toolbar
from dashboard.widgets.comparison import compare, fingerprint, still_running
from dashboard.widgets.needs import draw_needs
from dashboard.widgets.progress import follow, follow_all, watcher
from dashboard.widgets.table_import import intake
from dashboard.widgets.tabs import open_tab

TABS = {
    msg("Lessons"): debrief_views.lessons,
    plan_editor.TITLE: lambda d: plan_editor.draw_plan_editor(d.desk, d.plans, d.incident),
    msg("Replay"): debrief_views.play,
    msg("Key figures"): debrief_views.figures,
    msg("Hospital load"): debrief_views.loads,
    msg("Times"): debrief_views.times,
    msg("Triage"): debrief_views.triage,
}
YEARS = msg("Over the years")


@dataclass
class FirstTabs:
    """By team. A log that began empty opens on the tab where it is typed."""

    began_empty: dict[str, bool] = field(default_factory=dict)


def draw_page() -> None:
    desk = current_desk()
    stored = {child.value.name: child for child in LOGS.of(desk)}
    logs = {name: child.value for name, child in stored.items()}
    if not logs and (example := example_log(desk.sample, desk.incident, language())):
        logs[example.name] = example
    adding = desk.kept(LogsView).adding or not logs
    with toolbar.row(desk, drop=not adding):
        names = _chosen(desk, list(logs))
        toolbar.goal(desk)
        flip = partial(setattr, desk.kept(LogsView), "adding", not adding)
        st.button(
            _("Back") if adding and logs else _("Add a log"), on_click=flip, disabled=not logs
        )
        toolbar.downloads(desk)
        report_spot = st.container(width="content")
    if adding:
        log_editor.add(desk)
        library.undo_delete(LOGS, desk)
        if not logs:
            st.button(
                _("Or see a made-up debrief of Goor"), on_click=library.open_sample, args=("goor",)
            )
        return

    incident, order = (
        fitted(desk.incident, list(logs.values())),
        sorted(names, key=list(logs).index),
    )
    teams = {n: debrief_text.team_of(incident, logs[n], i, desk.goal) for i, n in enumerate(order)}
    entries = compare(desk, watcher("plans"), {"best": PLAN_COLOURS[-1]}, incident)
    team, best = teams[names[0]], None if entries[0].running else entries[0].shown
    every = [teams[n].logged if n in teams else scored(incident, log) for n, log in logs.items()]
    jobs = _analyses(incident, every) if best else []
    reviews = {name: job.result for name, job in zip(logs, jobs, strict=False) if job.result}
    wrong = mistriage(incident)
    plans = [*(one.shown for one in teams.values()), *filter(None, [best])]

    pairs = [(one, reviews.get(name)) for name, one in teams.items()]
    ready = best and all(job.done.is_set() for job in jobs)
    report_spot.download_button(
        _("Report"),
        in_this_language(lambda: report_html(incident, pairs, best, wrong))
        if best and ready
        else "",
        f"{file_stem(incident.name)}-debrief.html",
        "text/html",
        on_click="ignore",
        type="primary",
        disabled=not ready,
    )
    text = (
        debrief_text.summary(incident, team.shown, best)
        if best
        else _("Working out the best plan.")
    )
    if aside := team.logged.set_aside:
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
    alarms = headline.alarms_html([team.shown], errors) + _doubts_html(team)
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>{alarms}')
    _assumptions(desk, incident, list(teams.values()))
    draw_needs(desk, undo=True)
    follow(still_running(entries))
    follow_all(_("Going through the decisions"), jobs)

    years = list(reviews.items()) if len(reviews) == len(logs) else []
    views = TABS | ({YEARS: debrief_views.years} if len(logs) > 1 else {})
    debrief = Debrief(desk, incident, team, plans, best, reviews.get(names[0]), wrong, years)
    empty = desk.kept(FirstTabs).began_empty.setdefault(names[0], not logs[names[0]].rows)
    title, tab = open_tab(desk.key(f"debrief-{names[0]}"), [*views, msg("Log")], -1 if empty else 0)
    with tab:
        if title in views:
            views[title](debrief)
        else:
            _log(desk, team, logs[names[0]], stored.get(names[0]))


def _chosen(desk: Desk, names: list[str]) -> list[str]:
    """The team under discussion, then those beside it."""
    if len(names) < 2:
        return names
    wanted = desk.kept(LogsView).team
    first = wanted if wanted in names else names[-1]
    others = [name for name in reversed(names) if name != first]
    key = desk.key(f"teams-{first}-{len(names)}")
    with st.popover(_("Teams")):
        st.radio(
            _("Discuss"),
            names,
            index=names.index(first),
            format_func=as_markdown,
            key=key,
            on_change=lambda: setattr(desk.kept(LogsView), "team", st.session_state[key]),
        )
        most = MOST_TEAMS - 1
        beside = st.multiselect(
            _("Beside"), others, others[:most], max_selections=most, placeholder=" ", width=320
        )
    return [first, *beside]


def _doubts_html(team: Team) -> str:
    lines = [*debrief_text.doubts(team), *team.logged.log.warnings]
    if not lines:
        return ""
    more = _("And {count} more to check.", count=len(lines) - 1) if len(lines) > 1 else ""
    first = as_html(joined((lines[0], more)))
    rest = "<br>".join(map(as_html, lines[1:100]))
    inner = f"<details><summary>{first}</summary>{rest}</details>" if rest else first
    return f'<div class="sb-doubt" role="alert">{inner}</div>'


def _assumptions(desk: Desk, incident: Incident, teams: list[Team]) -> None:
    found = worded(incident, assumptions_of(incident, [team.logged for team in teams]))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="assumed"):
        if found:
            st.caption(_("Assumed:"), width="content")
        assumption_editors.draw_assumptions(desk, incident, found)
        if files := desk.kept(intake.Dropped).files:
            st.button(
                _("How the file was read"), on_click=intake.check, args=(files,), type="tertiary"
            )


def _analyses(incident: Incident, logs: list[Logged]) -> list[Job[Any]]:
    """Each log's review."""
    # Lessons hold names and clock times, so here those are a part of the key.
    content = (fingerprint(incident), incident.start, tuple(p.label for p in incident.hospitals))
    keys: list[object] = [(content, logged.log.rows) for logged in logs]
    works: list[Any] = [queued(review, incident, logged) for logged in logs]
    jobs = JOBS.watch(watcher("debrief"), dict(zip(keys, works, strict=True)))
    return [jobs[key] for key in keys]


def _log(desk: Desk, team: Team, log: Log, stored: Child[Log] | None) -> None:
    left, right = st.columns([3, 2])
    with left:
        log_editor.edit(desk, log, stored)
    with right:
        if stored:
            log_editor.rename(desk, stored)
        if doubts := debrief_text.doubts(team):
            st.warning(as_markdown(joined(doubts[:200], "\n")))
        for remark in (*team.logged.remarks[:50], *log.notes):
            st.caption(as_markdown(str(remark)))
        st.caption(_("Name a hospital by its code or a part of its name. Times are such as 13:05."))
        if stored and st.button(_("Delete this log")):
            with messages.reporting("open"):
                LOGS.delete(stored)
            st.rerun()
        library.undo_delete(LOGS, desk)
