"""The planner's own variations, each beside the incident as it is."""

from functools import partial

import streamlit as st

from core.editing.record_actions import delete_record
from core.editing.work import VARIATIONS
from core.text import joined
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _
from dashboard.what_if import answers, builder, cases, differences
from dashboard.widgets import controls, messages


def draw_variations(opened: OpenIncident) -> None:
    """The builder, each saved variation's difference, and who moved in the chosen one."""
    builder.draw_builder(opened)
    start = cases.start_of(opened)
    if start is None:
        return
    saved, draft = opened.work.all(VARIATIONS), opened.kept(builder.Draft)
    base, found = differences.solved(opened, start, list(saved.values()))
    verdict = st.container()
    differences.draw_differences(base, found, "variations")
    if not saved:
        cases.draw_open_button(base, _("As it is"))
        return
    shown = draft.shown if draft.shown in saved else max(saved)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.select(
            _("Who moved in"),
            {number: variation.name for number, variation in saved.items()},
            shown,
            partial(setattr, draft, "shown"),
            key=opened.key("variation-shown"),
            width=380,
        )
        st.button(
            _("Delete this variation"),
            key=opened.key(f"variation-delete-{shown}"),
            on_click=messages.reported(builder.SPOT, opened.do),
            args=(delete_record, VARIATIONS, shown),
        )
    for one in found:
        if one.variation == saved[shown]:
            with verdict:
                answers.draw_answer(joined((one.variation.name, "."), ""), one.sentence)
                cases.draw_open_button(one.case, one.variation.name)
            differences.show_moved(opened.incident, start, one)
