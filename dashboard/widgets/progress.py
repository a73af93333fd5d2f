"""Progress of background work, and a fresh page when there is more to show."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple
from uuid import uuid4

import streamlit as st

from core.text import msg
from dashboard.app import poller
from dashboard.app.background.jobs import JOBS, Job
from dashboard.app.text.language import _, say
from dashboard.app.text.wording import COMPILING

PLANS = msg("Plans")
POLL_SECONDS = 0.2
# Redrawing for every better plan would keep the page busy.
REDRAW_SECONDS = 4.0
# News waits this long for the rest, as drawing it would slow the work that is left.
GATHER_SECONDS = 1.2
USUAL_START_SECONDS = 5.0
COMPILE_SECONDS = 40.0
HALFWAY_SECONDS = 5.0


class Running(NamedTuple):
    """Work with a time limit of `seconds`, or else one that reports how many of how many are done.

    The clock of work that `reports` starts at its first report; until then it is compiling.
    """

    title: str
    job: Job[Any]
    seconds: float | None = None
    reports: bool = True


def watcher(page: str, work: str = PLANS) -> str:
    """This browser tab's name among those who wait for a page's background work.

    `work` is what the user is told has failed, if it does.
    """
    name = f"{st.session_state.setdefault('watcher', uuid4().hex)}-{page}"
    poller.asked_work()[name] = work
    return name


def offer_retry() -> None:
    """Draw a button for each piece of failed work that this drawing of the page asked for."""
    for name, work in poller.asked_work().items():
        if failed := JOBS.failed(name):
            label = _("Failed: {work}. Try again", work=work)
            key = f"retry-{name}"
            st.button(label, key=key, on_click=JOBS.forget, args=(failed,))


def follow(running: Sequence[Running]) -> None:
    """A bar for each piece of work, and a fresh page when there is more to show."""
    spot = st.container()
    if not running:
        return
    shown, drawn = [one.job.interim for one in running], time.monotonic()

    def is_outdated() -> bool:
        if all(one.job.done.is_set() for one in running):
            return True
        waited = time.monotonic() - drawn
        pairs = zip(running, shown, strict=True)
        return any(_is_worth_drawing(one, interim, waited) for one, interim in pairs)

    draw = partial(_draw_bars, running)
    poller.watch(spot, POLL_SECONDS, draw=draw, is_outdated=is_outdated, is_work=True)


def _draw_bars(running: Sequence[Running]) -> None:
    for one in running:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.progress(*_state(one))
            if one.reports and one.job.interim is not None:
                st.button(
                    _("Stop"),
                    key=f"stop-{one.title}",
                    on_click=one.job.stop.set,
                    disabled=one.job.stop.is_set(),
                    type="tertiary",
                    help=_("Keep what has been found so far."),
                )


def _is_worth_drawing(one: Running, shown: object, waited: float) -> bool:
    if one.job.done.is_set():
        return waited > GATHER_SECONDS
    is_better = bool(one.seconds) and one.job.interim is not shown
    patience = GATHER_SECONDS if shown is None else REDRAW_SECONDS
    return is_better and waited > patience


def _state(one: Running) -> tuple[float, str]:
    job, now = one.job, time.monotonic()
    if one.reports and job.first_report is None:
        if now - job.started < USUAL_START_SECONDS:
            return 0.0, _("{title} is starting", title=one.title)
        return min(0.95, (now - job.started) / COMPILE_SECONDS), say(COMPILING)
    if one.seconds is None:
        done, total = job.interim or (0, 1)
        return min(1.0, done / total), _(
            "{title}: {done:,} of {total:,}", title=one.title, done=done, total=total
        )
    spent = min(one.seconds, now - (job.first_report or job.started))
    return spent / one.seconds, _(
        "{title} is working: {spent:.0f} of at most {limit:g} s",
        title=one.title,
        spent=spent,
        limit=one.seconds,
    )


def follow_all(title: str, jobs: Sequence[Job[Any]]) -> None:
    """One bar for several pieces of work."""
    spot = st.container()
    # The page may have looked at a job that has ended since, and must then be drawn again.
    drawn = poller.drawing_began()
    shown = sum(job.was_done_before(drawn) for job in jobs)
    if shown == len(jobs):
        return

    def is_outdated() -> bool:
        done = _count_done(jobs)
        return done == len(jobs) or (done > shown and time.monotonic() - drawn > REDRAW_SECONDS)

    draw = partial(_draw_joint_bar, title, jobs)
    poller.watch(spot, POLL_SECONDS, draw=draw, is_outdated=is_outdated, is_work=True)


def _count_done(jobs: Sequence[Job[Any]]) -> int:
    return sum(job.done.is_set() for job in jobs)


def _draw_joint_bar(title: str, jobs: Sequence[Job[Any]]) -> None:
    done, now = _count_done(jobs), time.monotonic()
    spent = now - max(job.started for job in jobs)
    text = f"{say(title)}, {spent:.0f} s"
    if len(jobs) > 1:
        text = _(
            "{title}: {done} of {total} done, {spent:.0f} s",
            title=title,
            done=done,
            total=len(jobs),
            spent=spent,
        )
    # Such work does not report how far it is, so the bar creeps on and never reaches its end.
    creep = spent / (spent + HALFWAY_SECONDS)
    st.progress(min(1.0, (done + creep) / len(jobs)), text)
