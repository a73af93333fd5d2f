"""A small exercise for whiteboards. It starts at 14:00, and a handover takes 5 minutes."""

from datetime import datetime

from tests.incidents import incident

EXERCISE = incident(
    hospitals=[
        {"id": "IZ", "name": "Isala Zwolle", "level": 1, "total_per_hour": 3, "t1_per_hour": 1},
        {"id": "IM", "name": "Isala Meppel", "minutes": 20},
        {"id": "RK", "name": "Rode Kruis Beverwijk", "minutes": 15},
    ],
    patients=[
        "T1",
        "T2",
        "T2",
        "T3",
        {"triage": "T1", "reported_min": 8, "ready_min": 25, "injury": "Trapped"},
    ],
    vehicles=[
        {"id": "05-101", "base": "S"},
        {"id": "05-102", "base": "IZ", "ready_min": 2},
        {"id": "06-102", "base": "RK", "ready_min": 3, "on_call": True},
        {"id": "Bus 1", "base": "IM", "seats": 20, "carries": ["T3"], "on_call": True},
    ],
    events=[
        {"at_min": 6, "hospital": "RK", "set": {"available": False}},
        {"at_min": 9, "patient": "3", "set": {"triage": "T1"}},
    ],
    handover_min=5,
).replace(
    start=datetime(2026, 5, 12, 14),
    injects=[
        {"id": "shut", "at_min": 6, "hospital": "RK", "text": "No power", "response": "Divert"}
    ],
)
