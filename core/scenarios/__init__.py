"""An incident made up at any place: invented casualties, in a region of real hospitals."""

import math
from datetime import datetime
from itertools import cycle, islice
from random import Random
from typing import Any

from core.clinical.needs import CHILD_BELOW_YEARS, CHILDREN, waived
from core.model import Hospital, Incident, InputError
from core.model.edits import fresh_ids, ids_in_use
from core.model.errors import quoted
from core.places.nearby import nearby_hospitals
from core.places.regions import (
    is_near,
    km_to,
    middle_of,
    named_place,
    region_around,
    region_of,
    without_unplaced,
)
from core.places.roads import with_road_times
from core.places.towns import Position
from core.scenarios import notes
from core.scenarios.kinds import KINDS, Kind
from core.text import joined, msg
from core.text.catalogue import ENGLISH, said

Row = dict[str, Any]
MOST_CASUALTIES = 2000
SCENE = "scene"
_DAY = datetime(2026, 5, 12)
_FEWEST_HOSPITALS, _MOST_HOSPITALS, _DUE_PER_HOSPITAL = 5, 60, 4
_FEWEST_AMBULANCES, _MOST_AMBULANCES, _AMBULANCES_PER_DUE = 5, 300, 1.2
_MOST_DUE_FOR_ONE_HELICOPTER = 20
# A kind's `rescue_min` holds for so many casualties, and grows with the root of their number.
_USUAL_CASUALTIES = 30
_TRAPPED_SHARE = 0.1
_FEWEST_PATIENTS_FOR_CLOSURE, _CLOSURE_MIN = 15, 40


def invent(
    place: str,
    kind: str,
    casualties: int,
    seed: int = 0,
    language: str = ENGLISH,
    region: Incident | None = None,
) -> Incident:
    """`place` is a town or coordinates. The language changes names and injuries, nothing else.

    The incident gets its own copy of `region`. Without one, or at a place outside it, a region is
    made from the register. The notes say which it was.
    """
    if kind not in KINDS:
        raise InputError(
            msg("there is no kind {name}: choose {known}", name=quoted(kind), known=list(KINDS))
        )
    if not 1 <= casualties <= MOST_CASUALTIES:
        raise InputError(msg("the casualties must number 1 to {most:,}", most=MOST_CASUALTIES))
    own = region_of(region) if region else None
    position, town = named_place(place, middle_of(own) if own else None)
    rng, profile = Random(f"{kind} {casualties} {seed}"), KINDS[kind]
    patients = _patients(profile, casualties, rng, language)
    if own and is_near(own, position):
        means, left_out = without_unplaced(own)
        _check_means(means)
        origin = notes.from_region(own, left_out)
    else:
        due = sum(patient["triage"] != "T3" for patient in patients)
        means = _region_for(position, due, language)
        origin = notes.from_register(town, own)
    taken = ids_in_use(means, "stations")
    scene = next(fresh_ids("stations", taken)) if SCENE in taken else SCENE
    where = {"lat": round(position[0], 5), "lon": round(position[1], 5)}
    nearest_first = sorted(means.hospitals, key=lambda hospital: km_to(position, hospital))
    start = _DAY.replace(hour=rng.randrange(7, 21), minute=rng.randrange(0, 60, 5))
    events = _events(patients, nearest_first, rng)
    incident = means.replace(
        name=said(msg("{kind} at {place}", kind=profile.title, place=town), language),
        start=start,
        stations=[{"id": scene, "name": said(msg("Scene"), language), **where}],
        patients=[patient | {"station": scene} for patient in patients],
        events=events,
    )
    incident = with_road_times(incident)
    told = joined([*origin, *notes.on_guesses(incident)])
    return waived(incident.replace(notes=said(told, language)))


def _region_for(position: Position, due: int, language: str) -> Incident:
    """With more than it takes for so many T1s and T2s. The nearest crew is at the scene."""
    hospitals = min(_MOST_HOSPITALS, _FEWEST_HOSPITALS + due // _DUE_PER_HOSPITAL)
    ambulances = min(_MOST_AMBULANCES, _FEWEST_AMBULANCES + round(_AMBULANCES_PER_DUE * due))
    region = region_around(
        position,
        nearby_hospitals(position, hospitals),
        ambulances=ambulances + 1,
        helicopters=2 if due > _MOST_DUE_FOR_ONE_HELICOPTER else 1,
        language=language,
    )
    # A vehicle without a base starts at the scene.
    first = [v.assuming("vehicle_invented", base=None, ready_min=0) for v in region.vehicles[:1]]
    return region.replace(vehicles=[*first, *region.vehicles[1:]])


def _check_means(region: Incident) -> None:
    name = quoted(region.name)
    if not region.hospitals:
        raise InputError(msg("The region {name} has no hospital with a position.", name=name))
    if not region.vehicles and not region.settings.unlimited_ambulances:
        raise InputError(msg("The region {name} has no vehicle that can come.", name=name))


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


def _events(patients: list[Row], hospitals: list[Hospital], rng: Random) -> list[Row]:
    """A T2 gets worse before they are ready, and a near hospital closes for a while."""
    events: list[Row] = []
    t2s = [patient for patient in patients if patient["triage"] == "T2"]
    if t2s:
        worse = rng.choice(t2s)
        worse["ready_min"] += 5
        when = worse["ready_min"] - 1
        events.append({"at_min": when, "patient": worse["id"], "set": {"triage": "T1"}})
    small = [h.id for h in hospitals if h.available and h.level != 1 and not h.offers]
    if len(small) > 2 and len(patients) >= _FEWEST_PATIENTS_FOR_CLOSURE:
        name, minute = rng.choice(small[:3]), rng.randrange(15, 30)
        events.append({"at_min": minute, "hospital": name, "set": {"available": False}})
        reopens = minute + _CLOSURE_MIN
        events.append({"at_min": reopens, "hospital": name, "set": {"available": True}})
    return sorted(events, key=lambda event: event["at_min"])
