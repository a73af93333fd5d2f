"""An exercise in the shape of Draijer's thesis.

Dutch hospitals and ambulance posts are placed after RIVM's 2019 lists. All capacities, the
levels 2 and 3, the fleet and the casualties are invented.
"""

import random
from typing import Any

# id, name, latitude, longitude, level, T1s an hour, patients an hour
DUTCH = (
    ("ALM", "ZGT Almelo", 52.3384, 6.6393, 2, 3, 8),
    ("HEN", "ZGT Hengelo", 52.2638, 6.7714, 3, 0, 4),
    ("MST", "MST Enschede", 52.2161, 6.8908, 1, 5, 11),
    ("DEV", "Deventer", 52.2611, 6.1912, 2, 3, 7),
    ("ZUT", "Gelre Zutphen", 52.1229, 6.2176, 3, 1, 4),
    ("WIN", "SKB Winterswijk", 51.9788, 6.7016, 3, 1, 4),
    ("DOE", "Slingeland Doetinchem", 51.9764, 6.2857, 2, 2, 5),
    ("HAR", "Hardenberg", 52.5731, 6.6327, 3, 1, 3),
    ("ZWO", "Isala Zwolle", 52.5137, 6.1237, 1, 5, 11),
    ("APE", "Gelre Apeldoorn", 52.1805, 5.9473, 2, 2, 6),
    ("ARN", "Rijnstate Arnhem", 52.0003, 5.9095, 2, 3, 8),
    ("HOO", "Bethesda Hoogeveen", 52.7264, 6.4598, 3, 1, 3),
    ("MEP", "Isala Meppel", 52.6910, 6.2177, 3, 1, 3),
    ("EMM", "Scheper Emmen", 52.7859, 6.9111, 2, 2, 5),
    ("RAD", "Radboudumc Nijmegen", 51.8239, 5.8592, 1, 5, 10),
    ("HWK", "St Jansdal Harderwijk", 52.3424, 5.6159, 3, 1, 4),
    ("EDE", "Gelderse Vallei Ede", 52.0225, 5.6461, 2, 2, 6),
    ("CWZ", "CWZ Nijmegen", 51.8175, 5.8300, 2, 2, 6),
    ("BEU", "Maasziekenhuis Beugen", 51.6633, 5.9404, 3, 1, 3),
    ("AMF", "Meander Amersfoort", 52.1713, 5.3719, 2, 3, 7),
    ("ASS", "Wilhelmina Assen", 52.9841, 6.5647, 3, 1, 4),
    ("TIE", "Rivierenland Tiel", 51.8894, 5.4159, 3, 1, 3),
    ("UDE", "Bernhoven Uden", 51.6737, 5.6055, 2, 2, 5),
    ("HEE", "Tjongerschans Heerenveen", 52.9660, 5.9173, 3, 1, 4),
    ("FLE", "Flevoziekenhuis Almere", 52.3702, 5.2221, 2, 2, 5),
    ("UMU", "UMC Utrecht", 52.0859, 5.1795, 1, 5, 10),
    ("MAR", "Martini Groningen", 53.1913, 6.5504, 2, 2, 6),
    ("UMG", "UMCG Groningen", 53.2210, 6.5773, 1, 5, 10),
    ("AMC", "Amsterdam UMC", 52.2928, 4.9570, 1, 5, 10),
)
# name, latitude, longitude, ambulances
POSTS = (
    ("Goor", 52.2364, 6.5803, 2),
    ("Markelo", 52.2599, 6.4615, 2),
    ("Nijverdal", 52.3741, 6.4702, 2),
    ("Almelo", 52.3360, 6.6436, 4),
    ("Hengelo", 52.2845, 6.7785, 4),
    ("Haaksbergen", 52.1709, 6.7414, 2),
    ("Borculo", 52.1242, 6.5352, 2),
    ("Enschede", 52.2196, 6.8841, 4),
    ("Oldenzaal", 52.3222, 6.9261, 2),
    ("Deventer", 52.2516, 6.1746, 3),
    ("Zutphen", 52.1240, 6.2168, 3),
    ("Doetinchem", 51.9487, 6.3030, 3),
    ("Apeldoorn", 52.1840, 5.9838, 3),
    ("Zwolle", 52.4910, 6.1282, 4),
)
# helicopter, airfield, latitude, longitude, home hospital, minutes until it can fly
HELICOPTERS = (
    ("Europa 2", "Rheine", 52.28, 7.43, "UKM", 6),
    ("Lifeliner 3", "Volkel", 51.656, 5.709, "RAD", 4),
    ("Lifeliner 4", "Eelde", 53.120, 6.579, "UMG", 8),
)
CASUALTIES = (("T1", True, 15), ("T1", False, 25), ("T2", False, 62), ("T3", False, 38))
# A tag, what the patient really is, and how many.
MISTAKES = (("T2", "T1", 3), ("T3", "T2", 2), ("T1", "T2", 4))


