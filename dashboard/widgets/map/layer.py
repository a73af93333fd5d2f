"""An incident and one plan as the plain data that map.js draws."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from core import Incident
from core.model import TRIAGES, Hospital, HospitalLoad, Place, Triage
from core.model.scored_plan import ScoredPlan
from core.places.towns import Position
from core.referee import scene_of
from core.referee.waits import Queue, queues
from core.text import msg
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import INK, TRIAGE_COLOURS, triage_label
from dashboard.app.text.vehicle_words import type_of
from dashboard.widgets.map.rides import RoadLines
from dashboard.widgets.map.spots import spots_of

LIMIT_WORDS = {
    "total_per_hour": msg("{limit} an hour"),
    "t1_per_hour": msg("{limit} T1 an hour"),
    "beds": msg("{limit} beds"),
    "t1_beds": msg("{limit} T1 beds"),
}
_FLOWS = {
    "ambulance": msg("{count} by ambulance from {station} to {hospital}"),
    "ktw": msg("{count} by KTW from {station} to {hospital}"),
    "bus": msg("{count} by bus from {station} to {hospital}"),
    "helicopter": msg("{count} by helicopter from {station} to {hospital}"),
}


def incident_layer(incident: Incident, plan: ScoredPlan | None) -> dict[str, Any]:
    """In the present language. Without a plan it has the places, and no flows or loads."""
    scene = scene_of(incident)
    spots = spots_of(incident)
    trips = plan.outcome.trips if plan else ()
    left_behind = plan.outcome.left if plan else ()
    loads = plan.outcome.loads if plan else {}
    queued = queues(scene, plan.outcome) if plan else {}
    counts: dict[str, Counter[Triage]] = defaultdict(Counter)
    for patient in scene.patients.values():
        counts[patient.station][patient.triage] += 1
    left = Counter(scene.patients[one.patient].station for one in left_behind)
    vehicles = Counter(vehicle.base for vehicle in incident.vehicles)
    # All that drive the same way share a line, which counts its patients by type of vehicle.
    flows: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for trip in trips:
        flows[trip.station, trip.hospital, trip.kind][type_of(scene.vehicle_of(trip))] += 1
    roads = RoadLines(incident)

    def path(station: str, hospital: str, kind: str) -> Sequence[Position | None]:
        road = None if kind == "helicopter" else roads.between(station, hospital)
        return road or [spots[station], spots[hospital]]

    return {
        "colour": plan.colour if plan else INK,
        "triage": [(triage_label(triage), TRIAGE_COLOURS[triage]) for triage in TRIAGES],
        "stations": [
            {
                **_place(station, spots),
                "counts": [counts[station.id][triage] for triage in TRIAGES],
                "lines": _left_lines(left[station.id]),
            }
            for station in incident.stations
        ],
        "hospitals": [
            _place(hospital, spots)
            | _hospital(
                hospital, loads.get(hospital.id), queued.get(hospital.id), planned=plan is not None
            )
            for hospital in incident.hospitals
        ],
        "bases": [
            {
                **_place(base, spots),
                "lines": [n_("{count:,} vehicle", "{count:,} vehicles", vehicles[base.id])],
            }
            for base in incident.bases
            if spots[base.id]
        ],
        "flows": [
            {
                "path": path(station, hospital, kind),
                "count": by_type.total(),
                "air": kind == "helicopter",
                "text": _flow_text(by_type, scene.label(station), scene.label(hospital)),
            }
            for (station, hospital, kind), by_type in flows.items()
            if spots[station] and spots[hospital]
        ],
    }


def _flow_text(by_type: Mapping[str, int], station: str, hospital: str) -> str:
    return "; ".join(
        say(words.fill(count=by_type[name], station=station, hospital=hospital))
        for name, words in _FLOWS.items()
        if name in by_type
    )


def _left_lines(count: int) -> list[str]:
    if not count:
        return []
    return [_("{count} left behind", count=count)]


def _place(place: Place, spots: Mapping[str, Position | None]) -> dict[str, Any]:
    return {"id": place.id, "name": place.label, "at": spots[place.id]}


def limits_text(hospital: Hospital) -> str:
    """Such as "4 an hour, 2 T1 beds", or "no limit"."""
    limits = ((getattr(hospital, field), words) for field, words in LIMIT_WORDS.items())
    parts = [say(words.fill(limit=n)) for n, words in limits if n is not None]
    return ", ".join(parts) or _("no limit")


def _by_triage(counts: Mapping[Triage, int]) -> str:
    return ", ".join(f"{counts[t]} {triage_label(t)}" for t in TRIAGES if counts.get(t))


def queue_lines(queue: Queue) -> list[str]:
    """A line for those who wait and one for those without a bed, where there are any."""
    lines = []
    if queue.waiting:
        lines.append(
            n_(
                "{count:,} patient queues, for {minutes:,.0f} min",
                "{count:,} patients queue, for up to {minutes:,.0f} min",
                queue.waiting,
                minutes=queue.longest_min,
            )
        )
    if queue.no_bed:
        lines.append(
            n_("{count:,} patient gets no bed", "{count:,} patients get no bed", queue.no_bed)
        )
    return lines


def _hospital(
    hospital: Hospital, load: HospitalLoad | None, queue: Queue | None, *, planned: bool
) -> dict[str, Any]:
    if hospital.available:
        lines = [_("Level {level}", level=hospital.level)]
    else:
        lines = [_("Level {level}, closed", level=hospital.level)]
    lines.append(_("Capacity: {limits}", limits=limits_text(hospital)))
    if load:
        lines.append(_("Gets {patients}", patients=_by_triage(load.sent)))
    elif planned:
        lines.append(_("Gets no patients"))
    if load and load.peak_load is not None:
        lines.append(_("Peak load: {share:.0%} of capacity", share=load.peak_load))
    if queue:
        lines += queue_lines(queue)
    elif load:
        lines.append(_("No queue"))
    return {
        "level": hospital.level,
        "open": hospital.available,
        "sent": sum(load.sent.values()) if load else 0,
        "load": round(load.peak_load or 0, 3) if load else 0,
        "queue": queue is not None,
        "lines": lines,
    }
