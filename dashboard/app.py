"""The script that Streamlit runs for every page view."""

from pathlib import Path

import streamlit as st

from dashboard.pages import dispatch
from dashboard.wording import DISCLAIMER, ESTIMATE_NOTE

st.set_page_config(
    page_title="Surgeboard", page_icon=Path(__file__).with_name("icon.svg"), layout="wide"
)
st.html(Path(__file__).with_name("page.css"))
pages = [st.Page(dispatch.show, title="Dispatch", url_path="dispatch", default=True)]
st.session_state["page_drawn"] = False
st.navigation(pages, position="top").run()
st.caption(f"{DISCLAIMER} {ESTIMATE_NOTE}")
st.session_state["page_drawn"] = True
