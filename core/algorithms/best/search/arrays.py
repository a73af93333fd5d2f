"""An incident and a plan in the making, as arrays for the compiled search.

A plan is a route for each vehicle, a hospital for each patient on one, and optionally for a
patient another at the same hospital `after` whom their care must start. Unlimited ambulances
are `fresh` vehicles, on which each trip starts anew. A patient who `joins` rides with the one
before them on the route, where the rules allow it; elsewhere the flag means nothing.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.algorithms.best.buses import searched
from core.algorithms.best.objective import Stake, stake_of
from core.algorithms.board import Board
from core.algorithms.legs import KINDS, Flags, Floats, Ints, legs_of, place_number, suitability_of
from core.algorithms.request import Request
from core.clinical.suitability import suits
from core.model import GOALS, TRIAGES, Patient, Plan, Vehicle
from core.model.parts import LIMITS
from core.referee import score

Rows = NDArray[Any]
NOBODY = -1
NO_LIMIT = 1 << 40
SURVIVORS, RESCUED, TIME, IN_TIME = range(len(GOALS))
# What placing a patient is worth among plans that save equally many.
PLACING = 1e-7
MOST_NEIGHBOURS = 64
ANYONE = (1 << len(TRIAGES)) - 1
# Room for the edits of one step of the search, beyond one a patient.
MOST_EDITS = 400


def _rows(count: int, floats: str, ints: str) -> Rows:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in ints.split()]
    return np.zeros(count, np.dtype(fields, align=True))


class Layout(NamedTuple):
    """Patients with a fixed trip come first in `people`. `rules` has one row.

    `states` holds the history of every hospital and vehicle, each from its `state` up to its
    `end_state`. `suits` and `near_hospitals` go by a patient's class of `need`; the latter lists
    for each station the hospitals that suit, nearest first, and then the others. `work` and `times`
    are scratch space. A vehicle's `carries` has a bit for each `rank` of patient that it may take.
    """

    rules: Rows
    people: Rows
    wards: Rows
    fleet: Rows
    states: Rows
    fetch: Floats
    carry: Floats
    may_go: Flags
    suits: Flags
    rivals: Ints
    near_hospitals: Ints
    near_people: Ints
    work: Ints
    times: Floats

    def copy(self) -> "Layout":
        changing = ("rules", "people", "wards", "fleet", "work", "times")
        return self._replace(**{name: getattr(self, name).copy() for name in changing})


def people_of(request: Request) -> list[Patient]:
    return [*(request.scene.patients[trip.patient] for trip in request.fixed), *searched(request)]


def fleet_of(request: Request) -> list[Vehicle | None]:
    """Helicopters first. Ambulances that may take none of the patients are left out, if not all."""
    scene = request.scene
    if scene.settings.unlimited_ambulances:
        return [*scene.helicopters, *[None] * (1 + len(scene.due) // 2)]
    triages = {patient.triage for patient in searched(request)}
    useful = [vehicle for vehicle in scene.ambulances if any(map(vehicle.may_take, triages))]
    return [*scene.helicopters, *(useful or scene.ambulances)]


def may_take(carries: Ints | int, rank: Ints | int) -> Flags:
    """Reads the bits of `carries`."""
    return np.asarray((carries >> rank) & 1, bool)


def _carries(vehicle: Vehicle | None) -> int:
    if vehicle is None:
        return ANYONE
    return sum(1 << rank for rank, triage in enumerate(TRIAGES) if vehicle.may_take(triage))


def layout_of(request: Request) -> Layout:
    """With the fixed trips in place, and no other."""
    scene, settings, legs = request.scene, request.scene.settings, legs_of(request.scene)
    number = {name: i for i, name in enumerate(scene.hospitals)}
    states: list[tuple[float, ...]] = []
    people, wards = _people(request, number), _wards(request, states)
    fleet, may_go = _fleet(request, states)
    history = _rows(len(states), "from_min", f"available {' '.join(LIMITS)}")
    history[:] = states

    rules = _rows(
        1,
        "horizon_min threshold prize_min tie penalty",
        "goal shares fixed helicopters first_hospital unlimited stamp moved touched random",
    )
    rules["horizon_min"], rules["shares"] = settings.horizon_min, scene.can_share
    rules["threshold"], rules["goal"] = settings.rescue_threshold, GOALS.index(request.goal)
    rules["fixed"], rules["helicopters"] = len(request.fixed), len(scene.helicopters)
    rules["first_hospital"], rules["unlimited"] = legs.first_hospital, settings.unlimited_ambulances

    people["need"], suitable = suitability_of(scene, people_of(request))
    pairs = [(number[a], number[b]) for a in number for b in sorted(scene.rivals[a]) if a < b]
    size = max(len(people), len(wards)) + MOST_EDITS
    return Layout(
        rules,
        people,
        wards,
        fleet,
        history,
        legs.fetch,
        legs.carry,
        may_go,
        suitable,
        np.array(pairs, np.int64).reshape(-1, 2),
        np.argsort(legs.carry[0] + 1e9 * ~suitable[:, None], axis=2, kind="stable"),
        _neighbours(people, legs.fetch[0], len(request.fixed)),
        np.zeros((8, size), np.int64),
        np.zeros((3, size)),
    )


def _people(request: Request, number: dict[str, int]) -> Rows:
    scene, patients = request.scene, people_of(request)
    people = _rows(
        len(patients),
        f"{' '.join(Stake._fields)} ready hold transfer depart arrive care ideal "
        "old_arrive old_ideal",
        "station rank need may_miss landing vehicle next hospital after joins seat listed "
        "next_here "
        "previous_here stamp",
    )
    stakes = np.array([stake_of(patient, scene.settings) for patient in patients], float)
    for name, column in zip(Stake._fields, stakes.T, strict=True):
        people[name] = column
    people["ready"] = [patient.ready_min for patient in patients]
    people["station"] = [scene.travel.index[patient.station] for patient in patients]
    people["rank"] = [TRIAGES.index(patient.triage) for patient in patients]
    for name in ("vehicle", "next", "hospital", "after", "listed"):
        people[name] = NOBODY
    people["arrive"] = np.inf
    for row, trip in zip(
        people, score(scene.incident, Plan(trips=request.fixed)).trips, strict=False
    ):
        hospital = scene.hospital_history[trip.hospital].at(trip.depart_min)
        row["hospital"], row["arrive"] = number[trip.hospital], trip.arrive_min
        row["hold"], row["may_miss"] = trip.planned.care_not_before_min or 0, trip.care_min is None
        row["landing"] = trip.kind == "helicopter" and not trip.rides_along
        if not hospital.available or not suits(hospital, scene.patients[trip.patient]):
            row["transfer"] = scene.settings.transfer_min
    return people


def _wards(request: Request, states: list[tuple[float, ...]]) -> Rows:
    wards = _rows(
        len(request.scene.hospitals),
        "opens discharges loss new_loss",
        "state end_state minimum landings no_queue head count stamp",
    )
    for row, history in zip(wards, request.scene.hospital_history.values(), strict=True):
        hospital, row["state"] = history.states[0], len(states)
        for minute, state in zip(history.times, history.states, strict=True):
            limits = (getattr(state, name) for name in LIMITS)
            states.append((minute, state.available, *(_limit(limit) for limit in limits)))
        row["end_state"], row["head"] = len(states), NOBODY
        row["no_queue"] = min(min(state[2:]) for state in states[row["state"] :])
        if hospital.opens_min:
            row["opens"], row["no_queue"] = hospital.opens_min, 0
        row["discharges"] = hospital.discharges_per_hour
        row["minimum"] = hospital.min_patients or 0
        row["landings"] = _limit(hospital.helicopters_per_hour)
    return wards


def _limit(limit: int | None) -> int:
    return NO_LIMIT if limit is None else limit


def _fleet(request: Request, states: list[tuple[float, ...]]) -> tuple[Rows, Flags]:
    scene, vehicles, driven = request.scene, fleet_of(request), Board(request).fleet
    fleet = _rows(
        len(vehicles),
        "free_min at_min load_min handover_min",
        "kind seats carries fresh place state end_state rule first at p riders",
    )
    routes: dict[tuple[str, ...], int] = {(): 0}
    for row, vehicle in zip(fleet, vehicles, strict=True):
        row["first"], row["state"], row["free_min"] = NOBODY, len(states), request.now
        row["place"] = place_number(scene, driven.place[vehicle.id] if vehicle else None)
        row["load_min"], row["handover_min"] = scene.load_min(vehicle), scene.handover_min(vehicle)
        row["seats"], row["carries"] = vehicle.seats if vehicle else 1, _carries(vehicle)
        if vehicle is None:
            row["fresh"] = True
            states.append((-np.inf, True, 0, 0, 0, 0))
        else:
            past = scene.vehicle_history[vehicle.id]
            changes = zip(past.times, past.states, strict=True)
            states += [(minute, state.available, 0, 0, 0, 0) for minute, state in changes]
            row["kind"] = KINDS.index(vehicle.kind)
            row["free_min"] = max(request.now, driven.free_min[vehicle.id])
            row["rule"] = routes.setdefault(vehicle.only_to, len(routes))
        row["end_state"] = len(states)
    may_go = [[not only or name in only for name in scene.hospitals] for only in routes]
    return fleet, np.array(may_go, bool)


def _neighbours(people: Rows, between: Floats, fixed: int) -> Ints:
    """For each station, the waiting patients from nearest to furthest."""
    stations = people["station"][fixed:]
    most = max(MOST_NEIGHBOURS, 2_000_000 // len(between))
    return fixed + np.array([np.argsort(row[stations], kind="stable")[:most] for row in between])
