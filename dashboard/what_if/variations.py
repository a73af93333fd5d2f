"""The planner's own variations, each beside the incident as it is."""

import streamlit as st

from core.text import joined
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, say
from dashboard.what_if import answers, builder, differences
from dashboard.what_if.builder import VARIATIONS
from dashboard.widgets import messages


def draw_variations(opened: OpenIncident) -> None:
    """The builder, each saved variation's difference, and who moved in the chosen one."""
    builder.draw_builder(opened)
    base = differences.base_of(opened)
    if base is None:
        return
    saved = {child.value.name: child for child in VARIATIONS.of(opened)}
    found = differences.solved(opened, base, [child.value for child in saved.values()])
    verdict = st.container()
    differences.draw_differences(opened.incident, base, found, "variations")
    if not saved:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            _("Who moved in"), list(saved), index=len(saved) - 1, format_func=say, width=380
        )
        if st.button(_("Delete this variation")):
            with messages.reporting("variation"):
                VARIATIONS.delete(saved[name])
            st.rerun()
    for one in found:
        if one.variation.name == name:
            with verdict:
                answers.draw_answer(joined((name, "."), ""), one.sentence)
            differences.show_moved(opened.incident, one)
