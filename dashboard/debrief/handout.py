"""A team's handout: a page of lessons beside the best plan, and then the trainer's notes."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from markupsafe import Markup

from core import Incident
from core.debriefing.lessons.lesson import Lesson
from core.debriefing.logs import TeamLog
from core.debriefing.notes import ToldLesson, told
from core.debriefing.review import Review
from core.debriefing.scorecard import scorecard
from core.model.scored_plan import ScoredPlan
from core.model.trainer_notes import LessonNote, TrainerNotes
from core.text import joined, msg
from dashboard.app.templates import inline_style, render
from dashboard.app.text.style import TRIAGE_COLOURS
from dashboard.debrief import lesson_text, notes_text
from dashboard.debrief.key_figures import by_true_class
from dashboard.debrief.lanes import lanes_html, span_of
from dashboard.debrief.lesson_pictures import picture_of, timeline_of
from dashboard.widgets.html_table import table_html

ON_PAGE_ONE = 3
# A lesson with its place among those that are told, from 1.
Numbered = tuple[int, ToldLesson]


@cache
def handout_style() -> Markup:
    """The style element that a page with a handout, lessons or a drill's result needs once."""
    return inline_style(Path(__file__).with_name("handout.css").read_text("utf-8"))


def handout_html(
    incident: Incident, team: ScoredPlan, review: Review, best: ScoredPlan, notes: TrainerNotes
) -> Markup:
    """The first `ON_PAGE_ONE` lessons stand in full, and the others by their title."""
    lessons = told(review, notes)
    first = lessons[:ON_PAGE_ONE]
    plans = (team, best)
    _truly, recounted = by_true_class(incident, plans)
    timelines = [(plan, timeline_of(plan.outcome)) for plan in recounted]
    span = span_of([lane for _plan, lanes in timelines for lane in lanes])
    return render(
        "debrief/handout.html",
        lessons=_cards(incident, team, list(enumerate(first, 1))),
        has_lessons=bool(first or review.lessons),
        no_lessons=lesson_text.NO_LESSONS,
        went_well=joined(review.went_well),
        later=[
            (heading, joined([lesson.title for _number, lesson in group], " · "))
            for heading, group in _headed(_later(review, notes))
        ],
        timelines=[(plan, lanes_html(incident, lanes, span)) for plan, lanes in timelines],
        figures=table_html(lesson_text.evaluators_figures(incident, plans), "sb-figures"),
        footnotes=joined(lesson_text.footnotes(incident, review)),
    )


def notes_html(team: TeamLog, review: Review) -> Markup:
    """What the trainer wrote beyond page one's lessons. Empty if that is nothing.

    Of the scorecard it holds the sections, and the lines, in which there is something to read.
    """
    notes = team.log.debrief
    written = [pair for pair in _later(review, notes) if pair[1].note.has_words]
    rated = {rating.id for rating in notes.scorecard}
    sections = [
        (section, [one for one in section.lines if one.source or one.indicator.id in rated])
        for section in scorecard(team, notes)
        if any(line.indicator.id in rated for line in section.lines)
    ]
    if not (written or sections or notes.goals or notes.actions or notes.observations):
        return Markup()
    return render(
        "debrief/notes.html",
        name=team.scored.title,
        incident=team.incident,
        notes=notes,
        lessons=_cards(team.incident, team.scored, written),
        scorecard=sections,
        words=notes_text,
    )


def smaller_html(team: TeamLog, review: Review) -> Markup:
    """The lessons and questions that page one only names."""
    return _cards(team.incident, team.scored, _later(review, team.log.debrief))


def later_on_paper(team: TeamLog, review: Review) -> list[tuple[str, Markup]]:
    """The same under their headings, less those that the trainer wrote: `notes_html` has them."""
    shown = [pair for pair in _later(review, team.log.debrief) if not pair[1].note.has_words]
    return [(title, _cards(team.incident, team.scored, group)) for title, group in _headed(shown)]


def lessons_html(incident: Incident, team: ScoredPlan, lessons: Sequence[Lesson]) -> Markup:
    """A card for each lesson as it was found, with its picture."""
    as_found = [ToldLesson(lesson, LessonNote(id=lesson.key)) for lesson in lessons]
    return _cards(incident, team, list(enumerate(as_found, 1)))


def _later(review: Review, notes: TrainerNotes) -> list[Numbered]:
    return list(enumerate(told(review, notes), 1))[ON_PAGE_ONE:]


def _headed(lessons: Sequence[Numbered]) -> list[tuple[str, list[Numbered]]]:
    """A question is uncertain, and may well cost more than any firm lesson."""
    groups = (
        (msg("Smaller lessons:"), [pair for pair in lessons if pair[1].firm]),
        (msg("Questions for the team:"), [pair for pair in lessons if not pair[1].firm]),
    )
    return [(heading, group) for heading, group in groups if group]


def _cards(incident: Incident, team: ScoredPlan, lessons: Sequence[Numbered]) -> Markup:
    if not lessons:
        return Markup()
    cards = [_card(incident, team, number, lesson) for number, lesson in lessons]
    return render("debrief/lessons.html", cards=cards)


def _card(incident: Incident, team: ScoredPlan, number: int, said: ToldLesson) -> Markup:
    lesson = said.lesson
    if lesson is None:
        return render("debrief/own_lesson.html", position=number, lesson=said)
    lanes, legend = picture_of(incident, team.outcome, lesson)
    used = {mark.colour for lane in lanes for mark in lane.marks}
    return render(
        "debrief/lesson.html",
        position=number,
        title=said.title,
        text=said.text,
        assumed=joined(lesson.assumes),
        cost=lesson_text.cost_of(lesson),
        detail=lesson_text.detail_of(lesson),
        advice=said.advice,
        picture=lanes_html(incident, lanes),
        key={triage: colour for triage, colour in TRIAGE_COLOURS.items() if colour in used},
        legend=legend,
    )
