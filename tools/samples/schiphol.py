"""An exercise in the shape of the air crash near Schiphol on 25 February 2009.

Real: the place, the time, and that 126 survivors went to 14 hospitals (PubMed 23725871). The
hospitals here are 14 of the region, placed after RIVM's 2019 list, with the register's
specialties. The Calamiteitenhospitaal opens within 30 minutes (ntvg.nl). The patients, the
fleet, the capacities and the levels 2 and 3 are invented.
"""

import random
from typing import Any

from core.model.parts import VEHICLE_TYPES
from core.places.register import entry_at

# id, name, latitude, longitude, level, T1s an hour, patients an hour
HOSPITALS = (
    ("HFD", "Spaarne Hoofddorp", 52.3226, 4.6537, 2, 2, 8),
    ("HLZ", "Spaarne Haarlem Zuid", 52.3667, 4.6515, 2, 2, 8),
    ("HLN", "Spaarne Haarlem Noord", 52.4224, 4.6502, 3, 0, 10),
    ("VUM", "VUmc Amsterdam", 52.3353, 4.8611, 1, 3, 8),
    ("AMC", "AMC Amsterdam", 52.2928, 4.957, 1, 3, 8),
    ("OLW", "OLVG West", 52.3717, 4.8399, 2, 2, 7),
    ("OLO", "OLVG Oost", 52.3584, 4.915, 2, 2, 7),
    ("RKZ", "Rode Kruis Beverwijk", 52.4794, 4.6505, 2, 2, 6),
    ("AMS", "Amstelland Amstelveen", 52.2933, 4.8734, 3, 0, 10),
    ("BOV", "BovenIJ Amsterdam", 52.4044, 4.9222, 3, 1, 5),
    ("ZMC", "Zaans MC", 52.4534, 4.8246, 3, 1, 5),
    ("ALK", "Noordwest Alkmaar", 52.6275, 4.7378, 2, 2, 7),
    ("LUM", "LUMC Leiden", 52.1653, 4.4771, 1, 3, 8),
    ("HMC", "HMC Westeinde", 52.0738, 4.2999, 1, 3, 8),
)
CALAMITY = {
    "id": "CAL", "name": "Calamiteitenhospitaal", "lat": 52.0872, "lon": 5.1815, "level": 1,
    "t1_per_hour": 5, "total_per_hour": 40, "beds": 200, "opens_min": 30,
}  # fmt: skip
# name, latitude, longitude, and the vehicles there: type, code, the minutes they are ready
POSTS = (
    ("Schiphol", 52.3090, 4.7630, (("ambulance", "A", (3, 6)), ("bus", "Bus ", (45, 70)))),
    ("Haarlem", 52.3870, 4.6600, (("ambulance", "A", (4, 8, 15, 25)), ("ktw", "KTW ", (25, 35)))),
    ("Amsterdam", 52.3600, 4.8700, (("ambulance", "A", (5, 9, 14, 20, 28, 35)),)),
    ("Leiden", 52.1600, 4.4700, (("ambulance", "A", (12, 20, 30)), ("ktw", "KTW ", (30, 40)))),
    ("Heliport Amsterdam", 52.4150, 4.8050, (("helicopter", "Lifeliner ", (10,)),)),
    ("Rotterdam Airport", 51.9530, 4.4350, (("helicopter", "Lifeliner ", (15,)),)),
)
# how many, triage, injury, and what else holds for them
CASUALTIES: tuple[tuple[int, str, str, dict[str, Any]], ...] = (
    (6, "T1", "Head injury", {"needs": ["neuro"], "needs_level1": True}),
    (4, "T1", "Internal bleeding", {"needs_level1": True, "deadline_min": 60}),
    (2, "T1", "Burns", {"needs": ["burns"]}),
    (2, "T1", "Chest injury", {"needs": ["children"], "age": 9}),
    (10, "T1", "Chest injury", {}),
    (5, "T2", "Spinal cord injury", {"needs": ["neuro"], "deadline_min": 180}),
    (2, "T2", "Burns", {"needs": ["burns"]}),
    (3, "T2", "Broken leg", {"needs": ["children"], "age": 12}),
    (6, "T2", "Open fracture", {"deadline_min": 150}),
    (30, "T2", "Broken leg", {}),
    (56, "T3", "Cuts and bruises", {}),
)
# The earliest, latest and commonest minute at which a patient is ready.
READY = {"T1": (12, 65, 25), "T2": (20, 110, 45), "T3": (25, 80, 40)}


def _hospitals() -> list[dict[str, Any]]:
    rows = []
    for code, name, lat, lon, level, t1s, total in HOSPITALS:
        entry = entry_at((lat, lon))
        assert entry is not None
        rows.append(
            {"id": code, "name": name, "lat": lat, "lon": lon, "level": level, "t1_per_hour": t1s,
             "total_per_hour": total, "offers": entry.offers}
        )  # fmt: skip
    return [*rows, CALAMITY]


def _vehicles() -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    for post, _, _, groups in POSTS:
        for kind, code, minutes in groups:
            for ready in minutes:
                number = 1 + sum(row["id"].startswith(code) for row in rows)
                own = {"id": f"{code}{number}", "base": post, "ready_min": ready}
                rows.append(own | VEHICLE_TYPES[kind])
    return rows


def make() -> dict[str, Any]:
    rng = random.Random(2009)
    patients = [
        {"station": "field", "triage": triage, "injury": injury, **more,
         "ready_min": round(rng.triangular(*READY[triage]))}
        for count, triage, injury, more in CASUALTIES
        for _ in range(count)
    ]  # fmt: skip
    patients.sort(key=lambda patient: (patient["ready_min"], rng.random()))
    return {
        "format": 2,
        "name": "Air crash near Schiphol",
        "start": "2009-02-25T10:26",
        "notes": "After the crash of 2009: real place, number of survivors and hospitals of the "
        "region. Patients, vehicles and capacities are invented.",
        "settings": {"carry_t3": True},
        "stations": [{"id": "field", "name": "Polderbaan", "lat": 52.3761, "lon": 4.7133}],
        "bases": [
            {"id": name, "name": name, "lat": lat, "lon": lon} for name, lat, lon, _ in POSTS
        ],
        "hospitals": _hospitals(),
        "vehicles": _vehicles(),
        "patients": [{"id": f"{i:03}", **patient} for i, patient in enumerate(patients, 1)],
    }
