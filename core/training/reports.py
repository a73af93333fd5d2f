"""A report from the field, as a change to the incident."""

from collections.abc import Mapping

from core.clinical.triage_rules import has_signs, suggest
from core.model import Event, InputError, Patient, Problem
from core.model.errors import quoted
from core.model.parts import CHANGEABLE
from core.referee import scene_of
from core.text import msg
from core.training.state import State, Step

# An answer may be posted back as it came.
_ANSWERED = (
    "hospital", "physician", "hospital_name", "depart_min", "arrive_min", "reason", "vehicle",
    "ride", "care_min", "in_time", "departs", "departed",
)  # fmt: skip
# A report with this set is not taken if its id is known at another station.
ASK = "ask_if_elsewhere"
MOST_STATIONS_NAMED = 20


class TagInUseError(InputError):
    """The report may be of a second patient with the same tag number."""


def patient_named(report: object) -> str:
    """The report's id, read as any patient's id is. Raises `InputError` if it has none."""
    if not isinstance(report, Mapping):
        raise InputError(msg("a report must be one JSON object with the patient's fields"))
    return Patient.from_dict({"id": report.get("id"), "station": "any", "triage": "T1"}).id


def reported(state: State, report: object) -> tuple[Patient, Step]:
    """The patient as they now are. Fields that a repeated report leaves out stay as they were."""
    name = patient_named(report)
    assert isinstance(report, Mapping)
    fields = {name: value for name, value in report.items() if name not in (*_ANSWERED, ASK)}
    if not isinstance(report.get(ASK, False), bool):
        raise InputError([Problem(msg("must be true or false"), field=ASK)])
    scene, now, stations = scene_of(state.known), state.now, state.incident.stations
    was = scene.patients.get(name)
    first = {"ready_min": now, "station": stations[0].id if len(stations) == 1 else None}
    given = {k: v for k, v in fields.items() if v is not None or k not in (*first, "triage")}
    if was:
        merged = {**was.model_dump(), **given, "reported_min": was.known_min}
    else:
        merged = {**first, **given, "reported_min": now}
    by_signs = "triage" not in given and (not was or state.tagged_by_signs.get(name, False))
    if by_signs:
        merged["triage"] = "unknown"
    patient = Patient.from_dict(merged)
    if by_signs:
        if not has_signs(patient):
            raise InputError(
                [Problem(msg("is required, unless vital signs are given"), field="triage")]
            )
        # With too few signs the patient is known, and stays untriaged until more come.
        tag = suggest(patient, state.incident.settings.triage_rule).triage
        patient = patient.replace(triage=tag or "unknown")
    if all(station.id != patient.station for station in stations):
        cause = msg(
            "there is no station {name}; choose from {known}",
            name=quoted(patient.station),
            known=[station.id for station in stations[:MOST_STATIONS_NAMED]],
        )
        raise InputError([Problem(cause, field="station")])

    step = Step(at_min=now, tagged_by_signs={name: by_signs})
    if was is None:
        return patient, step.replace(patients=[patient])
    if report.get(ASK) and patient.station != was.station:
        raise TagInUseError(
            msg(
                "Tag {tag} was already reported from {station}.",
                tag=name,
                station=scene.label(was.station),
            )
        )
    changed = {
        k: v for k, v in dict(patient).items() if v != getattr(was, k) and k != "reported_min"
    }
    clinical = {k: v for k, v in changed.items() if k in CHANGEABLE["patient"]}
    others = {k: v for k, v in changed.items() if k not in clinical}
    for field in {"station", "ready_min"} & {*others}:
        if any(t.patient == name and t.depart_min <= now for t in state.outcome.trips):
            raise InputError([Problem(msg("cannot change, as the patient has left"), field=field)])
    if others:
        row = scene.patient_history[name].states[0]
        step = step.replace(patients=[row.replace(**others)])
    if clinical:
        step = step.replace(events=[Event(at_min=now, patient=name, set=clinical)])
    return patient, step