def make() -> dict[str, Any]:
    rng = random.Random(1249)
    fields = ("id", "name", "lat", "lon", "level", "t1_per_hour", "total_per_hour")
    hospitals: list[dict[str, Any]] = [dict(zip(fields, row, strict=True)) for row in DUTCH]
    hospitals += [
        {"id": "MIH", "name": "Major Incident Hospital", "lat": 52.0868, "lon": 5.1808, "level": 1,
         "t1_per_hour": 12, "total_per_hour": 40, "min_patients": 5, "excludes": ["UMU"]},
        {"id": "GRO", "name": "St. Antonius Gronau", "lat": 52.2083, "lon": 7.0207, "level": 2,
         "t1_beds": 2, "beds": 8},
        {"id": "UKM", "name": "UKM Münster", "lat": 51.9612, "lon": 7.5959, "level": 1,
         "t1_beds": 8, "beds": 20},
    ]  # fmt: skip
    bases = [{"id": n, "name": f"Post {n}", "lat": lat, "lon": lon} for n, lat, lon, _ in POSTS]
    bases += [
        {"id": field, "name": f"Airfield {field}", "lat": lat, "lon": lon}
        for _, field, lat, lon, _, _ in HELICOPTERS
    ]
    posts = [(name, i) for name, _, _, count in POSTS for i in range(count)]
    vehicles = [
        {"id": f"A{number:02}", "kind": "ambulance", "base": post,
         "ready_min": 8 * i + rng.randint(1, 9)}
        for number, (post, i) in enumerate(posts, 1)
    ]  # fmt: skip
    vehicles += [
        {"id": name, "kind": "helicopter", "base": field, "ready_min": ready, "home_hospital": home}
        for name, field, _, _, home, ready in HELICOPTERS
    ]
    patients = [
        {"station": "north" if rng.random() < 0.6 else "south", "triage": triage,
         "needs_level1": level1,
         "ready_min": round(rng.triangular(8, 75 if triage == "T1" else 110, 25))}
        for triage, level1, count in CASUALTIES
        for _ in range(count)
    ]  # fmt: skip
    patients.sort(key=lambda patient: (patient["ready_min"], rng.random()))
    for tag, truth, count in MISTAKES:
        tagged = [p for p in patients if p["triage"] == tag and not p["needs_level1"]]
        for patient in rng.sample(tagged, count):
            patient["true_triage"] = truth
    return {
        "format": 1,
        "name": "Exercise Holtdijk, Goor",
        "start": "2026-05-12T12:49",
        "notes": "Real hospitals and posts (RIVM, 2019). Capacities and casualties are invented.",
        "stations": [
            {"id": "north", "name": "Holtdijk north", "lat": 52.2445, "lon": 6.5765},
            {"id": "south", "name": "Holtdijk south", "lat": 52.2375, "lon": 6.5865},
        ],
        "bases": bases,
        "hospitals": hospitals,
        "vehicles": vehicles,
        "patients": [{"id": f"{i:03}", **patient} for i, patient in enumerate(patients, 1)],
    }
