"""What the vital signs say, under the table of patients. Nothing changes until the user asks."""

import pandas as pd
import streamlit as st

from core.clinical.scores import rts_of, starting_survival
from core.clinical.triage_rules import CAVEAT, RULE_NAMES, disagrees, has_signs, suggest
from core.editing.patient_actions import tag_as_suggested, use_starting_survivals
from core.model import Patient
from core.model.settings import TriageRule
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.sign_words import too_few_signs
from dashboard.app.text.style import triage_label
from dashboard.widgets import messages


def draw_vital_signs(opened: OpenIncident) -> None:
    """Tags that disagree come first. Nothing is drawn if nobody has vital signs."""
    rule = opened.incident.settings.triage_rule
    measured = [p for p in opened.incident.patients if has_signs(p) or rts_of(p) is not None]
    if not measured:
        return
    flagged = {patient.id for patient in measured if disagrees(patient, rule)}
    if flagged:
        st.warning(
            n_(
                "The tag disagrees with the vital signs for {count:,} patient.",
                "The tag disagrees with the vital signs for {count:,} patients.",
                len(flagged),
            )
        )
    rows = [
        {
            _("Patient"): patient.id,
            _("Tag", context="triage"): triage_label(patient.triage),
            _("Suggested by {rule}", rule=RULE_NAMES[rule]): _suggestion(patient, rule),
            _("Check", context="column"): _("⚠ disagrees") if patient.id in flagged else "",
            "RTS": rts_of(patient),
            _("Starting survival (estimate)"): starting_survival(patient),
        }
        for patient in sorted(measured, key=lambda patient: patient.id not in flagged)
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
    st.caption(say(CAVEAT))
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


def _suggestion(patient: Patient, rule: TriageRule) -> str:
    triage, missing = suggest(patient, rule)
    return triage_label(triage) if triage else say(too_few_signs(missing))
