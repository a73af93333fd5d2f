"""What every page has: navigation, the open incident, and news of saving and of failed work."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import streamlit as st

from core import InputError
from core.model.log import Exercise
from dashboard.app import poller
from dashboard.app.launch import LAUNCH
from dashboard.app.navigation import TITLES, go_to, page_named
from dashboard.app.state.logs import discuss_first_log, open_exercise
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.state.regions import open_region, region_in_use
from dashboard.app.state.saved import Saved, only_looking
from dashboard.app.templates import inline_style
from dashboard.app.text.language import _, language, say, speaking
from dashboard.app.text.wording import DISCLAIMER, ESTIMATE_NOTE
from dashboard.widgets import messages, undo
from dashboard.widgets.language_menu import draw_language_menu, settle_language
from dashboard.widgets.messages import draw_message, say_apart, show_saving
from dashboard.widgets.progress import offer_retry


def draw_shell() -> None:
    """Draw one whole run of a tab: the frame, and in it the page that the address names."""
    icon = Path(__file__).with_name("icon.svg")
    st.set_page_config(page_title="Surgeboard", page_icon=icon, layout="wide")
    st.html(Path(__file__).with_name("page.css"))
    run = poller.begin_page()
    st.html(Path(__file__).with_name("recovery.html"), unsafe_allow_javascript=True)
    settle_language()
    st.html(_style_words())
    page = st.navigation([page_named(name) for name in TITLES], position="top")

    opened = _settle_place(page.url_path)

    draw_language_menu()
    undo.draw_undo(_edited_on(page.url_path))
    news = show_saving(opened)
    with news:
        draw_message(undo.SPOT)
    try:
        # Asking the tab for its language at each sentence would be slow.
        with speaking(language()), only_looking():
            page.run()
    except InputError as error:
        messages.draw_error(error)
    with news:
        offer_retry()
    st.caption(f"{say(DISCLAIMER)} {say(ESTIMATE_NOTE)}")
    poller.end_page(run)


def _settle_place(path: str) -> OpenIncident:
    """Open the tab's incident, and keep the address in step. It may switch to another page."""
    opens_file = LAUNCH.incident and not LAUNCH.live
    asks_for_a_place = path or st.query_params or opens_file
    if "opened" not in st.session_state and not asks_for_a_place:
        # A new tab goes on where the last one stopped.
        with suppress(InputError):
            go_to(LAUNCH.workspace.recall("page") or "")
    opened = current_incident()
    _take_launched_logs(opened)
    wanted = st.session_state.pop("go_to", None)
    if wanted in TITLES:
        st.switch_page(page_named(wanted))
    opened.catch_up()
    opened.keep_place(path or "dispatch")
    if opened.document and st.query_params.get("incident") != str(opened.document):
        st.query_params["incident"] = str(opened.document)
    return opened


def _edited_on(page: str) -> Saved[Any] | None:
    """The stored work that Undo concerns on this page, if there is any."""
    if page == "region":
        return open_region() if region_in_use() else None
    if page == "coverage":
        from dashboard.coverage.store import current

        return current()
    return current_incident()


def _style_words() -> str:
    """The words that page.css puts in place of Streamlit's own, which are always English."""
    words = {
        "drop-workbook": _("Drop your workbook here"),
        "drop-lists": _("Drop your lists here"),
        "drop": _("Drop it here"),
        "choose-file": _("Choose a file"),
        "file-limit": _(
            "or drop it here, up to {size} MB", size=st.get_option("server.maxUploadSize")
        ),
        "enter": _("Enter to apply"),
        "control-enter": _("Ctrl+Enter to apply"),
    }
    rules = (
        f"--sb-{name}: {json.dumps(text, ensure_ascii=False)};" for name, text in words.items()
    )
    return inline_style(f":root {{ {' '.join(rules)} }}")


def _take_launched_logs(opened: OpenIncident) -> None:
    """Those in the command's FILE, once a tab has opened it."""
    if LAUNCH.logs and LAUNCH.incident is None:
        with suppress(InputError):
            for exercise in LAUNCH.others:
                open_exercise(exercise, resume=True)
            discuss_first_log(opened, LAUNCH.logs)
        st.session_state["opened"] = opened
        if LAUNCH.others:
            say_apart([Exercise(opened.incident, LAUNCH.logs), *LAUNCH.others])
        LAUNCH.logs, LAUNCH.others = (), ()
        go_to("" if LAUNCH.live else "debrief")
