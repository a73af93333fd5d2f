"""A team's lessons on the page: as they are told, or for the trainer to change."""

from functools import partial

import streamlit as st

from core.debriefing.lessons.lesson import TITLES, Lesson
from core.debriefing.logs import TeamLog
from core.debriefing.notes import ToldLesson, every_lesson, facts_of, told, vanished
from core.debriefing.review import Review
from core.editing import note_actions
from core.model.scored_plan import ScoredPlan
from core.model.trainer_notes import LessonNote
from core.text import joined
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.debrief import handout
from dashboard.debrief.note_boxes import NoteBoxes
from dashboard.widgets import controls


def draw_lessons(opened: OpenIncident, team: TeamLog, review: Review, best: ScoredPlan) -> None:
    """The handout's first page and the smaller lessons, with the switch that edits them."""
    boxes = NoteBoxes.of(opened, team.log)
    key = opened.key("editing-lessons")
    is_editing, remember = controls.remembered(key, False)
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.value(st.toggle, _("Edit the lessons"), is_editing, remember, key=key)
        struck = [one.title for one in every_lesson(review, boxes.notes) if one.note.struck]
        if struck and not is_editing:
            st.caption(as_markdown(_("Struck: {lessons}.", lessons=struck)))
    for note in vanished(review, boxes.notes):
        _draw_vanished(boxes, note)
    for place, lesson in enumerate(told(review, boxes.notes), 1):
        if lesson.lesson and lesson.is_outdated:
            _draw_outdated(boxes, place, lesson, lesson.lesson)
    if is_editing:
        _draw_editor(boxes, every_lesson(review, boxes.notes))
        return
    page_one = handout.handout_html(team.incident, team.scored, review, best, boxes.notes)
    st.html(handout.handout_style() + page_one + handout.smaller_html(team, review))


def _draw_outdated(boxes: NoteBoxes, place: int, lesson: ToldLesson, found: Lesson) -> None:
    """The trainer's words beside those for the new facts, with a button under each."""
    note = lesson.note
    warning = _(
        "The facts of lesson {number} changed after you reworded it. The team still gets your "
        "words.",
        number=place,
    )
    own = joined(filter(None, (note.title, note.text)), ": ")
    keep = partial(_reword, boxes, lesson, {"title": note.title, "text": note.text})
    take = partial(_reword, boxes, lesson, {"title": "", "text": ""})
    with st.container(border=True, gap="xsmall"):
        st.warning(as_markdown(warning))
        left, right = st.columns(2)
        with left:
            st.markdown(as_markdown(own))
            boxes.button(_("Keep my words"), "lessons", f"{lesson.key}-confirm", keep)
        with right:
            st.markdown(as_markdown(joined((found.title, found.text), ": ")))
            boxes.button(_("Take the new text"), "lessons", f"{lesson.key}-take", take)


def _draw_vanished(boxes: NoteBoxes, note: LessonNote) -> None:
    title = say(TITLES.get(note.id, note.id))
    text = _(
        "The log no longer shows the lesson “{title}”, so your words are not on the handout: "
        "“{words}”",
        title=title,
        words=joined(filter(None, (note.title, note.text, note.advice)), " · "),
    )

    def adopt() -> None:
        boxes.do(note_actions.adopt_lesson, note.id, note_actions.new_id(), title)

    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(as_markdown(text), width="stretch")
        boxes.button(_("Keep as my own lesson"), "lessons", f"{note.id}-adopt", adopt)
        boxes.delete_button("lessons", note.id)


def _draw_editor(boxes: NoteBoxes, lessons: list[ToldLesson]) -> None:
    boxes.draw_message("lessons")
    keys = [lesson.key for lesson in lessons if not lesson.note.struck]
    struck = [lesson for lesson in lessons if lesson.note.struck]
    for lesson in lessons:
        if not lesson.note.struck:
            with st.container(border=True, gap="xsmall"):
                _draw_lesson(boxes, lesson, keys)
    boxes.adder("lessons", _("Title of your own lesson"))
    for lesson in struck:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(as_markdown(_("Struck: {lessons}.", lessons=lesson.title)), width="content")
            back = partial(boxes.do, note_actions.strike_lesson, lesson.key, struck=False)
            boxes.button(_("Bring back"), "lessons", f"{lesson.key}-back", back)


def _draw_lesson(boxes: NoteBoxes, lesson: ToldLesson, keys: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _draw_box(boxes, lesson, "title", _("Lesson {number}", number=keys.index(lesson.key) + 1))
        if lesson.note.own:
            boxes.delete_button("lessons", lesson.key)
        elif lesson.note.has_words:
            as_found = dict.fromkeys(("title", "text", "advice"), "")
            reset = partial(_reword, boxes, lesson, as_found)
            boxes.button(_("Original words"), "lessons", f"{lesson.key}-reset", reset)
        _draw_move(boxes, keys, lesson.key, _("Move up"), -1)
        _draw_move(boxes, keys, lesson.key, _("Move down"), 1)
        strike = partial(boxes.do, note_actions.strike_lesson, lesson.key, struck=True)
        boxes.button(_("Strike"), "lessons", f"{lesson.key}-strike", strike)
    left, right = st.columns([3, 2])
    with left:
        _draw_box(boxes, lesson, "text", _("What happened"))
    with right:
        _draw_box(boxes, lesson, "advice", _("Next time:"))


def _draw_move(boxes: NoteBoxes, keys: list[str], key: str, label: str, step: int) -> None:
    place = keys.index(key) + step
    order = [other for other in keys if other != key]
    order.insert(place, key)
    move = partial(boxes.do, note_actions.order_lessons, order)
    boxes.button(label, "lessons", f"{key}-move{step}", move, disabled=not 0 <= place < len(keys))


def _draw_box(boxes: NoteBoxes, lesson: ToldLesson, field: str, label: str) -> None:
    """It shows the trainer's words, or else ours. Ours are not stored, so they follow the log."""
    found = say(getattr(lesson.lesson, field, ""))

    def typed(text: str) -> None:
        _reword(boxes, lesson, {field: "" if text.strip() == found else text})

    controls.value(
        st.text_input if field == "title" else st.text_area,
        label,
        getattr(lesson.note, field) or found,
        boxes.reported("lessons", typed),
        key=boxes.key("lessons", lesson.key, field),
    )


def _reword(boxes: NoteBoxes, lesson: ToldLesson, words: dict[str, str]) -> None:
    facts = facts_of(lesson.lesson) if lesson.lesson else ""
    boxes.do(note_actions.reword_lesson, lesson.key, words, facts)
