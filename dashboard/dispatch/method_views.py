"""The views that belong to one paper's methods, shown only while one of them is picked."""

from collections.abc import Callable, Sequence

import streamlit as st

from core.algorithms import haep, mizumoto
from core.algorithms.medtoc import MEDTOC
from core.algorithms.registry import ALGORITHMS
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.text import joined, msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say
from dashboard.app.text.wording import ESTIMATE_NOTE
from dashboard.dispatch.charts import beds, physicians, survival
from dashboard.widgets import controls, unsaved_inputs
from dashboard.widgets.charts import show_chart
from dashboard.widgets.hospital_order import used_hospitals

View = Callable[[OpenIncident, Sequence[ScoredPlan]], None]


def picked(opened: OpenIncident) -> dict[str, View]:
    """The views of the picked methods, by the title of their tab."""
    groups = {ALGORITHMS[name].group for name in opened.picks}
    views: dict[str, tuple[str, View]] = {
        mizumoto.GROUP: (msg("Survival"), _survival),
        MEDTOC.group: (msg("Physicians"), _physicians),
        haep.GROUP: (msg("Beds kept"), _beds),
    }
    return dict(view for group, view in views.items() if group in groups)


def _survival(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    names = [patient.id for patient in scene_of(opened.incident).due if patient.triage != "T3"]
    with st.container(horizontal=True, vertical_alignment="center"):
        key = opened.key("survival-patients")
        only = controls.multiselect(
            _("Patients"),
            {name: name for name in names},
            *controls.remembered(key, list[str]()),
            key=key,
            placeholder=_("All patients"),
            label_visibility="collapsed",
            width=320,
        )
        st.caption(say(joined((msg("One line a patient."), ESTIMATE_NOTE))))
    show_chart(survival.figure(opened.incident, plans, only), "survival")


def _physicians(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    for plan in plans:
        if plan.trace.get("physician_loads"):
            left, right = st.columns(2)
            with left:
                show_chart(physicians.loads(opened.incident, plan), "physicians")
            with right:
                show_chart(physicians.by_rts(opened.incident, plan), "rts")
            st.caption(_("A patient without vital signs gets an RTS from their tag."))


def _beds(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    used = sorted(used_hospitals(opened.incident, plans), key=lambda hospital: hospital.level)
    names = place_names(used)
    if not names:
        st.info(_("No plan takes a patient to a hospital."))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        name = unsaved_inputs.choice(
            _("Hospital"),
            names,
            key=opened.key("beds-hospital"),
            label_visibility="collapsed",
            width=320,
        )
        st.caption(_("Only level 1 hospitals keep beds. Below 0, more went home than came in."))
    hospital = scene_of(opened.incident).hospitals[name]
    show_chart(beds.figure(opened.incident, plans, hospital), "beds")
