"""An empty log with drop-down lists, and the exercise on a hidden sheet."""

import io
from collections import Counter
from textwrap import wrap
from typing import Any

from core.clinical.triage import triage_name
from core.formats.incident_json import record_json
from core.formats.scribe.layout import (
    COLUMNS,
    HOW,
    MARK,
    START,
    STAYS,
    TEAM_NAME,
    how_to_write_times,
)
from core.formats.spreadsheets import write_text
from core.model import TRIAGES, Incident
from core.model.record import plain
from core.model.source import packed
from core.referee import scene_of
from core.text import joined, msg
from core.text.catalogue import ENGLISH, said

_HIDDEN = "Surgeboard"
_TEAM_ROW, _START_ROW, _HOW_ROW, _HEADER_ROW = 1, 2, 3, 4
_SPARE_ROWS = 20
_CHARACTERS_IN_A_CELL = 8000
# Widths are in characters, and heights in points.
_WIDTHS = {"patient": 20, "vehicle": 24, "hospital": 44, "dispatch_min": 26}
_USUAL_WIDTH, _HOW_HEIGHT = 15, 50
_A4 = 9


def scribe_workbook(incident: Incident, language: str = ENGLISH) -> bytes:
    """Its words are in `language`, and are read back in any. The lists refuse no other entry."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        page = book.add_worksheet(said(msg("Log", context="sheet"), language))
        _write_head(book, page, incident, language)
        last_row = _write_table(book, page, incident, language)
        hidden = book.add_worksheet(_HIDDEN)
        hidden.very_hidden()
        pieces = wrap(packed(record_json(incident).encode()), _CHARACTERS_IN_A_CELL)
        for row, text in enumerate([MARK, *pieces]):
            hidden.write_string(row, 0, text)
        hidden.write_string(0, 1, language)
        for (field, options), letter in zip(_choices(incident).items(), "CDEF", strict=True):
            for row, option in enumerate(options):
                write_text(hidden, row, ord(letter) - ord("A"), said(option, language), None)
            if options:
                column, source = list(COLUMNS).index(field), f"${letter}$1:${letter}${len(options)}"
                rule = {"validate": "list", "source": f"={_HIDDEN}!{source}", "show_error": False}
                page.data_validation(_HEADER_ROW + 1, column, last_row, column, rule)
    return content.getvalue()


def _choices(incident: Incident) -> dict[str, list[str]]:
    """A hospital goes by its code where its name would not tell it from another."""
    names = Counter(plain(name) for one in incident.hospitals for name in {one.id, one.label})
    hospitals = [
        one.label if names[plain(one.label)] == 1 else one.id for one in incident.hospitals
    ]
    return {
        "patient": [patient.id for patient in incident.patients],
        "triage": [triage_name(triage) for triage in TRIAGES if triage != "unknown"],
        "vehicle": list(scene_of(incident).vehicles),
        "hospital": [*sorted(hospitals, key=plain), STAYS],
    }


def _write_head(book: Any, page: Any, incident: Incident, language: str) -> None:
    bold, box = book.add_format({"bold": True}), book.add_format({"num_format": "@", "border": 1})
    write_text(page, 0, 0, incident.name, book.add_format({"bold": True, "font_size": 14}))
    page.write_string(_TEAM_ROW, 0, said(TEAM_NAME, language), bold)
    page.write_blank(_TEAM_ROW, 1, None, box)
    page.write_string(_START_ROW, 0, said(START, language), bold)
    page.write(_START_ROW, 1, incident.clock(0) if incident.start else None, box)
    how = joined((*HOW, how_to_write_times(has_start=incident.start is not None)))
    wrapped = book.add_format({"text_wrap": True, "valign": "vcenter"})
    page.merge_range(_HOW_ROW, 0, _HOW_ROW, len(COLUMNS) - 1, said(how, language), wrapped)
    page.set_row(_HOW_ROW, _HOW_HEIGHT)


def _write_table(book: Any, page: Any, incident: Incident, language: str) -> int:
    """Gives its last row. Cells are text, so that 007 and 14.10 stay as they were typed."""
    heading = book.add_format({"bold": True, "border": 1, "bg_color": "#e4e8ec"})
    text = book.add_format({"num_format": "@"})
    for column, (field, title) in enumerate(COLUMNS.items()):
        page.set_column(column, column, _WIDTHS.get(field, _USUAL_WIDTH), text)
        page.write_string(_HEADER_ROW, column, said(title, language), heading)
    page.freeze_panes(_HEADER_ROW + 1, 0)
    page.set_paper(_A4)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    # A patient may get a row for a tag, and another when they leave.
    return _HEADER_ROW + 2 * len(incident.patients) + len(incident.vehicles) + _SPARE_ROWS
