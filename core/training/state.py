"""A session is its setup and a journal of steps. Replaying them gives its state."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from pydantic import model_validator

from core.model import EPSILON, Event, Incident, Outcome, Patient, Plan, Trip, Vehicle
from core.model.record import Amount, Id, Minutes, Positive, Record, Said, Text
from core.referee import score
from core.text import Message, msg
from core.training.script import Script
from core.training.whiteboard.entries import RunEntry

ATTEMPT, LIVE_EXERCISE = msg("Attempt {number}"), msg("Live exercise {number}")
CLASS = msg("Class {number}")
# Release 0.2 stored a made-up name only as one of these words and a number. They never change.
_STORED_AS_WORDS = {"Attempt": ATTEMPT, "Live exercise": LIVE_EXERCISE, "Class": CLASS}


class Setup(Record):
    """It holds its own copy of the incident, so that later edits change no attempt's score.

    Without a `script` nothing is hidden but the future, and vehicles come uncalled.
    On a `whiteboard` the team plays in the room, and the journal holds a scribe's entries.
    A `name` given as a message is kept as `made_up_name` too, so that it can be translated.
    """

    name: Text
    incident: Incident
    live: bool = False
    algorithm: str = "medtoc"
    script: Script | None = None
    made_up_name: Said | None = None
    whiteboard: bool = False

    @model_validator(mode="before")
    @classmethod
    def _keep_made_up_name(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.get("made_up_name") is not None:
            return data
        name = data.get("name")
        if isinstance(name, Message):
            return data | {"made_up_name": name}
        words, _, number = str(name).rpartition(" ")
        if words in _STORED_AS_WORDS:
            return data | {"made_up_name": _STORED_AS_WORDS[words].fill(number=number)}
        return data

    def replace(self, **changes: Any) -> Self:
        """A new name takes the place of a made-up one."""
        if "name" in changes:
            changes = {"made_up_name": None} | changes
        return super().replace(**changes)

    @property
    def label(self) -> str:
        """The name to show: a message if Surgeboard made it up, or else the trainee's own text."""
        return self.made_up_name or self.name

    def state(self, *steps: "Step") -> "State":
        """The state after this journal, or at the start if there is none."""
        return State(self.incident, self.live, self.script).after(*steps)


