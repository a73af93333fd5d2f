"""Needs that an injury or an age suggests, and needs that no hospital meets.

Nothing here changes an incident unasked: the caller shows the suggestions first.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from core.clinical.suitability import LEVEL1, Demands, demands_of, least_lacking
from core.clinical.triage import is_due
from core.model import Incident, Patient
from core.text import joined, msg, plural_msg

NEURO, BURNS, CHILDREN = "neuro", "burns", "children"
NAMES = {
    LEVEL1: msg("level 1"),
    NEURO: msg("neurosurgery"),
    BURNS: msg("burn care"),
    CHILDREN: msg("children's care"),
}
CHILD_BELOW_YEARS = 16
_MOST_NAMED = 8
# Parts of words in English, Dutch and German, without accents; \b marks the edge of a word.
# A training aid, not a clinical protocol.
SIGNS = {
    NEURO: r"head (injur|trauma)|brain|skull|\btbi\b|neurotrauma|spinal cord|(sub|epi)dura"
    r"|hoofd(letsel|trauma)|hersen(?!schudding)|schedel|dwarslaesie|trauma capitis"
    r"|\bsht\b|schadel(?!prellung)|schaedel|hirn(?!erschutt)|kopf(verletz|trauma)|querschnitt",
    BURNS: r"\bburn|scald|brandwond|verbrand|\btvlo\b|verbrenn|verbrannt|brandverletz|verbruh",
    CHILDREN: r"\b(child|infant|baby|toddler|kind|peuter|kleuter|saugling|kleinkind)\b",
    LEVEL1: r"polytrauma|multi-?trauma|multiple injur|amputat|pelvi[cs]|bekken|becken"
    r"|penetr|aort|flail chest|fladderthorax|instabiler thorax",
}
_SIGNS = {need: re.compile(signs) for need, signs in SIGNS.items()}
_CLAUSES = re.compile(r"[,;.+]|\b(?:but|maar|wel|aber)\b")
_DENIAL = re.compile(r"\b(no|not|without|geen|niet|zonder|kein\w*|nicht|ohne)\b")
_PLAYED_DOWN = re.compile(
    r"\b(minor|mild|superficial|licht\w*|oppervlakkig\w*|leicht\w*|oberflachlich\w*"
    r"|ruled out|uitgesloten|ausgeschlossen)\b"
)


class Suggestion(NamedTuple):
    patient: str
    needs: tuple[str, ...]


class Unmet(NamedTuple):
    """No one hospital meets all of `demands`. Without `waived`, one would."""

    demands: Demands
    waived: Demands
    patients: tuple[str, ...]

    @property
    def text(self) -> str:
        """A warning that names the needs and the first few patients."""
        who = list(self.patients[:_MOST_NAMED])
        if len(self.patients) > _MOST_NAMED:
            who.append("…")
        return plural_msg(
            "No hospital offers {needs}, so {count} patient goes to the best place there is: "
            "{who}.",
            "No hospital offers {needs}, so {count} patients go to the best place there is: {who}.",
            len(self.patients),
            needs=named(self.demands),
            who=who,
        )


def named(needs: Iterable[str]) -> str:
    """Our own words in the reader's language, and any others as they were typed."""
    return joined([NAMES.get(need, need) for need in sorted(needs)], " + ")


def needs_in(text: str) -> set[str]:
    """A sign does not count after a denial, or in a clause that plays it down."""
    bare = "".join(
        sign for sign in unicodedata.normalize("NFKD", text.casefold())
        if not unicodedata.combining(sign)
    )  # fmt: skip
    found = set()
    for clause in _CLAUSES.split(bare):
        if not _PLAYED_DOWN.search(clause):
            affirmed = _DENIAL.split(clause)[0]
            found |= {need for need, signs in _SIGNS.items() if signs.search(affirmed)}
    return found


def suggestions(incident: Incident) -> list[Suggestion]:
    """For T1 and T2 patients who have no needs yet. Only a T1 is sent to level 1."""
    found = []
    for patient in incident.patients:
        triage = patient.true_triage or patient.triage
        if triage not in ("T1", "T2") or patient.needs:
            continue
        needs = needs_in(patient.injury)
        if patient.age is not None and patient.age < CHILD_BELOW_YEARS:
            needs.add(CHILDREN)
        if NEURO in needs:
            needs.add(LEVEL1)
        if triage != "T1" or patient.needs_level1:
            needs.discard(LEVEL1)
        if needs:
            found.append(Suggestion(patient.id, tuple(sorted(needs))))
    return found


def with_needs(incident: Incident, accepted: Iterable[Suggestion]) -> Incident:
    """Add the accepted needs to those that the patients have. Level 1 sets `needs_level1`."""
    added = dict(accepted)

    def changed(patient: Patient) -> Patient:
        needs = added.get(patient.id)
        if not needs:
            return patient
        words = [*patient.needs, *(need for need in needs if need != LEVEL1)]
        return patient.replace(needs=words, needs_level1=patient.needs_level1 or LEVEL1 in needs)

    return incident.replace(patients=[changed(patient) for patient in incident.patients])


def unmet(incident: Incident) -> list[Unmet]:
    """Among those who are due. Waiving a specialty is preferred to waiving level 1."""
    groups: dict[Demands, list[str]] = defaultdict(list)
    for patient in incident.patients:
        demands = demands_of(patient)
        if demands and is_due(patient, incident.settings):
            groups[demands].append(patient.id)
    found = []
    for demands, patients in groups.items():
        least = least_lacking(incident.hospitals, demands)
        if least:
            found.append(Unmet(demands, least, tuple(patients)))
    return found


def waived(incident: Incident) -> Incident:
    """Without the fewest needs that it takes for some hospital to suit each patient."""
    dropped = {name: group.waived for group in unmet(incident) for name in group.patients}

    def changed(patient: Patient) -> Patient:
        gone = dropped.get(patient.id)
        if not gone:
            return patient
        return patient.replace(
            needs=[need for need in patient.needs if need.casefold() not in gone],
            needs_level1=patient.needs_level1 and LEVEL1 not in gone,
        )

    return incident.replace(patients=[changed(patient) for patient in incident.patients])
