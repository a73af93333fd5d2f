"""Following a card: as patients leave the scene, each takes the next ticket of their class.

The vehicle that is at the scene first takes the most urgent patient who is ready, of those whom it
may carry.
"""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count

from core.algorithms.board import Board, Offer, within_minimums
from core.algorithms.request import Proposal, Request
from core.algorithms.riders import riders
from core.algorithms.rules import choose_soonest
from core.clinical.suitability import Demands, demands_of
from core.clinical.triage import urgency
from core.model import EPSILON, Patient, Vehicle
from core.model.card import COLUMNS, URGENT_COLUMNS, Card, Column, column_of
from core.referee.fleet import Pickup
from core.text import plural_msg

# Those in a line have one station, urgency and demands, and go in the order of being ready.
Line = tuple[str, int, Demands]


def follow(request: Request, card: Card) -> Proposal:
    """A ticket that would break a rule is passed over, and stays for a later patient.

    Whoever finds no ticket goes where care comes soonest; `trace["off_card"]` counts the T1s and
    T2s among them. A ticket for a hospital that the incident lacks is never used.
    """
    rounds: list[_Handout] = []

    def fill(board: Board) -> None:
        rounds.append(_Handout(board, card))
        rounds[-1].run()

    proposal = within_minimums(request, fill).proposal()
    notes, off_card = proposal.notes, rounds[-1].off_card
    if off_card:
        note = plural_msg(
            "The card has no usable ticket for {count:,} patient, who goes where care comes "
            "soonest.",
            "The card has no usable ticket for {count:,} patients, who go where care comes "
            "soonest.",
            off_card,
        )
        notes = (*notes, note)
    return replace(proposal, notes=notes, trace={"off_card": off_card})


