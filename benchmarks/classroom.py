"""Twenty trainees play one drill at once, over HTTP: python -m benchmarks.classroom

Each clicks about once a second, which is faster than people do, and their page polls as well.
Those who are done have their grade worked out while the others play on.
"""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import quantiles
from tempfile import TemporaryDirectory
from typing import Any

import core
from benchmarks.measuring import print_table
from core.store.workspace import Workspace
from core.training.script import scripted
from dashboard.app.launch import LAUNCH
from dashboard.training import attempts, classes
from dashboard.training.commands.tags import call
from dashboard.training.web import access
from tools.driving import Server

TRAINEES, PASSCODE = 20, "class"
Json = dict[str, Any]


def next_move(drill: Json, rng: random.Random) -> Json:
    if drill["over"]:
        return {"do": "finish"}
    if drill["reserve"]:
        station = next(iter(drill["stations"]))
        return {"do": "call", "vehicles": drill["reserve"][0]["ids"][:10], "station": station}
    if unasked := [hospital["id"] for hospital in drill["hospitals"] if hospital["askable"]]:
        return {"do": "ask", "hospitals": unasked}
    if rng.random() < 0.05:
        return {"do": "hint"}
    for patient in drill["patients"]:
        for vehicle in drill["vehicles"]:
            is_with = vehicle["here"] and vehicle["station"] in (None, patient["station"])
            if patient["ready"] and is_with:
                return {
                    "do": "send",
                    "patients": [patient["id"]],
                    "vehicles": [vehicle["id"]],
                    "hospitals": [rng.choice(drill["hospitals"])["id"]],
                }
    ready = [patient["station"] for patient in drill["patients"] if patient["ready"]]
    idle = [vehicle["id"] for vehicle in drill["vehicles"] if vehicle["here"]]
    if ready and idle:
        return {"do": "call", "vehicles": idle[:1], "station": ready[0]}
    return {"do": "wait"}


def play(port: int, invitation: str, seed: int) -> tuple[list[float], dict[str, str]]:
    """The seconds that each click took, and where each patient was sent."""
    rng, seconds, sent = random.Random(seed), [], {}

    def click(code: str, move: Json) -> Json:
        began = time.perf_counter()
        status, answer = call("127.0.0.1", port, code, "/api/drill", move)
        seconds.append(time.perf_counter() - began)
        assert status == 200, answer
        return dict(answer)

    code = click(invitation, {"do": "join", "name": str(seed)})["code"]
    view = call("127.0.0.1", port, code, "/api/drill")[1]
    while "drill" in view:
        time.sleep(rng.uniform(0.5, 1.5))
        call("127.0.0.1", port, code, f"/api/drill?seen={view['stamp']}")
        move = next_move(view["drill"], rng)
        view = click(code, move | {"after": view["version"]})
        if move["do"] == "send":
            sent[move["patients"][0]] = move["hospitals"][0]
    return seconds, sent


def lesson(name: str) -> list[str]:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "workspace.sqlite"
        LAUNCH.workspace, LAUNCH.passcode = Workspace(path), PASSCODE
        document = LAUNCH.workspace.create("benchmark", name, "{}")
        group = classes.start(document, *scripted(core.load(name), "unaided"))
        invitation = access.drill_code(access.CLASS, group)
        with (
            Server(name, "--offline", "--passcode", PASSCODE, "--workspace", path) as server,
            ThreadPoolExecutor(TRAINEES) as pool,
        ):
            plays = list(pool.map(lambda n: play(server.port, invitation, n), range(TRAINEES)))
        attempts._sessions.clear()
        stored = {
            session.setup.name: {trip.patient: trip.hospital for trip in session.peek().trips}
            for session in attempts.attempts_on(group).values()
        }
    whole = sum(stored[str(seed)] == sent for seed, (_, sent) in enumerate(plays))
    seconds = [second for own, _ in plays for second in own]
    marks = quantiles(seconds, n=20)
    times = [f"{value:.2f} s" for value in (marks[9], marks[18], max(seconds))]
    return [f"`{name}`", f"{len(seconds):,}", *times, f"{whole} of {TRAINEES}"]


if __name__ == "__main__":
    print_table(
        f"{TRAINEES} trainees at once",
        ["Drill", "Clicks", "Median", "95% within", "Slowest", "Attempts stored as played"],
        map(lesson, ("drill-2", "drill-3")),
    )
