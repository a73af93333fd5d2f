"""Page one of a debrief: three lessons, what went well, and the team beside the best plan."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from core import Incident
from core.debriefing.lessons.lesson import ADVICE, TITLES, Lesson
from core.debriefing.review import Review
from core.model.scored_plan import ScoredPlan
from core.text import joined
from dashboard.app.text.language import _
from dashboard.app.text.style import TRIAGE_COLOURS, as_html, triage_label
from dashboard.debrief import lesson_text
from dashboard.debrief.lanes import lanes_html, span_of
from dashboard.debrief.lesson_pictures import picture_of, timeline_of
from dashboard.widgets.html_table import table_html

ON_PAGE_ONE = 3


@cache
def handout_style() -> str:
    return f"<style>{Path(__file__).with_name('handout.css').read_text('utf-8')}</style>"


def handout_html(incident: Incident, team: ScoredPlan, review: Review, best: ScoredPlan) -> str:
    first, later = review.lessons[:ON_PAGE_ONE], review.lessons[ON_PAGE_ONE:]
    lines = [] if first else [f"<b>{as_html(lesson_text.NO_LESSONS)}</b>"]
    if review.went_well:
        lines.append(f"<b>{as_html(_('Went well:'))}</b> {as_html(joined(review.went_well))}")
    if later:
        titles = ", ".join(as_html(TITLES[lesson.kind]) for lesson in later)
        lines.append(f"<b>{as_html(_('Smaller lessons:'))}</b> {titles}.")
    plans = (team, best)
    span = span_of([lane for plan in plans for lane in timeline_of(plan.outcome)])
    timelines = "".join(
        f'<div><h4 style="color:{plan.colour}">{as_html(plan.title)}</h4>'
        f"{lanes_html(incident, timeline_of(plan.outcome), span)}</div>"
        for plan in plans
    )
    figures = table_html(lesson_text.evaluators_figures(incident, plans), "sb-figures")
    notes = joined(lesson_text.footnotes(incident, review))
    return (
        f'{lessons_html(incident, team, first)}<p class="sb-also">{" ".join(lines)}</p>'
        f'<div class="sb-beside">{timelines}<div>{figures}</div></div>'
        f'<p class="sb-small">{as_html(notes)}</p>'
    )


def lessons_html(
    incident: Incident, team: ScoredPlan, lessons: Sequence[Lesson], first_number: int = 1
) -> str:
    cards = (_card(incident, team, *pair) for pair in enumerate(lessons, first_number))
    return f'<div class="sb-lessons">{"".join(cards)}</div>'


def _card(incident: Incident, team: ScoredPlan, number: int, lesson: Lesson) -> str:
    lanes, legend = picture_of(incident, team.outcome, lesson)
    used = {mark.colour for lane in lanes for mark in lane.marks}
    key = "".join(
        f'<span style="color:{colour}">●</span> {as_html(triage_label(triage))} '
        for triage, colour in TRIAGE_COLOURS.items()
        if colour in used
    )
    if key:
        key += "· "
    assumed = joined((_("Assumed:"), *lesson.assumes)) if lesson.assumes else ""
    return (
        f'<section class="sb-lesson"><div><h3>{number}. {as_html(TITLES[lesson.kind])}</h3>'
        f'<p>{as_html(lesson.text)} <span class="sb-small">{as_html(assumed)}</span></p>'
        f'<p class="sb-cost">{as_html(lesson_text.cost_of(lesson))}</p>'
        f"<p><b>{as_html(_('Next time:'))}</b> {as_html(ADVICE[lesson.kind])}</p></div>"
        f'<figure>{lanes_html(incident, lanes)}<figcaption class="sb-small">'
        f"{key}{as_html(legend)}</figcaption></figure></section>"
    )
