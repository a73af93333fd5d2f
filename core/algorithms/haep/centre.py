"""The service centre: it hears of patients as they are reported, and books each a hospital."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import cache

from core.algorithms.board import Board, within_minimums
from core.algorithms.dispatch import Order, dispatch
from core.algorithms.haep.beds import Beds, Need, Seats, need_of
from core.algorithms.haep.matching import Caller, match
from core.algorithms.request import Proposal, Request
from core.algorithms.rules import choose_soonest
from core.clinical.suitability import demands_of
from core.clinical.triage import is_due
from core.model import EPSILON, Patient
from core.model.record import MOST_MINUTES
from core.referee import Scene
from core.text import msg

NO_VACANCY = msg(
    "No suitable hospital had a free bed at that moment, and this method does not wait"
)
OUT_OF_TIME = msg(
    "The time limit ran out, so the last patients go where there is a bed.", context="cut short"
)
# The matching's time grows with the cube of this.
MOST_AT_ONCE = 600


@dataclass(frozen=True)
class Online:
    """The four methods differ in these two switches; `haep` has both, and the queue."""

    matches: bool
    reserves: bool

    def __call__(self, request: Request) -> Proposal:
        reserved: dict[str, list[tuple[float, int]]] = {}

        def fill(board: Board) -> None:
            centre = _Centre(self, board)
            dispatch(board, centre.run(), choose_soonest)
            reserved.clear()
            reserved.update(centre.reserved)

        proposal = within_minimums(request, fill).proposal()
        return replace(proposal, trace={"reserved_beds": reserved})


def _heard_of(scene: Scene, patient: Patient) -> float:
    """When the patient is both reported and due for transport."""
    past = scene.patient_history[patient.id]
    due = (
        t for t, state in zip(past.times, past.states, strict=True) if is_due(state, scene.settings)
    )
    return max(patient.known_min, next(due))


class _Centre:
    def __init__(self, method: Online, board: Board) -> None:
        self.method, self.board, self.scene = method, board, board.scene
        parameters = board.request.parameters
        self.slot_min = parameters.get("slot_min", 1.0)
        self.bookings = Board(board.request, frozenset(board.barred))
        self.beds = Beds(
            self.bookings,
            parameters.get("reserve_percent", 0) / 100,
            parameters.get("extra_reserved", 0),
            queues=method.matches and method.reserves,
        )
        self.orders: dict[str, Order] = {}
        self.reserved: dict[str, list[tuple[float, int]]] = {}

    def run(self) -> dict[str, Order]:
        scene, request = self.scene, self.board.request
        heard = {patient.id: _heard_of(scene, patient) for patient in scene.due}
        for name, minute in heard.items():
            then = scene.patient_history[name].at(minute)
            if need_of(then) is Need.CRITICAL:  # Only earlier slots are ever read.
                self.beds.note_critical(then.station, self._slot(minute))
        rounds = defaultdict(list)
        for patient in sorted(request.waiting(), key=lambda patient: heard[patient.id]):
            minute = heard[patient.id]
            if self.method.matches:
                minute = min(self._slot(minute) * self.slot_min, MOST_MINUTES)
            rounds[max(minute, request.now)].append(patient)
        for minute, patients in rounds.items():
            size = MOST_AT_ONCE if self.method.matches else 1
            if len(patients) > size > 1:
                patients.sort(key=lambda patient: self._caller(patient, minute).need.value)
            for first in range(0, len(patients), size):
                self._decide(patients[first : first + size], minute, len(patients) - first)
        if self.method.reserves:
            self._trace_reservation({self._slot(minute) for minute in heard.values()})
        return self.orders

    def _slot(self, minute: float) -> int:
        return math.ceil(minute / self.slot_min - EPSILON)

    def _caller(self, patient: Patient, minute: float) -> Caller:
        """Urgency is as known then. The hard rules go by the last values, as the referee does."""
        need = need_of(self.scene.patient_history[patient.id].at(minute))
        return Caller(patient.station, need, patient.triage == "T1", demands_of(patient))

    def _short_of_minimum(self, name: str, more: int) -> bool:
        ward = self.bookings.wards[name]
        return not ward.visits and more < (ward.hospital.min_patients or 0)

    def _decide(self, patients: list[Patient], minute: float, known: int) -> None:
        """`known` counts these patients and those reported with them who are still to come."""
        if not self.board.request.seconds_left():
            if OUT_OF_TIME not in self.board.notes:
                self.board.notes.append(OUT_OF_TIME)
            self.orders |= {patient.id: Order(release_min=minute) for patient in patients}
            return
        slot, shut = self._slot(minute), set(self.bookings.barred)

        @cache
        def seats_at(name: str) -> list[Seats]:
            is_open = self.bookings.wards[name].history.at(minute).available
            if name in shut or not is_open or self._short_of_minimum(name, known):
                return []
            return self.beds.seats(name, minute, slot)

        callers = [self._caller(patient, minute) for patient in patients]
        while True:
            places = match(self.bookings, callers, seats_at, minute)
            sent = Counter(seats.hospital for seats in places if seats)
            unfit = [
                name
                for name, count in sent.most_common()
                if self._short_of_minimum(name, count + known - len(patients))
                or not self.scene.rivals[name].isdisjoint(sent)
            ]
            if not unfit:
                break
            shut.add(unfit[-1])
            seats_at.cache_clear()
        rest = [
            (patient, caller)
            for patient, caller, seats in zip(patients, callers, places, strict=True)
            if not (seats and self._book(patient, seats, minute))
        ]
        for patient, caller in rest:
            self._overflow(patient, caller, minute)

    def _book(self, patient: Patient, seats: Seats, minute: float) -> bool:
        name = seats.hospital
        hold = seats.bed_min if self.beds.reserved(name, self._slot(minute)) else None
        hold = hold and min(hold, MOST_MINUTES)
        offer = self.bookings.offer(self.bookings.fleet.pickup(patient, None, minute), name, hold)
        if offer is None:
            return False
        self.bookings.book(offer)
        if seats.bed_min is not None:
            self.beds.note_queued(name, seats.bed_min)
        self.orders[patient.id] = Order(name, release_min=minute, care_not_before_min=hold)
        return True

    def _overflow(self, patient: Patient, caller: Caller, minute: float) -> None:
        """The paper knows only beds. Whom just an hourly limit or a closure keeps out may wait."""
        pickup, slot = self.bookings.fleet.pickup(patient, None, minute), self._slot(minute)
        offers = (
            offer
            for offer in self.bookings.offers(pickup)
            if not self._short_of_minimum(offer.hospital, 1)
            and any(
                seats.suit(caller.need, caller.is_t1) and seats.bed_min is None
                for seats in self.beds.seats(offer.hospital, minute, slot, hourly=False)
            )
        )
        if offer := choose_soonest(self.bookings, offers):
            self.bookings.book(offer)
            self.orders[patient.id] = Order(offer.hospital, release_min=minute)
        elif next(self.bookings.offers(pickup), None):
            self.board.reasons[patient.id] = NO_VACANCY

    def _trace_reservation(self, busy: set[int]) -> None:
        """For each level 1 hospital, the minutes at which its reservation changes."""
        slots = sorted({0} | {slot + later for slot in busy for later in range(5)})
        for name, hospital in self.scene.hospitals.items():
            if hospital.level == 1:
                steps = self.reserved[name] = []
                for slot in slots:
                    count = self.beds.reserved(name, slot)
                    if not steps or steps[-1][1] != count:
                        steps.append((max(0, slot - 1) * self.slot_min, count))
