"""Files and pasted cells, as sheets."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from core import InputError
from core.importing.apply.tables import Table
from core.importing.load.files import sheets_of
from core.importing.load.sheet import Sheet
from core.importing.reader import tables_of
from dashboard.app.text.language import _, say
from dashboard.widgets import messages


class File(NamedTuple):
    name: str
    content: bytes


class Source(NamedTuple):
    """`key` is the same for the same content, and names this sheet's widgets and answers."""

    key: str
    file: str
    sheet: Sheet
    # All the sheets of its file, and which table of its own sheet it is.
    sheets: list[Sheet]
    number: int

    @property
    def title(self) -> str:
        return self.sheet.title or self.file


@st.cache_resource(max_entries=12, show_spinner=False)
def _tables(content: bytes) -> tuple[list[Sheet], list[Table]] | InputError:
    try:
        sheets = sheets_of(content)
        return sheets, tables_of([("", sheets)])
    except InputError as error:
        return error


def of_files(files: Sequence[File]) -> list[Source]:
    sources = {}
    for name, content in files:
        if isinstance(found := _tables(content), InputError):
            raise found.within(name)
        sheets, tables = found
        for number, table in enumerate(tables):
            key = f"table-{hashlib.sha256(content).hexdigest()[:12]}-{number}"
            sources[key] = Source(key, name, table.sheet, sheets, table.mapping.number)
    return list(sources.values())


def pasted(key: str) -> list[File]:
    text = st.text_area(
        _("Or paste cells, with their headers"),
        key=f"{key}-paste",
        height=68,
        placeholder=_("Copy them in your spreadsheet, paste here, then click outside"),
    )
    return [File(_("Pasted cells"), text.encode(errors="replace"))] if text.strip() else []


def ask(key: str, label: str) -> list[File]:
    left, right = st.columns(2)
    uploads = left.file_uploader(say(label), accept_multiple_files=True, key=f"{key}-files")
    with right:
        return [*(File(upload.name, upload.getvalue()) for upload in uploads), *pasted(key)]


def readable(files: Sequence[File]) -> list[Source]:
    """A file that cannot be read gets its message here, and the others go on."""
    sources: dict[str, Source] = {}
    with st.container(), st.spinner(_("Reading the file")):
        for file in files:
            try:
                sources |= {source.key: source for source in of_files([file])}
            except InputError as error:
                messages.draw_error(error)
    return list(sources.values())