class Step(Record):
    """What changed at one minute. The plan keeps its first `keep` trips, and `trips` follow.

    A patient whose id is known takes that row's place. `pinned` holds a dispatcher's overrides,
    and `tagged_by_signs` says whose tag came from vital signs and so may follow new ones.
    `ahead` sends vehicles to stations, and `answers` holds the minutes at which hospitals will tell
    their capacity. `seconds` is how long the trainee had looked at the drill. Once a session is
    `cut_off`, those who were not reported by then do not count.

    On a whiteboard, one of the `entries` whose id is known takes that one's place. `request` names
    the tap, so that it counts once. A step that `sets_clock` may also turn it back.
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
    ahead: dict[Id, Id] = {}  # noqa: RUF012
    answers: dict[Id, Minutes] = {}  # noqa: RUF012
    seconds: Amount | None = None
    cut_off: bool = False
    entries: tuple[RunEntry, ...] = ()
    request: Id | None = None
    sets_clock: bool = False

    @property
    def changes_incident(self) -> bool:
        """Whether it brings a patient, a vehicle or an event."""
        return bool(self.patients or self.vehicles or self.events)


def with_steps(incident: Incident, steps: Iterable[Step]) -> Incident:
    """With the steps' patients, vehicles and events. A known patient's row is replaced."""
    changes = [step for step in steps if step.changes_incident]
    if not changes:
        return incident
    patients = [*incident.patients, *(p for step in changes for p in step.patients)]
    return incident.replace(
        patients=list({patient.id: patient for patient in patients}.values()),
        vehicles=[*incident.vehicles, *(v for step in changes for v in step.vehicles)],
        events=[*incident.events, *(e for step in changes for e in step.events)],
    )


def _without(
    incident: Incident, patients: Sequence[Patient], vehicles: Sequence[Vehicle]
) -> Incident:
    if not (patients or vehicles):
        return incident
    gone = {("patient", p.id) for p in patients} | {("vehicle", v.id) for v in vehicles}
    return incident.model_copy(
        update={
            "patients": tuple(p for p in incident.patients if ("patient", p.id) not in gone),
            "vehicles": tuple(v for v in incident.vehicles if ("vehicle", v.id) not in gone),
            "events": tuple(event for event in incident.events if event.subject not in gone),
            "injects": tuple(one for one in incident.injects if one.subject not in gone),
        }
    )


@dataclass(frozen=True)
class State:
    """`speed` is how many times faster than life the clock goes while it is `running`.

    A live session's dispatcher `knows_fleet`, and so can count on vehicles that are still to come.
    `ahead` lists each vehicle's orders as minute and station; a reserve's first is its call.
    """

    incident: Incident
    knows_fleet: bool = False
    script: Script | None = None
    trips: tuple[Trip, ...] = ()
    now: float = 0.0
    pinned: dict[str, str] = field(default_factory=dict)
    tagged_by_signs: dict[str, bool] = field(default_factory=dict)
    speed: float = 1.0
    running: bool = False
    hints: int = 0
    revealed: bool = False
    ended: bool = False
    ahead: dict[str, tuple[tuple[float, str], ...]] = field(default_factory=dict)
    answers: dict[str, float] = field(default_factory=dict)
    first_decision_seconds: float | None = None
    cut_off: bool = False
    entries: dict[str, RunEntry] = field(default_factory=dict)
    requests: frozenset[str] = frozenset()

    def after(self, *steps: Step) -> "State":
        """A new state, with these steps taken in order. This one stays as it is."""
        state = replace(self, incident=with_steps(self.incident, steps))
        for step in steps:
            ended = state.ended or step.ended
            running = state.running
            if step.running is not None:
                running = step.running
            first_decision_seconds = state.first_decision_seconds
            if first_decision_seconds is None:
                first_decision_seconds = step.seconds
            orders = {
                vehicle: (*state.ahead.get(vehicle, ()), (step.at_min, station))
                for vehicle, station in step.ahead.items()
            }
            state = replace(
                state,
                trips=(*state.trips[: step.keep], *step.trips),
                now=step.at_min if step.sets_clock else max(state.now, step.at_min),
                pinned={k: v for k, v in {**state.pinned, **step.pinned}.items() if v},
                tagged_by_signs=state.tagged_by_signs | step.tagged_by_signs,
                speed=step.speed or state.speed,
                running=running and not ended,
                hints=state.hints + step.hinted,
                revealed=state.revealed or step.revealed,
                ended=ended,
                ahead=state.ahead | orders,
                answers=state.answers | step.answers,
                first_decision_seconds=first_decision_seconds,
                cut_off=state.cut_off or step.cut_off,
                entries=state.entries | {entry.id: entry for entry in step.entries},
                requests=state.requests.union(filter(None, [step.request])),
            )
        return state

    def at(self, minute: float) -> "State":
        """Later, with nothing done. What was worked out stays, if there is no news in between."""
        later, news = replace(self, now=minute), self.next_news()
        if news is None or news > minute + EPSILON:
            vars(later).update({k: v for k, v in vars(self).items() if k in ("known", "outcome")})
        return later

    @property
    def _callable(self) -> tuple[str, ...]:
        return self.script.reserve if self.script else ()

    @property
    def reserve(self) -> list[Vehicle]:
        """Those that can still be called."""
        names = set(self._callable) - set(self.ahead)
        return [vehicle for vehicle in self.incident.vehicles if vehicle.id in names]

    @property
    def unreported(self) -> list[Patient]:
        """Those of whom nobody has heard yet."""
        return [p for p in self.incident.patients if p.known_min > self.now + EPSILON]

    def has_answered(self, hospital: str) -> bool:
        """Whether its real capacity is known by now. Without a script it always is."""
        return not self.script or self.answers.get(hospital, math.inf) <= self.now + EPSILON

    @cached_property
    def faced(self) -> Incident:
        """The incident that counts, with the whole reserve still in it."""
        return _without(self.incident, self.unreported if self.cut_off else (), ())

    @cached_property
    def played(self) -> Incident:
        """What the plan is scored on. A called vehicle's `ready_min` counts from its call."""
        calls = {name: self.ahead[name][0][0] for name in self._callable if name in self.ahead}
        incident = _without(self.faced, (), self.reserve)
        if not calls:
            return incident
        vehicles = tuple(
            v.model_copy(update={"ready_min": v.ready_min + calls.get(v.id, 0)})
            for v in incident.vehicles
        )
        return incident.model_copy(update={"vehicles": vehicles})

    @cached_property
    def known(self) -> Incident:
        """The incident without all that still lies ahead, or has not been asked."""
        now = self.now + EPSILON
        to_come = [
            v
            for v in self.played.vehicles
            if v.ready_min > now and not self.knows_fleet and v.id not in self._callable
        ]
        incident = _without(self.played, self.unreported, to_come)
        standing = self.script.standing if self.script else {}
        hospitals = tuple(
            h if self.has_answered(h.id) else h.model_copy(update=standing[h.id])
            for h in incident.hospitals
        )
        events = tuple(event for event in incident.events if event.at_min <= now)
        injects = tuple(inject for inject in incident.injects if inject.at_min <= now)
        known = {"hospitals": hospitals, "events": events, "injects": injects}
        return incident.model_copy(update=known)

    @cached_property
    def outcome(self) -> Outcome:
        """How the decisions so far turn out, by what is known."""
        return score(self.known, Plan(trips=self.trips))

    def next_news(self) -> float | None:
        """The next minute with a new patient or vehicle, a hospital's answer or an event."""
        minutes = [
            *(patient.known_min for patient in self.incident.patients),
            *(v.ready_min for v in self.incident.vehicles if v.id not in self._callable),
            *self.answers.values(),
            *(event.at_min for event in self.incident.events),
        ]
        return min((minute for minute in minutes if minute > self.now + EPSILON), default=None)

    def step_to(self, trips: tuple[Trip, ...]) -> Step:
        """The step that makes this the plan."""
        pairs = enumerate(zip(self.trips, trips, strict=False))
        keep = next((i for i, (a, b) in pairs if a != b), min(len(trips), len(self.trips)))
        return Step(at_min=self.now, keep=keep, trips=trips[keep:])

    def ending(self) -> Step:
        """The step that ends the session now, so that those not yet reported do not count."""
        return Step(at_min=self.now, ended=True, cut_off=True)
