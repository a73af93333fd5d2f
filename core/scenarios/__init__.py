"""An incident made up for any Dutch or German place: real hospitals, and all else invented."""

import math
from datetime import datetime
from itertools import cycle, islice
from random import Random
from typing import Any

from core.clinical.needs import BURNS, CHILD_BELOW_YEARS, CHILDREN, NEURO, waived
from core.model import Hospital, Incident, InputError
from core.model.errors import quoted
from core.model.incident import FORMAT
from core.places.nearby import nearby_hospitals
from core.places.positions import find_place
from core.places.towns import Position, towns_around
from core.scenarios.kinds import KINDS, Kind
from core.text import msg
from core.text.catalogue import ENGLISH, said

Row = dict[str, Any]
MOST_CASUALTIES = 2000
NOTES = msg(
    "Real hospitals. Their capacities, levels and specialties, and all posts, vehicles, "
    "casualties and events are invented. Drives are estimated from distance, also across water."
)
SCENE = "scene"
_DAY = datetime(2026, 5, 12)
_FEWEST_HOSPITALS, _MOST_HOSPITALS, _DUE_PER_HOSPITAL = 5, 60, 4
_FEWEST_AMBULANCES, _MOST_AMBULANCES, _AMBULANCES_PER_DUE = 5, 300, 1.2
_ONE_KTW_IN = 6
_MOST_DUE_FOR_ONE_HELICOPTER = 20
# A kind's `rescue_min` holds for so many casualties, and grows with the root of their number.
_USUAL_CASUALTIES = 30
_TRAPPED_SHARE = 0.1
_FEWEST_PATIENTS_FOR_CLOSURE, _CLOSURE_MIN = 15, 40


