"""A call's answer on Dispatch: whom to call, the map, and the table in which to tick off."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from core.editing import call_actions
from core.model import Triage
from core.model.call import Call
from core.model.scored_plan import ScoredPlan
from core.scenarios.call.answer import Answer, HospitalRow, answer_call
from core.scenarios.call.making import CLASSES
from core.text import joined
from dashboard.app.state.open_incident import CALL_KEY, OpenIncident
from dashboard.app.state.own_plans import CALL_TITLE
from dashboard.app.templates import render_macro
from dashboard.app.text.language import _, in_this_language
from dashboard.app.text.style import INK, as_markdown, triage_label
from dashboard.dispatch.call import call_text
from dashboard.dispatch.call.form import read_count
from dashboard.dispatch.call.sheet import sheet_html
from dashboard.widgets import banners, controls, messages
from dashboard.widgets.form import Form
from dashboard.widgets.map.frame import box_around
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.map_canvas import show_map
from dashboard.widgets.results_workbook import file_stem

SPOT = "call"
MAP_HEIGHT = 400
# In pixels. The hospital's name takes the rest.
DRIVE_WIDTH, CLASS_WIDTH, ROOM_WIDTH, CLOSE_WIDTH = 54, 66, 110, 72


def draw_call(opened: OpenIncident, call: Call) -> None:
    answer = answer_call(opened.incident, call)
    bar = banners.verdict(call_text.outlook(answer), lead=call_text.whom_to_call(answer))
    st.html(bar + banners.alarm(call_text.alarms(answer)))
    left, right = st.columns([2, 3])
    with right:
        _draw_counts(opened, answer)
        messages.draw_message(SPOT)
        _draw_table(opened, answer)
        how = _("Click a number when that vehicle leaves.")
        st.html(banners.quiet(joined((how, call_text.ROOM_NOTE))))
    with left:
        colour = opened.shown_own_picks.get(CALL_KEY, INK)
        plan = ScoredPlan.from_result(CALL_TITLE, answer.result, colour)
        shown = [row.hospital for row in answer.rows if row.sent or not row.closed]
        view = box_around(opened.incident, [*opened.incident.stations, *shown])
        layer = incident_layer(opened.incident, plan)
        show_map(view, layer, key=opened.key("call-map"), height=MAP_HEIGHT)
        st.html(banners.quiet(call_text.rule(answer)) + banners.quiet(call_text.assumed(answer)))


def _doing(
    opened: OpenIncident, action: Any, *arguments: object, **named: object
) -> Callable[..., None]:
    return messages.reported(SPOT, partial(opened.do, action, *arguments, **named))


def _draw_counts(opened: OpenIncident, answer: Answer) -> None:
    def set_count(triage: Triage, text: str) -> None:
        opened.do(call_actions.set_count, triage, read_count(triage, text))

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        for triage in CLASSES:
            controls.number(
                triage_label(triage),
                answer.counts[triage],
                messages.reported(SPOT, partial(set_count, triage)),
                key=opened.key(f"call-count-{triage}"),
                width=CLASS_WIDTH,
            )
        controls.value(
            st.checkbox,
            _("T3s go to hospital"),
            opened.incident.settings.carry_t3,
            _doing(opened, call_actions.set_t3_carried),
            key=opened.key("call-t3"),
        )
        _draw_corrections(opened)
        st.download_button(
            _("Sheet to print"),
            in_this_language(partial(sheet_html, answer)),
            f"{file_stem(opened.incident.name)}.html",
            on_click="ignore",
        )
        if answer.more_would_help:
            enough = _doing(opened, call_actions.call_enough)
            st.button(_("Call more ambulances"), on_click=enough, type="primary")


def _draw_corrections(opened: OpenIncident) -> None:
    """For a patient who went elsewhere than planned, or was ticked off by mistake."""
    form = Form(opened.key("call-correction"))

    def one_left() -> None:
        opened.do(call_actions.tick_off, form["hospital"], form["triage"], whole_ride=False)

    def one_stayed() -> None:
        opened.do(call_actions.take_back, form["hospital"], form["triage"])

    with st.popover(_("Not as planned")), st.container(width=380, gap="xsmall"):
        form.select("hospital", _("Hospital"), {h.id: h.label for h in opened.incident.hospitals})
        classes = {triage: triage_label(triage) for triage in CLASSES}
        form.select("triage", _("Triage"), classes, widget=st.radio, horizontal=True)
        with st.container(horizontal=True):
            st.button(_("One has left for it"), on_click=messages.reported(SPOT, one_left))
            st.button(_("Take one tick back"), on_click=messages.reported(SPOT, one_stayed))


def _draw_table(opened: OpenIncident, answer: Answer) -> None:
    with st.container(key="call-table", gap=None):
        _draw_plain_row(call_text.HEADER, "head")
        for row in answer.rows:
            _draw_hospital(opened, answer, row)
        for title, counts in call_text.other_rows(answer).items():
            _draw_plain_row([title, "", *(str(counts[one] or "") for one in CLASSES), ""], "")


def _row() -> Any:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False)


def _cell(text: str, width: Any = "stretch", style: str = "") -> None:
    st.html(render_macro("dispatch/call/cell.html", "cell", text, style), width=width)


def _draw_plain_row(cells: Sequence[str], style: str) -> None:
    name, drive, *counts, room = cells
    with _row():
        _cell(name, style=style)
        _cell(drive, DRIVE_WIDTH, style)
        for count in counts:
            _cell(count, CLASS_WIDTH, f"{style} count")
        _cell(room, ROOM_WIDTH, style)
        _cell("", CLOSE_WIDTH)


def _draw_hospital(opened: OpenIncident, answer: Answer, row: HospitalRow) -> None:
    name, style = row.hospital.id, "closed" if row.closed else ""
    with _row():
        _cell(call_text.hospital_name(row), style=style)
        _cell(call_text.drive(row), DRIVE_WIDTH, style)
        for triage in CLASSES:
            _draw_ticks(opened, row, triage)
        _cell(call_text.room(answer, row), ROOM_WIDTH)
        st.button(
            _("Reopen", context="hospital") if row.closed else _("Close", context="hospital"),
            key=opened.key(f"call-close-{name}-{row.closed}"),
            on_click=_doing(opened, call_actions.set_hospital_closed, name, not row.closed),
            type="tertiary",
            width=CLOSE_WIDTH,
        )


def _draw_ticks(opened: OpenIncident, row: HospitalRow, triage: Triage) -> None:
    """Such as "3", and "✓ 1/3" once one has left."""
    sent, departed = row.sent[triage], row.departed[triage]
    if not sent:
        _cell("", CLASS_WIDTH)
        return
    st.button(
        as_markdown(f"✓ {departed}/{sent}" if departed else str(sent)),
        # A second click that comes before the page is drawn again is a second vehicle.
        key=opened.key(f"call-tick-{triage}-{row.hospital.id}"),
        on_click=_doing(opened, call_actions.tick_off, row.hospital.id, triage),
        disabled=departed == sent,
        width=CLASS_WIDTH,
    )
