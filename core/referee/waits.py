"""Where patients really queue: they stand at the door for want of room, or never get a bed."""

import math
from typing import NamedTuple

from core.model import EPSILON, Outcome, ScoredTrip
from core.referee.breaches import is_closed, is_unsuited
from core.referee.scene import Scene

# A shorter wait passes in the handover, and nobody would call it a queue.
QUEUE_MIN = 5.0


class Queue(NamedTuple):
    """`waiting` counts those who wait `QUEUE_MIN` or more, and do get care."""

    waiting: int
    longest_min: float
    no_bed: int


def door_min(scene: Scene, trip: ScoredTrip) -> float | None:
    """The wait for room, without the transfer from a wrong hospital. None if there is no bed."""
    if trip.wait_min is None:
        return None
    if is_unsuited(scene, trip.patient, trip.hospital) or is_closed(
        scene, trip.hospital, trip.depart_min
    ):
        return trip.wait_min - scene.settings.transfer_min
    return trip.wait_min


def queues(scene: Scene, outcome: Outcome) -> dict[str, Queue]:
    """By hospital, for those that have one."""
    found = {}
    for hospital, spans in queue_spans(scene, outcome).items():
        waits = [end - start for start, end in spans if end < math.inf]
        found[hospital] = Queue(len(waits), max(waits, default=0.0), len(spans) - len(waits))
    return found


def queue_spans(scene: Scene, outcome: Outcome) -> dict[str, list[tuple[float, float]]]:
    """By hospital, from when to when each of those patients is at the door."""
    spans: dict[str, list[tuple[float, float]]] = {}
    for trip in outcome.trips:
        wait = door_min(scene, trip)
        if wait is None or wait >= QUEUE_MIN - EPSILON:
            end = math.inf if wait is None else trip.arrive_min + wait
            spans.setdefault(trip.hospital, []).append((trip.arrive_min, end))
    return spans
