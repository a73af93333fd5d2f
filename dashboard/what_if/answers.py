"""What the questions share: work in the background, the answer's sentence, and its small print."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import streamlit as st

from core import Incident, Result
from core.algorithms.request import Parameter
from core.text import joined
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import in_worker
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _
from dashboard.app.text.style import as_markdown
from dashboard.what_if.planning_text import assumed_text
from dashboard.widgets import banners, controls
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.parameter_box import draw_parameter
from dashboard.widgets.progress import Running, follow, watcher

T = TypeVar("T")
# A question's places for background work. The first serves every question.
MAIN, SECOND = "question", "second-question"


def filled_in(opened: OpenIncident, parameter: Parameter) -> int:
    """What the planner last gave for this whole number, on whichever tab, or else its default."""
    return int(controls.remembered(opened.key(parameter.name), parameter.default)[0])


def ask(opened: OpenIncident, parameter: Parameter, spot: str, width: int = 150) -> int:
    """Draw the box for a whole number, and give its value. A refusal is kept for `spot`."""
    key = opened.key(parameter.name)
    present, remember = controls.remembered(key, parameter.default)
    draw_parameter(parameter, present, remember, key=key, spot=spot, width=width)
    return int(present)


def answered(
    opened: OpenIncident,
    title: str,
    function: Callable[..., T],
    *arguments: object,
    slot: str = MAIN,
    base: Result | None = None,
) -> T | None:
    """Call it in a worker with the incident, the arguments, a signal to stop and a reporter.

    It also gets `base`, and is called again once that has more patients in time.
    """
    call = partial(function, opened.incident, *arguments)
    if base:
        call = partial(call, base=base)
    key = (fingerprint(opened.incident), function.__name__, repr(arguments), base and base.value)
    work = partial(in_worker, call)
    job = JOBS.watch(watcher(slot, title), {key: work})[key]
    done = job.done.is_set()
    follow([] if done else [Running(title, job)])
    with st.container():
        if done and job.error:
            st.error(as_markdown(job.error))
        elif done and job.stop.is_set():
            st.button(_("Start again"), key=f"again-{slot}", on_click=JOBS.forget, args=([key],))
    result: T | None = job.result if done else None
    return result


def leave(*slots: str) -> None:
    """Stop the work for a question that is no longer on show."""
    for slot in slots:
        JOBS.watch(watcher(slot), {})


def draw_answer(lead: str, rest: str = "") -> None:
    """Draw the verdict bar, with `lead` in bold."""
    st.html(banners.verdict(rest, lead=lead))


def draw_assumed(incident: Incident) -> None:
    """Draw what the answer assumes about the incident, if anything."""
    text = assumed_text(incident)
    if text:
        st.html(banners.doubt(text))


def draw_notes(*notes: str) -> None:
    """Draw these sentences as one paragraph of small print. Empty ones are skipped."""
    st.html(banners.quiet(joined(notes)))
