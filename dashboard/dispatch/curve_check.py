"""The same plans, scored again under each other preset of survival curves."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from core.clinical.curves import PRESETS, preset_of
from core.model.scored_plan import ScoredPlan
from core.referee.other_curves import survivors_under
from core.text import joined
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, n_, number, say
from dashboard.app.text.style import as_markdown
from dashboard.app.text.wording import ESTIMATE_NOTE, not_ranked_text
from dashboard.dispatch.ranking import ranking_text
from dashboard.widgets import banners
from dashboard.widgets.own_picks import compared_incident


def draw_curve_check(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    """Draw whether the ranking holds under each preset. No plan is made again."""
    for plan in plans:
        if not plan.is_ranked:
            st.html(banners.quiet(not_ranked_text(plan)))
    plans = [plan for plan in plans if plan.is_ranked]
    incident, titles = compared_incident(opened), [say(plan.title) for plan in plans]
    now = [plan.outcome.kpis.expected_survivors for plan in plans]
    columns = {_("Expected survivors"): titles, _("Present curves"): _figures(now)}
    notes = [_("The plans stay as they were made for the present curves."), ESTIMATE_NOTE]
    for name, preset in PRESETS.items():
        if name == preset_of(incident.settings):
            continue
        other = [survivors_under(incident, plan, name) for plan in plans]
        columns[say(preset.title)] = _figures(other)
        notes.append(joined((preset.title, preset.source), ": "))
        if len(plans) > 1:
            text = ranking_text(titles, now, other, preset.title)
            st.html(banners.verdict(text))
    if len(plans) == 1:
        st.info(_("Pick a second plan to see whether the ranking holds."))
    own = sum(patient.decline_per_min is not None for patient in incident.patients)
    if own:
        notes.append(
            n_(
                "No preset changes the {count:,} patient with a decline of their own.",
                "No preset changes the {count:,} patients with a decline of their own.",
                own,
            )
        )
    st.dataframe(pd.DataFrame(columns), hide_index=True, width=700, key="curve-check")
    st.caption(as_markdown(joined(notes, "\n")))


def _figures(survivors: Sequence[float]) -> list[str]:
    return [number(value, ",.1f") for value in survivors]
