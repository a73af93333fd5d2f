"""Progress of background work, and a fresh page when there is more to show."""

import time
from collections.abc import Sequence
from uuid import uuid4

import streamlit as st

from dashboard.comparison import Entry

POLL_SECONDS = 0.25


def watcher() -> str:
    """This browser tab's name among those who wait for background work."""
    return str(st.session_state.setdefault("watcher", uuid4().hex))


def follow(entries: Sequence[Entry]) -> None:
    if running := [entry for entry in entries if entry.running]:
        _poll(running)


@st.fragment(run_every=POLL_SECONDS)
def _poll(running: Sequence[Entry]) -> None:
    # A rerun during the page's own run would drop the rest of the page, open editors included.
    if st.session_state.get("page_drawn") and any(entry.job.done.is_set() for entry in running):
        st.rerun()
    for entry in running:
        spent = time.monotonic() - entry.job.started
        text = f"{entry.method.title} is working: {spent:.0f} of at most {entry.seconds:g} s"
        st.progress(min(1.0, spent / entry.seconds), text)