class _Handout:
    def __init__(self, board: Board, card: Card) -> None:
        self.board, self.scene, self.now = board, board.scene, board.request.now
        known = self.scene.hospitals
        self.tickets = {
            column: [name for name in card.column(column) if name in known] for column in COLUMNS
        }
        if not self.tickets["T1 level 1"]:  # Many regions have one list for all T1s.
            self.tickets["T1 level 1"] = self.tickets["T1"]
        for trip in board.request.fixed:
            self._use_ticket(self.scene.patients[trip.patient], trip.hospital)
        self.off_card = 0
        self.lines: dict[Line, deque[Patient]] = defaultdict(deque)
        self.hopeless: set[tuple[str, Line]] = set()
        self.idle: list[Vehicle] = []
        # A vehicle's next moment: to choose a patient, or with a pickup to leave.
        self.moments: list[tuple[float, float, int, Vehicle, Pickup | None]] = []
        self._order = count()

    def run(self) -> None:
        waiting = self.board.request.waiting()
        waiting.sort(key=lambda patient: (max(self.now, patient.ready_min), urgency(patient)))
        if self.scene.settings.unlimited_ambulances:
            for patient in waiting:
                self._leave_at_once(patient)
            return
        for patient in waiting:
            self.lines[_line_of(patient)].append(patient)
        for vehicle in filter(None, self.scene.carriers):
            self._call(vehicle, self.now)
        while self.moments:
            minute, _, _, vehicle, pickup = heappop(self.moments)
            if pickup:
                self._leave(vehicle, pickup, minute)
            else:
                self._choose(vehicle, minute)

    def _leave_at_once(self, patient: Patient) -> None:
        """By a helicopter that stands ready and is quicker, or else by a fresh ambulance."""
        board = self.board
        pickup = board.fleet.pickup(patient, None, self.now)
        offer = self._offer(pickup, pickup.depart_min) or choose_soonest(
            board, board.offers(pickup)
        )
        if offer is None:
            return
        for helicopter in self.scene.helicopters:
            flight = board.offer(board.fleet.pickup(patient, helicopter, self.now), offer.hospital)
            ready = flight is not None and flight.depart_min <= offer.depart_min + EPSILON
            if flight and ready and flight.arrive_min < offer.arrive_min:
                offer = flight
        self._send(offer, [])

    def _there_min(self, vehicle: Vehicle, station: str) -> float:
        fleet = self.board.fleet
        drive = self.scene.travel.minutes(fleet.place[vehicle.id] or station, station, vehicle.kind)
        return max(self.now, fleet.free_min[vehicle.id]) + drive

    def _call(self, vehicle: Vehicle, not_before: float) -> None:
        stations = {key[0] for key, line in self.lines.items() if line}
        there = min((self._there_min(vehicle, station) for station in stations), default=math.inf)
        minute = max(there, not_before)
        if minute == math.inf:
            self.idle.append(vehicle)
        else:
            heappush(self.moments, (minute, there, next(self._order), vehicle, None))

    def _choose(self, vehicle: Vehicle, minute: float) -> None:
        again = math.inf
        turns: list[tuple[int, float, float, int, Line]] = []
        for key, line in self.lines.items():
            if line and (vehicle.id, key) not in self.hopeless:
                start = max(minute, self._there_min(vehicle, key[0]))
                if line[0].ready_min <= start + EPSILON:
                    turns.append((key[1], start, line[0].ready_min, len(turns), key))
                else:
                    again = min(again, line[0].ready_min)
        for *_, key in sorted(turns):
            pickup = self.board.fleet.pickup(self.lines[key][0], vehicle, self.now)
            leaves = max(minute, pickup.depart_min)
            possible = self._first_departure(pickup._replace(depart_min=leaves))
            if possible == leaves:
                self.lines[key].popleft()
                heappush(self.moments, (leaves, -math.inf, next(self._order), vehicle, pickup))
                return
            if possible == math.inf:
                self.hopeless.add((vehicle.id, key))
            again = min(again, possible)
        self._call(vehicle, again)

    def _first_departure(self, pickup: Pickup) -> float:
        first = math.inf
        for offer in self.board.offers(pickup):
            first = min(first, offer.depart_min)
            if not offer.hold_min:
                break
        return first

    def _leave(self, vehicle: Vehicle, pickup: Pickup, minute: float) -> None:
        called = [vehicle]
        offer = self._offer(pickup, minute)
        if offer:
            self._send(offer, self._along(vehicle, offer))
        else:  # The bed or the helipad went to another while this patient was loaded.
            self.lines[_line_of(pickup.patient)].appendleft(pickup.patient)
            called, self.idle = [vehicle, *self.idle], []
        for one in called:
            self._call(one, minute)

    def _offer(self, pickup: Pickup, minute: float) -> Offer | None:
        """The trip that leaves at this minute."""
        board, loaded = self.board, pickup._replace(depart_min=minute)
        names = () if board.owed(loaded) else dict.fromkeys(self._tickets_of(pickup.patient))
        offer = next(_unheld(board.offer(loaded, name) for name in names), None)
        offer = offer or choose_soonest(board, _unheld(board.offers(loaded)))
        return offer._replace(pickup=pickup) if offer else None

    def _along(self, vehicle: Vehicle, offer: Offer) -> list[Patient]:
        """Those who share the ride, as far as the card has tickets for its hospital."""
        leader = offer.pickup.patient
        if vehicle.seats == 1 or leader.triage == "T1":
            return []
        here = sorted(key for key in self.lines if key[0] == leader.station)
        waiting = [patient for key in here for patient in self.lines[key]]
        taken = riders(self.board, offer, waiting)
        t2s = [patient for patient in taken if patient.triage == "T2"]
        t3s = [patient for patient in taken if patient.triage != "T2"]
        if leader.triage == "T2":
            t2s = t2s[: self._tickets_for_riders("T2", offer)]
        t3s = t3s[: self._tickets_for_riders("T3", offer)]
        if len(t2s) + len(t3s) < len(taken):
            taken = riders(self.board, offer, [*t2s, *t3s])
        for patient in taken:
            self.lines[_line_of(patient)].remove(patient)
        return taken

    def _tickets_for_riders(self, column: Column, offer: Offer) -> int | None:
        """None is no limit: the class has no ticket left, or its leader goes without one."""
        tickets = self.tickets[column].count(offer.hospital)
        if column_of(offer.pickup.patient) == column:
            return tickets - 1 if tickets else None
        return tickets if self.tickets[column] else None

    def _send(self, offer: Offer, along: list[Patient]) -> None:
        self.board.send(offer, along)
        for patient in (offer.pickup.patient, *along):
            had_ticket = self._use_ticket(patient, offer.hospital)
            if not had_ticket and column_of(patient) in URGENT_COLUMNS:
                self.off_card += 1

    def _tickets_of(self, patient: Patient) -> list[str]:
        column = column_of(patient)
        return self.tickets[column] if column else []

    def _use_ticket(self, patient: Patient, hospital: str) -> bool:
        tickets = self._tickets_of(patient)
        if hospital not in tickets:
            return False
        tickets.remove(hospital)
        return True


def _line_of(patient: Patient) -> Line:
    return patient.station, urgency(patient), demands_of(patient)


def _unheld(offers: Iterable[Offer | None]) -> Iterator[Offer]:
    return (offer for offer in offers if offer and not offer.hold_min)
