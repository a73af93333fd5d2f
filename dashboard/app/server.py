"""`surgeboard [FILE]`: start the dashboard."""

import gc
import secrets
import sys
import time
import webbrowser
from contextlib import suppress
from contextvars import Context
from functools import partial
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Annotated
from urllib.parse import quote

import typer
from platformdirs import user_data_path

from core import Incident, InputError
from core.algorithms.registry import prepare_methods
from core.editing.log_sources import with_own_file
from core.formats.incidents import load_exercise
from core.store.workspace import Workspace
from core.text import msg
from dashboard.app.background.workers import warm_up
from dashboard.app.launch import LAUNCH
from dashboard.app.network import EVERYWHERE, FIREWALL, LOOPBACK, answers, free_port, own_addresses
from dashboard.app.terminal.inputs import checked
from dashboard.app.terminal.output import note
from dashboard.app.text.language import _

WORKSPACE = "workspace.sqlite"
LONGEST_START_SECONDS = 10
# Not streamlit_folium, whose component is registered only if a page's own run imports it.
SLOW_IMPORTS = ("pandas", "folium", "pyarrow", "plotly.subplots")
STREAMLIT_OPTIONS = {
    "server.headless": True,
    "server.fileWatcherType": "none",
    "server.maxUploadSize": 50,
    "browser.gatherUsageStats": False,
    "client.toolbarMode": "minimal",
    "client.showErrorLinks": False,
    "runner.magicEnabled": False,
    # A tab has one run at a time: the next waits until this one has let go of the tab's state.
    "runner.fastReruns": False,
    # A full collection after each run and each poll takes longer than drawing the page.
    "runner.postScriptGC": False,
    "logger.hideWelcomeMessage": True,
    "logger.level": "warning",
    "theme.base": "light",
    "theme.primaryColor": "#1f5fa8",
    "theme.baseFontSize": 15,
}
PORTS = range(8501, 8601)


def open_dashboard(
    file: Annotated[str | None, typer.Argument(help=msg("An incident file or a sample."))] = None,
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help=msg("Default: the first free one from 8501.")),
    ] = None,
    browser: Annotated[bool, typer.Option(help=msg("Open the page in a browser."))] = True,
    offline: Annotated[
        bool, typer.Option("--offline", help=msg("Make no outside request, so load no map tiles."))
    ] = False,
    workspace: Annotated[
        Path | None,
        typer.Option(help=msg("The file that keeps your work. Default: in your data folder.")),
    ] = None,
    live: Annotated[
        bool, typer.Option("--live", help=msg("Start, or go on with, a live exercise on FILE."))
    ] = False,
    passcode: Annotated[
        str | None, typer.Option(help=msg("The trainer's code. Default: one is made and kept."))
    ] = None,
    listen: Annotated[
        str | None,
        typer.Option(
            help=msg("Let other computers in on this address, such as 0.0.0.0, with a code.")
        ),
    ] = None,
) -> None:
    """Fill in `LAUNCH` and serve the dashboard. This returns only when the server stops."""
    if passcode is not None and not _is_usable_passcode(passcode):
        raise InputError(msg("--passcode must be plain letters, digits or signs, and not empty"))
    if live and not file:
        raise InputError(msg("--live needs an incident: surgeboard FILE --live"))
    if listen is not None and not listen.strip():
        raise InputError(msg("--listen needs an address, such as 0.0.0.0"))
    LAUNCH.source, LAUNCH.offline, LAUNCH.listen = file, offline, listen
    _take_file(file)
    address = listen or LOOPBACK
    port = free_port(address, [port] if port else list(PORTS))
    _open_workspace(workspace, needed=live)
    LAUNCH.passcode = passcode or _kept_passcode()
    _resume_live(LAUNCH.incident if live else None)

    url = _start_url(address, port, live=live)
    note(_("Surgeboard is at {url} (Ctrl+C stops it)", url=url))
    if live or listen:
        note(
            _(
                "The code is {passcode}. This is for exercises on a network that you trust.",
                passcode=LAUNCH.passcode,
            )
        )
    if listen in EVERYWHERE:
        for own, adapter in own_addresses().items():
            note(
                _(
                    "Others may reach it at {url} ({adapter})",
                    url=f"http://{own}:{port}",
                    adapter=adapter,
                )
            )
        note(FIREWALL)

    warm_up("best", partial(prepare_methods, "best"))
    warm_up("ilp", partial(prepare_methods, "ilp"))
    import streamlit as st
    from starlette.middleware import Middleware

    from dashboard.training.web.access import Gate
    from dashboard.training.web.routes import ROUTES

    ready = partial(_get_ready, address, port, url if browser else None)
    LAUNCH.importing = Thread(target=ready, daemon=True)
    LAUNCH.importing.start()
    script = Path(__file__).parent / "entry" / "script.py"
    # Streamlit puts the folder of `sys.argv[0]` on the import path. With `python -m dashboard`,
    # our `coverage` folder would then pass for the library of that name, and break Numba.
    sys.argv[0] = str(script)
    app = st.App(script, routes=ROUTES, middleware=[Middleware(Gate)])
    with suppress(KeyboardInterrupt):
        config = STREAMLIT_OPTIONS | {"server.address": address, "server.port": port}
        # In an empty context, or the terminal's language would overrule that of every tab.
        Context().run(app.run, config=config)


