"""Debrief: a team's log beside the best plan."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st
from markupsafe import Markup
from streamlit.delta_generator import DeltaGenerator

from core import Incident
from core.debriefing.assumptions import assumptions_of
from core.debriefing.logs import TeamLog
from core.debriefing.review import Review, mistriage, review
from core.editing.record_actions import delete_record
from core.editing.work import LOGS
from core.model.log import Log
from core.model.scored_plan import ScoredPlan
from core.text import joined, msg
from dashboard.app.background.jobs import JOBS, Job
from dashboard.app.background.workers import queued
from dashboard.app.state.logs import LogsView
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.state.own_plans import debriefing_of
from dashboard.app.text.assumptions import worded
from dashboard.app.text.language import _, in_this_language, n_
from dashboard.app.text.style import PLAN_COLOURS, as_markdown
from dashboard.copies import plan_editor
from dashboard.debrief import (
    assumption_editors,
    debrief_text,
    debrief_views,
    log_editor,
    notes_editor,
)
from dashboard.debrief.debrief_text import MOST_TEAMS
from dashboard.debrief.debrief_views import DebriefView
from dashboard.debrief.report import report_html
from dashboard.importing import intake
from dashboard.widgets import banners, controls, headline, library, messages, toolbar
from dashboard.widgets.comparison import PickedPlan, compare, fingerprint, still_running
from dashboard.widgets.keep_in_region import draw_keep_offer
from dashboard.widgets.needs import draw_needs
from dashboard.widgets.progress import follow, follow_all, watcher
from dashboard.widgets.results_workbook import file_stem
from dashboard.widgets.tabs import open_tab

TABS = {
    msg("Lessons"): debrief_views.lessons,
    notes_editor.TITLE: debrief_views.notes,
    plan_editor.TITLE: debrief_views.move_a_patient,
    msg("Replay"): debrief_views.play,
    msg("Key figures"): debrief_views.figures,
    msg("Hospital load"): debrief_views.loads,
    msg("Times"): debrief_views.times,
    msg("Triage"): debrief_views.triage,
}
YEARS = msg("Over the years")
# In place of an id, for a sample's made-up log, which is not stored.
EXAMPLE = 0
MOST_DOUBTS_IN_BAR = 100
MOST_DOUBTS_BESIDE_LOG = 200
MOST_REMARKS_BESIDE_LOG = 50


@dataclass
class FirstTabs:
    """By the id of a log. One that began empty opens on the tab where it is typed."""

    began_empty: dict[int, bool] = field(default_factory=dict)


@dataclass(frozen=True)
class _Work:
    """The page's background work. Until the search has given `best`, there are no `reviews`.

    Each team on show has a search, and the one under discussion comes first.
    """

    searches: list[PickedPlan]
    reviews: list[Job[Any]]

    @property
    def bests(self) -> list[ScoredPlan]:
        """Empty until all are in."""
        done = [one.scored for one in self.searches if one.scored and not one.running]
        return done if len(done) == len(self.searches) else []

    @property
    def best(self) -> ScoredPlan | None:
        """That of the team under discussion."""
        search = self.searches[0]
        return None if search.running else search.scored


def draw_page() -> None:
    """Draw the debrief of the open incident's logs, or the form that adds a log."""
    opened = current_incident()
    debriefing = debriefing_of(opened)
    ids = list(opened.work.all(LOGS)) or [EXAMPLE]
    logs = dict(zip(ids, debriefing.logs, strict=False))
    adding = opened.kept(LogsView).adding or not logs
    chosen, report_spot = _draw_toolbar(opened, logs, adding)
    if adding:
        _draw_new_log(opened, is_first=not logs)
        return

    every_team = zip(logs, debriefing.teams, strict=True)
    shown = {number: team for number, team in every_team if number in chosen}
    teams = dict(zip(shown, debrief_text.in_team_colours(list(shown.values())), strict=True))
    discussed = chosen[0]
    team = teams[discussed]
    incident = team.incident
    work = _start_work(opened, [teams[number] for number in chosen], debriefing.teams)
    reviews = {
        number: job.result for number, job in zip(logs, work.reviews, strict=False) if job.result
    }
    named_reviews = [(logs[number].name, one) for number, one in reviews.items()]

    with report_spot:
        reviewed = [(teams[number], reviews.get(number)) for number in chosen]
        _draw_report_button(debriefing.incident, reviewed, work)
    _draw_verdict(incident, team, work)
    _assumptions(opened, incident, [team])
    draw_keep_offer(opened)
    draw_needs(opened)
    follow(still_running(work.searches))
    follow_all(_("Going through the decisions"), work.reviews)

    plans = [one.scored for one in teams.values()]
    if work.best:
        plans.append(work.best)
    view = DebriefView(
        opened=opened,
        incident=incident,
        shared=debriefing.incident if len(teams) > 1 else incident,
        team=team,
        plans=plans,
        best=work.best,
        review=reviews.get(discussed),
        wrong=mistriage(incident),
        reviews=named_reviews if len(reviews) == len(logs) else [],
    )
    _draw_tabs(view, logs[discussed], discussed, with_years=len(logs) > 1)


def _draw_toolbar(
    opened: OpenIncident, teams: dict[int, Log], adding: bool
) -> tuple[list[int], DeltaGenerator]:
    """Gives the ids of the chosen logs, and the place for the report's button."""
    with toolbar.row(opened, drop=None if adding else intake.drop_zone):
        chosen = _chosen(opened, teams)
        toolbar.goal(opened)
        flip = partial(setattr, opened.kept(LogsView), "adding", not adding)
        label = _("Back") if adding and teams else _("Add a log")
        st.button(label, on_click=flip, disabled=not teams)
        toolbar.downloads(opened)
        return chosen, st.container(width="content")


