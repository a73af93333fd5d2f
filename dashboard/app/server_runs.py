"""Runs of a tab's script that the server starts. Only this file uses Streamlit's private parts.

Streamlit's own timer, `run_every`, lives in the browser. Each of its ticks sends the values of all
widgets as the browser knows them, so a tick that crosses a page's run calls `on_change` again with
an old value. A run that the server starts carries no values, and starts only when no other runs.
"""

from collections.abc import Callable

from streamlit import runtime
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState

BUSY_WAIT_SECONDS = 0.05
# A laptop that slept, or lost its network, comes back to the same session.
DISCONNECTED_WAIT_SECONDS = 1.0


def rerun_fragment_later(seconds: float, is_wanted: Callable[[], bool]) -> None:
    """Run the calling fragment once more, unless `is_wanted` is false by then.

    `is_wanted` is called on the server's event loop. Without a server, as in `AppTest`, nothing
    happens.
    """
    context, fragment = get_script_run_ctx(), ThreadState.get().fragment_id
    if context is None or fragment is None or not runtime.exists():
        return
    server = runtime.get_instance()
    known = server._session_mgr.get_session_info(context.session_id)
    if known is None or not isinstance(known.session, AppSession):
        return
    session = known.session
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

    loop.call_soon_threadsafe(loop.call_later, seconds, run_when_idle)


def _without_widgets(last: ClientState, fragment: str) -> ClientState:
    request = ClientState()
    request.CopyFrom(last)
    request.ClearField("widget_states")
    request.fragment_id = fragment
    return request
