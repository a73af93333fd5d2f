"""The rows of an incident: places, vehicles, patients, travel legs, events and injects."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from core.model.assumed import LIMITS as LIMITS
from core.model.assumed import Assuming
from core.model.errors import InputError
from core.model.record import (
    MOST_MINUTES,
    NUMBER,
    Amount,
    Count,
    Id,
    Kind,
    Latitude,
    Longitude,
    Minutes,
    Record,
    Share,
    Text,
    Triage,
)
from core.text import msg

FORMAT_3_SIGNS = (
    "avpu", "breathes_when_opened", "breathes_after_rescue", "lethal_injury",
    "unstoppable_bleeding", "stridor",
)  # fmt: skip
VITAL_SIGNS = (
    "rts", "gcs", "systolic", "breaths", "pulse", "spo2", "refill_seconds", "radial_pulse",
    "obeys_commands", "walking", "age", "iss", "penetrating", *FORMAT_3_SIGNS,
)  # fmt: skip
Sex = Literal["female", "male"]
# The best response. "pain" is a purposeful one, and "posturing" any other response to pain.
Avpu = Literal["alert", "voice", "pain", "posturing", "unresponsive"]
# From this many seats, a road vehicle is a bus.
BUS_SEATS = 5
CHANGEABLE = {
    "hospital": ("available", *LIMITS),
    "vehicle": ("available",),
    "patient": (
        "triage", "needs_level1", "survival", "decline_per_min", *VITAL_SIGNS, "impression",
    ),
}  # fmt: skip


class Place(Assuming):
    """A first-aid station, a post or an airfield. Without a position it needs travel times."""

    id: Id
    name: Text = ""
    lat: Latitude | None = None
    lon: Longitude | None = None

    @model_validator(mode="after")
    def _whole_position(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError(msg("a position needs both lat and lon"))
        return self

    @property
    def position(self) -> tuple[float, float] | None:
        """Latitude and longitude in degrees, if known."""
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)

    @property
    def label(self) -> str:
        """What users see: the name, or else the id."""
        return self.name or self.id


class Hospital(Place):
    """A limit of None is no limit; 0 is none at all."""

    level: Annotated[int, Field(ge=1, le=3), NUMBER] = 2
    t1_per_hour: Count | None = None
    total_per_hour: Count | None = None
    t1_beds: Count | None = None
    beds: Count | None = None
    discharges_per_hour: Amount = 0
    helicopters_per_hour: Count | None = 1
    available: bool = True
    min_patients: Count | None = None
    excludes: tuple[Id, ...] = ()
    trauma_rank: Annotated[int, Field(ge=1, le=5), NUMBER] | None = None
    physicians: Count | None = None
    offers: tuple[Id, ...] = ()
    opens_min: Minutes = 0
    # Other names that people use for it, such as "MST".
    aliases: tuple[Id, ...] = ()


class Vehicle(Assuming):
    id: Id
    kind: Kind
    base: Id | None = None
    ready_min: Minutes = 0
    available: bool = True
    home_hospital: Id | None = None
    only_to: tuple[Id, ...] = ()
    seats: Annotated[int, Field(ge=1, le=1000), NUMBER] = 1
    load_min: Minutes | None = None
    handover_min: Minutes | None = None
    carries: tuple[Triage, ...] = ()
    # A command vehicle stays at the scene: no method uses it, though a log may.
    role: Literal["command"] | None = None
    # It comes only when called. Methods may use it from `ready_min`.
    on_call: bool = False

    @property
    def type_name(self) -> str:
        """What people call it, as a key of `VEHICLE_TYPES`."""
        if self.kind == "helicopter":
            return "helicopter"
        if self.seats >= BUS_SEATS:
            return "bus"
        if self.seats > 1 and self.carries and "T1" not in self.carries:
            return "ktw"
        return "ambulance"

    def may_take(self, triage: str) -> bool:
        """Whether `carries` allows this class. An empty list allows all."""
        return not self.carries or triage in self.carries

    def may_go_to(self, hospital: str) -> bool:
        """Whether `only_to` allows this hospital id. An empty list allows all."""
        return not self.only_to or hospital in self.only_to


# Ready-made vehicles.
# The two seats of a KTW follow FüSim Digital's templates; the bus is our assumption.
VEHICLE_TYPES: dict[str, dict[str, object]] = {
    "ambulance": {"kind": "ambulance"},
    "ktw": {"kind": "ambulance", "seats": 2},
    "bus": {"kind": "ambulance", "seats": 20, "load_min": 0.5, "handover_min": 15},
    "helicopter": {"kind": "helicopter"},
}


class Patient(Assuming):
    id: Id
    station: Id
    triage: Triage
    needs_level1: bool = False
    injured_min: Annotated[float, Field(ge=-MOST_MINUTES, le=MOST_MINUTES), NUMBER] = 0
    ready_min: Minutes = 0
    reported_min: Minutes | None = None
    survival: Share | None = None
    decline_per_min: Share | None = None
    rts: Annotated[float, Field(ge=0, le=7.841), NUMBER] | None = None
    gcs: Annotated[int, Field(ge=3, le=15), NUMBER] | None = None
    systolic: Annotated[float, Field(ge=0, le=400), NUMBER] | None = None
    breaths: Annotated[float, Field(ge=0, le=150), NUMBER] | None = None
    pulse: Annotated[float, Field(ge=0, le=400), NUMBER] | None = None
    spo2: Annotated[float, Field(ge=0, le=100), NUMBER] | None = None
    refill_seconds: Annotated[float, Field(ge=0, le=60), NUMBER] | None = None
    radial_pulse: bool | None = None
    obeys_commands: bool | None = None
    walking: bool | None = None
    age: Annotated[float, Field(ge=0, le=130), NUMBER] | None = None
    iss: Annotated[int, Field(ge=0, le=75), NUMBER] | None = None
    penetrating: bool = False
    true_triage: Triage | None = None
    injury: Text = ""
    needs: tuple[Id, ...] = ()
    deadline_min: Minutes | None = None
    notes: Text = ""
    sex: Sex | None = None
    # What one sees at first, before any examination.
    impression: Text = ""
    avpu: Avpu | None = None
    # These two count only for one who is found with 0 `breaths`: whether breathing starts once the
    # airway is opened, and for a child after five rescue breaths.
    breathes_when_opened: bool | None = None
    breathes_after_rescue: bool | None = None
    lethal_injury: bool | None = None
    unstoppable_bleeding: bool | None = None
    stridor: bool | None = None

    @model_validator(mode="after")
    def _decline_needs_survival(self) -> Self:
        if self.decline_per_min is not None and self.survival is None:
            raise ValueError(msg("a decline per minute needs a starting survival"))
        return self

    @property
    def known_min(self) -> float:
        """When the dispatcher learns of this patient."""
        return self.ready_min if self.reported_min is None else self.reported_min


class Leg(Assuming):
    """A given travel time. It serves both ways unless the reverse is given too."""

    origin: Id = Field(alias="from")
    destination: Id = Field(alias="to")
    ambulance_min: Minutes | None = None
    helicopter_min: Minutes | None = None


_BLANKS: dict[str, Record] = {
    "hospital": Hospital(id="?"),
    "vehicle": Vehicle(id="?", kind="ambulance"),
    "patient": Patient(id="?", station="?", triage="T1", survival=1),
}


class Event(Record):
    """New values for one hospital, vehicle or patient, from `at_min` on."""

    at_min: Minutes
    hospital: Id | None = None
    vehicle: Id | None = None
    patient: Id | None = None
    set: dict[str, Any]

    @model_validator(mode="after")
    def _one_subject(self) -> Self:
        if sum(getattr(self, kind) is not None for kind in CHANGEABLE) != 1:
            raise ValueError(msg("an event names exactly one hospital, vehicle or patient"))
        kind = self.subject[0]
        for field in self.set:
            if field not in CHANGEABLE[kind]:
                allowed = ", ".join(CHANGEABLE[kind])
                raise ValueError(
                    msg(
                        'this event cannot set "{field}", only: {allowed}',
                        field=field,
                        allowed=allowed,
                    )
                )
        # Kept as validated, so that "3" is 3. The incident's checks name a value that is wrong.
        with suppress(InputError):
            checked = _BLANKS[kind].replace(**self.set)
            self.__dict__["set"] = {field: getattr(checked, field) for field in self.set}
        return self

    @property
    def subject(self) -> tuple[str, str]:
        """What the event changes, such as ("hospital", "MST")."""
        kind = next(kind for kind in CHANGEABLE if getattr(self, kind) is not None)
        return kind, getattr(self, kind)


class Inject(Record):
    """What the trainer tells the team at `at_min`, and the `response` that is expected of them.

    One that names a hospital, vehicle or patient goes with their event of the same minute. Any
    other has no effect on the model.
    """

    id: Id
    at_min: Minutes
    text: Annotated[Text, StringConstraints(strip_whitespace=True, min_length=1)]
    response: Text = ""
    hospital: Id | None = None
    vehicle: Id | None = None
    patient: Id | None = None

    @model_validator(mode="after")
    def _one_subject_at_most(self) -> Self:
        if sum(getattr(self, kind) is not None for kind in CHANGEABLE) > 1:
            raise ValueError(msg("an inject names at most one hospital, vehicle or patient"))
        return self

    @property
    def subject(self) -> tuple[str, str] | None:
        """As its event's `subject`. None if it goes with no event."""
        named = ((kind, getattr(self, kind)) for kind in CHANGEABLE)
        return next(((kind, name) for kind, name in named if name is not None), None)

    def goes_with(self, event: Event) -> bool:
        return self.at_min == event.at_min and self.subject == event.subject

    def lacks_event(self, events: Iterable[Event]) -> bool:
        """Whether it goes with an event that is not among these."""
        return self.subject is not None and not any(map(self.goes_with, events))
