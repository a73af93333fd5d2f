"""The one poller. Pages say what they wait for, and the shell polls once the page is drawn."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.app.server_runs import has_server, request_mark, rerun_fragment_later, rerun_page
from dashboard.app.templates import render

_KEY = "page-run"


@dataclass(frozen=True)
class _Watch:
    spot: DeltaGenerator
    seconds: float
    draw: Callable[[], object] | None
    is_outdated: Callable[[], bool] | None
    is_work: bool


@dataclass
class PageRun:
    """One drawing of the page. `number` counts them in this tab.

    `stage` is "drawing", then "working" while the page waits for background work, or else "ready".
    `work` names the background work that this drawing asked for, by its watcher.
    """

    number: int
    signal: DeltaGenerator
    stage: str = "drawing"
    watches: list[_Watch] = field(default_factory=list)
    work: dict[str, str] = field(default_factory=dict)
    polls: int = 0
    is_latest: bool = True
    began: float = field(default_factory=time.monotonic)

    def announce(self, stage: str) -> None:
        """Put the stage in the page, for tests and benchmarks to wait on."""
        self.stage = stage
        signal = render("app/signal.html", number=self.number, stage=stage, request=request_mark())
        self.signal.html(signal)


def begin_page() -> PageRun:
    """The shell calls this before a page is drawn. It ends the polling of the one before."""
    earlier: PageRun | None = st.session_state.get(_KEY)
    if earlier:
        earlier.is_latest = False
    run = PageRun(earlier.number + 1 if earlier else 1, st.empty())
    st.session_state[_KEY] = run
    run.announce("drawing")
    return run


def drawing_began() -> float:
    """When the present drawing began, by `time.monotonic`."""
    run: PageRun = st.session_state[_KEY]
    return run.began


def asked_work() -> dict[str, str]:
    """The `work` of the present drawing, to read or to add to."""
    run: PageRun = st.session_state[_KEY]
    return run.work


def watch(
    spot: DeltaGenerator,
    seconds: float,
    *,
    draw: Callable[[], object] | None = None,
    is_outdated: Callable[[], bool] | None = None,
    is_work: bool = False,
) -> None:
    """About every `seconds`, draw the page afresh if it `is_outdated`, or else `draw` in `spot`.

    `is_work` says that the page is not complete until this ends, which a running clock is not.
    """
    st.session_state[_KEY].watches.append(_Watch(spot, seconds, draw, is_outdated, is_work))


def end_page(run: PageRun) -> None:
    """The shell calls this last, so that no poll can overtake a part of the page."""
    if run.watches:
        _poll(run)
    else:
        run.announce("ready")


@st.fragment
def _poll(run: PageRun) -> None:
    # The first call is a part of the page's own run, which has only just looked.
    is_outdated = run.polls > 0 and any(one.is_outdated() for one in run.watches if one.is_outdated)
    for one in run.watches:
        if one.draw:
            with one.spot:
                one.draw()
    run.announce("working" if any(one.is_work for one in run.watches) else "ready")

    # A click on a widget in a spot also runs this, and then takes over from the planned poll.
    run.polls += 1
    polls = run.polls

    def is_wanted() -> bool:
        return run.is_latest and run.polls == polls

    if not is_outdated:
        rerun_fragment_later(min(one.seconds for one in run.watches), is_wanted)
    elif has_server():
        rerun_page(is_wanted)
    else:
        st.rerun()
