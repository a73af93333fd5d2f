"""Page one of a debrief: three lessons, what went well, and the team beside the best plan."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from markupsafe import Markup

from core import Incident
from core.debriefing.lessons.lesson import ADVICE, TITLES, Lesson
from core.debriefing.review import Review
from core.model.scored_plan import ScoredPlan
from core.text import joined
from dashboard.app.templates import inline_style, render
from dashboard.app.text.style import TRIAGE_COLOURS
from dashboard.debrief import lesson_text
from dashboard.debrief.lanes import lanes_html, span_of
from dashboard.debrief.lesson_pictures import picture_of, timeline_of
from dashboard.widgets.html_table import table_html

ON_PAGE_ONE = 3


@cache
def handout_style() -> Markup:
    """The style element that a page with a handout, lessons or a drill's result needs once."""
    return inline_style(Path(__file__).with_name("handout.css").read_text("utf-8"))


def handout_html(incident: Incident, team: ScoredPlan, review: Review, best: ScoredPlan) -> Markup:
    """The first `ON_PAGE_ONE` lessons stand in full, and the others by their title."""
    first, later = review.lessons[:ON_PAGE_ONE], review.lessons[ON_PAGE_ONE:]
    plans = (team, best)
    timelines = [(plan, timeline_of(plan.outcome)) for plan in plans]
    span = span_of([lane for _plan, lanes in timelines for lane in lanes])
    return render(
        "debrief/handout.html",
        lessons=lessons_html(incident, team, first),
        has_lessons=bool(first),
        no_lessons=lesson_text.NO_LESSONS,
        went_well=joined(review.went_well),
        smaller=joined([TITLES[lesson.kind] for lesson in later], ", "),
        timelines=[(plan, lanes_html(incident, lanes, span)) for plan, lanes in timelines],
        figures=table_html(lesson_text.evaluators_figures(incident, plans), "sb-figures"),
        footnotes=joined(lesson_text.footnotes(incident, review)),
    )


def lessons_html(
    incident: Incident, team: ScoredPlan, lessons: Sequence[Lesson], first_number: int = 1
) -> Markup:
    """A card for each lesson, with its picture, numbered from `first_number`."""
    cards = [
        _card(incident, team, number, lesson) for number, lesson in enumerate(lessons, first_number)
    ]
    return render("debrief/lessons.html", cards=cards)


def _card(incident: Incident, team: ScoredPlan, number: int, lesson: Lesson) -> Markup:
    lanes, legend = picture_of(incident, team.outcome, lesson)
    used = {mark.colour for lane in lanes for mark in lane.marks}
    return render(
        "debrief/lesson.html",
        position=number,
        title=TITLES[lesson.kind],
        text=lesson.text,
        assumed=joined(lesson.assumes),
        cost=lesson_text.cost_of(lesson),
        advice=ADVICE[lesson.kind],
        picture=lanes_html(incident, lanes),
        key={triage: colour for triage, colour in TRIAGE_COLOURS.items() if colour in used},
        legend=legend,
    )
