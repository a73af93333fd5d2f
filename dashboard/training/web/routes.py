"""The HTTP routes. See docs/live.md."""

from collections.abc import Awaitable, Callable

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from core import InputError
from core.clinical.triage_rules import RULE_NAMES, signs_of
from core.importing.text import decode, parse_json
from core.model import Event, Problem
from core.model.errors import quoted
from core.referee import scene_of
from core.store.schema import WorkspaceError
from core.text import msg
from core.text.catalogue import ENGLISH
from core.training.reports import TagInUseError
from core.training.session import Session
from core.training.state import State, Step
from dashboard.app.launch import LAUNCH
from dashboard.app.text.error_words import in_users_words
from dashboard.app.text.language import language, say, say_all, speaking
from dashboard.training.attempts import live_session
from dashboard.training.web import views
from dashboard.training.web.drill_routes import drill_answer, drill_page
from dashboard.training.web.pages import asked_language, page_html
from dashboard.training.web.run_routes import run_answer, run_page

MOST_BODY_BYTES = 64_000
_NOT_CACHED = {"Cache-Control": "no-store"}
Endpoint = Callable[[Request], Awaitable[Response]]


def _error(status: int, text: str, for_people: str | None = None) -> Response:
    """`text` names fields as a program sends them, and `for_people` as a phone's form does."""
    texts = {"error": say(text)}
    if for_people and say(for_people) != say(text):
        texts["message"] = say(for_people)
    printable = {key: one.encode(errors="replace").decode() for key, one in texts.items()}
    return JSONResponse(printable, status)


def _said(data: object) -> object:
    return data if language() == ENGLISH else say_all(data)


def _parsed(body: bytes) -> object:
    return parse_json(decode(body, "utf-8"))


def _status(state: State) -> dict[str, str]:
    status = "running" if state.running else "paused"
    if state.ended:
        status = "ended"
    return {
        "Surgeboard-Exercise": str(LAUNCH.live),
        "Surgeboard-Status": status,
        "Surgeboard-Clock": state.incident.clock(state.now),
    }


def _api(
    get: Callable[[State], object], post: Callable[[Session, object], object] | None = None
) -> Endpoint:
    """A route of the live exercise."""

    def answer(request: Request, body: bytes | None) -> Response:
        session = live_session()
        if session is None or (body is not None and session.ended):
            return _error(409, LAUNCH.live_problem or msg("No live exercise is running."))
        if body is None or post is None:
            state = session.state()
            return JSONResponse(_said(get(state)), headers=_NOT_CACHED | _status(state))
        return JSONResponse(_said(post(session, _parsed(body))))

    return _endpoint(answer)


def _drill(request: Request, body: bytes | None) -> Response:
    move = None if body is None else _parsed(body)
    return JSONResponse(drill_answer(request, move), headers=_NOT_CACHED)


def _run(request: Request, body: bytes | None) -> Response:
    tap = None if body is None else _parsed(body)
    return JSONResponse(run_answer(request, tap), headers=_NOT_CACHED)


def _endpoint(answer: Callable[[Request, bytes | None], Response]) -> Endpoint:
    """`answer` runs on a thread, and gets the body if the request is a POST."""

    def guarded(request: Request, body: bytes | None) -> Response:
        try:
            return answer(request, body)
        except WorkspaceError as error:
            return _error(503, msg("Not taken. {cause}", cause=str(error)))
        except TagInUseError as error:
            return _error(412, str(error))
        except InputError as error:
            return _error(422, str(error), in_users_words(error))

    async def receive(request: Request) -> Response:
        body = b""
        try:
            async for chunk in request.stream():
                body += chunk
                if len(body) > MOST_BODY_BYTES:
                    return _error(
                        413, msg("A report may be at most {most:,} bytes.", most=MOST_BODY_BYTES)
                    )
        except ClientDisconnect:
            return _error(400, msg("The report was cut off."))
        return await run_in_threadpool(guarded, request, body if request.method == "POST" else None)

    async def endpoint(request: Request) -> Response:
        with speaking(asked_language(request) or ENGLISH):
            return await receive(request)

    return endpoint


def _report(session: Session, body: object) -> object:
    return views.patients(*session.report(body))[0]


def _stations(state: State) -> object:
    return [{"id": station.id, "name": station.label} for station in state.incident.stations]


def _signs(state: State) -> object:
    rule = state.incident.settings.triage_rule
    return {"rule": RULE_NAMES[rule], "signs": signs_of(rule)}


def _capacity(session: Session, body: object) -> object:
    if not isinstance(body, dict):
        raise InputError(msg("an update must be one JSON object"))
    name, changes = body.get("id"), {k: v for k, v in body.items() if k != "id"}

    def update(state: State) -> Step:
        hospitals = scene_of(state.known).hospitals
        if not isinstance(name, str) or name not in hospitals:
            raise InputError(
                [Problem(msg("there is no hospital {name}", name=quoted(name)), field="id")]
            )
        event = Event.from_dict({"at_min": state.now, "hospital": name, "set": changes})
        hospitals[name].replace(**changes)  # Names a value that is wrong.
        return Step(at_min=state.now, events=(event,))

    return next(row for row in views.hospitals(session.act(update)) if row["id"] == name)


def _page(name: str) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        headers = {"Referrer-Policy": "no-referrer", "Vary": "Accept-Language"}
        return HTMLResponse(page_html(name, request), headers=headers)

    return endpoint


ROUTES = [
    Route("/api/patients", _api(views.patients, _report), methods=["GET", "POST"]),
    Route("/api/hospitals", _api(views.hospitals, _capacity), methods=["GET", "POST"]),
    Route("/api/stations", _api(_stations)),
    Route("/api/signs", _api(_signs)),
    Route("/api/drill", _endpoint(_drill), methods=["GET", "POST"]),
    Route("/drill", drill_page),
    Route("/api/run", _endpoint(_run), methods=["GET", "POST"]),
    Route("/run", run_page),
    Route("/field", _page("field")),
    Route("/hospital", _page("hospital")),
]
