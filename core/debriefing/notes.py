"""A team's lessons as the trainer wants them told: struck, reordered, reworded, and their own."""

from dataclasses import dataclass
from hashlib import sha256

from core.debriefing.lessons.lesson import Lesson
from core.debriefing.review import Review
from core.model.trainer_notes import LessonNote, TrainerNotes


@dataclass(frozen=True)
class ToldLesson:
    """Show `title`, `text` and `advice`. They may be the trainer's, and the last two may be empty.

    `lesson` has the cost and the picture, and is None for a lesson of the trainer's own.
    """

    lesson: Lesson | None
    note: LessonNote

    @property
    def key(self) -> str:
        return self.note.id

    @property
    def is_outdated(self) -> bool:
        """Whether the facts changed after the trainer reworded the title or the text.

        The trainer's words are told all the same, so only the trainer is to be warned.
        """
        if self.lesson is None or not (self.note.title or self.note.text):
            return False
        return self.note.facts != facts_of(self.lesson)

    @property
    def title(self) -> str:
        if self.lesson and not self.note.title:
            return self.lesson.title
        return self.note.title

    @property
    def text(self) -> str:
        if self.lesson and not self.note.text:
            return self.lesson.text
        return self.note.text

    @property
    def advice(self) -> str:
        if self.lesson and not self.note.advice:
            return self.lesson.advice
        return self.note.advice

    @property
    def firm(self) -> bool:
        """False for a question to the team."""
        return self.lesson is None or self.lesson.firm


def told(review: Review, notes: TrainerNotes) -> list[ToldLesson]:
    """What the page, the projector and the handout show. `notes` are the log's `debrief`."""
    return [one for one in every_lesson(review, notes) if not one.note.struck]


def every_lesson(review: Review, notes: TrainerNotes) -> list[ToldLesson]:
    """The struck ones too. Until the trainer moves them: firm lessons, their own, questions."""
    changes = {note.id: note for note in notes.lessons if not note.own}
    lessons = [
        ToldLesson(lesson, changes.get(lesson.key, LessonNote(id=lesson.key)))
        for lesson in review.lessons
    ]
    lessons += [ToldLesson(None, note) for note in notes.lessons if note.own]
    places = {key: place for place, key in enumerate(notes.order)}
    return sorted(lessons, key=lambda one: (places.get(one.key, len(places)), not one.firm))


def vanished(review: Review, notes: TrainerNotes) -> list[LessonNote]:
    """The trainer's words on lessons that the log no longer shows. They are kept, and not told."""
    found = {lesson.key for lesson in review.lessons}
    reworded = (note for note in notes.lessons if note.has_words and not note.own)
    return [note for note in reworded if note.id not in found and not note.struck]


def facts_of(lesson: Lesson) -> str:
    """A fingerprint of what the lesson says, and of whom. It is the same in every language."""
    said = "\n".join([lesson.text, lesson.effect, *sorted(lesson.patients)])
    return sha256(said.encode()).hexdigest()[:12]
