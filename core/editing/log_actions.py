"""Actions on an incident's logs."""

from collections.abc import Sequence

from core.editing.work import LOGS, Done, StoredWork
from core.model.log import Log
from core.text import msg


def add_logs(work: StoredWork, logs: Sequence[Log]) -> Done[StoredWork]:
    """A log that is there already is not added again."""
    changed, names = work, []
    for log in logs:
        if log not in changed.all(LOGS).values():
            number = changed.next_id
            changed = changed.adding(LOGS, log)
            names.append(changed.one(LOGS, number).name)
    return Done(changed, msg("{name} added", name=names))
