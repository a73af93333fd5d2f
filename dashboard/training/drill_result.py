"""An attempt's result as HTML, for the Training page and the trainee's own."""

from core.debriefing.review import Review
from core.model.scored_plan import ScoredPlan
from core.text import joined
from core.training.grade import Grade
from core.training.state import State
from dashboard.app.text import wording
from dashboard.app.text.language import _
from dashboard.app.text.style import PLAN_COLOURS, as_html
from dashboard.debrief.handout import ON_PAGE_ONE, lessons_html
from dashboard.training import drill_text
from dashboard.widgets.kpi_table import kpi_html

MEASURES = (wording.T1_IN_TIME, wording.T2_IN_TIME, wording.SURVIVORS, wording.LEFT_BEHIND)


def plans_of(name: str, grade: Grade) -> list[ScoredPlan]:
    return [
        ScoredPlan.from_outcome(name, grade.outcome, PLAN_COLOURS[0]),
        ScoredPlan.from_outcome(_("Adviser"), grade.advisers, PLAN_COLOURS[1]),
    ]


def result_html(name: str, state: State, grade: Grade, review: Review) -> str:
    """It needs `handout_style`. It holds nothing of the best plan."""
    headline = f'<b class="sb-grade">{as_html(drill_text.headline(state, grade))}</b>'
    if drill_text.points_of(state, grade) is None:
        return f'<div class="sb-verdict">{headline}</div>'
    plans = plans_of(name, grade)
    lines = [f"<b>{as_html(line)}</b>" for line in drill_text.remarks(state, grade)]
    if review.went_well:
        lines.append(f"{as_html(_('Went well:'))} {as_html(joined(review.went_well))}")
    lines.append(as_html(" ".join(drill_text.facts(state, grade))))
    return (
        f'<div class="sb-verdict">{headline} {as_html(drill_text.verdict(grade))}</div>'
        f'<div class="sb-result"><ul>{"".join(f"<li>{line}</li>" for line in lines)}</ul>'
        f"<div>{kpi_html(state.played, plans, MEASURES)}</div></div>"
        f"{lessons_html(state.played, plans[0], review.lessons[:ON_PAGE_ONE])}"
    )
