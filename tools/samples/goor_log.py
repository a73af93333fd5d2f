"""A made-up team at Goor: it favours hospitals it knows, is slow at first, and logs untidily."""

import random
from collections.abc import Iterable

import core
from core.algorithms.board import Board, Offer
from core.algorithms.dispatch import Order, dispatch
from core.algorithms.request import Request
from core.formats.spreadsheets import csv_bytes
from core.referee import scene_of


def make(incident: core.Incident) -> bytes:
    rng, scene = random.Random(2016), scene_of(incident)
    board = Board(Request(scene, seconds=60), frozenset({"MIH"}))

    def choose(board: Board, offers: Iterable[Offer]) -> Offer | None:
        """It notices only a part of each queue."""
        heed = rng.uniform(0.15, 0.9)
        known = list(offers)[:12]
        return min(
            known,
            key=lambda o: o.arrive_min + heed * (board.care_min(o) - o.arrive_min),
            default=None,
        )

    late = {p.id: p.ready_min + rng.choice((0, 0, 0, 4, 8, 22)) for p in scene.due}
    dispatch(board, {name: Order(release_min=minute) for name, minute in late.items()}, choose)
    rows = []
    for trip in sorted(
        core.score(incident, board.proposal().plan).trips, key=lambda t: t.depart_min
    ):
        leaves = trip.depart_min // 1
        arrives = trip.arrive_min + rng.choice((-2, 0, 0, 0, 1, 1, 4, 7))
        noted = incident.clock(arrives) if rng.random() < 0.7 else ""
        rows.append(
            [trip.patient, scene.label(trip.hospital), trip.vehicle, incident.clock(leaves), noted]
        )
    rows.insert(60, [rows[55][0], "Deventer", "", rows[59][3], ""])
    rows.insert(80, ["1O4", rows[70][1], "", rows[79][3], ""])
    return csv_bytes(["Patient", "Hospital", "Vehicle", "Leaves", "Arrives"], rows)
