"""How this server was started. The command line sets it; the pages run in the same process."""

from dataclasses import dataclass, field
from threading import Thread

from core import Incident
from core.model.log import Exercise, Log
from core.store.workspace import Workspace


@dataclass
class Launch:
    """`source` is the FILE argument, and `incident` what it held, until a tab has opened it.
    `others` are its further exercises.

    With a `workspace_problem` the workspace is one in memory. `live` is the attempt that the
    HTTP routes serve, or `live_problem` why not; and `listen` the address if other computers may
    come in. `phone_port` was opened for phones alone. `importing` loads libraries ahead.
    """

    source: str | None = None
    incident: Incident | None = None
    logs: tuple[Log, ...] = ()
    others: tuple[Exercise, ...] = ()
    offline: bool = False
    language: str | None = None
    workspace: Workspace = field(default_factory=Workspace)
    workspace_problem: str | None = None
    live: int | None = None
    live_problem: str | None = None
    passcode: str = ""
    listen: str | None = None
    phone_port: int | None = None
    importing: Thread | None = None


LAUNCH = Launch()
