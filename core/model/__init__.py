"""Frozen, validated data: the incident, a plan, and what the referee makes of the two."""

from core.model.errors import InputError, Problem
from core.model.incident import Incident
from core.model.outcome import Breach, ClassKpis, HospitalLoad, Kpis, Left, Outcome, ScoredTrip
from core.model.parts import Event, Hospital, Inject, Leg, Patient, Place, Vehicle
from core.model.plan import Plan, Trip
from core.model.record import EPSILON, GOALS, HOUR, TRIAGES, Goal, Kind, Triage
from core.model.result import Result
from core.model.settings import Curve, Settings

__all__ = [
    "EPSILON", "GOALS", "HOUR", "TRIAGES", "Breach", "ClassKpis", "Curve", "Event", "Goal",
    "Hospital", "HospitalLoad", "Incident", "Inject", "InputError", "Kind", "Kpis", "Left",
    "Leg", "Outcome", "Patient", "Place", "Plan", "Problem", "Result", "ScoredTrip", "Settings",
    "Triage", "Trip", "Vehicle",
]  # fmt: skip
