"""Small work to start from, with something in each list."""

import core
from core.coverage.problem import load_coverage
from core.editing.work import CALLS, StoredWork
from core.model.call import Call
from core.model.log import Exercise, Log, LogRow

VITALS = {"walking": False, "breaths": 35, "systolic": 85, "gcs": 12, "age": 40, "iss": 25}


def first_work():
    crash = core.load("crash")
    incident = crash.replace(
        format=2,
        name="Exercise",
        bases=[{"id": "post", "name": "Post", "lat": 52.31, "lon": 6.52}],
        vehicles=[{"id": name, "kind": "ambulance", "base": "post"} for name in ("A1", "A2")],
        patients=[*crash.patients, {"id": "7", "station": "crash", "triage": "unknown", **VITALS}],
        events=[{"at_min": 40, "hospital": "ALM", "set": {"available": False}}],
        injects=[{"id": "I1", "at_min": 40, "hospital": "ALM", "text": "Almelo closes."}],
    )
    return StoredWork.of(Exercise(incident, (team_log("Red"),)))


def first_call():
    vehicles = [{"id": f"A{number}", "kind": "ambulance", "base": "post"} for number in range(6)]
    incident = first_work().incident.replace(vehicles=vehicles, events=())
    return StoredWork(incident).adding(CALLS, Call())


def first_problem():
    twente = load_coverage("twente")
    return twente.replace(bases=twente.bases[:4], demand=twente.demand[:5], travel=())


def team_log(name, first_leaves=10.0):
    rides = (("1", "MST", "A1"), ("2", "ZGT Almelo", "A2"), ("3", "MST Enschede", "A1"))
    rows = [
        LogRow(
            line=turn + 2,
            patient=patient,
            hospital=hospital,
            vehicle=vehicle,
            depart_min=first_leaves + 30 * turn,
        )
        for turn, (patient, hospital, vehicle) in enumerate(rides)
    ]
    return Log(name=name, rows=rows)
