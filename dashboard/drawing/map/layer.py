"""An incident and one plan as the plain data that map.js draws."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from core import Incident
from core.model import TRIAGES, Hospital, HospitalLoad, Place, Triage
from core.referee import scene_of
from core.travel.towns import Position
from dashboard.drawing.map.spots import spots_of
from dashboard.text.shown import Shown
from dashboard.text.style import INK, TRIAGE_COLOURS, triage_label
from dashboard.text.wording import plural

LIMIT_WORDS = {
    "total_per_hour": "an hour",
    "t1_per_hour": "T1 an hour",
    "beds": "beds",
    "t1_beds": "T1 beds",
}


def incident_layer(incident: Incident, plan: Shown | None) -> dict[str, Any]:
    scene = scene_of(incident)
    spots = spots_of(incident)
    trips = plan.outcome.trips if plan else ()
    loads = plan.outcome.loads if plan else {}
    counts: dict[str, Counter[Triage]] = defaultdict(Counter)
    for patient in scene.patients.values():
        counts[patient.station][patient.triage] += 1
    left = Counter(
        scene.patients[one.patient].station for one in (plan.outcome.left if plan else ())
    )
    vehicles = Counter(vehicle.base for vehicle in incident.vehicles)
    flows = Counter((trip.station, trip.hospital, trip.kind) for trip in trips)
    return {
        "colour": plan.colour if plan else INK,
        "triage": [(triage_label(triage), TRIAGE_COLOURS[triage]) for triage in TRIAGES],
        "stations": [
            {
                **_place(station, spots),
                "counts": [counts[station.id][triage] for triage in TRIAGES],
                "left": left[station.id],
            }
            for station in incident.stations
        ],
        "hospitals": [
            _place(hospital, spots) | _hospital(hospital, loads.get(hospital.id))
            for hospital in incident.hospitals
        ],
        "bases": [
            {**_place(base, spots), "lines": [plural(vehicles[base.id], "vehicle")]}
            for base in incident.bases
            if spots[base.id]
        ],
        "flows": [
            {
                "path": [spots[station], spots[hospital]],
                "count": count,
                "air": kind == "helicopter",
                "text": f"{count} by {kind} from {scene.label(station)} to {scene.label(hospital)}",
            }
            for (station, hospital, kind), count in flows.items()
            if spots[station] and spots[hospital]
        ],
    }


def _place(place: Place, spots: Mapping[str, Position | None]) -> dict[str, Any]:
    return {"id": place.id, "name": place.label, "at": spots[place.id]}


def limits_text(hospital: Hospital) -> str:
    limits = ((getattr(hospital, field), words) for field, words in LIMIT_WORDS.items())
    return ", ".join(f"{n} {words}" for n, words in limits if n is not None) or "no limit"


def _by_triage(counts: Mapping[Triage, int]) -> str:
    return ", ".join(f"{counts[t]} {triage_label(t)}" for t in TRIAGES if counts.get(t))


def _hospital(hospital: Hospital, load: HospitalLoad | None) -> dict[str, Any]:
    lines = [
        f"Level {hospital.level}" + ("" if hospital.available else ", closed"),
        f"Capacity: {limits_text(hospital)}",
        f"Gets {_by_triage(load.sent)}" if load else "Gets no patients",
    ]
    if load and load.peak_load is not None:
        lines.append(f"Peak load: {load.peak_load:.0%} of capacity")
    if load:
        lines.append(f"Longest wait: {load.longest_wait_min:,.0f} min")
    return {
        "level": hospital.level,
        "open": hospital.available,
        "sent": sum(load.sent.values()) if load else 0,
        "load": round(load.peak_load or 0, 3) if load else 0,
        "lines": lines,
    }
