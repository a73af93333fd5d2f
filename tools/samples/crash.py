"""Six patients, two hospitals and whole minutes; docs/rules.md works it through by hand."""

from typing import Any


def make() -> dict[str, Any]:
    tags = ("T1", "T1", "T1", "T2", "T2", "T3")
    return {
        "format": 1,
        "name": "Road crash near Rijssen",
        "start": "2026-05-12T10:00",
        "notes": "Real hospitals. Capacities, travel times and casualties are invented.",
        "stations": [{"id": "crash", "name": "Crash site", "lat": 52.2905, "lon": 6.5450}],
        "hospitals": [
            {"id": "ALM", "name": "ZGT Almelo", "lat": 52.3384, "lon": 6.6393, "level": 2,
             "t1_per_hour": 1, "total_per_hour": 2},
            {"id": "MST", "name": "MST Enschede", "lat": 52.2161, "lon": 6.8908, "level": 1,
             "t1_per_hour": 2, "total_per_hour": 4},
        ],
        "patients": [
            {"id": str(i), "station": "crash", "triage": tag, "needs_level1": i == 1}
            for i, tag in enumerate(tags, 1)
        ],
        "travel": [
            {"from": "crash", "to": "ALM", "ambulance_min": 10},
            {"from": "crash", "to": "MST", "ambulance_min": 20},
        ],
    }  # fmt: skip
