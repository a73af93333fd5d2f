"""Workbooks for tests, typed as text."""

import io
import re
from datetime import time

import openpyxl

from core.debriefing.logs import score_log
from core.formats.incidents import parse_exercise
from core.importing.log_additions import with_log_additions


def cell(text):
    """As Excel takes what is typed. An apostrophe keeps it text."""
    if text.startswith("'"):
        return text[1:]
    if re.fullmatch(r"([01]?\d|2[0-3]):[0-5]\d", text):
        return time(*map(int, text.split(":")))
    return float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else text or None


def book_of(**sheets):
    """Each sheet is a list of rows, or lines with | between the cells."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        if isinstance(rows, str):
            rows = [
                [cell(text.strip()) for text in line.split("|")]
                for line in rows.strip().split("\n")
            ]
        for row in rows:
            page.append(row)
    return book


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def workbook(**sheets):
    return saved(book_of(**sheets))


def debrief(content, name="exercise.xlsx"):
    """What was loaded, the incident fitted to its logs, and the first log scored."""
    loaded = parse_exercise(content, name)
    incident = with_log_additions(*loaded.exercise)
    return loaded, incident, score_log(incident, loaded.exercise.logs[0])


def times(logged):
    return {t.patient: (t.depart_min, t.arrive_min, t.care_min) for t in logged.outcome.trips}
