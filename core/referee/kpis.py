"""The KPIs of a timeline."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import fsum

from core.clinical.survival import is_in_time, survival
from core.clinical.triage import is_due, weight
from core.model import EPSILON, ClassKpis, HospitalLoad, Kpis, Patient, ScoredTrip
from core.referee.scene import Scene

CLASSES: dict[str, Callable[[Patient], bool]] = {
    "T1": lambda patient: patient.triage == "T1",
    "T1_level1": lambda patient: patient.triage == "T1" and patient.needs_level1,
    "T1_other": lambda patient: patient.triage == "T1" and not patient.needs_level1,
    "T2": lambda patient: patient.triage == "T2",
    "T3": lambda patient: patient.triage == "T3",
}

# Each patient who reaches care, with their trip and the minute at which care starts.
Placed = list[tuple[Patient, ScoredTrip, float]]


def kpis(scene: Scene, trips: Sequence[ScoredTrip], loads: Mapping[str, HospitalLoad]) -> Kpis:
    """Over the patients who are due. One who gets no care counts with the chance left to them."""
    settings = scene.settings
    carried = {trip.patient: trip for trip in trips}
    placed: Placed = []
    chances = []
    for patient in scene.due:
        trip = carried.get(patient.id)
        if trip is not None and trip.care_min is not None:
            placed.append((patient, trip, trip.care_min))
        chance = trip.survival if trip else survival(patient, None, settings)
        if chance is not None:
            chances.append(chance)
    rescued = [
        trip.survival
        for _, trip, _ in placed
        if trip.survival is not None and trip.survival >= settings.rescue_threshold - EPSILON
    ]
    in_time = {p.id for p, _, care in placed if is_in_time(p, care, settings)}
    at_best = scene.survivors_at_best
    rides = [trip for trip in trips if not trip.rides_along]
    trips_by_vehicle = Counter(trip.vehicle for trip in rides)
    fresh_ambulances = trips_by_vehicle.pop(None, 0)
    peaks = [load.peak_load for load in loads.values() if load.peak_load is not None]
    staying = (
        p.triage for p in scene.patients.values() if not is_due(p, settings) and p.id not in carried
    )
    return Kpis(
        placed=len(placed),
        unplaced=len(scene.due) - len(placed),
        expected_survivors=fsum(chances),
        rescued=len(rescued),
        weighted_time=fsum(
            weight(p, settings) * max(0.0, care - p.injured_min) for p, _, care in placed
        ),
        hospitals_used=len(loads),
        placed_weight=fsum(weight(patient, settings) for patient, _, _ in placed),
        arrival_sum_min=fsum(trip.arrive_min for _, trip, _ in placed),
        mean_survival=_mean(chances),
        mean_survival_rescued=_mean(rescued),
        mean_wait_min=_mean(care - trip.arrive_min for _, trip, care in placed),
        trips=len(trips),
        rides=len(rides),
        vehicles_used=len(trips_by_vehicle) + fresh_ambulances,
        vehicles_used_twice=sum(count > 1 for count in trips_by_vehicle.values()),
        helicopter_trips=sum(trip.kind == "helicopter" for trip in trips),
        peak_load=max(peaks, default=None),
        staying=dict(Counter(staying)),
        by_class={
            name: _of_class(
                sum(map(belongs, scene.due)), [p for p in placed if belongs(p[0])], in_time
            )
            for name, belongs in CLASSES.items()
        },
        in_time=len(in_time),
        avoidable_loss=1 - fsum(chances) / at_best if at_best else None,
    )


def _of_class(due: int, placed: Placed, in_time: set[str]) -> ClassKpis:
    return ClassKpis(
        due=due,
        placed=len(placed),
        mean_arrival_min=_mean(trip.arrive_min for _, trip, _ in placed),
        last_arrival_min=max((trip.arrive_min for _, trip, _ in placed), default=None),
        mean_wait_min=_mean(care - trip.arrive_min for _, trip, care in placed),
        mean_delay_min=_mean(care - patient.ready_min for patient, _, care in placed),
        last_departure_min=max((trip.depart_min for _, trip, _ in placed), default=None),
        last_care_min=max((care for _, _, care in placed), default=None),
        in_time=sum(patient.id in in_time for patient, _, _ in placed),
    )


def _mean(values: Iterable[float]) -> float | None:
    listed = list(values)
    return fsum(listed) / len(listed) if listed else None
