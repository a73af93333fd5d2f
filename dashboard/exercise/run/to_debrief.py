"""From a stopped run to its log, which each incident gets once."""

from core.editing.work import LOGS
from core.formats.samples import sample_text
from core.training.session import Session
from core.training.whiteboard.team_log import team_log
from dashboard.app.launch import LAUNCH
from dashboard.app.navigation import go_to
from dashboard.app.state.logs import LogsView, add_logs
from dashboard.app.state.open_incident import OpenIncident, open_incident
from dashboard.app.text.language import _, language, say
from dashboard.training import attempts
from dashboard.training.result_view import LONGEST_NAME


def _key(opened: OpenIncident, number: int) -> str:
    return f"log-of-run-{number}-in-{opened.document}"


def log_of_run(opened: OpenIncident, number: int) -> int | None:
    """The id of the log that the run gave this incident, unless that was deleted or undone."""
    log = int(LAUNCH.workspace.recall(_key(opened, number)) or 0)
    return log if log in opened.work.all(LOGS) else None


def is_edited(opened: OpenIncident, session: Session) -> bool:
    """Whether the open incident differs from the one played, in anything that a score rests on."""
    played = session.setup.incident
    unscored = {field: getattr(played, field) for field in ("name", "notes", "injects", "format")}
    return opened.incident.model_copy(update=unscored) != played


def debrief(opened: OpenIncident, number: int, session: Session) -> None:
    """Add the run's log to the open incident if it has none, and go to its debrief."""
    opened.catch_up()
    view = opened.kept(LogsView)
    opened.team, view.adding = log_of_run(opened, number), False
    if opened.team is None:
        setup, entries = session.setup, session.peek().entries.values()
        add_logs(opened, [team_log(say(setup.label), setup.incident, entries, language())])
        if opened.team is not None:
            LAUNCH.workspace.remember(_key(opened, number), str(opened.team))
    go_to("debrief")


def debrief_as_played(opened: OpenIncident, number: int, session: Session) -> None:
    """On the run's own copy of the incident. Teams that played the same copy meet there."""
    played = session.setup.incident
    name = _("{incident}, as played", incident=say(sample_text(played.name))[:LONGEST_NAME])
    copy = open_incident(played.replace(name=name), resume=True)
    attempts.remember_origin(copy.document, opened.document)
    debrief(copy, number, session)
