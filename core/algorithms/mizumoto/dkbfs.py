"""Depth-k brute-force search: for k patients at a time, try every choice of whom to carry."""

import time
from collections.abc import Sequence
from functools import cache

import numpy as np

from core.algorithms.board import Board, within_minimums
from core.algorithms.legs import KINDS, legs_of, place_number, suitability_of
from core.algorithms.mizumoto.baseline import (
    by_deadline,
    carry_the_rescuable,
    fastest_offer,
    in_time,
    too_late,
)
from core.algorithms.mizumoto.patterns import NO_LIMIT, Casualties, Means, best_pattern
from core.algorithms.request import Proposal, Request
from core.clinical.survival import curve_terms, survival
from core.model import Hospital, Incident, Patient, Place
from core.referee import scene_of
from core.referee.rides import may_carry
from core.referee.scene import next_available
from core.text import msg

PASSED_OVER = msg("Passed over, so that more others can be rescued")
OUT_OF_TIME = msg(
    "The time limit ran out, so the last {count} patients follow the baseline.", context="cut short"
)
# About a hundredth of a second of the compiled loop, after which the clock is read.
STEPS_BETWEEN_LOOKS = 5_000_000


def dkbfs(request: Request) -> Proposal:
    """Search with the parameter `k` as depth. Those not reached in time follow the baseline."""
    patients, depth = by_deadline(request), int(request.parameters["k"])
    started = time.monotonic()
    plain = within_minimums(request, lambda board: carry_the_rescuable(board, patients))
    reserve = 1.5 * (time.monotonic() - started)
    if not depth or not request.scene.hospitals:
        return plain.proposal()
    if request.seconds_left() <= reserve:
        plain.notes.append(OUT_OF_TIME.fill(count=len(patients)))
        return plain.proposal()

    def fill(board: Board) -> None:
        listed = [patient for patient in patients if patient.triage != "T3"]
        done = _Search(board, listed, reserve).run(depth)
        if done < len(listed):
            board.notes.append(OUT_OF_TIME.fill(count=len(listed) - done))
        carry_the_rescuable(board, [*listed[done:], *(p for p in patients if p.triage == "T3")])

    return within_minimums(request, fill).proposal()


@cache
def compile_patterns() -> None:
    """Run the compiled loop once on a tiny incident, so that no time limit pays for it."""
    incident = Incident(
        format=1,
        name="",
        stations=(Place(id="S", lat=0, lon=0),),
        hospitals=(Hospital(id="H", lat=0, lon=0),),
        patients=(Patient(id="P", station="S", triage="T1"),),
    )
    dkbfs(Request(scene_of(incident), seconds=3600, parameters={"k": 1}))


class _Search:
    def __init__(self, board: Board, patients: Sequence[Patient], reserve_seconds: float) -> None:
        self.board, self.patients, self.reserve_seconds = board, patients, reserve_seconds
        scene = board.scene
        self.legs = legs_of(scene)
        need, self.suits = suitability_of(scene, patients)
        self.people = Casualties(
            np.array([scene.travel.index[p.station] for p in patients], np.int64),
            np.array([p.ready_min for p in patients], float),
            np.array([p.triage == "T1" for p in patients], bool),
            need,
            np.array([curve_terms(p, scene.settings) for p in patients], float).reshape(-1, 5),
        )
        self.nearest = np.argsort(self.legs.carry[0], axis=1, kind="stable")
        self.may_carry = np.zeros((2, len(scene.hospitals), len(scene.carriers)), bool)
        for is_t1, patient in {p.triage == "T1": p for p in patients}.items():
            self.may_carry[int(is_t1)] = [
                [may_carry(v, [patient], h) for v in scene.carriers] for h in scene.hospitals
            ]
        self.rescued, self.survival_sum = 0, 0.0

    def run(self, depth: int) -> int:
        """Decide block after block; gives the number of patients decided in the time."""
        board = self.board
        for first in range(0, len(self.patients), depth):
            block = self.patients[first : first + depth]
            pattern = self._best_pattern(first, len(block))
            if pattern is None:
                return first
            for bit, patient in zip(f"{pattern:0{len(block)}b}", block, strict=True):
                offer = fastest_offer(board, patient)
                if not offer:
                    continue
                rescuable = in_time(board, offer)
                if bit == "0":
                    board.reasons[patient.id] = PASSED_OVER if rescuable else too_late(board)
                    continue
                if rescuable:
                    chance = survival(patient, board.care_min(offer), board.scene.settings)
                    self.rescued += 1
                    self.survival_sum += chance or 0.0
                board.send(offer)
        return len(self.patients)

    def _best_pattern(self, first: int, size: int) -> int | None:
        s, means = self.board.scene.settings, self._means()
        steps = (len(self.patients) - first) * (len(means.kind) + 10) + 4 * len(means.opens_min)
        chunk, found = max(1, STEPS_BETWEEN_LOOKS // steps), []
        for low in range(0, 2**size, chunk):
            if self.board.request.seconds_left() <= self.reserve_seconds:
                return None
            found.append(
                best_pattern(
                    self.legs,
                    self.people,
                    means,
                    (float(s.horizon_min), float(s.rescue_threshold)),
                    (first, size),
                    (low, min(low + chunk, 2**size)),
                    (self.rescued, self.survival_sum),
                )
            )
        return int(max(found)[-1])

    def _means(self) -> Means:
        board, scene, now = self.board, self.board.scene, self.board.request.now
        shape = (len(board.wards), 2)
        beds_left, started = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
        per_hour = np.full(shape, NO_LIMIT)
        starts = np.empty((*shape, len(scene.patients) + 1))
        for h, (name, ward) in enumerate(board.wards.items()):
            state = ward.history.at(min(next_available(ward.history, now), 1e18))
            if name in board.barred or not state.available:
                continue
            beds = None if state.discharges_per_hour else state.beds
            for c, (limit, hourly, sent) in enumerate(
                (
                    (beds, state.total_per_hour, len(ward.visits)),
                    (state.t1_beds, state.t1_per_hour, ward.t1s),
                )
            ):
                if hourly == 0:
                    beds_left[h, c] = 0
                elif limit is None:
                    beds_left[h, c] = NO_LIMIT
                else:
                    beds_left[h, c] = limit - sent
                if hourly:
                    so_far = ward.started(t1_only=bool(c))
                    per_hour[h, c], started[h, c] = hourly, len(so_far)
                    starts[h, c, : len(so_far)] = so_far
        fleet, carriers = board.fleet, scene.carriers
        free_min = [
            next_available(scene.vehicle_history[v.id], max(now, fleet.free_min[v.id]))
            if v
            else now
            for v in carriers
        ]
        return Means(
            kind=np.array([KINDS.index(v.kind) if v else 0 for v in carriers], np.int64),
            returns=np.array([v is not None for v in carriers], bool),
            place=np.array(
                [place_number(scene, fleet.place[v.id] if v else None) for v in carriers], np.int64
            ),
            free_min=np.array(free_min, float),
            load_min=np.array([scene.load_min(v) for v in carriers], float),
            handover_min=np.array([scene.handover_min(v) for v in carriers], float),
            opens_min=np.array([h.opens_min for h in scene.hospitals.values()], float),
            may_carry=self.may_carry,
            nearest=self.nearest,
            suits=self.suits,
            beds_left=beds_left,
            per_hour=per_hour,
            started=started,
            starts=starts,
        )
