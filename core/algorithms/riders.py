"""Filling a vehicle's other seats, for the rules of thumb."""

from collections.abc import Iterable

from core.algorithms.board import Board, Offer
from core.clinical.suitability import suits
from core.model import EPSILON, Patient
from core.referee.queue import visit_of
from core.referee.rides import may_carry


def riders(board: Board, first: Offer, waiting: Iterable[Patient]) -> list[Patient]:
    """Those who go along, in the order given: ready when loading starts, and breaking no rule."""
    pickup, ward = first.pickup, board.wards[first.hospital]
    vehicle, leader = pickup.vehicle, pickup.patient
    if vehicle is None or leader.triage == "T1" or board.owes_a_minimum:
        return []
    load = board.scene.load_min(vehicle)
    minutes = first.arrive_min - first.depart_min
    taken: list[Patient] = []
    for patient in waiting:
        if 1 + len(taken) >= vehicle.seats:
            break
        if (
            patient.triage == "T1"
            or patient.station != leader.station
            or patient.ready_min > pickup.depart_min - load + EPSILON
            or not suits(ward.hospital, patient)
            or not may_carry(vehicle, [leader, *taken, patient], first.hospital)
        ):
            continue
        loaded = pickup._replace(depart_min=pickup.depart_min + (1 + len(taken)) * load)
        visits = [
            visit_of(one, loaded.depart_min + minutes, first.visit.order + seat)
            for seat, one in enumerate([leader, *taken, patient])
        ]
        held = board.legal_departure(loaded, ward, minutes) > loaded.depart_min
        if held or not ward.has_bed(*visits):
            break
        taken.append(patient)
    return taken
