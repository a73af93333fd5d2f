"""Codes, and the gate that every request passes."""

import hmac
import re
import secrets
import time
from collections import OrderedDict
from urllib.parse import urlsplit

from starlette.requests import HTTPConnection
from starlette.responses import (
    HTMLResponse,
    JSONResponse,
    PlainTextResponse,
    RedirectResponse,
    Response,
)
from starlette.types import ASGIApp, Receive, Scope, Send

from core.text import msg
from core.text.catalogue import ENGLISH, said
from dashboard.app.launch import LAUNCH
from dashboard.training.web.pages import asked_language, page_html, page_language

ROLES = ("trainer", "field", "hospital")
# Besides the trainer, who may go anywhere.
_OPEN_TO = {
    "/field": "field", "/api/patients": "field", "/api/stations": "field", "/api/signs": "field",
    "/hospital": "hospital", "/api/hospitals": "hospital",
    "/drill": "drill", "/api/drill": "drill",
    "/run": "run", "/api/run": "run",
}  # fmt: skip
MOST_WRONG_CODES, WRONG_CODE_SECONDS, MOST_ADDRESSES = 10, 60, 10_000
COOKIE = "surgeboard"
_THIS_COMPUTER = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d+)?", re.IGNORECASE)
_ONLY_FOR = {
    "field": msg("This code is for the field role only."),
    "hospital": msg("This code is for the hospital role only."),
    "drill": msg("This code opens your drill only."),
    "run": msg("This code opens one screen of an exercise only."),
}
# What a trainee's code opens: a class to join, or one attempt.
CLASS, ATTEMPT = "c", "a"
# And those of a run on whiteboards: the control screen, an observer's page, or the room's view.
CONTROL, OBSERVER, ROOM = "s", "o", "r"
_DRILL_CODE = re.compile(r"(([casor])([0-9]{1,15}))-[0-9a-f]+")


def code_of(role: str) -> str:
    """A role's code follows from the passcode, and does not give it away."""
    if role == "trainer":
        return LAUNCH.passcode
    return hmac.digest(LAUNCH.passcode.encode(), role.encode(), "sha256").hex()[:12]


def drill_code(kind: str, number: int) -> str:
    """The code in a link to one session. `kind` is such as `ATTEMPT`, and `number` says which."""
    return f"{kind}{number}-{code_of(f'{kind}{number}')}"


def drill_of(code: str) -> tuple[str, int] | None:
    """The kind and number that a true `drill_code` was made from."""
    found = _DRILL_CODE.fullmatch(code)
    if found and _same(code, f"{found[1]}-{code_of(found[1])}"):
        return found[2], int(found[3])
    return None


def _bearer(request: HTTPConnection) -> str:
    scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
    return bearer.strip() if scheme.lower() == "bearer" else ""


def code_in(request: HTTPConnection) -> str:
    """A page may have it in its address; a route may not."""
    if request.scope["path"].startswith("/api/"):
        return _bearer(request)
    return _bearer(request) or request.query_params.get("code", "")


def _role_of(code: str) -> str | None:
    found = drill_of(code)
    if found:
        return "drill" if found[0] in (CLASS, ATTEMPT) else "run"
    return next((role for role in ROLES if code and _same(code, code_of(role))), None)


def _same(given: str, code: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), code.encode())


class Gate:
    """Routes and role pages always need a code; the dashboard needs one only with --listen.

    A gate that faces `outward` lets other computers in, as --listen does.
    """

    def __init__(self, app: ASGIApp, outward: bool = False) -> None:
        self.app, self._outward = app, outward or bool(LAUNCH.listen)
        # Random, as one made from the passcode could be guessed at without any limit.
        self._ticket = secrets.token_urlsafe()
        self._wrong: OrderedDict[str, dict[int, float]] = OrderedDict()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = None if scope["type"] == "lifespan" else self._instead(HTTPConnection(scope))
        if answer is None:
            await self.app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await answer(scope, receive, send)

    def _instead(self, request: HTTPConnection) -> Response | None:
        """The refusal or redirect that answers this request, or None if it may pass."""
        path, origin = request.scope["path"], request.headers.get("origin")
        is_api, needed = path.startswith("/api/"), _OPEN_TO.get(path)
        is_socket = request.scope["type"] == "websocket"
        host = request.headers.get("host", "")
        # Under another name, a web page could reach this server by DNS rebinding.
        if not self._outward and not _THIS_COMPUTER.fullmatch(host):
            text = msg("Open Surgeboard as localhost, or start it with --listen.")
            language = (asked_language(request) or ENGLISH) if is_api else page_language(request)
            return PlainTextResponse(said(text, language), 403)
        if origin is not None and not _is_fair(origin, host if is_socket else None):
            return Response(status_code=403)
        let_in = not self._outward or _same(request.cookies.get(COOKIE, ""), self._ticket)
        if let_in and not (is_api or needed):
            return None

        code = code_in(request)
        role = _role_of(code)
        if code and self._is_locked_out(request, None if role else code):
            return _refusal(request, 429, msg("Too many wrong codes. Wait a minute."), is_api)
        if role is None:
            text = msg("That code is wrong.") if code else msg("This needs a code.")
            return _refusal(request, 401, text, is_api)
        if role not in ("trainer", needed):
            if path == "/" and not is_socket:
                return _to_role_page(request, role, code)
            return _refusal(request, 403, _ONLY_FOR[role], is_api)
        if is_api or needed or _bearer(request):
            return None
        return self._welcome(request)

    def _welcome(self, request: HTTPConnection) -> Response:
        """The dashboard makes many requests of its own, so from here on a cookie stands in."""
        page = request.url.remove_query_params("code")
        welcome = RedirectResponse(f"/{page.path.lstrip('/')}?{page.query}".rstrip("?"))
        welcome.set_cookie(COOKIE, self._ticket, httponly=True, samesite="lax")
        return welcome

    def _is_locked_out(self, request: HTTPConnection, wrong: str | None) -> bool:
        """Only different codes count, so a page that keeps an old one locks nobody out."""
        address, now = request.client.host if request.client else "", time.monotonic()
        earlier = self._wrong.pop(address, {})
        recent = {code: at for code, at in earlier.items() if now - at < WRONG_CODE_SECONDS}
        locked = len(recent) >= MOST_WRONG_CODES
        if wrong is not None and not locked:
            recent[hash(wrong)] = now
        if recent:
            self._wrong[address] = recent
        if len(self._wrong) > MOST_ADDRESSES:
            self._wrong.popitem(last=False)
        return locked


def _to_role_page(request: HTTPConnection, role: str, code: str) -> Response:
    link = f"/{role}?code={code}"
    asked = asked_language(request)
    if asked:
        link += f"&language={asked}"
    return RedirectResponse(link)


def _is_fair(origin: str, host: str | None) -> bool:
    """Whether it can be read at all, and is this `host` if one is given."""
    try:
        return host in (urlsplit(origin).netloc, None)
    except ValueError:
        return False


def _refusal(request: HTTPConnection, status: int, text: str, is_api: bool) -> Response:
    headers = {"Retry-After": str(WRONG_CODE_SECONDS)} if status == 429 else {}
    if is_api:
        text = said(text, asked_language(request) or ENGLISH)
        return JSONResponse({"error": text}, status, headers | {"WWW-Authenticate": "Bearer"})
    return HTMLResponse(page_html("code", request, text=text), status, headers)
