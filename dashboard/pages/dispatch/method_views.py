"""The views that belong to one paper's methods, shown only while one of them is picked."""

from collections.abc import Callable, Sequence

import streamlit as st

from core.algorithms import haep, mizumoto
from core.algorithms.medtoc import MEDTOC
from core.algorithms.registry import ALGORITHMS
from core.referee import scene_of
from core.text import joined, msg
from dashboard.pages.dispatch.charts import beds, physicians, survival
from dashboard.state.desk import Desk
from dashboard.text.columns import place_names
from dashboard.text.language import _, say
from dashboard.text.shown import Shown, used_hospitals
from dashboard.text.wording import ESTIMATE_NOTE
from dashboard.widgets.charts import show_chart

View = Callable[[Desk, Sequence[Shown]], None]


def picked(desk: Desk) -> dict[str, View]:
    groups = {ALGORITHMS[name].group for name in desk.picks}
    views: dict[str, tuple[str, View]] = {
        mizumoto.GROUP: (msg("Survival"), _survival),
        MEDTOC.group: (msg("Physicians"), _physicians),
        haep.GROUP: (msg("Beds kept"), _beds),
    }
    return dict(view for group, view in views.items() if group in groups)


def _survival(desk: Desk, plans: Sequence[Shown]) -> None:
    names = [patient.id for patient in scene_of(desk.incident).due if patient.triage != "T3"]
    with st.container(horizontal=True, vertical_alignment="center"):
        only = st.multiselect(
            _("Patients"),
            names,
            placeholder=_("All patients"),
            label_visibility="collapsed",
            width=320,
        )
        st.caption(say(joined((msg("One line a patient."), ESTIMATE_NOTE))))
    show_chart(survival.figure(desk.incident, plans, only), "survival")


def _physicians(desk: Desk, plans: Sequence[Shown]) -> None:
    for plan in plans:
        if plan.result.trace.get("physician_loads"):
            left, right = st.columns(2)
            with left:
                show_chart(physicians.loads(desk.incident, plan), "physicians")
            with right:
                show_chart(physicians.by_rts(desk.incident, plan), "rts")
            st.caption(_("A patient without vital signs gets an RTS from their tag."))


def _beds(desk: Desk, plans: Sequence[Shown]) -> None:
    used = sorted(used_hospitals(desk.incident, plans), key=lambda hospital: hospital.level)
    names = place_names(used)
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.selectbox(
            _("Hospital"),
            list(names),
            format_func=names.__getitem__,
            label_visibility="collapsed",
            width=320,
        )
        st.caption(_("Only level 1 hospitals keep beds. Below 0, more went home than came in."))
    hospital = scene_of(desk.incident).hospitals[name]
    show_chart(beds.figure(desk.incident, plans, hospital), "beds")
