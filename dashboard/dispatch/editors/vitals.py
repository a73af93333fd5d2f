"""What the vital signs say, under the table of patients. Nothing changes until the user asks."""

import pandas as pd
import streamlit as st

from core.clinical.scores import disagrees, rts_of, start_tag, starting_survival
from core.editing.patient_actions import tag_as_suggested, use_starting_survivals
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, n_
from dashboard.app.text.style import triage_label
from dashboard.widgets import messages


def draw_vital_signs(opened: OpenIncident) -> None:
    """Tags that disagree come first. Nothing is drawn if nobody has vital signs."""
    measured = [p for p in opened.incident.patients if start_tag(p) or rts_of(p) is not None]
    if not measured:
        return
    flagged = sum(map(disagrees, measured))
    if flagged:
        st.warning(
            n_(
                "The tag disagrees with the vital signs for {count:,} patient.",
                "The tag disagrees with the vital signs for {count:,} patients.",
                flagged,
            )
        )
    rows = [
        {
            _("Patient"): patient.id,
            _("Tag", context="triage"): triage_label(patient.triage),
            _("Suggested (START, or JumpSTART under 9)"): triage_label(start_tag(patient) or ""),
            _("Check", context="column"): _("⚠ disagrees") if disagrees(patient) else "",
            "RTS": rts_of(patient),
            _("Starting survival (estimate)"): starting_survival(patient),
        }
        for patient in sorted(measured, key=disagrees, reverse=True)
    ]
    st.dataframe(
        pd.DataFrame(rows),
        hide_index=True,
        placeholder="",
        height=min(248, 38 + 35 * len(rows)),
        column_config={
            "RTS": st.column_config.NumberColumn(format="%.2f"),
            _("Starting survival (estimate)"): st.column_config.NumberColumn(format="percent"),
        },
        key="vital-scores",
    )
    with st.container(horizontal=True):
        for label, action in (
            (_("Tag the untriaged as suggested"), tag_as_suggested),
            (_("Use these starting survivals"), use_starting_survivals),
        ):
            st.button(
                label,
                disabled=action(opened.work).state == opened.work,
                on_click=messages.reported("patients", opened.do),
                args=(action,),
            )
