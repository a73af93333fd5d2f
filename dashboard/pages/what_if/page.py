"""What-if: change something and see what it costs, or put the plans under stress."""

import streamlit as st

from core import Result
from core.referee import scene_of
from core.text import msg
from dashboard.pages.what_if import builder, differences, questions, stress
from dashboard.pages.what_if.builder import VARIATIONS
from dashboard.state.desk import Desk, current_desk
from dashboard.text.language import _, language, say, say_all
from dashboard.widgets import messages, toolbar

TABS = (
    msg("Variations"),
    msg("Which hospital can we least lose?"),
    msg("What does an ambulance buy?"),
    msg("Stress test"),
)


def draw_page() -> None:
    desk = current_desk()
    with toolbar.row(desk):
        toolbar.goal(desk)
    if not (scene_of(desk.incident).due and desk.incident.hospitals):
        st.info(
            _("First give this incident hospitals and patients, on the Dispatch or Import page.")
        )
        return
    *tabs, stress_tab = st.tabs(
        say_all(TABS), key=desk.key(f"what-if-{language()}"), on_change="rerun"
    )
    for tab, view in zip(
        tabs, (_variations, questions.hospitals, questions.ambulances), strict=True
    ):
        if tab.open:
            with tab:
                if view is _variations:
                    builder.draw_builder(desk)
                if base := differences.base_of(desk):
                    view(desk, base)
    if stress_tab.open:
        with stress_tab:
            stress.draw_stress_test(desk)


def _variations(desk: Desk, base: Result) -> None:
    saved = {child.value.name: child for child in VARIATIONS.of(desk)}
    found = differences.solved(desk, base, [child.value for child in saved.values()])
    differences.draw_differences(base, found, "variations")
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
            differences.show_moved(desk.incident, one)
