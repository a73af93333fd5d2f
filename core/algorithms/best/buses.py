"""T3s count only for `time`. For the other goals they take a bus, once the others are planned."""

from core.algorithms.request import Request
from core.model import Patient, Plan, Vehicle
from core.referee import Scene


def buses_of(scene: Scene) -> list[Vehicle]:
    """Those that a method may use for T3s."""
    return [v for v in scene.carriers if v and v.type_name == "bus" and v.may_take("T3")]


def passengers(request: Request) -> list[Patient]:
    """The waiting T3s, if there is a bus and the goal does not count them."""
    if request.goal == "time" or not buses_of(request.scene):
        return []
    return [patient for patient in request.waiting() if patient.triage == "T3"]


def without_passengers(request: Request, plan: Plan) -> Plan:
    """The plan as it is for all others."""
    names = {patient.id for patient in passengers(request)}
    return plan.replace(trips=tuple(trip for trip in plan.trips if trip.patient not in names))


def searched(request: Request) -> list[Patient]:
    """Whom the search plans. It keeps the passengers where they could make up a minimum."""
    waiting = request.waiting()
    if any(hospital.min_patients for hospital in request.scene.hospitals.values()):
        return waiting
    names = {patient.id for patient in passengers(request)}
    return [patient for patient in waiting if patient.id not in names] or waiting
