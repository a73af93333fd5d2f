"""An exercise is its setup and a journal of steps. Replaying them gives its state."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from core.model import EPSILON, Event, Incident, Outcome, Patient, Plan, Trip, Vehicle
from core.model.record import Id, Minutes, Positive, Record, Text
from core.referee import score
from core.text import msg

ATTEMPT, LIVE_EXERCISE = msg("Attempt {number}"), msg("Live exercise {number}")


class Setup(Record):
    """It holds its own copy of the incident, so that later edits change no attempt's score."""

    name: Text
    incident: Incident
    live: bool = False
    algorithm: str = "medtoc"

    @property
    def label(self) -> str:
        """The name, as a message if Surgeboard made it up. It is stored in English."""
        made = (LIVE_EXERCISE if self.live else ATTEMPT).fill(number=self.name.rpartition(" ")[2])
        return made if made == self.name else self.name


class Step(Record):
    """What changed at one minute. The plan keeps its first `keep` trips, and `trips` follow.

    A patient whose id is known takes that row's place. `pinned` holds a dispatcher's overrides,
    and `tagged_by_signs` says whose tag came from vital signs and so may follow new ones.
    """

    at_min: Minutes
    patients: tuple[Patient, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    events: tuple[Event, ...] = ()
    keep: int | None = None
    trips: tuple[Trip, ...] = ()
    pinned: dict[Id, Id | None] = {}  # noqa: RUF012 - pydantic copies a mutable default
    tagged_by_signs: dict[Id, bool] = {}  # noqa: RUF012
    speed: Positive | None = None
    running: bool | None = None
    hinted: bool = False
    revealed: bool = False
    ended: bool = False

    @property
    def changes_incident(self) -> bool:
        return bool(self.patients or self.vehicles or self.events)


def with_steps(incident: Incident, steps: Iterable[Step]) -> Incident:
    if not (changes := [step for step in steps if step.changes_incident]):
        return incident
    patients = [*incident.patients, *(p for step in changes for p in step.patients)]
    return incident.replace(
        patients=list({patient.id: patient for patient in patients}.values()),
        vehicles=[*incident.vehicles, *(v for step in changes for v in step.vehicles)],
        events=[*incident.events, *(e for step in changes for e in step.events)],
    )


@dataclass(frozen=True)
class State:
    """`speed` is how many times faster than life the clock goes while it is `running`.

    A live exercise's dispatcher `knows_fleet`, and so can count on vehicles that are still to come.
    """

    incident: Incident
    knows_fleet: bool = False
    trips: tuple[Trip, ...] = ()
    now: float = 0.0
    pinned: dict[str, str] = field(default_factory=dict)
    tagged_by_signs: dict[str, bool] = field(default_factory=dict)
    speed: float = 1.0
    running: bool = False
    hints: int = 0
    revealed: bool = False
    ended: bool = False

    def after(self, *steps: Step) -> "State":
        state = replace(self, incident=with_steps(self.incident, steps))
        for step in steps:
            ended = state.ended or step.ended
            state = replace(
                state,
                trips=(*state.trips[: step.keep], *step.trips),
                now=max(state.now, step.at_min),
                pinned={k: v for k, v in {**state.pinned, **step.pinned}.items() if v},
                tagged_by_signs=state.tagged_by_signs | step.tagged_by_signs,
                speed=step.speed or state.speed,
                running=not ended and (state.running if step.running is None else step.running),
                hints=state.hints + step.hinted,
                revealed=state.revealed or step.revealed,
                ended=ended,
            )
        return state

    def at(self, minute: float) -> "State":
        """Later, with nothing done. What was worked out stays, if there is no news in between."""
        later, news = replace(self, now=minute), self.next_news()
        if news is None or news > minute + EPSILON:
            vars(later).update({k: v for k, v in vars(self).items() if k in ("known", "outcome")})
        return later

    @cached_property
    def known(self) -> Incident:
        """The incident without all that still lies ahead."""
        incident, now = self.incident, self.now + EPSILON
        patients = tuple(p for p in incident.patients if p.known_min <= now)
        vehicles = tuple(v for v in incident.vehicles if self.knows_fleet or v.ready_min <= now)
        subjects = {("patient", p.id) for p in patients} | {("vehicle", v.id) for v in vehicles}
        events = tuple(
            e for e in incident.events if e.at_min <= now and (e.hospital or e.subject in subjects)
        )
        return incident.model_copy(
            update={"patients": patients, "vehicles": vehicles, "events": events}
        )

    @cached_property
    def outcome(self) -> Outcome:
        """How the decisions so far turn out, by what is known."""
        return score(self.known, Plan(trips=self.trips))

    def next_news(self) -> float | None:
        """The next minute at which a patient is reported, a vehicle appears or an event is due."""
        minutes = [
            *(patient.known_min for patient in self.incident.patients),
            *(vehicle.ready_min for vehicle in self.incident.vehicles),
            *(event.at_min for event in self.incident.events),
        ]
        return min((minute for minute in minutes if minute > self.now + EPSILON), default=None)

    def step_to(self, trips: tuple[Trip, ...]) -> Step:
        """The step that makes this the plan."""
        pairs = enumerate(zip(self.trips, trips, strict=False))
        keep = next((i for i, (a, b) in pairs if a != b), min(len(trips), len(self.trips)))
        return Step(at_min=self.now, keep=keep, trips=trips[keep:])
