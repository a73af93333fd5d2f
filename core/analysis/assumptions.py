"""What a debrief takes for granted."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

from core.analysis.logs import Logged
from core.model import Incident
from core.model.assumed import Code

PARTS = ("hospitals", "stations", "bases", "patients", "vehicles", "travel")


class Assumption(NamedTuple):
    """`rows` are the indexes, in the incident's list `part`, of the rows that it holds for."""

    code: str
    part: str | None = None
    rows: tuple[int, ...] = ()


def assumptions_of(incident: Incident, logs: Sequence[Logged]) -> list[Assumption]:
    """Those that matter most come first."""
    found = []
    for code in get_args(Code):
        if code in incident.assumed:
            found.append(Assumption(code))
        for part in PARTS:
            if rows := tuple(
                i for i, row in enumerate(getattr(incident, part)) if code in row.assumed
            ):
                found.append(Assumption(code, part, rows))
    for part in ("stations", "hospitals"):
        if rows := tuple(i for i, row in enumerate(getattr(incident, part)) if not row.position):
            found.append(Assumption("position_unknown", part, rows))
    real = [logged for logged in logs if not logged.log.in_order]
    if incident.settings.unlimited_ambulances:
        found.append(Assumption("ambulances_unlimited"))
    trips = [(logged, trip) for logged in real for trip in logged.outcome.trips]
    if not incident.settings.carry_t3 and any(trip.triage == "T3" for _, trip in trips):
        found.append(Assumption("t3_stay"))
    if any(logged.estimated(trip.patient) for logged, trip in trips):
        found.append(Assumption("times_estimated"))
    return found
