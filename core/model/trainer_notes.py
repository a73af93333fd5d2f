"""What the trainer makes of one team's debrief. It is stored with that team's log."""

from collections import Counter
from datetime import date
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from core.model.errors import quoted
from core.model.record import MOST_MINUTES, NUMBER, Id, Record, Text
from core.text import msg

Part = Literal["lessons", "goals", "actions", "scorecard", "observations"]
PARTS: tuple[Part, ...] = get_args(Part)
FULL_SCORE = 2
Score = Annotated[int, Field(ge=0, le=FULL_SCORE), NUMBER]
# From the incident's start. It can lie before it, once the start is corrected.
Minute = Annotated[float, Field(ge=-MOST_MINUTES, le=MOST_MINUTES), NUMBER]


class Entry(Record):
    """One line of the notes. Its id is unique within its part."""

    id: Id


class LessonNote(Entry):
    """An `own` lesson, or the changes to the lesson whose key is `id`: there, empty is as found.

    `facts` is the fingerprint of what that lesson said when it was reworded.
    """

    own: bool = False
    struck: bool = False
    title: Text = ""
    text: Text = ""
    advice: Text = ""
    facts: Text = ""

    @property
    def has_words(self) -> bool:
        return bool(self.title or self.text or self.advice)


class LearningGoal(Entry):
    text: Text


class AgreedAction(Entry):
    text: Text
    owner: Text = ""
    due: date | None = None


class Rating(Entry):
    """Of the indicator with this `id`, or with a `title` of a criterion of the trainer's own.

    `at_min` is when it was seen to be done, and `text` is a remark.
    """

    title: Text = ""
    score: Score | None = None
    at_min: Minute | None = None
    text: Text = ""


class Observation(Entry):
    text: Text
    at_min: Minute | None = None


ENTRIES: dict[Part, type[Entry]] = {
    "lessons": LessonNote,
    "goals": LearningGoal,
    "actions": AgreedAction,
    "scorecard": Rating,
    "observations": Observation,
}


class TrainerNotes(Record):
    """`order` holds ids of lessons. Those that it does not name follow in their usual order."""

    lessons: tuple[LessonNote, ...] = ()
    order: tuple[Id, ...] = ()
    goals: tuple[LearningGoal, ...] = ()
    actions: tuple[AgreedAction, ...] = ()
    scorecard: tuple[Rating, ...] = ()
    observations: tuple[Observation, ...] = ()

    @model_validator(mode="after")
    def _ids_are_unique(self) -> Self:
        for part in PARTS:
            counts = Counter(entry.id for entry in getattr(self, part))
            for name, count in counts.items():
                if count > 1:
                    raise ValueError(
                        msg("{name} is already used in {place}", name=quoted(name), place=part)
                    )
        return self

    @property
    def is_empty(self) -> bool:
        return self == TrainerNotes()
