"""Travel times and suitability as arrays, for the methods with a compiled inner loop."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.clinical.suitability import NONE, Demands, demands_of, lacking
from core.model import Kind, Patient
from core.referee import Scene

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
KINDS: tuple[Kind, ...] = ("ambulance", "helicopter")


class Legs(NamedTuple):
    """`fetch` is by kind, station and the place driven from; `carry` by kind, station, hospital.

    Places are numbered as in `Travel.index`, and one more, the last, is "at the station".
    """

    fetch: Floats
    carry: Floats
    first_hospital: int


def legs_of(scene: Scene) -> Legs:
    stations, travel = scene.incident.stations, scene.travel
    first = len(scene.places) - len(scene.hospitals)
    fetch = np.zeros((len(KINDS), len(stations), len(scene.places) + 1))
    carry = np.zeros((len(KINDS), len(stations), len(scene.hospitals)))
    for k, kind in enumerate(KINDS if scene.helicopters else KINDS[:1]):
        for s, station in enumerate(stations):
            fetch[k, s, :-1] = travel.inward(station.id, kind)
            carry[k, s] = travel.outward(station.id, kind)[first:]
    return Legs(fetch, carry, first)


def place_number(scene: Scene, place: str | None) -> int:
    return len(scene.places) if place is None else scene.travel.index[place]


def suitability_of(scene: Scene, patients: Sequence[Patient]) -> tuple[Ints, Flags]:
    """Each patient's class of demands, and by class and hospital whether the hospital suits it."""
    classes: dict[Demands, int] = {NONE: 0}
    own = [classes.setdefault(demands_of(patient), len(classes)) for patient in patients]
    table = [[not lacking(h, demands) for h in scene.hospitals.values()] for demands in classes]
    return np.array(own, np.int64), np.array(table, bool).reshape(
        len(classes), -1 if scene.hospitals else 0
    )
