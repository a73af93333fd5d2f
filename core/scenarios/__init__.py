"""An incident made up at any place: invented casualties, in a region of real hospitals."""

import math
from datetime import datetime
from itertools import cycle, islice
from random import Random
from typing import Any

from core.clinical.needs import CHILD_BELOW_YEARS, CHILDREN
from core.model import Incident, InputError
from core.model.errors import quoted
from core.places.regions import km_to
from core.scenarios import notes
from core.scenarios.kinds import KINDS, Kind
from core.scenarios.setting import incident_at
from core.text import joined, msg
from core.text.catalogue import ENGLISH, said

Row = dict[str, Any]
# How many T1s, T2s and T3s.
Mix = tuple[int, int, int]
MOST_CASUALTIES = 2000
_DAY = datetime(2026, 5, 12)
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
    *,
    mix: Mix | None = None,
    start: datetime | None = None,
) -> Incident:
    """`place` is a town or coordinates. The language changes names and injuries, nothing else.

    The incident gets its own copy of `region`. Without one, or at a place outside it, a region is
    made from the register. The notes say which it was. A `mix` must add up to `casualties`;
    without one the kind's usual shares hold.
    """
    if kind not in KINDS:
        raise InputError(
            msg("there is no kind {name}: choose {known}", name=quoted(kind), known=list(KINDS))
        )
    if not 1 <= casualties <= MOST_CASUALTIES:
        raise InputError(msg("the casualties must number 1 to {most:,}", most=MOST_CASUALTIES))
    if mix and (min(mix) < 0 or sum(mix) != casualties):
        raise InputError(
            msg("the mix must be three numbers that add up to {count:,}", count=casualties)
        )
    rng, profile = Random(f"{kind} {casualties} {seed}"), KINDS[kind]
    patients = _patients(profile, mix or profile.mix_of(casualties), rng, language)
    some_time = _DAY.replace(hour=rng.randrange(7, 21), minute=rng.randrange(0, 60, 5))
    events = _getting_worse(patients, rng)
    incident, town, origin = incident_at(place, patients, region, language)
    events += _closure(incident, rng)
    told = joined([*origin, *notes.on_guesses(incident)])
    return incident.replace(
        name=said(msg("{kind} at {place}", kind=profile.title, place=town), language),
        start=start or some_time,
        notes=said(told, language),
        events=sorted(events, key=lambda event: event["at_min"]),
    )


def _patients(kind: Kind, mix: Mix, rng: Random, language: str) -> list[Row]:
    """In the order of their reports. Most are found early, and a few are trapped for long."""
    t1s, t2s, count = mix[0], mix[1], sum(mix)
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


def _getting_worse(patients: list[Row], rng: Random) -> list[Row]:
    """A T2 gets worse before they are ready. Their row is changed to be ready later."""
    t2s = [patient for patient in patients if patient["triage"] == "T2"]
    if not t2s:
        return []
    worse = rng.choice(t2s)
    worse["ready_min"] += 5
    return [{"at_min": worse["ready_min"] - 1, "patient": worse["id"], "set": {"triage": "T1"}}]


def _closure(incident: Incident, rng: Random) -> list[Row]:
    """A near hospital that nobody depends on closes for a while."""
    scene = incident.stations[0].position
    assert scene is not None
    nearest_first = sorted(incident.hospitals, key=lambda hospital: km_to(scene, hospital))
    small = [h.id for h in nearest_first if h.available and h.level != 1 and not h.offers]
    if len(small) <= 2 or len(incident.patients) < _FEWEST_PATIENTS_FOR_CLOSURE:
        return []
    name, minute = rng.choice(small[:3]), rng.randrange(15, 30)
    return [
        {"at_min": minute, "hospital": name, "set": {"available": False}},
        {"at_min": minute + _CLOSURE_MIN, "hospital": name, "set": {"available": True}},
    ]
