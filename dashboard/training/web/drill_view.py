"""A drill as the plain data that the trainee's page draws. Nothing that lies ahead is in it."""

from collections import defaultdict
from typing import Any

from core.clinical.needs import named
from core.clinical.suitability import demands_of, lacking
from core.formats.samples import sample_text
from core.model import EPSILON, Hospital, Patient, ScoredTrip, Vehicle
from core.referee import scene_of
from core.text import joined
from core.training import drill
from core.training.adviser import minutes_to_come
from core.training.state import State
from core.training.whereabouts import whereabouts
from dashboard.app.text import situation
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import triage_label
from dashboard.app.text.vehicle_words import type_label
from dashboard.training.situation_map import situation_layer

Row = dict[str, Any]
CARRIED = ("T1", "T2", "T3")
MOST_LISTED = 200


def is_guided(state: State) -> bool:
    """Whether the page marks urgency and warns of mistakes. So it does without a script."""
    return state.script is None or state.script.level == "guided"


def drill_view(state: State) -> Row:
    """All that drill.js draws, in the present language. Lists are cut at `MOST_LISTED`."""
    over, guided = drill.is_over(state), is_guided(state)
    waiting = drill.waiting(state)
    if not guided:  # The order of urgency would be a mark too.
        waiting.sort(key=lambda patient: (patient.known_min, patient.id))
    astray = {trip.patient for trip in drill.misdirected(state)} if guided else set()
    return {
        "guided": guided,
        "hints": state.script is None or state.script.level != "real",
        "over": over,
        "can_decide": drill.can_decide(state),
        "report": _report(state, over),
        "news": situation.news(state),
        "stations": place_names(state.known.stations),
        "patients": [_patient(state, patient) for patient in waiting[:MOST_LISTED]],
        "sent": [_trip(state, trip, trip.patient in astray) for trip in _under_way(state)],
        "vehicles": _vehicles(state),
        "reserve": _reserve(state),
        "hospitals": _hospitals(state),
        "layer": situation_layer(state, {trip.patient for trip in state.trips}),
    }


def _report(state: State, over: bool) -> str:
    if over:
        return _("The scene reports that everyone has a trip. Finish to see your grade.")
    reports = state.script.reports if state.script else ()
    report = next((r for r in reversed(reports) if r.at_min <= state.now + EPSILON), None)
    if report is None:
        return ""
    counts = {"T1": report.t1, "T2": report.t2, "T3": report.t3}
    values: Row = {
        "time": state.incident.clock(report.at_min),
        "counts": [f"{count} {triage_label(triage)}" for triage, count in counts.items()],
    }
    if report.counted:
        return _("{time}, the scene has counted: {counts}.", **values)
    if report is reports[0]:
        return _("{time}, first report from the scene, a rough guess: {counts}.", **values)
    return _("{time}, the scene corrects its guess: about {counts}.", **values)


def _patient(state: State, patient: Patient) -> Row:
    demands, notes = demands_of(patient), [sample_text(patient.injury or "")]
    if demands:
        notes.append(_("needs {needs}", needs=named(demands)))
    if len(state.known.stations) > 1:
        notes.append(scene_of(state.known).label(patient.station))
    ready = patient.ready_min <= state.now + EPSILON
    if not ready:
        notes.append(_("ready {time}", time=state.incident.clock(patient.ready_min)))
    row = {
        "id": patient.id,
        "triage": patient.triage,
        "station": patient.station,
        "ready": ready,
        "text": say(joined(notes, "; ")),
    }
    if is_guided(state) and demands:
        gaps = {hospital.id: lacking(hospital, demands) for hospital in _listed(state)}
        row["unsuited"] = {
            name: _("lacks {needs}", needs=named(gap)) for name, gap in gaps.items() if gap
        }
    return row


def _under_way(state: State) -> list[ScoredTrip]:
    """The latest first."""
    return [t for t in reversed(state.outcome.trips) if t.arrive_min > state.now][:MOST_LISTED]


def _trip(state: State, trip: ScoredTrip, astray: bool) -> Row:
    where, time = scene_of(state.known).label(trip.hospital), state.incident.clock(trip.arrive_min)
    notes = [_("reaches {hospital} at {time}", hospital=where, time=time)]
    if astray:
        notes.append(_("this trip cannot work"))
    elif is_guided(state) and trip.wait_min is not None and trip.wait_min >= 1:
        notes.append(_("expected to queue for {minutes:.0f} min", minutes=trip.wait_min))
    return {
        "id": trip.patient,
        "triage": trip.triage,
        "text": "; ".join(notes),
        "loading": trip.depart_min >= state.now - EPSILON,
        "astray": astray,
    }