def invent(
    place: str, kind: str, casualties: int, seed: int = 0, language: str = ENGLISH
) -> Incident:
    """`place` is a town or coordinates. The language changes names and injuries, nothing else."""
    if not place.strip():
        raise InputError(msg("Name a Dutch or German town, or give coordinates."))
    if kind not in KINDS:
        raise InputError(
            msg("there is no kind {name}: choose {known}", name=quoted(kind), known=list(KINDS))
        )
    if not 1 <= casualties <= MOST_CASUALTIES:
        raise InputError(msg("the casualties must number 1 to {most:,}", most=MOST_CASUALTIES))
    position, town, _ = find_place(place.strip(), None)
    rng, profile = Random(f"{kind} {casualties} {seed}"), KINDS[kind]
    patients = _patients(profile, casualties, rng, language)
    due = sum(patient["triage"] != "T3" for patient in patients)
    wanted = min(_MOST_HOSPITALS, _FEWEST_HOSPITALS + due // _DUE_PER_HOSPITAL)
    hospitals = _equipped(nearby_hospitals(position, wanted))
    bases, vehicles = _fleet(position, due, hospitals, language)
    name = msg("{kind} at {place}", kind=profile.title, place=town or _town_at(position) or place)
    where = {"lat": round(position[0], 5), "lon": round(position[1], 5)}
    incident = Incident.from_dict(
        {
            "format": FORMAT,
            "name": said(name, language),
            "start": _DAY.replace(hour=rng.randrange(7, 21), minute=rng.randrange(0, 60, 5)),
            "notes": said(NOTES, language),
            "stations": [{"id": SCENE, "name": said(msg("Scene"), language), **where}],
            "bases": bases,
            "hospitals": hospitals,
            "vehicles": vehicles,
            "patients": patients,
            "events": _events(patients, hospitals, rng),
        }
    )
    return waived(incident)


def _town_at(position: Position) -> str:
    towns = towns_around(position, degrees=0.1, most=500)
    return towns[0].name if towns else ""


def _patients(kind: Kind, count: int, rng: Random, language: str) -> list[Row]:
    """In the order of their reports. Most are found early, and a few are trapped for long."""
    t1s = max(1, round(kind.mix[0] * count))
    t2s = min(count - t1s, round(kind.mix[1] * count))
    lasts = kind.rescue_min * math.sqrt(count / _USUAL_CASUALTIES)
    rows: list[Row] = []
    classes = (("T1", t1s, kind.t1), ("T2", t2s, kind.t2), ("T3", count - t1s - t2s, kind.t3))
    for triage, many, injuries in classes:
        first = rng.randrange(len(injuries))
        for injury in islice(cycle(injuries), first, first + many):
            child = rng.random() < kind.children
            age = rng.randrange(4, CHILD_BELOW_YEARS) if child else rng.randrange(18, 85)
            needs = injury.needs
            if not needs and child and triage != "T3":
                needs = (CHILDREN,)
            reported = round(rng.triangular(2, 2 + lasts, 2))
            trapped = triage != "T3" and rng.random() < _TRAPPED_SHARE
            until_ready = rng.randrange(10, 25) if trapped else 2
            rows.append(
                {
                    "station": SCENE,
                    "triage": triage,
                    "age": age,
                    "injury": said(injury.text, language),
                    "needs": needs,
                    "needs_level1": injury.level1,
                    "reported_min": reported,
                    "ready_min": reported + until_ready,
                }
            )
    rng.shuffle(rows)
    rows.sort(key=lambda row: row["reported_min"])
    return [{"id": f"{number:03}", **row} for number, row in enumerate(rows, 1)]


def _equipped(hospitals: list[Hospital]) -> list[Hospital]:
    """The register knows little of Germany, so what no hospital has goes to a large one."""
    majors = [h.id for h in hospitals if h.level == 1] or [hospitals[-1].id]
    offered = {word for hospital in hospitals for word in hospital.offers}
    extra = {name: {NEURO} for name in majors}
    extra[majors[0]] |= {CHILDREN} - offered
    extra[majors[-1]] |= {BURNS} - offered
    equipped = []
    for given in hospitals:
        hospital = given.confirmed("level_unknown", "level_from_register", "offers_from_register")
        if not extra.get(given.id, set()) <= {*given.offers}:
            offers = sorted({*given.offers, *extra[given.id]})
            hospital = hospital.assuming("care_invented", level=1, offers=offers)
        equipped.append(hospital)
    return equipped


def _fleet(
    position: Position, due: int, hospitals: list[Hospital], language: str
) -> tuple[list[Row], list[Row]]:
    """One crew is at the scene. Posts in the towns around hold more than it takes."""
    wanted = min(_MOST_AMBULANCES, _FEWEST_AMBULANCES + round(_AMBULANCES_PER_DUE * due))
    towns = towns_around(position, degrees=0.45, most=max(25, wanted // 4))
    towns = towns[: math.ceil(wanted / 2)]
    bases = [
        {
            "id": f"B{number}",
            "name": said(msg("Post {town}", town=town.name), language),
            "lat": town.lat,
            "lon": town.lon,
        }
        for number, town in enumerate(towns, 1)
    ]
    homes = [base["id"] for base in bases] or [hospital.id for hospital in hospitals]
    vehicles: list[Row] = [{"id": "A1", "kind": "ambulance", "base": SCENE}]
    for number in range(wanted):
        home = homes[number * len(homes) // wanted]
        row = {"id": f"A{number + 2}", "kind": "ambulance", "base": home, "ready_min": 2}
        if (number + 1) % _ONE_KTW_IN == 0:
            row |= {"id": f"KTW{number + 2}", "seats": 2}
        vehicles.append(row)
    airfields = [hospital.id for hospital in hospitals if hospital.level == 1]
    helicopters = 2 if due > _MOST_DUE_FOR_ONE_HELICOPTER else 1
    for number, airfield in enumerate(airfields[:helicopters], 1):
        vehicles.append(
            {"id": f"Heli{number}", "kind": "helicopter", "base": airfield, "ready_min": 8}
        )
    return bases, vehicles


def _events(patients: list[Row], hospitals: list[Hospital], rng: Random) -> list[Row]:
    """A T2 gets worse before they are ready, and a near hospital closes for a while."""
    events: list[Row] = []
    t2s = [patient for patient in patients if patient["triage"] == "T2"]
    if t2s:
        worse = rng.choice(t2s)
        worse["ready_min"] += 5
        when = worse["ready_min"] - 1
        events.append({"at_min": when, "patient": worse["id"], "set": {"triage": "T1"}})
    small = [hospital.id for hospital in hospitals if hospital.level != 1 and not hospital.offers]
    if len(small) > 2 and len(patients) >= _FEWEST_PATIENTS_FOR_CLOSURE:
        name, minute = rng.choice(small[:3]), rng.randrange(15, 30)
        events.append({"at_min": minute, "hospital": name, "set": {"available": False}})
        reopens = minute + _CLOSURE_MIN
        events.append({"at_min": reopens, "hospital": name, "set": {"available": True}})
    return sorted(events, key=lambda event: event["at_min"])