def _draw_new_log(opened: OpenIncident, *, is_first: bool) -> None:
    log_editor.add(opened)
    if is_first:
        st.button(
            _("Or see a made-up debrief of Goor"), on_click=library.open_sample, args=("goor",)
        )


def _start_work(opened: OpenIncident, shown: list[TeamLog], teams: list[TeamLog]) -> _Work:
    """The reviews start only when the search for the team under discussion has ended."""
    picks, searches = {"best": PLAN_COLOURS[-1]}, []
    for place, team in enumerate(shown):
        name = watcher(f"plans-{place}" if place else "plans")
        searches += compare(opened, name, picks, team.incident)
    is_ready = searches[0].scored and not searches[0].running
    return _Work(searches, _analyses(teams) if is_ready else [])


def _draw_report_button(
    incident: Incident, teams: list[tuple[TeamLog, Review | None]], work: _Work
) -> None:
    """It is disabled until the best plan and every review are in."""
    report: Callable[[], str] | str = ""
    if work.bests and all(job.done.is_set() for job in work.reviews):
        report = in_this_language(partial(report_html, incident, teams, work.bests))
    st.download_button(
        _("Report"),
        report,
        f"{file_stem(incident.name)}-debrief.html",
        "text/html",
        on_click="ignore",
        type="primary",
        disabled=not report,
    )


def _draw_verdict(incident: Incident, team: TeamLog, work: _Work) -> None:
    text = _("Working out the best plan.")
    if work.best:
        text = debrief_text.summary(incident, team.scored, work.best)
    if team.set_aside:
        set_aside = n_(
            "{count:,} row set aside: see Log.",
            "{count:,} rows set aside: see Log.",
            len(team.set_aside),
        )
        text = joined((text, set_aside))
    jobs = [*(search.job for search in work.searches), *work.reviews]
    errors = [job.error for job in jobs if job.error]
    alarms = headline.alarms_html([team.scored], errors)
    st.html(banners.verdict(text) + alarms + _doubts_html(team))


def _draw_tabs(view: DebriefView, log: Log, number: int, *, with_years: bool) -> None:
    opened, views = view.opened, dict(TABS)
    if with_years:
        views[YEARS] = debrief_views.years
    began_empty = opened.kept(FirstTabs).began_empty.setdefault(number, not log.rows)
    first_tab = -1 if began_empty else 0
    # Other logs share one row of tabs, so that the open one stays from team to team.
    key = opened.key(f"debrief-{number}" if began_empty else "debrief")
    title, tab = open_tab(key, [*views, msg("Log")], first_tab)
    with tab:
        if title in views:
            views[title](view)
        else:
            _log(opened, view.team, log, None if number == EXAMPLE else number)


def _chosen(opened: OpenIncident, logs: dict[int, Log]) -> list[int]:
    """The id of the log under discussion, then of those beside it."""
    if len(logs) < 2:
        return list(logs)
    view, most = opened.kept(LogsView), MOST_TEAMS - 1
    first = view.team if view.team in logs else list(logs)[-1]
    others = {number: logs[number].name for number in reversed(logs) if number != first}
    key = opened.key(f"beside-{first}")
    wanted, remember = controls.remembered(key, list(others)[:most])
    with st.popover(_("Teams")):
        controls.select(
            _("Discuss"),
            {number: as_markdown(log.name) for number, log in logs.items()},
            first,
            partial(setattr, view, "team"),
            key=opened.key("team"),
            widget=st.radio,
        )
        beside = controls.multiselect(
            _("Beside"),
            others,
            wanted,
            remember,
            key=key,
            max_selections=most,
            placeholder=" ",
            width=320,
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
        intake.draw_region_note(opened)
        files = opened.kept(intake.Dropped).files
        if files:
            st.button(
                _("How the file was read"), on_click=intake.check, args=(files,), type="tertiary"
            )


def _analyses(logs: list[TeamLog]) -> list[Job[Any]]:
    """Each log's review."""
    keys = [_review_key(logged) for logged in logs]
    works: list[Any] = [queued(review, logged) for logged in logs]
    jobs = JOBS.watch(watcher("debrief"), dict(zip(keys, works, strict=True)))
    return [jobs[key] for key in keys]


def _review_key(team: TeamLog) -> object:
    """Lessons hold names and clock times, so here those are a part of the key."""
    names = tuple(hospital.label for hospital in team.incident.hospitals)
    return fingerprint(team.incident), team.incident.start, names, team.log.rows


def _log(opened: OpenIncident, team: TeamLog, log: Log, stored: int | None) -> None:
    left, right = st.columns([3, 2])
    with left:
        log_editor.edit(opened, log, stored)
    with right:
        if stored:
            log_editor.rename(opened, stored)
        doubts = debrief_text.doubts(team)
        if doubts:
            st.warning(as_markdown(joined(doubts[:MOST_DOUBTS_BESIDE_LOG], "\n")))
        for remark in (*team.remarks[:MOST_REMARKS_BESIDE_LOG], *log.notes):
            st.caption(as_markdown(str(remark)))
        st.caption(_("Name a hospital by its code or a part of its name. Times are such as 13:05."))
        if stored:
            delete = messages.reported("open", partial(opened.do, delete_record, LOGS, stored))
            st.button(_("Delete this log"), key=opened.key(f"delete-log-{stored}"), on_click=delete)
