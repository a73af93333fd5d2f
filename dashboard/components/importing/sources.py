"""Files and pasted cells, as sheets."""

import hashlib
from typing import NamedTuple

import streamlit as st

from core import InputError
from core.files.tables.opening import sheets_of
from core.files.tables.sheet import Sheet
from dashboard.style import as_markdown


class Source(NamedTuple):
    """`key` is the same for the same content, and names this sheet's widgets."""

    key: str
    file: str
    sheet: Sheet

    @property
    def title(self) -> str:
        return self.sheet.name or self.file


@st.cache_resource(max_entries=12, show_spinner="Reading the file")
def _sheets(content: bytes) -> list[Sheet] | InputError:
    try:
        return sheets_of(content)
    except InputError as error:
        return error


def ask(key: str, label: str, *, stacked: bool = False) -> list[Source]:
    """A file that cannot be read gets its message here, and the others go on."""
    left, right = (st.container(), st.container()) if stacked else st.columns(2)
    uploads = left.file_uploader(label, accept_multiple_files=True, key=f"{key}-files")
    pasted = right.text_area(
        "Or paste cells, with their headers",
        key=f"{key}-paste",
        height=68,
        placeholder="Copy them in your spreadsheet, paste here, then click outside",
    )
    files = [(upload.name, upload.getvalue()) for upload in uploads]
    files += [("Pasted cells", pasted.encode(errors="replace"))] * bool(pasted.strip())
    sources = {}
    with st.container():
        for name, content in files:
            sheets = _sheets(content)
            if isinstance(sheets, InputError):
                st.error(as_markdown(str(sheets.within(name))))
                continue
            for number, sheet in enumerate(sheets):
                own = f"{key}-{hashlib.sha256(content).hexdigest()[:12]}-{number}"
                sources[own] = Source(own, name, sheet)
    return list(sources.values())
