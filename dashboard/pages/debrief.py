"""Debrief: a team's log beside the best plan."""

from functools import partial
from typing import Any

import streamlit as st

from core.analysis.debrief import mistriage, review
from core.analysis.logs import Log
from dashboard import debriefing
from dashboard.children import Child
from dashboard.comparison import compare, fingerprint, still_running
from dashboard.components import debrief_views, headline, library, log_editor, messages, toolbar
from dashboard.components.debrief_views import Debrief
from dashboard.components.progress import follow, follow_all, watcher
from dashboard.debriefing import MOST_TEAMS, Team
from dashboard.desk import Desk, current_desk
from dashboard.exports import file_stem
from dashboard.jobs import JOBS, Job
from dashboard.logs import LOGS, example_log
from dashboard.report import report_html
from dashboard.style import PLAN_COLOURS, as_html, as_markdown
from dashboard.wording import plural
from dashboard.workers import queued

TABS = {
    "Findings": debrief_views.findings,
    "Replay": debrief_views.play,
    "Key figures": debrief_views.figures,
    "Hospital load": debrief_views.loads,
    "Times": debrief_views.times,
    "Triage": debrief_views.triage,
}


def show() -> None:
    desk = current_desk()
    stored = {child.value.name: child for child in LOGS.of(desk)}
    logs = {name: child.value for name, child in stored.items()}
    if not logs and (example := example_log(desk.sample, desk.incident)):
        logs[example.name] = example
    with toolbar.row(desk):
        names = _chosen(desk, list(logs))
        toolbar.goal(desk)
        adding = bool(desk.memory.get("adding-log"))
        flip = partial(desk.memory.update, {"adding-log": not adding})
        st.button("Back" if adding else "Add a log", on_click=flip, disabled=not logs)
        report_spot = st.container(width="content")
    if adding or not logs:
        log_editor.add(desk)
        library.undo_delete(LOGS, desk)
        if not logs:
            st.button(
                "Or see a made-up debrief of Goor", on_click=library.open_sample, args=("goor",)
            )
        return

    order = sorted(names, key=list(logs).index)
    teams = {
        n: debriefing.team_of(desk.incident, logs[n], i, desk.goal) for i, n in enumerate(order)
    }
    team, entries = teams[names[0]], compare(desk, watcher("plans"), {"best": PLAN_COLOURS[-1]})
    best = None if entries[0].running else entries[0].shown
    jobs = _analyses(desk, list(teams.values())) if best else []
    reviews = {name: job.result for name, job in zip(teams, jobs, strict=False)}
    wrong = jobs[-1].result if jobs else None
    plans = [*(one.shown for one in teams.values()), *filter(None, [best])]

    pairs = [(one, reviews.get(name)) for name, one in teams.items()]
    incident, ready = desk.incident, best and all(job.done.is_set() for job in jobs)
    report_spot.download_button(
        "Report",
        (lambda: report_html(incident, pairs, best, wrong)) if best and ready else "",
        f"{file_stem(incident.name)}-debrief.html",
        "text/html",
        on_click="ignore",
        type="primary",
        disabled=not ready,
    )
    text = debriefing.summary(incident, team.shown, best) if best else "Working out the best plan."
    if aside := team.logged.set_aside:
        text += f" {plural(len(aside), 'row')} set aside: see Log."
    errors = [job.error for job in (entries[0].job, *jobs) if job.error]
    st.html(
        f'<div class="sb-verdict">{as_html(text)}</div>{headline.alarms_html([team.shown], errors)}'
    )
    follow(still_running(entries))
    follow_all("Going through the decisions", jobs)

    debrief = Debrief(desk, team, plans, best, reviews.get(names[0]), wrong)
    first = "Findings" if logs[names[0]].rows else "Log"
    key = desk.key(f"debrief-{names[0]}")
    *tabs, log_tab = st.tabs(
        [*TABS, "Log"], default=desk.memory.setdefault(key, first), key=key, on_change="rerun"
    )
    for tab, view in zip(tabs, TABS.values(), strict=True):
        if tab.open:
            with tab:
                view(debrief)
    if log_tab.open:
        with log_tab:
            _log(desk, team, logs[names[0]], stored.get(names[0]))


def _chosen(desk: Desk, names: list[str]) -> list[str]:
    """The team under discussion, then those beside it."""
    if len(names) < 2:
        return names
    wanted = desk.memory.get("team")
    first = wanted if wanted in names else names[-1]
    others = [name for name in reversed(names) if name != first]
    key = desk.key(f"teams-{first}-{len(names)}")
    with st.popover("Teams"):
        st.radio(
            "Discuss",
            names,
            index=names.index(first),
            format_func=as_markdown,
            key=key,
            on_change=lambda: desk.memory.update(team=st.session_state[key]),
        )
        most = MOST_TEAMS - 1
        beside = st.multiselect("Beside", others, others[:most], max_selections=most, width=320)
    return [first, *beside]


def _analyses(desk: Desk, teams: list[Team]) -> list[Job[Any]]:
    """Each team's review, and then that of the triage."""
    incident, goal = desk.incident, desk.goal
    # Findings hold names and clock times, so here those are a part of the key.
    content = (fingerprint(incident), incident.start, tuple(p.label for p in incident.hospitals))
    keys: list[object] = [(content, goal, team.logged.plan.trips) for team in teams]
    works: list[Any] = [queued(review, incident, team.logged.plan, goal) for team in teams]
    keys.append((content, "triage"))
    jobs = JOBS.watch(
        watcher("debrief"), dict(zip(keys, [*works, queued(mistriage, incident)], strict=True))
    )
    return [jobs[key] for key in keys]


def _log(desk: Desk, team: Team, log: Log, stored: Child[Log] | None) -> None:
    left, right = st.columns([3, 2])
    with left:
        log_editor.edit(desk, log, stored)
    with right:
        if team.logged.set_aside:
            st.warning(
                as_markdown("Set aside, and not scored:\n" + "\n".join(team.logged.set_aside[:200]))
            )
        for remark in team.logged.remarks[:50]:
            st.caption(as_markdown(remark))
        st.caption("Name a hospital by its code or a part of its name. Times are such as 13:05.")
        if stored and st.button("Delete this log"):
            with messages.reporting("open"):
                LOGS.delete(stored)
            st.rerun()
        library.undo_delete(LOGS, desk)
