"""Files and pasted cells, as sheets."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from core import InputError
from core.importing.load.files import sheets_of
from core.importing.load.sheet import Sheet
from dashboard.app.server_runs import uninterrupted
from dashboard.app.text.language import _, say


class File(NamedTuple):
    name: str
    content: bytes


@st.cache_resource(max_entries=12, show_spinner=False)
def _sheets(content: bytes) -> list[Sheet] | InputError:
    try:
        return sheets_of(content)
    except InputError as error:
        return error


def sheets_in(file: File) -> list[Sheet]:
    """Raises `InputError`, which names the file."""
    sheets = _sheets(file.content)
    if isinstance(sheets, InputError):
        raise sheets.within(file.name)
    return sheets


def uploaded(key: str) -> list[File]:
    """What the uploader with this key holds."""
    return [File(upload.name, upload.getvalue()) for upload in st.session_state.get(key) or ()]


def pasted(key: str) -> list[File]:
    """What the box with this key holds, as one file or none."""
    text = st.session_state.get(key) or ""
    return [File(_("Pasted cells"), text.encode(errors="replace"))] if text.strip() else []


def draw_paste_box(key: str, on_change: Callable[[], None] | None = None) -> None:
    st.text_area(
        _("Or paste cells, with their headers"),
        key=key,
        height=68,
        on_change=on_change,
        placeholder=_("Copy them in your spreadsheet, paste here, then click outside"),
    )


def ask(key: str, label: str, take: Callable[[list[File]], None]) -> None:
    """An uploader and a box to paste in. Another `key` empties both."""
    files_key, paste_key = f"{key}-files", f"{key}-paste"

    @uninterrupted()
    def give(read: Callable[[str], list[File]], own_key: str) -> None:
        take(read(own_key))

    left, right = st.columns(2)
    left.file_uploader(
        say(label),
        accept_multiple_files=True,
        key=files_key,
        on_change=lambda: give(uploaded, files_key),
    )
    with right:
        draw_paste_box(paste_key, lambda: give(pasted, paste_key))
