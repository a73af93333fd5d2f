"""Small incidents for tests: one built by hand, or a seeded one with every rule in play."""

import random
from pathlib import Path

from core import Incident, Plan

CASES = Path(__file__).parent / "cases"
AT = {"lat": 52.24, "lon": 6.58}


def incident(hospitals=(), patients=(), vehicles=(), events=(), **settings):
    """One station "S", no loading or handover. A hospital is `minutes` away, half by air.

    A patient is a dict or just a tag; patients are numbered from 1.
    """
    hospitals = [dict(hospital) for hospital in hospitals]
    drives = {hospital["id"]: hospital.pop("minutes", 10) for hospital in hospitals}
    patients = [{"triage": p} if isinstance(p, str) else p for p in patients]
    return Incident.from_dict(
        {
            "format": 1,
            "name": "test",
            "settings": {"load_min": 0, "handover_min": 0, **settings},
            "stations": [{"id": "S", **AT}],
            "hospitals": [{**AT, **hospital} for hospital in hospitals],
            "patients": [{"id": str(i), "station": "S", **p} for i, p in enumerate(patients, 1)],
            "vehicles": [{"kind": "ambulance", **vehicle} for vehicle in vehicles],
            "events": events,
            "travel": [
                {"from": "S", "to": name, "ambulance_min": minutes, "helicopter_min": minutes / 2}
                for name, minutes in drives.items()
            ],
        }
    )


def plan(*trips):
    """Each trip is (patient, hospital[, vehicle]) or a dict."""
    fields = ("patient", "hospital", "vehicle")
    rows = [t if isinstance(t, dict) else dict(zip(fields, t, strict=False)) for t in trips]
    return Plan.from_dict({"trips": rows})


def destinations(result):
    return {trip.patient: trip.hospital for trip in result.outcome.trips}


