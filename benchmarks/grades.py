"""Careless ways to play a drill, graded beside a careful one: python -m benchmarks.grades"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean

import core
from benchmarks.measuring import print_table
from core.algorithms.board import Board
from core.algorithms.request import Request
from core.clinical.suitability import suits
from core.clinical.triage import urgency
from core.model import Patient, Vehicle
from core.referee import scene_of
from core.scenarios import invent
from core.scenarios.kinds import KINDS
from core.training import adviser, drill
from core.training.adviser import Hint
from core.training.grade import grade, outcome_of
from core.training.script import ready_after_changes, scripted
from core.training.state import State
from core.training.whereabouts import whereabouts

PLACES = ("Delden", "Bielefeld", "Gouda", "Parchim", "Venlo", "Kassel")


@dataclass(frozen=True)
class Player:
    """As it stands it is careful: it scales up, asks, and sends T1s first to the soonest care."""

    hospital: str = "soonest"
    t2_first: bool = False
    heeds_needs: bool = True
    scales_up: bool = True

    def __call__(self, state: State) -> Iterator[Hint]:
        found = adviser.correction(state) if self.heeds_needs else None
        found = found or (adviser.scaling_up(state) if self.scales_up else None)
        if found := found or adviser.phoning_round(state):
            yield found
            return
        for patient in sorted(drill.ready(state), key=urgency, reverse=self.t2_first):
            vehicles = drill.at_hand(state, patient.station)
            flies = patient.triage == "T1"
            for vehicle in sorted(vehicles, key=lambda v: not (v and v.kind == "helicopter")):
                if vehicle and vehicle.kind == "helicopter" and not flies:
                    continue
                if hospital := self._choose(state, patient, vehicle):
                    step = drill.send(
                        state, [patient.id], vehicle.id if vehicle else None, hospital
                    )
                    yield Hint("", "", step)
                    state = state.after(step)
                    break
        yield from _to_those_who_wait(state)

    def _choose(self, state: State, patient: Patient, vehicle: Vehicle | None) -> str | None:
        scene = scene_of(state.known)
        board = Board(Request(scene, seconds=60, fixed=state.trips))
        if not self.heeds_needs:
            patient = patient.replace(needs=(), needs_level1=False)
        pickup = board.fleet.pickup(patient, vehicle, 0)
        pickup = pickup._replace(depart_min=state.now + scene.load_min(vehicle))
        offers = [offer for offer in board.offers(pickup) if not offer.hold_min]
        assert all(suits(scene.hospitals[offer.hospital], patient) for offer in offers)
        if self.hospital == "soonest":
            offers.sort(key=board.care_min)
        return offers[-1 if self.hospital == "farthest" else 0].hospital if offers else None


def _to_those_who_wait(state: State) -> Iterator[Hint]:
    """Idle ambulances go to a station with more patients waiting than ambulances bound for it."""
    fleet = [one for one in whereabouts(state) if one.available]
    fleet = [one for one in fleet if one.vehicle.kind == "ambulance"]
    waiting = Counter(patient.station for patient in drill.ready(state))
    short = waiting - Counter(one.station for one in fleet if one.station)
    idle = [o for o in fleet if o.station and o.there_min <= state.now and not waiting[o.station]]
    for one, station in zip(idle, short.elements(), strict=False):
        yield Hint("", "", drill.send_ahead(state, [one.vehicle.id], station))


PLAYERS = {
    "Careful": Player(),
    "Nearest hospital": Player(hospital="nearest"),
    "Farthest hospital": Player(hospital="farthest"),
    "T2 first": Player(t2_first=True),
    "Ignoring needs": Player(heeds_needs=False),
    "Never scaling up": Player(scales_up=False),
}


def start_of(incident: core.Incident, seed: int) -> State:
    real, script = scripted(incident, "unaided", seed)
    return State(real, script=script)


def invented(casualties: int) -> list[State]:
    """One of each kind, at a place and with a seed of its own."""
    pairs = enumerate(zip(KINDS, PLACES, strict=True), 100)
    return [start_of(invent(place, kind, casualties, n), n) for n, (kind, place) in pairs]


def grades(starts: list[State]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {name: [] for name in PLAYERS}
    for start in starts:
        for name, player in PLAYERS.items():
            found[name].append(grade(adviser.played_out(start, player)).points)
    return found


def advisers_row(name: str) -> list[str]:
    incident = ready_after_changes(core.load(name))
    played = outcome_of(adviser.played_out(State(incident)))
    outcomes = (played, *(core.solve(incident, method).outcome for method in ("soonest", "best")))
    return [f"`{name}`", *(f"{one.kpis.expected_survivors:.2f}" for one in outcomes)]


if __name__ == "__main__":
    by_size = {f"{size} casualties": grades(invented(size)) for size in (16, 30, 60)}
    by_size["Ready-made"] = grades([start_of(core.load(f"drill-{n}"), 0) for n in (1, 2, 3)])
    print_table(
        "Mean grade (lowest to highest)",
        ["Play", *by_size],
        [
            [
                name,
                *(
                    f"{fmean(g[name]):.0f} ({min(g[name])} to {max(g[name])})"
                    for g in by_size.values()
                ),
            ]
            for name in PLAYERS
        ],
    )
    print_table(
        "Expected survivors",
        ["Incident", "The adviser", "`soonest`", "`best`"],
        [advisers_row(name) for name in ("drill-2", "drill-3", "goor")],
    )
