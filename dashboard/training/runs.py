"""A run: one team plays an incident on whiteboards. It is stored as an attempt is."""

from core import Incident, InputError
from core.text import msg
from core.training.session import Session
from core.training.state import Setup
from dashboard.app.launch import LAUNCH
from dashboard.app.state.stored import as_stored
from dashboard.training import attempts
from dashboard.training.classes import LONGEST_NAME

KIND = "run"
TEAM = msg("Team {number}")


def start(document: int | None, incident: Incident, team: str = "") -> int:
    """Store a run with its own copy of the incident, and give its number. Its clock stands."""
    if not (incident.stations and incident.patients and incident.hospitals):
        raise InputError(msg("An exercise needs casualties and at least one hospital."))
    made_up = attempts.next_name(TEAM, KIND, document)
    name = " ".join(team.split()) or made_up
    if len(name) > LONGEST_NAME:
        raise InputError(msg("Give a name of at most {most} letters.", most=LONGEST_NAME))
    setup = Setup(name=name, incident=incident, whiteboard=True)
    return LAUNCH.workspace.create(KIND, setup.name, as_stored(setup), document)


def run_of(number: int) -> Session:
    """The one session that all of its screens share."""
    return attempts.session_of(number, KIND)


def runs_on(document: int | None) -> dict[int, Session]:
    """The runs on an incident's `document` by number, oldest first."""
    return attempts.attempts_on(document, KIND)
