"""The players' part: what they know when the call comes in, and their forms."""

import math

from core import Incident
from core.editing.field_names import FIELD_NAMES
from core.formats.samples import sample_text
from core.formats.scribe import layout
from core.model.parts import LIMITS
from core.model.record import MOST_MINUTES
from core.referee import scene_of
from core.text import joined, msg
from dashboard.app.text.wording import DISCLAIMER
from dashboard.exercise.pack.cards import which_rule
from dashboard.exercise.pack.means import ListedHospital, hospitals_of, vehicles_of
from dashboard.exercise.pack.paper import printed
from dashboard.exercise.pack.site_map import site_map

ROWS_A_FORM = 26
# The tally sheet has the nearest hospitals, and empty lines for others.
MOST_TALLIED, SPARE_LINES = 20, 2
_ROUGHLY = 10


def team_html(incident: Incident) -> str:
    """It leaves out the incident's notes, as those may tell what is to come."""
    hospitals, vehicles = hospitals_of(incident), vehicles_of(incident)
    lines = len(incident.patients) + sum(one.vehicle.on_call for one in vehicles)
    notes = [DISCLAIMER]
    if incident.assumed_codes() - {"date_unknown"}:
        notes.insert(
            0, msg("Positions, times, capacities and vehicles may be assumed or invented.")
        )
    return printed(
        "team",
        incident,
        call=_first_call(incident),
        task=_task(incident),
        map=site_map(incident, hospitals),
        hospitals=hospitals,
        flies=bool(scene_of(incident).helicopters),
        longest_flight=MOST_MINUTES,
        limits=_limits(hospitals),
        vehicles=vehicles,
        tallied=hospitals[:MOST_TALLIED],
        spare_lines=SPARE_LINES,
        forms=math.ceil(lines / ROWS_A_FORM),
        rows_a_form=ROWS_A_FORM,
        layout=layout,
        notes=joined(notes),
    )


def _limits(hospitals: list[ListedHospital]) -> dict[str, str]:
    """The titles of those that some hospital has, by field."""
    used = [f for f in LIMITS if any(getattr(one.hospital, f) is not None for one in hospitals)]
    return {field: FIELD_NAMES[field] for field in used or LIMITS[:1]}


def _first_call(incident: Incident) -> str:
    """With a rough count, as a caller would give it."""
    name, tens = sample_text(incident.name), len(incident.patients) // _ROUGHLY * _ROUGHLY
    report = msg("A call comes in: {name}.", name=name)
    if incident.start:
        report = msg("At {time} a call comes in: {name}.", time=incident.clock(0), name=name)
    size = msg("Callers speak of fewer than ten casualties.")
    if tens:
        size = msg("Callers speak of {least} to {most} casualties.").fill(
            least=tens, most=tens + _ROUGHLY
        )
    return joined((report, size))


def _task(incident: Incident) -> str:
    settings = incident.settings
    sentences: list[str] = [
        msg("Triage each casualty, and decide who goes to which hospital, and how.")
    ]
    if rule := which_rule(incident):
        sentences.append(rule)
    if not settings.carry_t3:
        sentences.append(msg("T3 patients stay at the scene."))
    if settings.unlimited_ambulances:
        sentences.append(msg("There is always an ambulance waiting."))
    sentences.append(
        msg(
            "Loading takes {load:g} minutes a patient, and a handover {handover:g} minutes, unless "
            "a vehicle's card says otherwise.",
            load=settings.load_min,
            handover=settings.handover_min,
        )
    )
    return joined(sentences)
