"""What the referee makes of a plan."""

from dataclasses import asdict, dataclass
from typing import Any

from core.model.plan import Trip
from core.model.record import Goal, Kind, Triage


@dataclass(frozen=True, slots=True)
class ScoredTrip:
    """`planned` is the trip as the plan had it. A `vehicle` of None is a fresh ambulance.

    `rides_along` is true for all but the first trip of a ride.
    """

    planned: Trip
    patient: str
    triage: Triage
    station: str
    hospital: str
    vehicle: str | None
    kind: Kind
    origin: str
    set_off_min: float
    at_station_min: float
    depart_min: float
    arrive_min: float
    free_min: float
    care_min: float | None
    survival: float | None
    rides_along: bool = False

    @property
    def wait_min(self) -> float | None:
        """Minutes from arrival to the start of care; None if care never starts."""
        return None if self.care_min is None else self.care_min - self.arrive_min

    def to_dict(self) -> dict[str, Any]:
        """The trip in the public JSON. A scored time takes the place of the plan's hold."""
        shown = (
            "patient", "hospital", "vehicle", "depart_min", "arrive_min", "care_min", "survival",
        )  # fmt: skip
        row = {name: getattr(self, name) for name in shown}
        return row | {k: v for k, v in self.planned.to_dict().items() if k not in row}


@dataclass(frozen=True, slots=True)
class Left:
    """A patient who is due for transport and reaches no care."""

    patient: str
    reason: str


@dataclass(frozen=True, slots=True)
class Breach:
    rule: str
    message: str


@dataclass(frozen=True, slots=True)
class HospitalLoad:
    """Patients sent by triage, in all and in the busiest 60 minutes of arrivals.

    `peak_load` is the highest share of any of the hospital's limits that arrivals asked for:
    above 1 someone waited, and None means that it has no limit.
    """

    sent: dict[Triage, int]
    busiest_hour: dict[Triage, int]
    peak_load: float | None
    longest_wait_min: float


@dataclass(frozen=True, slots=True)
class ClassKpis:
    """Times are over the placed patients of the class, and None if there are none."""

    due: int
    placed: int
    mean_arrival_min: float | None
    last_arrival_min: float | None
    mean_wait_min: float | None
    mean_delay_min: float | None
    last_departure_min: float | None
    last_care_min: float | None
    in_time: int = 0


@dataclass(frozen=True, slots=True)
class Kpis:
    """Defined in docs/rules.md."""

    placed: int
    unplaced: int
    expected_survivors: float
    rescued: int
    weighted_time: float
    hospitals_used: int
    placed_weight: float
    arrival_sum_min: float
    mean_survival: float | None
    mean_survival_rescued: float | None
    mean_wait_min: float | None
    trips: int
    vehicles_used: int
    vehicles_used_twice: int
    helicopter_trips: int
    peak_load: float | None
    staying: dict[Triage, int]
    by_class: dict[str, ClassKpis]
    rides: int = 0
    in_time: int = 0
    avoidable_loss: float | None = None

    def on_goal(self, goal: Goal) -> float:
        """In the goal's own unit. Only for `time` is lower better."""
        return {
            "survivors": self.expected_survivors,
            "rescued": self.rescued,
            "time": self.weighted_time,
            "in_time": self.in_time,
        }[goal]


@dataclass(frozen=True, slots=True)
class Outcome:
    trips: tuple[ScoredTrip, ...]
    left: tuple[Left, ...]
    breaches: tuple[Breach, ...]
    kpis: Kpis
    loads: dict[str, HospitalLoad]

    def merit(self, goal: Goal) -> tuple[bool, float, float]:
        """Sorts outcomes on a goal, higher being better. A breach always ranks below none."""
        kpis = self.kpis
        first, second = {
            "survivors": (kpis.expected_survivors, kpis.placed),
            "rescued": (kpis.rescued, kpis.mean_survival_rescued or 0.0),
            "time": (kpis.placed_weight, -kpis.weighted_time),
            "in_time": (kpis.in_time, kpis.expected_survivors),
        }[goal]
        return not self.breaches, round(first, 9), round(second, 9)

    def to_dict(self) -> dict[str, Any]:
        """The public JSON, which leaves out the hospitals' loads."""
        return {
            "trips": [trip.to_dict() for trip in self.trips],
            "left": [asdict(left) for left in self.left],
            "breaches": [asdict(breach) for breach in self.breaches],
            "kpis": asdict(self.kpis),
        }
