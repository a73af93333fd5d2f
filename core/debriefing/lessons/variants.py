"""The incident as it may just as well have been, where a value is ours and not the user's.

A lesson is firm only if it is found again in each variant. A new assumption needs a generator
here, and nothing in the lessons.
"""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from core.clinical.needs import BURNS, CHILDREN, NEURO, suggestions
from core.debriefing.lessons.sentences import GUESSED_CAPACITY, few
from core.model import Hospital, Incident, Leg, Outcome, Plan, Vehicle
from core.model.assumed import LIMITS, Assuming
from core.referee import scene_of
from core.referee.fleet import Facts, loading_starts_min
from core.referee.outcomes import score_with_facts
from core.referee.queue import ever_fits
from core.referee.rides import rides_of
from core.text import msg, plural_msg

# Crews may have taken this much longer to load, and to hand over.
SLOWER_LOAD_MIN, SLOWER_HANDOVER_MIN = 5, 10
# A patient may have been trapped, or under treatment, until this long after the first departure.
LATEST_READY_MIN = 60
# A small hospital's hour, for one whose capacity is not known.
SMALL_T1S, SMALL_TOTAL = 1, 3
# An invented capacity may be wrong by this factor, and an estimated drive by that one.
CAPACITY_FACTOR, DRIVE_FACTOR = 2, 1.25
# A hospital whose drive is a guess is tried only if it is among so many of the nearest.
MOST_DRIVES = 40

_INVENTED_LIMITS = ("capacity_invented", "not_in_handbook")
_GUESSED_LEVEL = ("level_unknown", "level_from_register", "care_invented")
_GUESSED_OFFERS = ("offers_from_register", "care_invented", "not_in_handbook")
_GUESSED_DRIVES = ("drives_unknown", "drives_by_road", "drives_from_extract", "no_road")
_GUESSED_VEHICLES = ("vehicle_times_unknown", "vehicle_invented")


class Variant(NamedTuple):
    """`codes` are the assumptions that it puts to the test, and `assumed` says them in words."""

    codes: tuple[str, ...]
    assumed: str
    incident: Incident
    suggests_needs: bool = True


def variants_of(incident: Incident, outcome: Outcome) -> Iterator[Variant]:
    """One assumption at a time. `outcome` is the team's log, which no variant contradicts."""
    for generator in _GENERATORS:
        yield from generator(incident, outcome)


def guessed_room(incident: Incident, name: str) -> Iterator[Variant]:
    """This hospital may have had no bed. Nothing if the user's own figures show one anywhere."""
    everyone = len(incident.patients)
    given = (h for h in incident.hospitals if h.available and not _codes([h], GUESSED_CAPACITY))
    if any(ever_fits(hospital, everyone, everyone) for hospital in given):
        return
    hospital = scene_of(incident).hospitals[name]
    if codes := _codes([hospital], GUESSED_CAPACITY):
        assumed = msg("The capacity of {where} is our guess.", where=[hospital.label])
        others = [one for one in incident.hospitals if one.id != name]
        full = incident.replace(hospitals=[*others, hospital.replace(available=False)])
        yield Variant(codes, assumed, full)


def by_given_limits(incident: Incident, plan: Plan, facts: dict[str, Facts]) -> Outcome:
    """A log's outcome, in which only a limit that the user gave can be a broken rule."""
    outcome = score_with_facts(incident, plan, facts)
    if not outcome.breaches:
        return outcome
    hospitals = [_without_our_limits(incident, hospital) for hospital in incident.hospitals]
    vehicles = [
        vehicle.replace(carries=()) if "vehicle_invented" in vehicle.assumed else vehicle
        for vehicle in incident.vehicles
    ]
    lenient = incident.replace(hospitals=hospitals, vehicles=vehicles)
    still = set(score_with_facts(lenient, plan, facts).breaches)
    return replace(outcome, breaches=tuple(one for one in outcome.breaches if one in still))


def _without_our_limits(incident: Incident, hospital: Hospital) -> Hospital:
    changes: dict[str, object] = {}
    if _codes([hospital], _INVENTED_LIMITS):
        changes |= dict.fromkeys(LIMITS)
    if "helicopters_per_hour" not in hospital.to_dict():
        changes["helicopters_per_hour"] = None
    return _able(hospital, _all_needs(incident)).replace(**changes)