def _sort_of(vehicle: Vehicle) -> str:
    kind = type_label(vehicle)
    if vehicle.seats == 1:
        return kind
    return _("{kind}, {seats} seats", kind=kind, seats=vehicle.seats)


def _meant_for(vehicle: Vehicle) -> list[str]:
    """The classes for which the page may pick it. Only the trainee picks the command vehicle."""
    if vehicle.role == "command":
        return []
    return [triage for triage in CARRIED if vehicle.may_take(triage)]


def _vehicles(state: State) -> list[Row]:
    """Those here first, then by their arrival. A `station` of None is any."""
    scene, rows = scene_of(state.known), []
    if state.incident.settings.unlimited_ambulances:
        row: Row = {"id": None, "name": _("Ambulance"), "text": _("no limit"), "station": None}
        row["meant_for"] = CARRIED
        rows.append(row | {"kind": "ambulance", "seats": 1, "here": True, "movable": False})
    for one in sorted(whereabouts(state), key=lambda one: max(one.there_min, state.now)):
        if not one.available:
            continue
        here, notes = one.there_min <= state.now + EPSILON, [_sort_of(one.vehicle)]
        if one.vehicle.role == "command":
            notes.append(_("stays for command"))
        elif one.vehicle.carries:
            notes.append(_("for {classes}", classes=[triage_label(c) for c in one.vehicle.carries]))
        if one.station and len(state.known.stations) > 1:
            notes.append(scene.label(one.station))
        time = state.incident.clock(one.there_min)
        if not here and time == state.incident.clock(state.now):
            notes.append(_("almost here"))
        elif not here:
            notes.append(_("here at {time}", time=time))
        rows.append(
            {
                "id": one.vehicle.id,
                "name": one.vehicle.id,
                "text": "; ".join(notes),
                "station": one.station,
                "kind": one.vehicle.kind,
                "seats": one.vehicle.seats,
                "meant_for": _meant_for(one.vehicle),
                "here": here,
                "movable": one.left_min <= state.now,
            }
        )
    return rows[:MOST_LISTED]


def _reserve(state: State) -> list[Row]:
    """A row for each sort of vehicle, with the nearest first."""
    scene, first = scene_of(state.incident), state.incident.stations[0].id
    minutes = {vehicle.id: minutes_to_come(state, vehicle, first) for vehicle in state.reserve}
    sorts: dict[str, list[Vehicle]] = defaultdict(list)
    for vehicle in sorted(state.reserve, key=lambda vehicle: minutes[vehicle.id]):
        if scene.vehicle_history[vehicle.id].at(state.now).available:
            sorts[_sort_of(vehicle)].append(vehicle)
    rows = []
    for sort, vehicles in sorted(sorts.items()):
        notes = [_("the next takes {minutes:.0f} min", minutes=minutes[vehicles[0].id])]
        if vehicles[0].base:
            notes.append(scene.label(vehicles[0].base))
        ids = [vehicle.id for vehicle in vehicles]
        rows.append({"name": f"{len(ids)} × {sort}", "text": "; ".join(notes), "ids": ids})
    return rows


def _listed(state: State) -> list[Hospital]:
    travel, first = scene_of(state.known).travel, state.known.stations[0].id
    return sorted(state.known.hospitals, key=lambda h: travel.minutes(first, h.id))[:MOST_LISTED]


def _hospitals(state: State) -> list[Row]:
    scene, rooms = scene_of(state.known), situation.room_texts(state)
    names = place_names(state.known.hospitals)
    kinds = {vehicle.kind for vehicle in state.known.vehicles}
    kinds.add("ambulance")
    rows = []
    for hospital in _listed(state):
        name, offers = hospital.id, [_("level {level}", level=hospital.level)]
        if hospital.offers:
            offers.append(say(named(hospital.offers)))
        if hospital.opens_min > state.now:
            offers.append(_("care from {time}", time=state.incident.clock(hospital.opens_min)))
        drives = {
            station.id: {k: round(scene.travel.minutes(station.id, name, k)) for k in kinds}
            for station in state.known.stations
        }
        rows.append(
            {
                "id": name,
                "name": names[name],
                "offers": ", ".join(offers),
                "room": "; ".join(filter(None, [rooms[name], _source(state, name)])),
                "minutes": drives,
                "askable": state.script is not None and name not in state.answers,
            }
        )
    return rows


def _source(state: State, hospital: str) -> str:
    """Where the figure for its room comes from."""
    if state.script is None:
        return ""
    if hospital not in state.answers:
        return _("by the handbook")
    if not state.has_answered(hospital):
        time = state.incident.clock(state.answers[hospital])
        return _("by the handbook, answer at {time}", time=time)
    if hospital == state.script.nearest:
        return n_(
            "confirmed, {count} came by themselves",
            "confirmed, {count} came by themselves",
            state.script.walk_ins,
        )
    return _("confirmed")
