"""Spare tickets, so that a card has a line for every class, also one that nobody expects."""

from collections import Counter

from core.algorithms.board import Board
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest
from core.model import Patient
from core.model.card import COLUMNS, TRIAGE_OF, Card, Column, column_of
from core.referee.fleet import Pickup

# Each class gets at least this many tickets beyond the incident's own patients.
SPARE_TICKETS = 3


def with_spares(done: Request, card: Card) -> Card:
    """The fixed trips of `done` took the card's first tickets. No ticket is changed or moved.

    A new one is for where care would come soonest once all other tickets are handed out. A class
    for which no hospital has a bed left gets none.
    """
    board, due = Board(done), done.scene.due
    if not due:
        return card
    station = Counter(patient.station for patient in due).most_common(1)[0][0]
    last_ready_min = max(patient.ready_min for patient in due)
    used = Counter(column_of(done.scene.patients[trip.patient]) for trip in done.fixed)

    def one_more(column: Column) -> Pickup:
        patient = Patient(
            id="spare",
            station=station,
            triage=TRIAGE_OF[column],
            needs_level1=column == "T1 level 1",
        )
        return board.fleet.pickup(patient, None, last_ready_min)

    tickets = {column: list(card.column(column)) for column in COLUMNS}
    for column in COLUMNS:
        for hospital in tickets[column][used[column] :]:
            if offer := board.offer(one_more(column), hospital):
                board.book(offer)
    for column in COLUMNS:
        while len(tickets[column]) < used[column] + SPARE_TICKETS:
            offer = choose_soonest(board, board.offers(one_more(column)))
            if offer is None:
                break
            board.book(offer)
            tickets[column].append(offer.hospital)
    return Card(tickets={column: tuple(names) for column, names in tickets.items()})
