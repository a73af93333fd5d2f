"""The columns of each editable list, in the user's words."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from core.clinical.needs import BURNS, CHILDREN, NAMES, NEURO
from core.clinical.signs import AVPU_NAMES, SEX_NAMES
from core.clinical.triage import triage_name
from core.editing.field_names import CALL_SIGN, FIELD_NAMES, PATIENT
from core.model import TRIAGES, Place
from core.text import joined, msg
from dashboard.app.text.language import say
from dashboard.app.text.sign_words import ANSWERS
from dashboard.app.text.vehicle_words import TYPE_NAMES

ColumnKind = Literal[
    "text", "number", "tick", "answer", "clock", "choice", "choices", "words", "names"
]
_OPTION_NAMES = {**TYPE_NAMES, **SEX_NAMES, **AVPU_NAMES, **ANSWERS}
NO_LIMIT = msg("Empty is no limit; 0 is none at all.")


@dataclass(frozen=True)
class Column:
    """`options` is a fixed list, or the name of the incident's list of places to choose from."""

    field: str
    kind: ColumnKind = "number"
    options: Sequence[Any] | str = ()
    default: Any = None
    help: str | None = None
    extra: bool = False
    heading: str | None = None

    @property
    def label(self) -> str:
        """The field's usual name, unless this list has a `heading` of its own for it."""
        return self.heading or FIELD_NAMES[self.field]


def option_label(option: str) -> str:
    """For a kind of vehicle, a sex, a response, an answer or a triage."""
    return say(_OPTION_NAMES.get(option) or triage_name(option))


def place_names(places: Sequence[Place]) -> dict[str, str]:
    """Names by id, with the id added where two share a name."""
    count = Counter(place.label for place in places)
    return {p.id: p.label if count[p.label] == 1 else f"{p.label} ({p.id})" for p in places}


_ID = Column("id", "text", help=msg("Leave it empty in a new row to have one made."))
_NAME = Column("name", "text")
_POSITION = (Column("lat"), Column("lon"))
_TIME_HELP = msg("A clock time such as 13:05, or minutes from the start.")
_BEDS_HELP = joined((msg("For the whole incident."), NO_LIMIT))
_WORDS_HELP = msg(
    "Any words, with commas between them, such as {examples}. "
    "A patient goes only to a hospital that offers all of their needs.",
    examples=[NAMES[word] for word in (NEURO, BURNS, CHILDREN)],
)
_ALIASES_HELP = msg("Short names that logs and plans may use, with commas between them.")
_AS_IN_SETTINGS = msg("Empty is as under Settings.")
_KIND_HELP = msg(
    "Another kind brings its usual seats, times and patients. A KTW has two seats and takes no T1."
)
_COMMAND_HELP = msg("Its crew leads at the scene, so no method sends a patient with it.")
_ON_CALL_HELP = msg("It comes only when it is called. A log that never names it did not call it.")

_NOT_BREATHING_HELP = msg("Counts only for a patient with 0 breaths.")


def _answer(field: str, help_text: str | None = None) -> Column:
    """Yes, no or empty, as a tick box cannot tell "no" from "not known"."""
    return Column(field, "answer", tuple(ANSWERS), help=help_text)


VITALS = (
    _answer("walking"),
    Column("breaths", help=msg("A minute.")),
    Column("systolic", help=msg("Blood pressure in mmHg.")),
    Column("gcs", help=msg("Glasgow Coma Scale, 3 to 15.")),
    Column("refill_seconds"),
    Column("pulse", help=msg("A minute.")),
    _answer("radial_pulse"),
    _answer("obeys_commands"),
    Column("age"),
    Column("avpu", "choice", tuple(AVPU_NAMES)),
    _answer("lethal_injury"),
    _answer("unstoppable_bleeding"),
    _answer("stridor"),
    _answer("breathes_when_opened", _NOT_BREATHING_HELP),
    _answer("breathes_after_rescue", _NOT_BREATHING_HELP),
    Column("spo2"),
    Column("iss", help=msg("Injury Severity Score. With it, survival is by TRISS.")),
    Column("penetrating", "tick", default=False),
    Column("rts", help=msg("Used instead of the RTS of the three signs.")),
)
COLUMNS: dict[str, tuple[Column, ...]] = {
    "stations": (_ID, _NAME, *_POSITION),
    "bases": (_ID, _NAME, *_POSITION),
    "hospitals": (
        _ID,
        _NAME,
        Column("available", "tick", default=True),
        Column(
            "level",
            default=2,
            help=msg("1 is a major trauma centre; 3 is the lowest."),
        ),
        Column("t1_per_hour", help=NO_LIMIT),
        Column("total_per_hour", help=NO_LIMIT),
        Column("t1_beds", help=_BEDS_HELP),
        Column("beds", help=_BEDS_HELP),
        Column("offers", "words", help=_WORDS_HELP),
        Column(
            "opens_min",
            "clock",
            help=msg("No care starts earlier, but a vehicle may already be on its way."),
        ),
        Column("aliases", "names", help=_ALIASES_HELP),
        *_POSITION,
        Column("discharges_per_hour", default=0, extra=True),
        Column("helicopters_per_hour", default=1, help=NO_LIMIT, extra=True),
        Column("min_patients", extra=True),
        Column("excludes", "choices", "hospitals", extra=True),
        Column("trauma_rank", help=msg("5 is best, 1 lowest."), extra=True),
        Column("physicians", extra=True),
    ),
    "vehicles": (
        Column("id", "text", help=_ID.help, heading=CALL_SIGN),
        Column("kind", "choice", tuple(TYPE_NAMES), default="ambulance", help=_KIND_HELP),
        Column("available", "tick", default=True),
        Column("base", "choice", "places", help=msg("Empty is at its first station.")),
        Column("ready_min", "clock", help=_TIME_HELP),
        Column("seats", default=1, help=msg("How many patients it can carry at once.")),
        Column("carries", "choices", TRIAGES, help=msg("Empty is any patient.")),
        Column("role", "tick", default=False, help=_COMMAND_HELP),
        Column("on_call", "tick", default=False, help=_ON_CALL_HELP),
        Column("load_min", help=_AS_IN_SETTINGS),
        Column("handover_min", help=_AS_IN_SETTINGS),
        Column("home_hospital", "choice", "hospitals", extra=True),
        Column("only_to", "choices", "hospitals", help=msg("Empty is anywhere."), extra=True),
    ),
    "patients": (
        Column("id", "text", help=_ID.help, heading=PATIENT),
        Column("triage", "choice", TRIAGES),
        Column("needs_level1", "tick", default=False),
        Column("station", "choice", "stations"),
        Column("ready_min", "clock", help=_TIME_HELP),
        Column("injury", "text"),
        Column("needs", "words", help=_WORDS_HELP),
        Column(
            "deadline_min",
            help=joined((msg("Minutes from injury to care, for a T1 or T2."), _AS_IN_SETTINGS)),
        ),
        Column("notes", "text"),
        Column("sex", "choice", tuple(SEX_NAMES), extra=True),
        Column("impression", "text", extra=True),
        Column("injured_min", "clock", help=_TIME_HELP, extra=True),
        Column(
            "reported_min",
            "clock",
            help=msg("Empty is when ready."),
            extra=True,
        ),
        Column("true_triage", "choice", TRIAGES, extra=True),
        Column("survival", help=msg("From 0 to 1."), extra=True),
        Column("decline_per_min", help=msg("Such as 0.01."), extra=True),
        *VITALS,
    ),
}

LABELS = {column.field: column.label for columns in COLUMNS.values() for column in columns}
