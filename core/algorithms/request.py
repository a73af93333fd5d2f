"""The one signature: an algorithm takes a `Request` and returns a `Proposal`."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from core.model import Goal, InputError, Patient, Plan, Trip
from core.model.errors import instead
from core.referee import Scene
from core.text import msg

_WHOLE = msg("{name} must be a whole number from {low:,.10g} to {high:,.10g}")
_NUMBER = msg("{name} must be a number from {low:,.10g} to {high:,.10g}")


@dataclass(frozen=True)
class Request:
    """`fixed` trips are under way and open the plan; no other vehicle sets off before `now`.

    A `hint` is a good plan for a similar incident, from which a search may start. It binds nothing.
    """

    scene: Scene
    goal: Goal = "survivors"
    seconds: float = 5.0
    seed: int = 0
    parameters: Mapping[str, float] = field(default_factory=dict)
    previous: Plan | None = None
    fixed: tuple[Trip, ...] = ()
    now: float = 0.0
    stop: Event = field(default_factory=Event)
    report: Callable[["Proposal"], None] | None = None
    started: float = field(default_factory=time.monotonic)
    hint: Plan | None = None

    def seconds_left(self, grace: float = 0.0) -> float:
        """`stop` ends a search at once, but not the finishing work that asks for `grace`."""
        if self.stop.is_set() and not grace:
            return 0.0
        return max(0.0, self.started + self.seconds + grace - time.monotonic())

    def waiting(self) -> list[Patient]:
        """Those who are due and have no fixed trip, in list order."""
        carried = {trip.patient for trip in self.fixed}
        return [patient for patient in self.scene.due if patient.id not in carried]


@dataclass(frozen=True)
class Proposal:
    """A plan and what its maker claims for it; the fields mean what they do in `Result`."""

    plan: Plan
    bound: float | None = None
    proven: bool = False
    model_proven: bool | None = None
    notes: tuple[str, ...] = ()
    trace: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Parameter:
    """A number that the user may set. It is whole if its default is."""

    name: str
    label: str
    default: float
    low: float
    high: float
    help: str

    def checked(self, value: object) -> float:
        """The value, as an int if the default is one. Raises `InputError` if it does not fit."""
        whole = isinstance(self.default, int)
        if (
            isinstance(value, bool)
            or not isinstance(value, int | float)
            or not self.low <= value <= self.high
            or (whole and value != int(value))
        ):
            expected = _WHOLE if whole else _NUMBER
            raise InputError(
                instead(expected.fill(name=self.name, low=self.low, high=self.high), value)
            )
        return int(value) if whole else value


@dataclass(frozen=True)
class Algorithm:
    """`summary` is one plain sentence. `timed` methods use their time limit to search.

    `prepare` compiles what the method needs. It runs before the clock starts, so that the first
    run on a computer gives the same plan as later ones.
    """

    name: str
    title: str
    group: str
    summary: str
    run: Callable[[Request], Proposal]
    parameters: tuple[Parameter, ...] = ()
    timed: bool = False
    seeded: bool = False
    uses_goal: bool = False
    prepare: Callable[[], None] | None = None

    def own(self, parameters: Mapping[str, float]) -> dict[str, float]:
        """Those of the parameters that this method has."""
        return {p.name: parameters[p.name] for p in self.parameters if p.name in parameters}
