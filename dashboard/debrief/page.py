"""Debrief: a team's log beside the best plan."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st
from markupsafe import Markup
from streamlit.delta_generator import DeltaGenerator

from core.debriefing.assumptions import assumptions_of
from core.debriefing.logs import TeamLog
from core.debriefing.review import review
from core.editing.work import LOGS
from core.model.log import Log
from core.text import joined, msg
from dashboard.app.background.jobs import JOBS, Job
from dashboard.app.background.workers import queued
from dashboard.app.state.logs import LogsView
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.state.own_plans import debriefing_of
from dashboard.app.text.assumptions import worded
from dashboard.app.text.language import _, in_this_language, say
from dashboard.app.text.style import PLAN_COLOURS, as_markdown
from dashboard.copies import plan_editor
from dashboard.debrief import (
    answer,
    assumption_editors,
    debrief_text,
    debrief_views,
    log_editor,
    notes_editor,
)
from dashboard.debrief.debrief_text import MOST_TEAMS
from dashboard.debrief.debrief_views import DebriefView
from dashboard.debrief.projector import projector_html
from dashboard.debrief.report import report_html
from dashboard.debrief.reviewed import Reviewed
from dashboard.importing import intake
from dashboard.widgets import banners, controls, library, toolbar
from dashboard.widgets.comparison import PickedPlan, compare, fingerprint, still_running
from dashboard.widgets.form import Form
from dashboard.widgets.keep_in_region import draw_keep_offer
from dashboard.widgets.progress import follow, follow_all, watcher
from dashboard.widgets.results_workbook import file_stem
from dashboard.widgets.tabs import open_tab

YEARS = msg("Over the years")
# Each tab has one or more views, by their titles.
TABS: dict[str, dict[str, Callable[[DebriefView], None]]] = {
    msg("Lessons"): {msg("Lessons"): debrief_views.lessons},
    msg("Replay"): {
        msg("Replay"): debrief_views.play,
        plan_editor.TITLE: debrief_views.move_a_patient,
    },
    msg("Figures"): {
        msg("Key figures"): debrief_views.figures,
        msg("Who was late"): debrief_views.late,
        msg("Times"): debrief_views.times,
        msg("Hospital load"): debrief_views.loads,
        msg("Triage"): debrief_views.triage,
        YEARS: debrief_views.years,
    },
    notes_editor.TITLE: {notes_editor.TITLE: debrief_views.notes},
    msg("Log"): {msg("Log"): debrief_views.log},
}
# In place of an id, for a sample's made-up log, which is not stored.
EXAMPLE = 0
MOST_DOUBTS_IN_BAR = 100
MOST_LATE_NAMED = 1
PROJECTOR_PIXELS = 530


@dataclass
class _Projector:
    is_on: bool = False


@dataclass
class FirstTabs:
    """By the id of a log. One that began empty opens on the tab where it is typed."""

    began_empty: dict[int, bool] = field(default_factory=dict)


@dataclass(frozen=True)
class _Work:
    """The page's background work, by the id of a log.

    Each team on show has a search. Until those have ended, there are no `reviews`.
    """

    searches: dict[int, PickedPlan]
    reviews: dict[int, Job[Any]]

    @property
    def is_done(self) -> bool:
        return bool(self.reviews) and all(job.done.is_set() for job in self.reviews.values())

    @property
    def errors(self) -> list[str]:
        jobs = (*(search.job for search in self.searches.values()), *self.reviews.values())
        return list(dict.fromkeys(job.error for job in jobs if job.error))

    def reviewed(self, number: int, team: TeamLog) -> Reviewed:
        """With as much as is there."""
        search, job = self.searches[number], self.reviews.get(number)
        best = None if search.running else search.scored
        return Reviewed(team, best, job.result if job else None)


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

    teams = dict(zip(logs, debriefing.teams, strict=True))
    teams = {number: _named(team) for number, team in teams.items()}
    coloured = debrief_text.in_team_colours([teams[number] for number in chosen])
    teams |= dict(zip(chosen, coloured, strict=True))
    work = _start_work(opened, teams, chosen)
    shown = [work.reviewed(number, teams[number]) for number in chosen]
    discussed = shown[0]
    with report_spot:
        _draw_report_button(shown, work)
    if opened.kept(_Projector).is_on and discussed.review:
        _draw_projector(opened, discussed)
        return

    st.html(_answer_html(discussed) + _banner_html(discussed.team, work.errors))
    _draw_questions(opened, discussed, chosen[0])
    draw_keep_offer(opened)
    # One bar at a time, as the searches have the same title.
    follow(still_running(list(work.searches.values()))[:1])
    follow_all(_("Going through the decisions"), list(work.reviews.values()))

    reviews = [
        (logs[number].name, job.result) for number, job in work.reviews.items() if job.result
    ]
    view = DebriefView(
        opened=opened,
        teams=shown,
        number=None if chosen[0] == EXAMPLE else chosen[0],
        reviews=reviews if len(reviews) == len(logs) else [],
    )
    _draw_tabs(view, with_years=len(logs) > 1)


def _named(team: TeamLog) -> TeamLog:
    title = say(debrief_text.team_name(team.scored.title))
    return replace(team, scored=replace(team.scored, title=title))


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


def _start_work(opened: OpenIncident, teams: dict[int, TeamLog], chosen: list[int]) -> _Work:
    """Each chosen team gets the best plan for its own incident. Equal incidents share a search."""
    watchers = [watcher("plans"), *(watcher(f"beside-{n}") for n in range(1, MOST_TEAMS))]
    searches = {
        number: compare(opened, name, {"best": PLAN_COLOURS[-1]}, teams[number].incident)[0]
        for number, name in zip(chosen, watchers, strict=False)
    }
    for name in watchers[len(chosen) :]:
        JOBS.watch(name, {})
    if any(search.running or search.scored is None for search in searches.values()):
        return _Work(searches, reviews={})
    return _Work(searches, _start_reviews(teams))


def _start_reviews(teams: dict[int, TeamLog]) -> dict[int, Job[Any]]:
    keys = {number: _review_key(team) for number, team in teams.items()}
    works: dict[Hashable, Any] = {keys[n]: queued(review, team) for n, team in teams.items()}
    jobs = JOBS.watch(watcher("debrief"), works)
    return {number: jobs[key] for number, key in keys.items()}


def _review_key(team: TeamLog) -> Hashable:
    """Lessons hold names and clock times, so here those are a part of the key."""
    incident = team.incident
    names = tuple(hospital.label for hospital in incident.hospitals)
    return fingerprint(incident), incident.start, names, team.log.rows


def _draw_report_button(teams: list[Reviewed], work: _Work) -> None:
    """It is disabled until every best plan and every review is in."""
    report: Callable[[], str] | str = ""
    if work.is_done:
        report = in_this_language(partial(report_html, teams))
    st.download_button(
        _("Report"),
        report,
        f"{file_stem(teams[0].incident.name)}-debrief.html",
        "text/html",
        on_click="ignore",
        type="primary",
        disabled=not report,
    )


def _draw_projector(opened: OpenIncident, shown: Reviewed) -> None:
    page = projector_html(shown)
    with st.container(horizontal=True, vertical_alignment="center"):
        leave = partial(setattr, opened.kept(_Projector), "is_on", False)
        st.button(_("Back"), on_click=leave)
        name = f"{file_stem(shown.team.scored.title)}-projector.html"
        st.download_button(
            _("Save for another computer"), page, name, "text/html", on_click="ignore"
        )
        st.caption(_("The arrow keys step through it. F is full screen, and R replays a lesson."))
    st.iframe(page, height=PROJECTOR_PIXELS)


def _answer_html(shown: Reviewed) -> Markup:
    team = shown.team
    lead = joined(answer.late_lines(team, MOST_LATE_NAMED))
    text = joined((answer.in_time(team, shown.best), answer.counts(team)))
    return banners.verdict(text, lead=lead, tip=answer.deadlines(team), variant="sb-debrief")


def _banner_html(team: TeamLog, errors: list[str]) -> Markup:
    """What failed, or else the first thing to check in the log, with the others folded under it."""
    if errors:
        return banners.alarm(errors)
    broken = [_("Broken rule: {breach}.", breach=one.message) for one in team.outcome.breaches]
    lines = [*debrief_text.doubts(team), *team.log.warnings, *broken]
    if not lines:
        return Markup()
    first = lines[0]
    if len(lines) > 1:
        first = joined((first, _("And {count} more to check.", count=len(lines) - 1)))
    return banners.doubt(first, details=lines[1:MOST_DOUBTS_IN_BAR], announce=True)


def _draw_questions(opened: OpenIncident, shown: Reviewed, number: int) -> None:
    """One row, which ends with the way to the projector."""
    incident = shown.incident
    found = worded(incident, assumptions_of(incident, [shown.team]))
    lessons = [one.lesson for one in shown.lessons if one.lesson]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="assumed"):
        assumption_editors.draw_assumptions(opened, incident, found, lessons)
        intake.draw_source(opened, number)
        st.space("stretch")
        project = partial(setattr, opened.kept(_Projector), "is_on", True)
        st.button(_("Projector"), on_click=project, disabled=not shown.review, type="primary")


def _draw_tabs(view: DebriefView, *, with_years: bool) -> None:
    opened, number = view.opened, view.number or EXAMPLE
    began_empty = opened.kept(FirstTabs).began_empty.setdefault(number, not view.team.log.rows)
    first_tab = -1 if began_empty else 0
    # Other logs share one row of tabs, so that the open one stays from team to team.
    key = opened.key(f"debrief-{number}" if began_empty else "debrief")
    title, tab = open_tab(key, TABS, first_tab)
    views = {name: draw for name, draw in TABS[title].items() if with_years or name != YEARS}
    with tab:
        views[_pick_view(opened, title, list(views))](view)


def _pick_view(opened: OpenIncident, tab: str, titles: list[str]) -> str:
    """Buttons to choose among a tab's views, if it has several."""
    if len(titles) == 1:
        return titles[0]
    picked = Form(opened.key("debrief-views")).select(
        tab,
        _("View"),
        {title: title for title in titles},
        widget=st.radio,
        horizontal=True,
        label_visibility="collapsed",
    )
    return picked or titles[0]


def _chosen(opened: OpenIncident, logs: dict[int, Log]) -> list[int]:
    """The id of the log under discussion, then of those beside it."""
    if len(logs) < 2:
        return list(logs)
    most = MOST_TEAMS - 1
    first = opened.team if opened.team in logs else list(logs)[-1]
    names = {number: debrief_text.team_name(log.name) for number, log in logs.items()}
    others = {number: names[number] for number in reversed(logs) if number != first}
    key = opened.key(f"beside-{first}")
    wanted, remember = controls.remembered(key, list(others)[:most])
    with st.popover(_("Teams")):
        controls.select(
            _("Discuss"),
            {number: as_markdown(name) for number, name in names.items()},
            first,
            partial(setattr, opened, "team"),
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