def random_incident(seed, patients=12, hospitals=4, vehicles=4, whole_minutes=False):
    rng = random.Random(seed)

    def maybe(chance, value):
        return value if rng.random() < chance else None

    def minutes(low, high):
        return rng.randint(low, high) if whole_minutes else round(rng.uniform(low, high), 2)

    def spot():
        return {"lat": 52 + rng.uniform(0, 0.3), "lon": 6 + rng.uniform(0, 0.5)}

    stations = [f"S{i}" for i in range(rng.randint(1, 2))]
    names = [f"H{i}" for i in range(rng.randint(1, hospitals))]
    wards = [
        {
            "id": name,
            **spot(),
            "level": rng.choice((1, 1, 2)),
            "t1_per_hour": maybe(0.5, rng.choice((0, 1, 1, 2))),
            "total_per_hour": maybe(0.6, rng.randint(1, 3)),
            "t1_beds": maybe(0.2, rng.randint(0, 2)),
            "beds": maybe(0.4, rng.randint(0, 4)),
            "discharges_per_hour": rng.choice((0, 0, 1, 1.5)),
            "helicopters_per_hour": rng.choice((0, 1, 1, 2, None)),
            "available": rng.random() > 0.1,
            "min_patients": maybe(0.2, rng.randint(2, 3)),
            "excludes": [other for other in names if other != name and rng.random() < 0.08],
        }
        for name in names
    ]
    fleet = [
        {
            "id": f"V{i}",
            "kind": rng.choice(("ambulance", "ambulance", "helicopter")),
            "base": maybe(0.8, rng.choice(stations + names)),
            "ready_min": minutes(0, 20),
            "available": rng.random() > 0.1,
            "only_to": maybe(0.2, [rng.choice(names)]),
        }
        for i in range(rng.randint(0, vehicles))
    ]
    people = []
    for i in range(rng.randint(max(1, patients // 2), patients)):
        start = maybe(0.4, round(rng.uniform(0.4, 1), 2))
        people.append(
            {
                "id": f"P{i}",
                "station": rng.choice(stations),
                "triage": rng.choice(("T1", "T1", "T1", "T2", "T2", "T2", "T3", "dead")),
                "needs_level1": rng.random() < 0.2,
                "injured_min": maybe(0.2, minutes(-20, 10)),
                "ready_min": minutes(0, 50),
                "reported_min": maybe(0.3, minutes(0, 30)),
                "survival": start,
                "decline_per_min": start and maybe(0.7, rng.choice((0.004, 0.01))),
                "rts": maybe(0.3, rng.choice((0, 2.5, 7.84))),
            }
        )
    events = []
    for _ in range(rng.choice((0, 0, 1, 2, 4))):
        limit = rng.choice(("t1_per_hour", "total_per_hour", "t1_beds", "beds"))
        options = [
            {"hospital": rng.choice(names), "set": {"available": rng.random() < 0.4}},
            {"hospital": rng.choice(names), "set": {limit: rng.choice((0, 1, 3, None))}},
            {"patient": rng.choice(people)["id"], "set": {"triage": rng.choice(("T1", "T2"))}},
            *(
                {"vehicle": vehicle["id"], "set": {"available": rng.random() < 0.4}}
                for vehicle in fleet[:1]
            ),
        ]
        events.append({"at_min": minutes(0, 90), **rng.choice(options)})
    travel = [
        {"from": a, "to": b, "ambulance_min": minutes(3, 40), "helicopter_min": minutes(2, 20)}
        for a in stations
        for b in names + stations
        if a != b and (whole_minutes or rng.random() < 0.5)
    ]
    return Incident.from_dict(
        {
            "format": 1,
            "name": f"random {seed}",
            "settings": {
                "load_min": rng.choice((0, 2)),
                "handover_min": rng.choice((0, 5)),
                "carry_t3": rng.random() < 0.3,
            },
            "stations": [{"id": name, **spot()} for name in stations],
            "hospitals": wards,
            "vehicles": fleet,
            "patients": people,
            "events": events,
            "travel": travel,
        }
    )


def with_crews(given, seed):
    """The incident with seeded `carries`, `role`, `on_call` and seats on its vehicles."""
    rng = random.Random(f"crews {seed}")
    anyone = {}
    ktw = {"carries": ("T2", "T3"), "seats": 2}
    bus = {"carries": ("T3",), "seats": 4}
    limited = [{"carries": tags} for tags in (("T1",), ("T2",), ("T1", "T2"), ("T2", "T3"))]
    vehicles = []
    for vehicle in given.vehicles:
        crew = dict(rng.choice((anyone, anyone, ktw, bus, *limited)))
        if rng.random() < 0.15:
            crew["role"] = "command"
        elif rng.random() < 0.2:
            crew["on_call"] = True
        vehicles.append(vehicle.replace(**crew))
    settings = given.settings.replace(carry_t3=rng.random() < 0.7)
    return given.replace(vehicles=vehicles, settings=settings)


def random_plan(given, seed, holds=True):
    """Any plan at all, breaches included."""
    rng = random.Random(seed)
    vehicles = [vehicle.id for vehicle in given.vehicles]
    vehicles += [None] * (given.settings.unlimited_ambulances or not vehicles)
    patients = [patient.id for patient in given.patients if rng.random() < 0.85]
    rng.shuffle(patients)
    fields = ("dispatch_min", "depart_min", "care_not_before_min") if holds else ()
    return plan(
        *(
            {
                "patient": patient,
                "hospital": rng.choice(given.hospitals).id,
                "vehicle": rng.choice(vehicles),
                **{field: rng.randint(0, 100) for field in fields if rng.random() < 0.15},
            }
            for patient in patients
        )
    )


def incident_at(scene, **hospitals):
    """One station "S", and hospitals by id, each at its (lat, lon). No travel time is given."""
    rows = [{"id": name, "lat": lat, "lon": lon} for name, (lat, lon) in hospitals.items()]
    station = {"id": "S", "lat": scene[0], "lon": scene[1]}
    return incident(rows, ["T1"]).replace(stations=[station], travel=[])
