"""Improving a card over many futures at once, by annealing."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from core.algorithms.card import loops
from core.algorithms.legs import KINDS, Floats
from core.clinical.suitability import Demands, demands_of, lacking
from core.clinical.survival import curve_terms, survival
from core.clinical.triage import urgency
from core.model import HOUR, Hospital, Incident, Patient, Place, Vehicle
from core.model.card import URGENT_COLUMNS, Card, column_of
from core.referee import Scene
from core.referee.helipad import takes
from core.referee.queue import ever_fits
from core.referee.scene import History, next_available

MOST_HOSPITALS = 30
STEPS_A_TICKET, STAGES = 150, 40
# In comparisons of one patient with one vehicle or line, over all steps.
MOST_WORK = 4e9
# The loss of expected survivors that a change may cost at first.
WARM = 0.004


def improved(scenes: Sequence[Scene], start: Card, seed: int, over: Callable[[], bool]) -> Card:
    """The first scene is the incident itself. The steps are counted, so that a seed repeats."""
    names = _candidates(scenes[0], start)
    vehicles = [v for v in scenes[0].carriers if _first_min(scenes[0], v) < math.inf]
    if scenes[0].settings.unlimited_ambulances:
        vehicles = [None]
    if not (names and vehicles and _urgent(scenes[0])):
        return start
    x = futures_of(scenes, names, vehicles)
    lengths = [_most_patients_in(x, c) for c in range(len(URGENT_COLUMNS))]
    choices = [np.flatnonzero(x.suits[x.column == c].any(axis=0)) for c in range(len(lengths))]
    open_columns = [c for c, length in enumerate(lengths) if length and len(choices[c])]
    tickets = np.zeros((len(URGENT_COLUMNS), max(lengths)), np.int64)
    for c in open_columns:
        given = [names.index(name) for name in start.column(URGENT_COLUMNS[c])] or choices[c]
        tickets[c] = np.resize(given, max(lengths))

    queues = np.empty((len(names), 2, x.people.shape[1]), np.int64)
    worths = np.array([loops.played(x, f, tickets, queues) for f in range(len(scenes))])
    work = len(scenes) * len(scenes[0].due) * (len(vehicles) + 3 * len(x.column) + 30)
    steps_each = min(STEPS_A_TICKET, 15 * len(names), MOST_WORK / work / sum(lengths))
    rng = np.random.default_rng(seed)
    for stage in range(STAGES):
        warmth = WARM * max(0.0, 1 - 1.25 * stage / STAGES) ** 2
        for c in open_columns:
            if over():
                break
            dice = rng.random((math.ceil(steps_each * lengths[c] / STAGES), 6))
            dice[:, 5] = -warmth * np.log1p(-dice[:, 5])
            loops.improve(x, tickets, worths, c, lengths[c], choices[c], dice, queues)
    found = {
        URGENT_COLUMNS[c]: tuple(names[h] for h in tickets[c, : lengths[c]]) for c in open_columns
    }
    return Card(tickets=found)


def _urgent(scene: Scene) -> list[Patient]:
    return [patient for patient in scene.due if column_of(patient) in URGENT_COLUMNS]


def _most_patients_in(x: loops.Futures, column: int) -> int:
    return int(np.diff(x.starts)[:, x.column == column].sum(axis=1).max())


def _candidates(scene: Scene, start: Card) -> list[str]:
    """The nearest hospitals, and those already on the card. Nearest first."""
    stations = Counter(patient.station for patient in scene.due)

    def minutes(name: str) -> float:
        return sum(n * scene.travel.minutes(station, name) for station, n in stations.items())

    histories = scene.hospital_history.items()
    ranked = sorted((n for n, past in histories if next_available(past, 0) < math.inf), key=minutes)
    on_card = {name for column in URGENT_COLUMNS for name in start.column(column)}
    return [name for n, name in enumerate(ranked) if n < MOST_HOSPITALS or name in on_card]


def _first_min(scene: Scene, vehicle: Vehicle | None) -> float:
    if vehicle is None:
        return 0.0
    return next_available(scene.vehicle_history[vehicle.id], vehicle.ready_min)


def futures_of(
    scenes: Sequence[Scene], names: Sequence[str], vehicles: Sequence[Vehicle | None]
) -> loops.Futures:
    """The scenes as arrays for the compiled loops. The first is the incident itself.

    Hospitals are numbered as in `names`. A vehicle of None is a fresh ambulance.
    """
    own = scenes[0]
    by_line = [_lines_of(scene) for scene in scenes]
    lines = sorted(by_line[0], key=lambda line: line[0])
    stations = list(dict.fromkeys(station for _, station, _ in lines))
    triages = [by_line[0][line][0].triage for line in lines]
    counts = [[0, *(len(found[line]) for line in lines)] for found in by_line]
    starts = np.cumsum(counts, axis=1, dtype=np.int64)
    people = np.zeros((len(scenes), starts.max(), 7))
    for f, found in enumerate(by_line):
        rows = [_person(own, patient) for line in lines for patient in found[line]]
        people[f, : len(rows)] = np.reshape(rows, (-1, 7))

    hospitals = [_first_open_state(own.hospital_history[name]) for name in names]
    places = [own.travel.index[name] for name in names]
    # The incident as it is counts as much as a tenth of the others together.
    weights = np.array([max(1.0, len(scenes) / 10), *[1.0] * (len(scenes) - 1)])

    def legs(line_of: Callable[[Scene], Callable[..., list[float]]]) -> Floats:
        found = [[[line_of(one)(s, kind) for s in stations] for kind in KINDS] for one in scenes]
        return np.ascontiguousarray(np.array(found)[..., places])

    return loops.Futures(
        weights=weights,
        starts=starts,
        people=people,
        station=np.array([stations.index(station) for _, station, _ in lines], np.int64),
        column=np.array([column for column, _, _ in lines], np.int64),
        suits=np.array(
            [
                [not lacking(h, demands) and ever_fits(h, 1, column < loops.T2) for h in hospitals]
                for column, _, demands in lines
            ]
        ),
        fleet=np.array([_vehicle(own, vehicle) for vehicle in vehicles], float),
        may_go=np.array(
            [
                [not v or (v.may_go_to(h.id) and takes(h, v.kind)) for h in hospitals]
                for v in vehicles
            ]
        ),
        may_take=np.array(
            [[not v or v.may_take(triage) for triage in triages] for v in vehicles], bool
        ),
        wards=np.array([_ward(own.hospital_history[name]) for name in names], float),
        first_there=np.array(
            [
                [[_first_at_station_min(one, v, s) for s in stations] for v in vehicles]
                for one in scenes
            ],
            float,
        ),
        carry=legs(lambda scene: scene.travel.outward),
        back=legs(lambda scene: scene.travel.inward),
        horizon=float(own.settings.horizon_min),
    )


def _lines_of(scene: Scene) -> dict[tuple[int, str, Demands], list[Patient]]:
    lines = defaultdict(list)
    for patient in sorted(_urgent(scene), key=lambda patient: patient.ready_min):
        lines[urgency(patient), patient.station, demands_of(patient)].append(patient)
    return lines


def _person(scene: Scene, patient: Patient) -> tuple[float, ...]:
    uncared = survival(patient, None, scene.settings) or 0.0
    return patient.ready_min, *curve_terms(patient, scene.settings), uncared


def _vehicle(scene: Scene, vehicle: Vehicle | None) -> tuple[float, ...]:
    flies = vehicle is not None and vehicle.kind == "helicopter"
    seats = vehicle.seats if vehicle else 1
    return flies, seats, scene.load_min(vehicle), scene.handover_min(vehicle), vehicle is None


def _first_at_station_min(scene: Scene, vehicle: Vehicle | None, station: str) -> float:
    if vehicle is None:
        return 0.0
    drive = scene.travel.minutes(vehicle.base or station, station, vehicle.kind)
    return _first_min(scene, vehicle) + drive


def _first_open_state(past: History[Hospital]) -> Hospital:
    """Its first state in which it takes anyone."""
    return next((state for state in past.states if ever_fits(state, 1, 0)), past.states[0])


def _ward(past: History[Hospital]) -> list[float]:
    hospital = _first_open_state(past)
    limits = (hospital.total_per_hour, hospital.t1_per_hour, hospital.beds, hospital.t1_beds)
    until = next((t for t in past.times if next_available(past, t) == math.inf), loops.NEVER)
    landings = hospital.helicopters_per_hour
    return [
        *(loops.NEVER if limit is None else limit for limit in limits),
        hospital.discharges_per_hour,
        hospital.opens_min,
        next_available(past, 0),
        until,
        HOUR / landings if landings else -loops.NEVER,
    ]


@cache
def compile_loops() -> None:
    """Run the compiled loops once on a tiny incident, so that no time limit pays for it."""
    incident = Incident(
        format=1,
        name="",
        stations=(Place(id="S", lat=0, lon=0),),
        hospitals=(Hospital(id="H", lat=0, lon=1),),
        patients=(Patient(id="P", station="S", triage="T1"),),
    )
    improved([Scene(incident)], Card(tickets={}), 0, lambda: False)