def _is_usable_passcode(code: str) -> bool:
    """It must reach the server unchanged in an HTTP header."""
    return bool(code) and code.isascii() and code.isprintable() and code == code.strip()


def _start_url(address: str, port: int, *, live: bool) -> str:
    """The link for this computer's browser, with the code if the server asks for one."""
    host = address
    if address in EVERYWHERE:
        host = LOOPBACK
    elif ":" in address:
        host = f"[{address}]"
    url = f"http://{host}:{port}/"
    if live:
        url += "training"
    if LAUNCH.listen:
        url += f"?code={quote(LAUNCH.passcode, safe='')}"
    return url


def _get_ready(address: str, port: int, url: str | None) -> None:
    """Open the browser once the server answers, and import libraries while the page loads."""
    latest = time.monotonic() + LONGEST_START_SECONDS
    while not answers(address, port) and time.monotonic() < latest:
        time.sleep(0.05)
    if url:
        Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    for name in SLOW_IMPORTS:
        import_module(name)
    gc.freeze()  # Modules never become garbage, so later collections can skip them.


def _take_file(file: str | None) -> None:
    LAUNCH.incident, LAUNCH.logs, LAUNCH.others = None, (), ()
    if file:
        loaded = with_own_file(load_exercise(file), Path(file))
        first, *others = (checked(one, file) for one in loaded.each)
        (LAUNCH.incident, LAUNCH.logs), LAUNCH.others = first, tuple(others)


def _open_workspace(path: Path | None, *, needed: bool) -> None:
    try:
        LAUNCH.workspace = Workspace(path or user_data_path("Surgeboard", False) / WORKSPACE)
    except InputError as error:
        if needed:
            raise
        LAUNCH.workspace_problem = str(error)
        note(_("{error}. Nothing will be saved; --workspace picks another file.", error=str(error)))


def _kept_passcode() -> str:
    """The same after a restart, so that the links handed out keep working."""
    code = secrets.token_hex(6)
    with suppress(InputError):
        code = LAUNCH.workspace.recall("passcode") or code
        LAUNCH.workspace.remember("passcode", code)
    return code


def _resume_live(incident: Incident | None) -> None:
    """Go on with the live exercise that was running; with an incident, with one on that."""
    from dashboard.app.state.stored import as_stored
    from dashboard.training import attempts

    workspace = LAUNCH.workspace
    if incident is None:
        try:
            last = workspace.recall("live")
            if last and not attempts.session_of(int(last)).ended:
                attempts.go_live(int(last))
        except InputError as error:
            LAUNCH.live_problem = str(error)
            note(_("The last live exercise is not resumed here. {error}", error=str(error)))
        return
    attempts.claim_live()
    text = as_stored(incident)
    known = workspace.made_from("incident", text)
    document = (
        known[0] if known else workspace.create("incident", incident.name, text, original=text)
    )
    earlier = attempts.attempts_on(document)
    running = [n for n, one in earlier.items() if one.setup.live and not one.ended]
    if running:
        attempts.go_live(running[-1])
    else:
        attempts.go_live(attempts.start(document, incident, (), "soonest"))
    workspace.remember("page", "training")
