"""The debrief as one HTML file, which needs no internet and prints on A4."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup

from core import Incident
from core.debriefing.assumptions import assumptions_of
from core.debriefing.logs import TeamLog
from core.debriefing.review import Review, mistriage
from core.formats.samples import sample_text
from core.model.scored_plan import ScoredPlan
from core.text import msg
from dashboard.app.templates import render
from dashboard.app.text import wording
from dashboard.app.text.assumptions import worded
from dashboard.app.text.style import TRIAGE_COLOURS
from dashboard.debrief import debrief_text, handout, lesson_text
from dashboard.widgets.hospital_order import used_hospitals
from dashboard.widgets.html_table import table_html
from dashboard.widgets.kpi_table import kpi_html
from dashboard.widgets.map.frame import backdrop
from dashboard.widgets.map.layer import incident_layer, limits_text
from dashboard.widgets.map.scripts import as_script_data
from dashboard.widgets.map.standalone import inline_assets, view_of


def report_html(
    incident: Incident,
    teams: Sequence[tuple[TeamLog, Review | None]],
    bests: Sequence[ScoredPlan],
) -> str:
    """A team without a review is a method's plan: it stands in the tables, and has no lessons.

    `incident` has what all teams used, and `bests` holds each team's own best plan.
    """
    drawn = [(team.incident, team.scored) for team, _review in teams]
    drawn += _distinct_bests([team for team, _review in teams], bests)
    plans = [plan for _incident, plan in drawn]
    hospitals = used_hospitals(incident, plans)
    layers = [incident_layer(own, plan) for own, plan in drawn]
    reviews = [(team.scored.title, review) for team, review in teams if review]
    maps = {
        "backdrop": backdrop(view_of(incident, plans)),
        "layers": [layer | {"bases": []} for layer in layers],
    }
    sizes = (sum(load.sent.values()) for plan in plans for load in plan.outcome.loads.values())
    page = render(
        "debrief/report.html",
        incident=incident,
        teams=teams,
        assumptions=worded(incident, assumptions_of(incident, [team for team, _review in teams])),
        assumed=[worded(one.incident, assumptions_of(one.incident, [one])) for one, _ in teams],
        bests=bests,
        plans=plans,
        mistriage=mistriage,
        reviews=reviews,
        handout=handout,
        lesson_text=lesson_text,
        debrief=debrief_text,
        wording=wording,
        sample_text=sample_text,
        table=table_html,
        kpis=kpi_html(incident, plans, (*wording.HEADLINES, *wording.DETAILS)),
        hospitals=[(hospital, limits_text(hospital)) for hospital in hospitals],
        most_sent=max(sizes, default=1),
        colours=TRIAGE_COLOURS,
        assets=inline_assets(),
        maps=Markup(as_script_data(maps)),
    )
    return str(page)


def _distinct_bests(
    teams: Sequence[TeamLog], bests: Sequence[ScoredPlan]
) -> list[tuple[Incident, ScoredPlan]]:
    """Each with its incident. Where the teams' incidents differ, the titles say whose it is."""
    if all(team.incident == teams[0].incident for team in teams):
        return [(teams[0].incident, bests[0])]
    named = []
    for team, best in zip(teams, bests, strict=True):
        title = msg("{plan} for {team}", plan=best.title, team=team.scored.title)
        named.append((team.incident, replace(best, title=title)))
    return named
