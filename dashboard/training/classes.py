"""A class: one drill, and an attempt at it for each trainee who joins.

It is stored like an attempt that nobody plays, with the trainees' attempts as its children.
"""

from collections.abc import Callable, Iterable
from threading import Lock

from core import Incident, InputError
from core.text import joined, msg
from core.training.script import Script
from core.training.session import Session
from core.training.state import CLASS, Setup, State, Step
from dashboard.app.launch import LAUNCH
from dashboard.app.state.stored import as_stored
from dashboard.app.text.error_words import in_users_words
from dashboard.training import attempts

KIND = "class"
MOST_TRAINEES, LONGEST_NAME = 100, 40
_joining = Lock()


def start(document: int | None, incident: Incident, script: Script) -> int:
    """Store a new class under the incident's `document`, and give its number."""
    setup = Setup(name=attempts.next_name(CLASS, KIND, document), incident=incident, script=script)
    return LAUNCH.workspace.create(KIND, setup.name, as_stored(setup), document)


def class_of(number: int) -> Session:
    """The class's own session, which holds its setup and tells whether it has ended."""
    return attempts.session_of(number, KIND)


def classes_on(document: int | None) -> dict[int, Session]:
    """The classes on an incident's `document` by number, oldest first."""
    return attempts.attempts_on(document, KIND)


def join(number: int, name: str) -> int:
    """Gives the new attempt, which begins as the class did, whatever was fired since."""
    name = " ".join(name.split())
    if not (name and name.isprintable() and len(name) <= LONGEST_NAME):
        raise InputError(msg("Give a name of at most {most} letters.", most=LONGEST_NAME))
    with _joining:
        group, joined = class_of(number), LAUNCH.workspace.listed(attempts.KIND, number)
        if group.ended:
            raise InputError(msg("This class has ended."))
        if any(entry.name.casefold() == name.casefold() for entry in joined):
            raise InputError(
                msg(
                    "{name} has joined already. Add an initial, or if that is you, ask the "
                    "teacher for your own link.",
                    name=name,
                )
            )
        if len(joined) >= MOST_TRAINEES:
            raise InputError(msg("This class is full."))
        setup = group.setup.replace(name=name)
        return LAUNCH.workspace.create(attempts.KIND, name, as_stored(setup), number)


def fire_in(sessions: Iterable[Session], event: Callable[[State], Step]) -> int:
    """Gives the number of attempts that it reached. One that refuses it keeps it from no other."""
    fired, refusals = 0, []
    for session in sessions:
        try:
            if not session.ended:
                session.act(event)
                fired += 1
        except InputError as error:
            refusals.append(joined([session.setup.label, in_users_words(error)], ": "))
    if refusals:
        raise InputError(joined([msg("The event did not reach everyone."), *refusals], "\n"))
    return fired


def end(number: int) -> None:
    """Nobody can join any more, and each attempt ends where it stands."""
    with _joining:
        for session in (*attempts.attempts_on(number).values(), class_of(number)):
            session.end()
