"""An export of FüSim Digital 0.17 as tables: its patients, and a log of those who have left."""

import math
from collections import Counter
from typing import Any

from core.model.edits import fresh_ids

Row = dict[str, Any]
_MERCATOR_RADIUS_M = 6_378_137
_MINUTE_MS = 60_000
# Every exercise has this stand-in, "Beliebiges Krankenhaus". It counts only if someone went there.
_ANY_HOSPITAL = "00000000-0000-4000-8000-000000000000"
_TAGS = {"white": "unknown", "blue": "T4"}


def fuesim_tables(state: Row) -> dict[str, list[Row]]:
    here, gone = state["patients"], state.get("hospitalPatients") or {}
    hospitals = {
        key: one
        for key, one in (state.get("hospitals") or {}).items()
        if key != _ANY_HOSPITAL or one.get("patientIds")
    }
    regions = state.get("simulatedRegions") or {}
    region_names, hospital_names = _names(regions), _names(hospitals)
    everyone = here | gone
    ids = [patient.get("identifier") for patient in everyone.values()]
    free = fresh_ids("patients", {*ids})
    codes = {key: own or next(free) for key, own in zip(everyone, ids, strict=True)}

    patients = []
    for key, patient in everyone.items():
        region = patient.get("position", {}).get("simulatedRegionId")
        row = _patient(patient, state.get("configuration") or {})
        row |= {"id": codes[key], "station": region_names.get(region, "Scene")}
        if at := regions.get(region, patient).get("position", {}).get("coordinates"):
            row["lat"] = math.degrees(math.atan(math.sinh(at["y"] / _MERCATOR_RADIUS_M)))
            row["lon"] = math.degrees(at["x"] / _MERCATOR_RADIUS_M)
        patients.append(row)
    tables = {"patients": patients}
    if hospitals:
        tables["hospitals"] = [
            {"name": hospital_names[key], "drive_min": one.get("transportDuration", 0) / _MINUTE_MS}
            for key, one in hospitals.items()
        ]
    if vehicles := state.get("vehicles"):
        tables["vehicles"] = [
            {"id": name, "kind": one["vehicleType"], "seats": one.get("patientCapacity")}
            for name, one in zip(_names(vehicles).values(), vehicles.values(), strict=True)
        ]
    if gone:
        went = {p: hospital_names[k] for k, h in hospitals.items() for p in h.get("patientIds", ())}
        tables["log"] = [
            {
                "patient": codes[key],
                "hospital": went.get(patient.get("patientId", key), "Hospital"),
                "vehicle": f"{patient['vehicleType']} {codes[key]}" if _flew(patient) else None,
                "depart_min": patient["startTime"] / _MINUTE_MS,
                "arrive_min": patient["arrivalTime"] / _MINUTE_MS,
            }
            for key, patient in gone.items()
        ]
    return tables


def _flew(patient: Row) -> bool:
    """An export keeps only the type of a vehicle that has left."""
    return patient.get("vehicleType") in ("RTH", "ITH")


def _names(things: dict[str, Row]) -> dict[str, str]:
    repeats = Counter(thing["name"] for thing in things.values())
    return {
        key: thing["name"] + (f" {number}" if repeats[thing["name"]] > 1 else "")
        for number, (key, thing) in enumerate(things.items(), 1)
    }


def _patient(patient: Row, configuration: Row) -> Row:
    """Users see the real status once pre-triage is off, or a patient was treated for a minute."""
    real = patient["realStatus"]
    treated = patient.get("treatmentTime", 0) >= _MINUTE_MS
    known = treated or not configuration.get("pretriageEnabled", True)
    seen = real if known else patient["pretriageStatus"]
    tags = _TAGS if configuration.get("bluePatientsEnabled") else _TAGS | {"blue": "red"}
    signs = patient.get("pretriageInformation", {})
    return {
        "triage": tags.get(seen, seen),
        "true_triage": tags.get(real, real),
        "age": patient.get("biometricInformation", {}).get("age"),
        "walking": signs.get("isWalkable"),
        "injury": signs.get("injuries"),
        "notes": patient.get("remarks"),
    }
