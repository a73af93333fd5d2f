"""The cards for the boards. They show what the team can see and measure, and nothing else."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from core import Incident
from core.clinical.signs import AVPU_NAMES, SEX_NAMES
from core.clinical.triage_rules import RULE_NAMES
from core.editing.field_names import FIELD_NAMES
from core.model import Patient
from core.referee import scene_of
from core.text import joined, msg, plural_msg
from dashboard.app.text.language import say
from dashboard.app.text.sign_words import ANSWERS
from dashboard.app.text.typed_numbers import number_text
from dashboard.exercise.pack.means import vehicles_of
from dashboard.exercise.pack.paper import printed

# In the order of an examination. Scores such as the ISS are conclusions, and stay off the card.
SIGNS = (
    "walking", "breaths", "breathes_when_opened", "breathes_after_rescue", "spo2", "pulse",
    "radial_pulse", "systolic", "refill_seconds", "obeys_commands", "avpu", "gcs",
)  # fmt: skip
# These stand on a card only if they are found.
FINDINGS = ("unstoppable_bleeding", "stridor", "lethal_injury")
# Letters of a sign and its value. A longer one takes the width of the card.
LONGEST_IN_A_COLUMN = 25
MOST_NAMED = 8
_NAMES_A_CLASS = re.compile(r"\b(?:[TP] ?[1-4]|SK ?(?:[1-4]|I{1,3}|IV))\b")


class Card(NamedTuple):
    """`from_min` is None on a first card. On a later one it is when the controller hands it out."""

    patient: str
    person: str
    station: str
    impression: str
    injury: str
    signs: list[tuple[str, str]]
    from_min: float | None = None


def cards_html(incident: Incident) -> str:
    """Eight casualties a sheet. The later cards and the vehicles get sheets of their own."""
    return printed(
        "cards",
        incident,
        first=[first_card(incident, patient) for patient in incident.patients],
        later=later_cards(incident),
        vehicles=vehicles_of(incident),
        longest_in_a_column=LONGEST_IN_A_COLUMN,
    )


def first_card(incident: Incident, patient: Patient) -> Card:
    station = scene_of(incident).label(patient.station) if len(incident.stations) > 1 else ""
    texts = (person(patient), station, patient.impression, patient.injury)
    return Card(patient.id, *texts, _signs(patient))


def later_cards(incident: Incident) -> list[Card]:
    """One for each change that shows, by time. A new class without new signs shows no old ones."""
    cards = []
    for history in scene_of(incident).patient_history.values():
        changes = zip(history.times[1:], history.states, history.states[1:], strict=False)
        for minute, before, after in changes:
            old, new = first_card(incident, before), first_card(incident, after)
            if new == old and after.triage == before.triage:
                continue
            if new.signs == old.signs and after.triage != before.triage:
                new = new._replace(signs=[])
            if new.impression == old.impression:
                new = new._replace(impression=msg("The condition has changed."))
            cards.append(new._replace(from_min=minute))
    return sorted(cards, key=lambda card: card.from_min or 0)


def person(patient: Patient) -> str:
    """Such as "female, 67 years", as far as that is known."""
    parts = [SEX_NAMES[patient.sex]] if patient.sex else []
    if patient.age is not None and patient.age < 1:
        parts.append(plural_msg("{count} month", "{count} months", int(12 * patient.age)))
    elif patient.age is not None:
        parts.append(plural_msg("{count} year", "{count} years", int(patient.age)))
    return joined(parts, ", ")


def _signs(patient: Patient) -> list[tuple[str, str]]:
    shown = [name for name in SIGNS if getattr(patient, name) is not None]
    shown += [name for name in FINDINGS if getattr(patient, name)]
    return [(FIELD_NAMES[name], _sign_text(getattr(patient, name))) for name in shown]


def _sign_text(value: bool | float | str) -> str:
    if isinstance(value, bool):
        return say(ANSWERS["yes" if value else "no"])
    if isinstance(value, str):
        return say({**AVPU_NAMES}[value])
    return number_text(value)


def which_rule(incident: Incident) -> str:
    """The sentence that names the triage rule. Empty if no card has signs to apply it to."""
    if not any(map(_signs, incident.patients)):
        return ""
    name = RULE_NAMES[incident.settings.triage_rule]
    return msg("The exercise's triage rule is {name}.", name=name)


def what_cards_lack(incident: Incident) -> list[str]:
    """For the trainer alone: what they must tell the team themselves, or mend first."""
    return list(_lacks(incident))


def _lacks(incident: Incident) -> Iterator[str]:
    cards = [first_card(incident, patient) for patient in incident.patients]
    sentences = {
        "signs": msg(
            "Cards without vital signs: {count:,} of {total:,}. The team cannot triage these, so "
            "tell them the tag when they ask."
        ),
        "injury": msg("Cards without an injury: {count:,} of {total:,}."),
        "impression": msg("Cards without a first impression: {count:,} of {total:,}."),
        "person": msg("Cards without age or sex: {count:,} of {total:,}."),
    }
    for field, sentence in sentences.items():
        if count := sum(not getattr(card, field) for card in cards):
            yield sentence.fill(count=count, total=len(cards))
    later = later_cards(incident)
    if bare := [card.patient for card in later if not card.signs]:
        yield msg(
            "Later cards without new signs: {patients}. Tell the team the new tag when they ask.",
            patients=_some(bare),
        )
    telling = [
        card.patient
        for card in (*cards, *later)
        if _NAMES_A_CLASS.search(f"{card.patient} {card.impression} {card.injury}")
        and not _NAMES_A_CLASS.fullmatch(card.patient)
    ]
    if telling:
        yield msg("The text on these cards may name a class: {patients}.", patients=_some(telling))
    if not incident.injects:
        yield msg("The exercise has no injects.")


def _some(patients: list[str]) -> str:
    names = list(dict.fromkeys(patients))
    listed = joined(names[:MOST_NAMED], ", ")
    if len(names) > MOST_NAMED:
        return msg("{names} and {count} more", names=listed, count=len(names) - MOST_NAMED)
    return listed