def _codes(rows: Sequence[Assuming], among: Collection[str]) -> tuple[str, ...]:
    found = {code for row in rows for code in row.assumed}
    return tuple(code for code in among if code in found)


def _slower_crews(incident: Incident, _outcome: Outcome) -> Iterator[Variant]:
    """Also where the times are given, as no log shows when a crew was back."""
    code = "times_assumed" if "times_assumed" in incident.assumed else "times_kept"
    settings = incident.settings
    slower = settings.replace(
        load_min=settings.load_min + SLOWER_LOAD_MIN,
        handover_min=settings.handover_min + SLOWER_HANDOVER_MIN,
    )
    assumed = plural_msg(
        "Loading takes {count:,} minute, and the handover {handover:.0f}.",
        "Loading takes {count:,} minutes, and the handover {handover:.0f}.",
        round(settings.load_min),
        handover=settings.handover_min,
    )
    yield Variant((code,), assumed, incident.replace(settings=slower))


def _later_patients(incident: Incident, outcome: Outcome) -> Iterator[Variant]:
    """Each was ready only when they were loaded."""
    codes = _codes(incident.patients, ["ready_times_unknown"])
    if not codes or not outcome.trips:
        return
    scene = scene_of(incident)
    latest = min(trip.depart_min for trip in outcome.trips) + LATEST_READY_MIN
    loaded = {
        trip.patient: min(latest, loading_starts_min(scene, ride))
        for ride in rides_of(outcome.trips)
        for trip in ride
    }
    patients = [
        patient.replace(ready_min=max(patient.ready_min, loaded.get(patient.id, latest)))
        if "ready_times_unknown" in patient.assumed
        else patient
        for patient in incident.patients
    ]
    assumed = msg("Everyone was ready from the start.")
    yield Variant(codes, assumed, incident.replace(patients=patients))


def _other_tags(incident: Incident, _outcome: Outcome) -> Iterator[Variant]:
    codes = _codes(incident.patients, ["triage_unknown"])
    for triage in ("T1", "T3") if codes else ():
        patients = [
            patient.replace(triage=triage) if "triage_unknown" in patient.assumed else patient
            for patient in incident.patients
        ]
        assumed = msg("A patient without a tag was a T2.")
        yield Variant(codes, assumed, incident.replace(patients=patients))


def _fewer_vehicles(incident: Incident, outcome: Outcome) -> Iterator[Variant]:
    """One that is only listed, or that we made up, was not there before the log shows it."""
    scene = scene_of(incident)
    first_loads: dict[str | None, float] = {}
    for ride in sorted(rides_of(outcome.trips), key=lambda ride: ride[0].depart_min):
        first_loads.setdefault(ride[0].vehicle, max(0.0, loading_starts_min(scene, ride)))

    def as_logged(vehicle: Vehicle) -> Vehicle:
        is_guessed = bool(_codes([vehicle], _GUESSED_VEHICLES))
        if vehicle.id not in first_loads and (is_guessed or not vehicle.on_call):
            return vehicle.replace(available=False)
        if "vehicle_invented" in vehicle.assumed:
            return vehicle.replace(base=None, ready_min=first_loads[vehicle.id])
        return vehicle

    vehicles = [as_logged(v) if v.role is None else v for v in incident.vehicles]
    if vehicles != list(incident.vehicles):
        codes = _codes(incident.vehicles, _GUESSED_VEHICLES) or ("vehicles_listed",)
        assumed = msg("The listed vehicles could have come sooner than the log shows.")
        yield Variant(codes, assumed, incident.replace(vehicles=vehicles))


