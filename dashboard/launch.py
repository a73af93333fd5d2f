"""How this server was started. The command line sets it; the pages run in the same process."""

from dataclasses import dataclass

from core import Incident


@dataclass
class Launch:
    """`source` is the FILE argument, and `incident` what it held."""

    source: str | None = None
    incident: Incident | None = None
    offline: bool = False


LAUNCH = Launch()
