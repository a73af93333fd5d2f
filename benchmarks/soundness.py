"""`best` on thousands of odd little incidents: no hang, and no bound that a legal plan passes.

python -m benchmarks.soundness [COUNT]
"""

import faulthandler
import random
import sys
import time
from collections.abc import Container, Sequence

import core
from benchmarks.measuring import print_table
from core import Incident, Outcome, Plan, Result, Trip
from core.model import GOALS

HANG_SECONDS = 120


def awkward_incident(seed: int, most_patients: int = 6) -> Incident:
    """With trips of no time, times that are no shortest paths, and patients who are not due."""
    rng = random.Random(seed)
    stations = [f"S{i}" for i in range(rng.randint(1, 3))]
    names = [f"H{i}" for i in range(rng.randint(1, 3))]

    def minutes() -> float:
        return rng.choice((0, 0, 0.4, 3, 7, 12.5, 25, 60))

    def limit() -> int | None:
        return rng.choice((None, None, None, 0, 1, 2))

    def patient(number: int) -> dict[str, object]:
        own = {"survival": 1, "decline_per_min": 0.02} if rng.random() < 0.4 else {}
        triage = rng.choice(("T1", "T1", "T2", "T3"))
        return {
            "id": number,
            "station": rng.choice(stations),
            "triage": triage,
            "ready_min": minutes(),
            **own,
        }

    here = {"lat": 52.2, "lon": 6.5}
    return Incident.from_dict(
        {
            "format": 2,
            "name": f"awkward {seed}",
            "settings": {
                "load_min": rng.choice((0, 0, 2)),
                "handover_min": rng.choice((0, 0, 5)),
                "unlimited_ambulances": rng.random() < 0.15,
            },
            "stations": [{"id": name, **here} for name in stations],
            "hospitals": [
                {
                    "id": name,
                    **here,
                    "t1_per_hour": limit(),
                    "total_per_hour": limit(),
                    "beds": limit(),
                    "discharges_per_hour": rng.choice((0, 0, 2)),
                }
                for name in names
            ],
            "vehicles": [
                {
                    "id": f"V{i}",
                    "kind": rng.choice(("ambulance", "ambulance", "helicopter")),
                    "base": rng.choice([None, *stations, *names]),
                    "ready_min": minutes(),
                }
                for i in range(rng.randint(1, 2))
            ],
            "patients": [patient(number) for number in range(rng.randint(1, most_patients))],
            "travel": [
                {"from": a, "to": b, "ambulance_min": minutes(), "helicopter_min": minutes()}
                for a in stations + names
                for b in stations + names
                if a != b and (a in stations or b in stations)
            ],
        }
    )


def with_format_2(incident: Incident, seed: int) -> Incident:
    """The same with seats, needs, deadlines, late openings and vehicles' own times."""
    rng = random.Random(seed)

    def words(chance: float) -> list[str]:
        return [word for word in ("neuro", "burns") if rng.random() < chance]

    def own_minutes() -> int | None:
        return rng.choice((None, None, 0, 1, 6))

    return incident.replace(
        settings=incident.settings.replace(t1_deadline_min=45, t2_deadline_min=70),
        hospitals=[
            h.replace(offers=words(0.7), opens_min=rng.choice((0, 0, 20, 42.5)))
            for h in incident.hospitals
        ],
        vehicles=[
            v.replace(
                seats=rng.choice((1, 2, 3)), load_min=own_minutes(), handover_min=own_minutes()
            )
            for v in incident.vehicles
        ],
        patients=[
            p.replace(
                triage="T2" if p.triage == "T1" and rng.random() < 0.5 else p.triage,
                needs=words(0.15),
                deadline_min=rng.choice((None, None, 15, 30)),
            )
            for p in incident.patients
        ],
    )


def with_carries(incident: Incident, seed: int) -> Incident:
    """The same with vehicles that take only some classes, buses and command vehicles."""
    rng = random.Random(seed)
    crews: list[dict[str, object]] = [
        {},
        {"role": "command"},
        {"carries": ("T1",)},
        {"carries": ("T1", "T2")},
        {"carries": ("T2", "T3"), "seats": 2},
        {"carries": ("T2", "T3"), "seats": 20},
        {"carries": ("T3",), "seats": 20},
    ]
    return incident.replace(
        settings=incident.settings.replace(carry_t3=rng.random() < 0.7),
        vehicles=[vehicle.replace(**rng.choice(crews)) for vehicle in incident.vehicles],
    )


def usable(incident: Incident) -> list[str | None]:
    """The vehicles of the plans for which the bound holds. None is a fresh ambulance."""
    listed = [vehicle.id for vehicle in incident.vehicles if vehicle.role != "command"]
    return [*listed, None] if incident.settings.unlimited_ambulances else [*listed]


def shared(incident: Incident, trips: Sequence[Trip], joining: Container[int]) -> Plan:
    """The trips at these places ride with the one before, if they have the same way to go."""
    station = {patient.id: patient.station for patient in incident.patients}
    ways = [(trip.vehicle, trip.hospital, station[trip.patient]) for trip in trips]
    rides: list[int] = []
    for at, way in enumerate(ways):
        rides.append(rides[-1] if at and at in joining and way == ways[at - 1] else at)
    return Plan(
        trips=tuple(
            trip.replace(ride=ride) if rides.count(ride) > 1 else trip
            for trip, ride in zip(trips, rides, strict=True)
        )
    )


def any_plan(incident: Incident, rng: random.Random) -> Plan:
    vehicles = usable(incident)
    if not vehicles:
        return Plan()
    patients = rng.sample(incident.patients, rng.randint(1, len(incident.patients)))
    trips = (
        Trip(patient=p.id, hospital=rng.choice(incident.hospitals).id, vehicle=rng.choice(vehicles))
        for p in patients
    )
    return shared(incident, list(trips), rng.sample(range(len(patients)), len(patients) // 2))


def passes_bound(result: Result, outcome: Outcome) -> bool:
    kpis = outcome.kpis
    if outcome.breaches or result.bound is None:
        return False
    if result.goal == "time":
        as_many = kpis.placed_weight >= result.outcome.kpis.placed_weight
        return as_many and kpis.weighted_time < result.bound - 1e-5
    return kpis.on_goal(result.goal) > result.bound + 1e-6


if __name__ == "__main__":
    count, false, slowest = int(sys.argv[1]) if sys.argv[1:] else 3000, [], 0.0
    for seed in range(count):
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        incident, rng = awkward_incident(seed), random.Random(seed)
        if seed % 3 == 0:
            incident = with_format_2(incident, seed)
        if seed % 5 < 2:
            incident = with_carries(incident, seed)
        began = time.monotonic()
        result = core.solve(
            incident,
            "best",
            goal=GOALS[seed % len(GOALS)],
            seconds=10,
            parameters={"iterations": 5000},
        )
        slowest = max(slowest, time.monotonic() - began) if seed else 0
        others = (core.score(incident, any_plan(incident, rng)) for _ in range(60))
        if any(passes_bound(result, outcome) for outcome in (result.outcome, *others)):
            false.append(seed)
    faulthandler.cancel_dump_traceback_later()
    print_table(
        "`best`",
        ["Incidents", "False bounds", "Slowest"],
        [[count, false or "none", f"{slowest:.1f} s"]],
    )
    sys.exit(bool(false))
