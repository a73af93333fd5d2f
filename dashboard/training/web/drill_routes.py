"""The trainee's page and its route. They belong together, and are no interface for programs."""

from pathlib import Path
from typing import Literal

from markupsafe import Markup
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from core import InputError
from core.formats.samples import sample_text
from core.model.record import Id, Record
from core.text import msg
from core.training import drill
from core.training.session import Session
from core.training.state import State, Step
from dashboard.app.text.language import _, say, speaking
from dashboard.app.text.wording import DISCLAIMER, ESTIMATE_NOTE
from dashboard.debrief.handout import handout_style
from dashboard.training import advice, attempts, classes
from dashboard.training.drill_result import result_html
from dashboard.training.web import access
from dashboard.training.web.drill_view import Row, drill_view
from dashboard.training.web.pages import page_html, page_language
from dashboard.widgets.map.frame import backdrop, first_view
from dashboard.widgets.map.scripts import as_script_data
from dashboard.widgets.map.standalone import inline_assets

# While the clock runs, the page is drawn afresh this many times a minute.
VIEWS_A_MINUTE = 12
_ASSETS = tuple(Path(__file__).with_name(name) for name in ("drill.css", "drill.js"))


class Move(Record):
    """`after` is the trainee's last view, so that a click that is sent twice counts once."""

    do: Literal["send", "take_back", "call", "ask", "wait", "hint", "follow", "finish", "join"]
    after: int | None = None
    patients: tuple[Id, ...] = ()
    vehicles: tuple[Id, ...] = ()
    hospitals: tuple[Id, ...] = ()
    station: str = ""
    name: str = ""


def _opened_by(request: Request) -> tuple[str, int]:
    found = access.drill_of(access.code_in(request))
    if found:
        return found
    raise InputError(msg("A drill opens with its own link, from the Training page."))


def _page(request: Request) -> Response:
    headers = {"Referrer-Policy": "no-referrer", "Vary": "Accept-Language"}
    try:
        kind, number = _opened_by(request)
        session = classes.class_of(number) if kind == access.CLASS else attempts.session_of(number)
    except InputError as error:
        return HTMLResponse(page_html("code", request, text=str(error)), 404, headers)
    incident = session.setup.incident
    title = sample_text(incident.name)
    if kind == access.CLASS:
        return HTMLResponse(page_html("join", request, title=title), headers=headers)
    with speaking(page_language(request)):
        ground = Markup(as_script_data(backdrop(first_view(incident))))
    html = page_html(
        "drill",
        request,
        title=title,
        trainee=session.setup.label,
        embedded="embedded" in request.query_params,
        small_print=(sample_text(incident.notes), DISCLAIMER, ESTIMATE_NOTE),
        assets=inline_assets(*_ASSETS) + handout_style(),
        backdrop=ground,
    )
    return HTMLResponse(html, headers=headers)


async def drill_page(request: Request) -> Response:
    """The page that the code opens: the form to join a class, or the drill itself."""
    return await run_in_threadpool(_page, request)


def drill_answer(request: Request, body: object | None) -> Row:
    """The view after the move in `body`, if there is one."""
    kind, number = _opened_by(request)
    move = None if body is None else Move.from_dict(body)
    if kind == access.CLASS:
        attempt = classes.join(number, move.name if move else "")
        return {"code": access.drill_code(access.ATTEMPT, attempt)}
    session = attempts.session_of(number)
    if move:
        _make(session, move)
    return _view(session, request.query_params.get("seen"))


def _make(session: Session, move: Move) -> None:
    hint = advice.hint_for(session)

    def checked(state: State) -> Step:
        # The others refuse by themselves what no longer fits.
        if move.do in ("wait", "hint", "follow") and move.after != session.version:
            raise InputError(msg("Something changed meanwhile. Look again."))
        if move.do == "follow" and hint and hint.result and hint.result.step:
            return hint.result.step
        return _step(move, state)

    session.act(checked)


def _step(move: Move, state: State) -> Step:
    vehicle, hospital = next(iter(move.vehicles), None), next(iter(move.hospitals), "")
    match move.do:
        case "send":
            return drill.send(state, move.patients, vehicle, hospital)
        case "take_back":
            return drill.take_back(state, next(iter(move.patients), ""))
        case "call":
            return drill.send_ahead(state, move.vehicles, move.station)
        case "ask":
            return drill.ask(state, move.hospitals)
        case "hint":
            return drill.ask_hint(state)
        case "finish":
            return state.ending()
        case _:
            return drill.wait(state)


def _view(session: Session, seen: str | None) -> Row:
    """Only the stamp and the clock, if the page has `seen` the rest."""
    version, state = session.versioned()
    graded = advice.assessments(f"grade-{id(session)}", [session]).get(session)
    hint = advice.hint_for(session)
    job = graded or hint
    done = bool(job and job.done.is_set())
    stamp = f"{len(session.steps)}-{int(state.now * VIEWS_A_MINUTE)}-{version}-{done}"
    view: Row = {"stamp": stamp, "version": version, "clock": state.incident.clock(state.now)}
    view["working"] = bool(job) and not done
    if stamp == seen:
        return view
    if job and not done:
        view["advice"] = _("Thinking. The first time on a computer, this takes half a minute.")
    elif job and job.error:
        view["advice"] = say(job.error)
    elif hint and hint.result:
        found = hint.result
        view["advice"] = _("Hint: {move} {reason}", move=found.move, reason=found.reason)
        view["can_follow"] = True
    if not state.ended:
        return view | {"drill": drill_view(state)}
    html = ""
    if graded and graded.result:
        html = result_html(session.setup.label, state, *graded.result)
    return view | {"result": html}
