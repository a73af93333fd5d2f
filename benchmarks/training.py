"""The adviser beside `soonest` and `best`, and a live exercise under load.

python -m benchmarks.training
"""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import quantiles
from tempfile import TemporaryDirectory

import core
from benchmarks.measuring import generated, print_table
from core.algorithms.board import Board
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest
from core.exercise import adviser, drill
from core.exercise.adviser import Hint
from core.exercise.state import State
from core.files.incidents import record_json
from core.model import Patient
from core.referee import scene_of
from dashboard.cli.tags import call
from tools.driving import Server

CLIENTS = 20


def soonest_by_hand(state: State) -> Hint:
    """`soonest` as a drill: the most urgent patient, by the nearest free vehicle."""
    if drill.misdirected(state) or not drill.can_decide(state):
        return adviser.hint(state)
    board = Board(Request(scene_of(state.known), seconds=60, fixed=state.trips))
    for patient in drill.waiting(state):
        pickups = (board.fleet.pickup(patient, v, state.now) for v in drill.free_vehicles(state))
        for pickup in sorted(pickups, key=lambda pickup: pickup.depart_min):
            if offer := choose_soonest(board, (o for o in board.offers(pickup) if not o.hold_min)):
                vehicle = pickup.vehicle.id if pickup.vehicle else None
                move = partial(
                    drill.send, patient=patient.id, vehicle=vehicle, hospital=offer.hospital
                )
                return Hint("", "", patient.id, move)
    return Hint("", "")


def advice(name: str, incident: core.Incident) -> list[str]:
    best, seconds = core.solve(incident, "best"), []

    def timed(state: State) -> Hint:
        began, found = time.perf_counter(), adviser.hint(state)
        seconds.append(time.perf_counter() - began)
        return found

    played = (
        core.score(incident, adviser.played_out(incident, f)) for f in (soonest_by_hand, timed)
    )
    outcomes = (*played, core.solve(incident, "soonest").outcome, best.outcome)
    cells = [f"{o.kpis.expected_survivors:.2f}" + " (breach)" * bool(o.breaches) for o in outcomes]
    return [f"`{name}`", *cells, f"{max(seconds):.2f} s"]


def load(ambulances: int) -> list[str]:
    collapse = core.load("collapse")
    fleet = [{"id": f"A{i}", "kind": "ambulance"} for i in range(ambulances)]
    settings = collapse.settings.replace(unlimited_ambulances=not fleet)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "empty.json"
        path.write_text(
            record_json(collapse.replace(patients=[], vehicles=fleet, settings=settings))
        )
        with Server(path, "--live", "--passcode", "load", "--offline") as server:
            ask = partial(call, "127.0.0.1", server.port, "load", "/api/patients")

            def report(patient: Patient) -> float:
                began = time.perf_counter()
                status, answer = ask({"id": patient.id, "triage": "T1", "rts": patient.rts})
                assert status == 200 and answer["hospital"], answer
                return time.perf_counter() - began

            with ThreadPoolExecutor(CLIENTS) as pool:
                seconds = list(pool.map(report, collapse.patients))
            kept = len(ask()[1])
    marks = quantiles(seconds, n=20)
    return [
        str(ambulances or "Unlimited"),
        f"{kept} of {len(seconds)}",
        f"{marks[9]:.2f} s",
        f"{marks[18]:.2f} s",
    ]


if __name__ == "__main__":
    incidents = {name: core.load(name) for name in ("drill-1", "drill-2", "drill-3", "goor")}
    incidents |= {f"region {seed}": generated("region", seed) for seed in (1, 2)}
    print_table(
        "Expected survivors",
        [
            "Incident",
            "`soonest` as a drill",
            "Every hint followed",
            "`soonest`",
            "`best`",
            "Slowest hint",
        ],
        [advice(*pair) for pair in incidents.items()],
    )
    print_table(
        f"Reports from {CLIENTS} clients at once",
        ["Ambulances", "Kept", "Median answer", "95% within"],
        [load(0), load(40)],
    )
