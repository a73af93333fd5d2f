"""What happens during a made incident: its events, and the injects that tell the team."""

from collections.abc import Sequence
from random import Random
from typing import Any

from core.model import Event, Incident, Inject
from core.model.edits import fresh_ids
from core.places.regions import km_to
from core.text import msg
from core.text.catalogue import said

Row = dict[str, Any]
_FEWEST_PATIENTS_FOR_SETBACKS, _CLOSURE_MIN = 15, 40
_FEWEST_AMBULANCES_FOR_BREAKDOWN = 8
# No sentence names a time or a class: the first can be edited, and the second is the answer.
_CLOSES = (
    msg("{name} calls: the CT scanner has failed, and they take no more patients for now."),
    msg("{name} calls: the emergency department has a power cut, and takes nobody for now."),
    msg("{name} calls: all resuscitation rooms are in use, and they take nobody for now."),
)
_BREAKS_DOWN = (
    msg("{name} reports engine trouble, and can take no further patient."),
    msg("{name} has a flat tyre, and can take no further patient."),
)
_OPENS = msg("{name} calls: they can take patients again.")
_WORSENS = msg("A medic calls you over: patient {name} looks worse than before.")
_RESPONSES = {
    "closes": msg("Note it on the board, tell the crews, and send nobody there until it reopens."),
    "opens": msg("Note it on the board, and use the hospital again."),
    "vehicle": msg("Take the vehicle off the board, and call another if one is needed."),
    "patient": msg("Triage the patient again, and change the order of transport to match."),
}
# Without effect on the model: the earliest and latest minute, the sentence and the response.
_CALLS = (
    (
        (8, 12),
        msg("The control room asks for a situation report."),
        msg("Report the place, the kind, hazards, access, the count by class, and what you need."),
    ),
    (
        (18, 26),
        msg("A reporter at the cordon asks how many people have died."),
        msg("Give no numbers or names, and refer to the press officer."),
    ),
    (
        (28, 36),
        msg("A father is looking for his daughter, and wants to get to the casualties."),
        msg("Keep him out of the work area, note both names, and have someone look after him."),
    ),
    (
        (42, 50),
        msg("The incident commander asks who has gone where, and when the last will leave."),
        msg("Answer from the log, by class and hospital, and give an estimate."),
    ),
)


def with_happenings(
    incident: Incident, worsening: Sequence[Row], rng: Random, language: str
) -> Incident:
    """With these patients' events, setbacks if it is large enough, and an inject for each."""
    rows = list(worsening)
    if len(incident.patients) >= _FEWEST_PATIENTS_FOR_SETBACKS:
        rows += [*_closure(incident, rng), *_breakdown(incident, rng)]
    events = sorted(map(Event.from_dict, rows), key=lambda event: event.at_min)
    told = [_telling(incident, event, rng) for event in events]
    for minutes, text, response in _CALLS:
        told.append({"at_min": rng.randint(*minutes), "text": text, "response": response})
    told.sort(key=lambda row: row["at_min"])
    injects = []
    for name, row in zip(fresh_ids("injects", ()), told, strict=False):
        worded = {field: str(said(row[field], language)) for field in ("text", "response")}
        injects.append(Inject.from_dict({"id": name, **row, **worded}))
    return incident.replace(events=events, injects=injects)


def _telling(incident: Incident, event: Event, rng: Random) -> Row:
    kind, name = event.subject
    row: Row = {"at_min": event.at_min, kind: name}
    if kind != "hospital":
        text = _WORSENS if kind == "patient" else rng.choice(_BREAKS_DOWN)
        return row | {"text": text.fill(name=name), "response": _RESPONSES[kind]}
    label = next(hospital.label for hospital in incident.hospitals if hospital.id == name)
    if event.set["available"]:
        return row | {"text": _OPENS.fill(name=label), "response": _RESPONSES["opens"]}
    return row | {"text": rng.choice(_CLOSES).fill(name=label), "response": _RESPONSES["closes"]}


def _closure(incident: Incident, rng: Random) -> list[Row]:
    """A near hospital that nobody depends on closes for a while."""
    scene = incident.stations[0].position
    assert scene is not None
    nearest_first = sorted(incident.hospitals, key=lambda hospital: km_to(scene, hospital))
    small = [h.id for h in nearest_first if h.available and h.level != 1 and not h.offers]
    if len(small) <= 2:
        return []
    name, minute = rng.choice(small[:3]), rng.randrange(15, 30)
    return [
        {"at_min": minute, "hospital": name, "set": {"available": False}},
        {"at_min": minute + _CLOSURE_MIN, "hospital": name, "set": {"available": True}},
    ]


def _breakdown(incident: Incident, rng: Random) -> list[Row]:
    """It strikes an ambulance that comes unasked, so that every team meets it."""
    ambulances = [
        vehicle
        for vehicle in incident.vehicles
        if vehicle.type_name == "ambulance" and vehicle.available and vehicle.role != "command"
    ]
    unasked = [vehicle.id for vehicle in ambulances if not vehicle.on_call]
    if len(ambulances) < _FEWEST_AMBULANCES_FOR_BREAKDOWN or not unasked:
        return []
    minute = rng.randrange(12, 22)
    return [{"at_min": minute, "vehicle": rng.choice(unasked), "set": {"available": False}}]