def _other_capacities(incident: Incident, outcome: Outcome) -> Iterator[Variant]:
    """One without a known limit could take what the team sent, and little more."""

    def small(hospital: Hospital) -> Hospital:
        load = outcome.loads.get(hospital.id)
        t1s, total = SMALL_T1S, SMALL_TOTAL
        if load:
            t1s, total = max(t1s, load.sent.get("T1", 0)), max(total, sum(load.sent.values()))
        return hospital.replace(t1_per_hour=t1s, total_per_hour=total)

    def scaled(hospital: Hospital, factor: float) -> Hospital:
        limits = {name: getattr(hospital, name) for name in LIMITS}
        return hospital.replace(**{k: math.ceil(v * factor) for k, v in limits.items() if v})

    for among, change in (
        (("capacity_unknown",), small),
        (_INVENTED_LIMITS, partial(scaled, factor=CAPACITY_FACTOR)),
        (_INVENTED_LIMITS, partial(scaled, factor=1 / CAPACITY_FACTOR)),
    ):
        guessed = [h.label for h in incident.hospitals if _codes([h], among)]
        if guessed:
            hospitals = [change(h) if _codes([h], among) else h for h in incident.hospitals]
            assumed = msg("The capacity of {where} is our guess.", where=few(guessed))
            codes = _codes(incident.hospitals, among)
            yield Variant(codes, assumed, incident.replace(hospitals=hospitals))


def _abler_hospitals(incident: Incident, outcome: Outcome) -> Iterator[Variant]:
    """Those that the team chose could do more than we think."""
    needs = _all_needs(incident)
    chosen = [h for h in incident.hospitals if h.id in outcome.loads]
    codes = _codes(chosen, dict.fromkeys((*_GUESSED_LEVEL, *_GUESSED_OFFERS)))
    if codes:
        hospitals = [_able(h, needs) if h.id in outcome.loads else h for h in incident.hospitals]
        assumed = msg("What the hospitals offer is not from your file.")
        yield Variant(codes, assumed, incident.replace(hospitals=hospitals))


def _all_needs(incident: Incident) -> list[str]:
    given = {need for patient in incident.patients for need in patient.needs}
    return sorted({NEURO, BURNS, CHILDREN, *given})


def _able(hospital: Hospital, needs: Sequence[str]) -> Hospital:
    """With the highest level and every specialty, as far as the user did not say otherwise."""
    changes: dict[str, object] = {}
    if _codes([hospital], _GUESSED_LEVEL):
        changes["level"] = 1
    if _codes([hospital], (*_GUESSED_OFFERS, "level_unknown")):
        changes["offers"] = needs
    return hospital.replace(**changes, assumed=hospital.assumed)


def _no_suggested_needs(incident: Incident, _outcome: Outcome) -> Iterator[Variant]:
    if suggestions(incident):
        assumed = msg("What a patient needs is read from the injury or the age.")
        yield Variant(("needs_suggested",), assumed, incident, suggests_needs=False)


def _longer_drives(incident: Incident, outcome: Outcome) -> Iterator[Variant]:
    """A drive that neither the handbook nor the log shows took longer than we estimate."""
    travel = scene_of(incident).travel
    legs = {(leg.origin, leg.destination): leg for leg in incident.travel}
    longer: dict[tuple[str, str], Leg] = {}
    codes: dict[str, None] = {}
    for station in incident.stations:
        nearest = sorted(incident.hospitals, key=lambda h: travel.minutes(station.id, h.id))
        for hospital in nearest[:MOST_DRIVES]:
            key = (station.id, hospital.id)
            leg = legs.get(key) or legs.get(key[::-1])
            if leg is None:
                leg = Leg.from_dict({"from": station.id, "to": hospital.id})
            guessed = _codes([leg], _GUESSED_DRIVES)
            if guessed or leg.ambulance_min is None:
                codes |= dict.fromkeys(guessed or ["drives_estimated"])
                minutes = DRIVE_FACTOR * travel.minutes(*key)
                longer[leg.origin, leg.destination] = leg.replace(ambulance_min=minutes)
    if longer and outcome.trips:
        changed = incident.replace(travel=list((legs | longer).values()))
        yield Variant(tuple(codes), msg("Travel times are estimated."), changed)


_GENERATORS: tuple[Callable[[Incident, Outcome], Iterator[Variant]], ...] = (
    _later_patients,
    _slower_crews,
    _fewer_vehicles,
    _other_tags,
    _other_capacities,
    _abler_hospitals,
    _no_suggested_needs,
    _longer_drives,
)
