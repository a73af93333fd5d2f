"""The screens of a run and their route. They belong together, and are no interface for programs."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from core import InputError
from core.formats.samples import sample_text
from core.model.record import Count, Id, Positive, Record, Text
from core.text import msg
from core.training.session import Session
from core.training.state import State, Step
from core.training.whiteboard import moves
from core.training.whiteboard.typed_line import UnclearLineError, read_line
from dashboard.app.text.language import say, say_all
from dashboard.training import runs
from dashboard.training.web import access, run_views
from dashboard.training.web.drill_view import Row
from dashboard.training.web.pages import page_html

SPEEDS = (1, 2, 3, 5, 10)
MOST_SPEED = 60
_SCREENS = {
    access.CONTROL: ("run_control", run_views.control_view),
    access.OBSERVER: ("run_observer", run_views.observer_view),
    access.ROOM: ("run_room", run_views.room_view),
}


class Tap(Record):
    """A page makes up the `request`, and sends it until it is answered.

    `time` is typed text: the new time of an entry, or of the clock. `seen_min` is the minute that
    the page showed.
    """

    request: Annotated[Id, Field(max_length=64)]
    do: Literal["enter", "type", "correct", "clock", "jump"]
    seen_min: Count | None = None
    drafts: tuple[dict[str, Any], ...] = ()
    line: Text = ""
    answers: dict[str, str] = {}  # noqa: RUF012 - pydantic copies a mutable default
    entry: str = ""
    changes: dict[str, Any] = {}  # noqa: RUF012
    time: Text | None = None
    by_min: Count = 0
    running: bool | None = None
    speed: Annotated[Positive, Field(le=MOST_SPEED)] | None = None


def _opened_by(request: Request) -> tuple[str, Session]:
    found = access.drill_of(access.code_in(request))
    if found is None or found[0] not in _SCREENS:
        raise InputError(msg("This screen opens with its own link, from the Exercise page."))
    return found[0], runs.run_of(found[1])


def _page(request: Request) -> Response:
    headers = {"Referrer-Policy": "no-referrer", "Vary": "Accept-Language"}
    try:
        screen, session = _opened_by(request)
    except InputError as error:
        return HTMLResponse(page_html("code", request, text=str(error)), 404, headers)
    html = page_html(
        _SCREENS[screen][0],
        request,
        title=sample_text(session.setup.incident.name),
        team=session.setup.label,
        embedded="embedded" in request.query_params,
        speeds=SPEEDS,
    )
    return HTMLResponse(html, headers=headers)


async def run_page(request: Request) -> Response:
    """The screen that the code opens."""
    return await run_in_threadpool(_page, request)


def run_answer(request: Request, body: object | None) -> Row:
    """The view after the tap in `body`, or the `question` that a typed line leaves open."""
    screen, session = _opened_by(request)
    if body is not None:
        try:
            _take(screen, session, Tap.from_dict(body))
        except UnclearLineError as unclear:
            options = list(say_all(unclear.options).items())
            return {"question": say(unclear.question), "key": unclear.key, "options": options}

    # Counted first, so that a stamp is never newer than its view.
    steps, state = len(session.steps), session.state()
    minute = math.floor(state.now)
    stamp = f"{steps}-{minute}-{state.running}"
    if stamp == request.query_params.get("seen"):
        return {"stamp": stamp}
    clock = {"minute": minute, "clock": state.incident.clock(minute), "speed": state.speed}
    status = {"stamp": stamp, "running": state.running, "ended": state.ended}
    return clock | status | _SCREENS[screen][1](state)


def _take(screen: str, session: Session, tap: Tap) -> None:
    def once(state: State) -> Step:
        if tap.request in state.requests:
            return Step(at_min=state.now)
        if not _may(screen, tap, state):
            raise InputError(msg("Only the control screen can enter that."))
        return _step(tap, state)

    # Also before the move, so that a tap that was taken before the end is still acknowledged.
    if tap.request not in session.peek().requests:
        session.act(once)


def _may(screen: str, tap: Tap, state: State) -> bool:
    if screen != access.OBSERVER:
        return screen == access.CONTROL
    if tap.do == "correct":
        entry = state.entries.get(tap.entry)
        return entry is not None and entry.kind in run_views.OBSERVED
    return tap.do == "enter" and all(one.get("kind") in run_views.OBSERVED for one in tap.drafts)


def _step(tap: Tap, state: State) -> Step:
    minute = None if tap.time is None else moves.typed_minute(tap.time, state.incident)
    match tap.do:
        case "enter":
            return moves.enter(state, tap.request, tap.drafts, tap.seen_min)
        case "type":
            drafts = read_line(state.incident, tap.line, tap.answers)
            return moves.enter(state, tap.request, drafts, tap.seen_min)
        case "correct":
            changes = tap.changes if minute is None else tap.changes | {"at_min": minute}
            return moves.correct(state, tap.request, tap.entry, changes)
        case "jump":
            later = math.floor(state.now) + tap.by_min
            return moves.set_clock(tap.request, later if minute is None else minute)
        case _:
            return Step(at_min=state.now, request=tap.request, running=tap.running, speed=tap.speed)
