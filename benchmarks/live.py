"""A live exercise's proposals, and its answers under load: python -m benchmarks.live"""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import quantiles
from tempfile import TemporaryDirectory

import core
from benchmarks.measuring import print_table
from core.formats.incident_json import record_json
from core.model import Patient
from core.training.session import Session
from core.training.state import Setup, Step
from dashboard.training.commands.tags import call
from tools.driving import Server

CLIENTS = 20


def played(name: str, algorithm: str) -> list[str]:
    """The sample's patients and events come in at their own minutes, and nobody overrides."""
    setup = Setup(name=name, incident=core.load(name), live=True, algorithm=algorithm)
    second = [0.0]
    session = Session(setup, [], lambda *_: None, lambda: second[0])
    session.act(lambda _: Step(at_min=0, running=True))
    second[0] = 24 * 3600
    outcome = session.state().outcome
    assert not outcome.breaches
    wait = max(t.care_min - t.arrive_min for t in outcome.trips if t.care_min is not None)
    return [
        f"`{name}`",
        f"`{algorithm}`",
        f"{outcome.kpis.expected_survivors:.1f}",
        f"{wait:.0f} min",
    ]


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
    print_table(
        "Every proposal followed",
        ["Incident", "Algorithm", "Expected survivors", "Longest wait at a hospital"],
        [played(name, method) for name in ("goor", "schiphol") for method in ("soonest", "medtoc")],
    )
    print_table(
        f"Reports from {CLIENTS} clients at once",
        ["Ambulances", "Kept", "Median answer", "95% within"],
        [load(0), load(40)],
    )
