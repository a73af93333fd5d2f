"""Actions on all patients at once."""

from collections.abc import Callable
from functools import partial

from core.clinical.scores import starting_survival
from core.clinical.triage_rules import suggest
from core.editing.work import Done, StoredWork
from core.model import Patient
from core.model.settings import TriageRule
from core.text import msg


def tag_as_suggested(work: StoredWork) -> Done[StoredWork]:
    """Only untriaged patients whose vital signs suggest a tag."""
    tagged = partial(_tagged, work.incident.settings.triage_rule)
    return Done(_with_each(work, tagged), msg("untriaged patients tagged as suggested"))


def use_starting_survivals(work: StoredWork) -> Done[StoredWork]:
    """For each patient whose vital signs give one."""
    description = msg("starting survivals taken from the vital signs")
    return Done(_with_each(work, _with_survival), description)


def carry_t3(work: StoredWork) -> Done[StoredWork]:
    """Switch on the setting that takes T3 patients to hospital."""
    incident = work.incident.replace(settings=work.incident.settings.replace(carry_t3=True))
    return Done(work.with_incident(incident), msg("transport of T3 patients switched on"))


def _with_each(work: StoredWork, change: Callable[[Patient], Patient]) -> StoredWork:
    patients = tuple(map(change, work.incident.patients))
    return work.with_incident(work.incident.replace(patients=patients))


def _tagged(rule: TriageRule, patient: Patient) -> Patient:
    tag = suggest(patient, rule).triage
    if patient.triage != "unknown" or not tag:
        return patient
    return patient.model_copy(update={"triage": tag})


def _with_survival(patient: Patient) -> Patient:
    chance = starting_survival(patient)
    if chance is None:
        return patient
    return patient.model_copy(update={"survival": round(chance, 4)})
