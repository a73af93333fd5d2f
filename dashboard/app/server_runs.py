"""Runs of a tab's script that the server starts. Only this file uses Streamlit's private parts.

Streamlit's own timer, `run_every`, lives in the browser. Each of its ticks sends the values of all
widgets as the browser knows them, so a tick that crosses a page's run calls `on_change` again with
an old value. A run that the server starts carries no values, and starts only when no other runs.

`st.rerun` will not do for a poll either. Streamlit merges it with a request that is waiting, and
keeps the page of the later one, so a click on another page would be lost.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from streamlit import runtime
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState

WHOLE_PAGE = ""
BUSY_WAIT_SECONDS = 0.05
# A laptop that slept, or lost its network, comes back to the same session.
DISCONNECTED_WAIT_SECONDS = 1.0
# Streamlit drops the run that is under way when the connection breaks.
LOST_RUN_SECONDS = 1.0


def request_mark() -> str:
    """What follows "#" in the address of the latest request that this run answers.

    A browser sends nothing there. Tests number their requests with it.
    """
    context = get_script_run_ctx()
    if context is None or context.context_info is None:
        return ""
    return context.context_info.url.partition("#")[2]


def rerun_fragment_later(seconds: float, is_wanted: Callable[[], bool]) -> None:
    """Run the calling fragment once more. Without a server, as in `AppTest`, nothing happens."""
    session, fragment = _own_session(), ThreadState.get().fragment_id
    if session and fragment:
        _run_later(session, seconds, fragment, is_wanted)


def rerun_page(is_wanted: Callable[[], bool]) -> None:
    """Draw the whole page as soon as this run has ended."""
    if session := _own_session():
        _run_later(session, 0.0, WHOLE_PAGE, is_wanted)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For a slow callback. The browser's next request waits until it has ended.

    Streamlit would else break it off at its next look at the tab's state, and never call it again.
    """
    context: Any = get_script_run_ctx()
    runner = context.session_state._yield_callback.__self__
    could_be_stopped, runner._execing = runner._execing, False
    try:
        yield
    finally:
        runner._execing = could_be_stopped


def has_server() -> bool:
    """Whether a server can start this tab's runs, which is not so in `AppTest`."""
    return _own_session() is not None


def _own_session() -> AppSession | None:
    context = get_script_run_ctx()
    # `AppTest` puts a stand-in without sessions in the server's place.
    sessions = getattr(runtime.get_instance(), "_session_mgr", None) if runtime.exists() else None
    known = sessions.get_session_info(context.session_id) if context and sessions else None
    return known.session if known and isinstance(known.session, AppSession) else None


def _run_later(
    session: AppSession, seconds: float, fragment: str, is_wanted: Callable[[], bool]
) -> None:
    """`is_wanted` is called on the server's event loop. The run must make it false."""
    server = runtime.get_instance()
    loop = session._event_loop

    def run_when_idle() -> None:
        # The browser's requests are handled on this loop too, so none can come in between.
        if not is_wanted() or server._session_mgr.get_session_info(session.id) is None:
            return
        if not server.is_active_session(session.id):
            loop.call_later(DISCONNECTED_WAIT_SECONDS, run_when_idle)
        elif session._scriptrunner is not None:
            loop.call_later(BUSY_WAIT_SECONDS, run_when_idle)
        else:
            session.request_rerun(_without_widgets(session._client_state, fragment))
            loop.call_later(LOST_RUN_SECONDS, run_when_idle)

    loop.call_soon_threadsafe(loop.call_later, seconds, run_when_idle)


def _without_widgets(last: ClientState, fragment: str) -> ClientState:
    request = ClientState()
    request.CopyFrom(last)
    request.ClearField("widget_states")
    request.fragment_id = fragment
    return request
