"""The binaries of Draijer's model: one for each patient, hospital and kind of vehicle.

Departures are inputs. Level 1 need (constraint 6), closures and grounded helicopters are met
by leaving a choice out.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from core.algorithms.board import Board
from core.clinical.suitability import demands_of
from core.clinical.triage import weight
from core.model import EPSILON, Kind, Patient, Vehicle
from core.referee.queue import ever_fits
from core.referee.rides import may_carry

# Helicopters that may fly the same classes to the same hospitals stand in for each other.
Squadron = tuple[Vehicle, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Choice:
    patient: Patient
    hospital: str
    squadron: Squadron | None
    depart_min: float
    arrive_min: float
    cost: float

    @property
    def kind(self) -> Kind:
        """A choice without a squadron goes by road."""
        return "helicopter" if self.squadron else "ambulance"


def squadrons(board: Board) -> list[Squadron]:
    """The helicopters, grouped by whom they may fly and where to."""
    groups: dict[tuple[frozenset[str], frozenset[str]], list[Vehicle]] = {}
    for helicopter in board.scene.helicopters:
        limits = (frozenset(helicopter.only_to), frozenset(helicopter.carries))
        groups.setdefault(limits, []).append(helicopter)
    return [tuple(group) for group in groups.values()]


def on_hand(board: Board, squadron: Squadron, patient: Patient, depart_min: float) -> set[str]:
    """The helicopters that could leave with this patient at this minute, were they not busy."""
    return {
        helicopter.id
        for helicopter in squadron
        if board.scene.vehicle_history[helicopter.id].at(depart_min).available
        and board.fleet.pickup(patient, helicopter, board.request.now).depart_min
        <= depart_min + EPSILON
    }


def choices(
    board: Board, departures: Mapping[str, float], known: Mapping[str, str], reach: int
) -> tuple[list[Choice], bool]:
    """The choices, and whether none was cut: each kind keeps `reach` hospitals for a patient.

    A patient's `known` hospital is always kept, so a cut model still holds a whole plan.
    """
    scene, flying = board.scene, squadrons(board)
    drives = scene.settings.unlimited_ambulances or scene.ambulances
    found: list[Choice] = []
    whole = True
    for name, depart in departures.items():
        patient = scene.patients[name]
        ways: list[Squadron | None] = [None] if drives else []
        ways += [squadron for squadron in flying if on_hand(board, squadron, patient, depart)]
        for squadron in ways:
            kind: Kind = "helicopter" if squadron else "ambulance"
            nearest = board.nearest_first(patient.station, kind, demands_of(patient))
            kept = list(islice(_permitted(board, patient, squadron, depart, nearest), reach + 1))
            if len(kept) > reach:
                whole = False
                del kept[reach:]
                if name in known and known[name] not in kept:
                    kept += _permitted(board, patient, squadron, depart, [known[name]])
            for hospital in kept:
                arrive = depart + scene.travel.minutes(patient.station, hospital, kind)
                cost = weight(patient, scene.settings) * arrive
                found.append(Choice(patient, hospital, squadron, depart, arrive, cost))
    return found, whole


def _permitted(
    board: Board, patient: Patient, squadron: Squadron | None, depart: float, hospitals: list[str]
) -> Iterator[str]:
    scene = board.scene
    vehicles: Sequence[Vehicle | None] = squadron or scene.ambulances
    if not squadron and scene.settings.unlimited_ambulances:
        vehicles = [None]
    for name in hospitals:
        history = scene.hospital_history[name]
        if (
            any(may_carry(vehicle, [patient], name) for vehicle in vehicles)
            and name not in board.barred
            and history.at(depart).available
            and any(ever_fits(state, 1, patient.triage == "T1") for state in history.states)
        ):
            yield name
