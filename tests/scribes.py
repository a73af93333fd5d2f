"""A small exercise, and its scribe's workbook as another program saves it when it is filled in."""

import io

from openpyxl import load_workbook

from core.formats.scribe.writing import scribe_workbook
from tests.incidents import incident

TEAM_CELL, START_CELL, FIRST_ROW = "B2", "B3", 6


def small_exercise():
    """It starts at 14:00. Near is 10 minutes away, and Far 20."""
    tags = {"001": "T1", "002": "T2", "003": "T2", "004": "T3"}
    return incident(
        hospitals=[{"id": "N", "name": "Near"}, {"id": "F", "name": "Far", "minutes": 20}],
        patients=[{"id": name, "triage": tag} for name, tag in tags.items()],
        vehicles=[{"id": "A1"}, {"id": "K2", "seats": 2, "on_call": True}, {"id": "A3"}],
    ).replace(start="2026-05-12T14:00")


def filled_in(exercise, rows, language="en", **cells):
    """A row is patient, tag, vehicle, hospital, departure, arrival and call, or the first few."""
    book = load_workbook(io.BytesIO(scribe_workbook(exercise, language)))
    for number, row in enumerate(rows, FIRST_ROW):
        for column, value in enumerate(row, 1):
            book.active.cell(number, column, value)
    for name, value in cells.items():
        book.active[name] = value
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
