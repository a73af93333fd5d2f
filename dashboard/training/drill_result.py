"""An attempt's result as HTML, for the Training page and the trainee's own."""

from markupsafe import Markup

from core.debriefing.review import Review
from core.model.scored_plan import ScoredPlan
from core.text import joined
from core.training.grade import Grade
from core.training.state import State
from dashboard.app.templates import render
from dashboard.app.text import wording
from dashboard.app.text.language import _
from dashboard.app.text.style import PLAN_COLOURS
from dashboard.debrief.handout import ON_PAGE_ONE, lessons_html
from dashboard.training import drill_text
from dashboard.widgets.kpi_table import kpi_html

MEASURES = (wording.T1_IN_TIME, wording.T2_IN_TIME, wording.SURVIVORS, wording.LEFT_BEHIND)


def plans_of(name: str, grade: Grade) -> list[ScoredPlan]:
    """The trainee's plan, titled `name`, and then the adviser's."""
    return [
        ScoredPlan.from_outcome(name, grade.outcome, PLAN_COLOURS[0]),
        ScoredPlan.from_outcome(_("Adviser"), grade.advisers, PLAN_COLOURS[1]),
    ]


def result_html(name: str, state: State, grade: Grade, review: Review) -> Markup:
    """It needs `handout_style`. It holds nothing of the best plan."""
    headline = drill_text.headline(state, grade)
    if drill_text.points_of(state, grade) is None:
        return render("training/drill_result.html", headline=headline, is_graded=False)
    plans = plans_of(name, grade)
    return render(
        "training/drill_result.html",
        headline=headline,
        is_graded=True,
        verdict=drill_text.verdict(grade),
        remarks=drill_text.remarks(state, grade),
        went_well=joined(review.went_well),
        facts=" ".join(drill_text.facts(state, grade)),
        kpis=kpi_html(state.played, plans, MEASURES),
        lessons=lessons_html(state.played, plans[0], review.lessons[:ON_PAGE_ONE]),
    )
