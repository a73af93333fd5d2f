"""The drills and live exercises of this server, kept in the workspace as they go."""

from collections.abc import Sequence
from pathlib import Path
from threading import Lock

from filelock import BaseFileLock, FileLock, Timeout

from core import Incident, InputError
from core.algorithms.registry import find
from core.store.schema import WorkspaceError
from core.store.workspace import ConflictError, Document
from core.text import Message, msg
from core.training.script import Script
from core.training.session import Session
from core.training.state import ATTEMPT, LIVE_EXERCISE, Setup, Step
from dashboard.app.launch import LAUNCH
from dashboard.app.state.stored import as_stored, from_stored

KIND = "attempt"
_sessions: dict[int, Session] = {}
_lock = Lock()
_live_locks: dict[Path, BaseFileLock] = {}


def session_of(number: int, kind: str = KIND) -> Session:
    """Everyone who opens an attempt gets the same session."""
    workspace = LAUNCH.workspace

    def store(length: int, steps: Sequence[Step]) -> None:
        try:
            workspace.append(number, length, *map(as_stored, steps))
        except ConflictError:
            _sessions.pop(number, None)  # So that the next look reads what the other has stored.
            raise WorkspaceError(
                msg("Another Surgeboard on this workspace has just changed this attempt.")
            ) from None

    with _lock:
        if number not in _sessions:
            stored = workspace.read(number, kind)
            if stored is None:
                raise InputError(msg("That attempt is no longer in the workspace."))
            steps = [from_stored(Step, text, KIND) for text in workspace.journal(number)]
            _sessions[number] = Session(from_stored(Setup, stored.body, KIND), steps, store)
        return _sessions[number]


def attempts_on(document: int | None, kind: str = KIND) -> dict[int, Session]:
    """Oldest first."""
    entries = LAUNCH.workspace.listed(kind, document) if document else []
    return {entry.id: session_of(entry.id, kind) for entry in sorted(entries)}


def start(
    document: int | None,
    incident: Incident,
    steps: Sequence[Step] = (),
    algorithm: str | None = None,
    script: Script | None = None,
) -> int:
    """A drill, or with an algorithm for its proposals a live exercise."""
    name = next_name(LIVE_EXERCISE if algorithm else ATTEMPT, KIND, document)
    setup = Setup(name=name, incident=incident, script=script)
    if algorithm:
        claim_live()
        setup = setup.replace(live=True, algorithm=algorithm)
    number = LAUNCH.workspace.create(KIND, setup.name, as_stored(setup), document)
    LAUNCH.workspace.append(number, 0, *map(as_stored, steps))
    return number


def next_name(pattern: Message, kind: str, document: int | None) -> str:
    """Numbered on from all of this kind that the incident has had."""
    if document is None:
        raise InputError(msg("An exercise needs a workspace that can be written to."))
    earlier = (LAUNCH.workspace.listed(kind, document, deleted=gone) for gone in (False, True))
    return pattern.fill(number=1 + sum(map(len, earlier)))


def remember_origin(debriefed: int | None, origin: int | None) -> None:
    """That an incident was made to debrief an attempt, which belongs to the incident `origin`."""
    if debriefed and origin and debriefed != origin:
        LAUNCH.workspace.remember(f"origin-{debriefed}", str(origin))


def origin_of(document: int | None) -> Document | None:
    """The incident that `remember_origin` named, if it is still there."""
    origin = LAUNCH.workspace.recall(f"origin-{document}")
    return LAUNCH.workspace.read(int(origin), "incident") if origin else None


def claim_live() -> None:
    """One server at a time runs a workspace's live exercise. The lock ends with its process."""
    path = LAUNCH.workspace.path
    if path:
        try:
            _live_locks.setdefault(path, FileLock(f"{path}.live", thread_local=False)).acquire(0)
        except Timeout:
            raise InputError(
                msg(
                    "Another Surgeboard on this workspace runs its live exercise. "
                    "Use that one, or stop it first."
                )
            ) from None
        except OSError:  # A folder without locks, or one that cannot be written to.
            return


def go_live(number: int) -> None:
    """Make this the session that phones and tags reach. A new one starts its clock."""
    claim_live()
    session = session_of(number)
    prepare = find(session.setup.algorithm).prepare
    if prepare:
        prepare()
    if not session.steps:
        session.act(lambda _: Step(at_min=0, running=True))
    LAUNCH.live, LAUNCH.live_problem = number, None
    LAUNCH.workspace.remember("live", str(number))


def live_session() -> Session | None:
    """The session that phones and tags reach, if there is one."""
    if LAUNCH.live is None:
        return None
    return session_of(LAUNCH.live)
