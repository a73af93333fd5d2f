"""A call's answer as one HTML file, which prints on one sheet of A4."""

from core.scenarios.call.answer import Answer
from core.scenarios.call.making import CLASSES
from core.text import joined
from dashboard.app.templates import render
from dashboard.app.text import wording
from dashboard.dispatch.call import call_text

SPARE_LINES = 5
# More boxes than this in one cell would push the table off the sheet.
MOST_BOXES = 24


def sheet_html(answer: Answer) -> str:
    """In the present language, with a box to tick for each patient."""
    notes = (call_text.rule(answer), call_text.ROOM_NOTE, call_text.assumed(answer))
    page = render(
        "dispatch/call/sheet.html",
        answer=answer,
        classes=CLASSES,
        text=call_text,
        spare_lines=SPARE_LINES,
        most_boxes=MOST_BOXES,
        notes=joined((*notes, wording.DISCLAIMER)),
    )
    return str(page)
