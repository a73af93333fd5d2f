"""The debrief as one HTML file, which needs no internet and prints on A4."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from markupsafe import Markup

from core import Incident
from core.debriefing.assumptions import assumptions_of
from core.debriefing.logs import TeamLog
from core.debriefing.review import mistriage
from core.formats.samples import sample_text
from core.model import Hospital
from core.model.scored_plan import ScoredPlan
from dashboard.app.templates import render
from dashboard.app.text import wording
from dashboard.app.text.assumptions import Worded, worded
from dashboard.app.text.style import TRIAGE_COLOURS
from dashboard.debrief import answer, debrief_text, handout, key_figures, lesson_text
from dashboard.debrief.reviewed import Reviewed, side_by_side
from dashboard.widgets.hospital_order import used_hospitals
from dashboard.widgets.html_table import table_html
from dashboard.widgets.kpi_table import kpi_html
from dashboard.widgets.map.frame import backdrop
from dashboard.widgets.map.layer import incident_layer, limits_text
from dashboard.widgets.map.scripts import as_script_data
from dashboard.widgets.map.standalone import inline_assets, view_of

MOST_LATE_NAMED = 2


class _Comparison(NamedTuple):
    """The teams that had the same incident, and its best plan."""

    incident: Incident
    plans: list[ScoredPlan]

    @property
    def hospitals(self) -> list[tuple[Hospital, str]]:
        """Those in use, each with its limits in words."""
        return [(one, limits_text(one)) for one in used_hospitals(self.incident, self.plans)]

    @property
    def maps(self) -> dict[str, Any]:
        layers = (incident_layer(self.incident, plan) for plan in self.plans)
        return {
            "backdrop": backdrop(view_of(self.incident, self.plans)),
            "layers": [layer | {"bases": []} for layer in layers],
        }


def report_html(teams: Sequence[Reviewed]) -> str:
    """Each team needs its best plan.

    A team without a review is a method's plan: it stands in the tables, and has no lessons.
    """
    comparisons = [_Comparison(*group) for group in side_by_side(teams)]
    loads = (load for one in teams for plan in one.plans for load in plan.outcome.loads.values())
    page = render(
        "debrief/report.html",
        name=sample_text(teams[0].incident.name),
        teams=teams,
        comparisons=comparisons,
        reviews=[(one.team.scored.title, one.review) for one in teams if one.review],
        assumed=_assumed,
        most_late=MOST_LATE_NAMED,
        mistriage=mistriage,
        answer=answer,
        handout=handout,
        lesson_text=lesson_text,
        debrief=debrief_text,
        key_figures=key_figures,
        wording=wording,
        sample_text=sample_text,
        table=table_html,
        kpis=kpi_html,
        most_sent=max((sum(load.sent.values()) for load in loads), default=1),
        colours=TRIAGE_COLOURS,
        assets=inline_assets(),
        maps=Markup(as_script_data([one.maps for one in comparisons])),
    )
    return str(page)


def _assumed(team: TeamLog) -> list[Worded]:
    return worded(team.incident, assumptions_of(team.incident, [team]))
