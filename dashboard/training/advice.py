"""The adviser's work on an attempt, done in a worker so that it slows nobody's clicks."""

from collections.abc import Iterable

from core.debriefing.review import Review
from core.training.adviser import Hint, hint
from core.training.grade import Grade, assess
from core.training.session import Session
from dashboard.app.background.jobs import JOBS, Job
from dashboard.app.background.workers import queued

Assessment = tuple[Grade, Review]


def hint_for(session: Session) -> Job[Hint] | None:
    """Only while asking for a hint is the last thing that the trainee did."""
    steps = len(session.steps)
    if not (steps and session.steps[steps - 1].hinted) or session.ended:
        return None
    key = ("hint", session, steps)
    return JOBS.watch(f"hint-{id(session)}", {key: queued(hint, session.peek())})[key]


def assessments(watcher: str, sessions: Iterable[Session]) -> dict[Session, Job[Assessment]]:
    """Of those that have ended."""
    wanted = {("grade", one): queued(assess, one.peek()) for one in sessions if one.ended}
    return {key[1]: job for key, job in JOBS.watch(watcher, wanted).items()}
