"""A tab's language: its browser's, until the user picks another."""

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.text.catalogue import ENGLISH, catalogue, languages
from dashboard.app.launch import LAUNCH
from dashboard.app.text.language import _, known, of_tab

KEY = "language"


def _of_this_tab() -> str | None:
    return st.session_state.get(KEY) if get_script_run_ctx(suppress_warning=True) else None


of_tab[:] = [_of_this_tab]


def settle_language() -> None:
    """A choice stands in the address too, so that it outlasts a reload."""
    if KEY not in st.session_state:
        chosen = known(st.query_params.get(KEY))
        st.session_state[KEY] = chosen or known(LAUNCH.language, st.context.locale) or ENGLISH
        st.session_state["language-chosen"] = bool(chosen)
    if st.session_state["language-chosen"] and st.query_params.get(KEY) != st.session_state[KEY]:
        st.query_params[KEY] = st.session_state[KEY]


def draw_language_menu() -> None:
    """A button for each language, English first. Call `settle_language` before it."""
    with st.container(key="languages", horizontal=True, gap=None, width="content"):
        for code in sorted(languages(), key=lambda code: code != ENGLISH):
            st.button(
                code.upper(),
                key=f"language-{code}",
                type="secondary" if code == st.session_state[KEY] else "tertiary",
                help=_("Language: {name}", name=catalogue(code).name),
                on_click=st.session_state.update,
                args=({KEY: code, "language-chosen": True},),
            )
