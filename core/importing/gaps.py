"""What imported tables leave open, and filling it in with the user's answers."""

from collections.abc import Collection
from functools import reduce

import numpy as np

from core.model import Incident
from core.model.edits import add_rows, replace_rows
from core.referee import scene_of


def without_capacity(incident: Incident) -> set[str]:
    return {h.id for h in incident.hospitals if "capacity_unknown" in h.assumed}


def with_capacity(incident: Incident, names: Collection[str], t1s: int, total: int) -> Incident:
    limits = {"t1_per_hour": t1s, "total_per_hour": total}
    return incident.replace(
        hospitals=[h.replace(**limits) if h.id in names else h for h in incident.hospitals]
    )


def with_ambulances(incident: Incident, count: int) -> Incident:
    """They stand at the scene from the start."""
    incident = add_rows(incident, "vehicles", [{"kind": "ambulance"}] * count)
    return incident.replace(settings=incident.settings.replace(unlimited_ambulances=False))


def hospitals_within(incident: Incident, km: float) -> Incident:
    """Of any station. One that a vehicle needs stays, however far."""
    travel = scene_of(incident).travel
    nearest = reduce(np.minimum, (travel.km_from(station.id) for station in incident.stations))
    needed = {name for v in incident.vehicles for name in (v.base, *v.only_to)}
    kept = [h for h in incident.hospitals if nearest[travel.index[h.id]] <= km or h.id in needed]
    gone = {h.id for h in incident.hospitals} - {h.id for h in kept}
    return replace_rows(incident, "hospitals", kept, dict.fromkeys(gone))
