"""Actions on an incident's logs."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from core.editing.row_actions import Values
from core.editing.work import LOGS, Done, StoredWork
from core.model import InputError
from core.model.log import Log, LogRow
from core.model.trainer_notes import TrainerNotes
from core.text import msg
from core.text.catalogue import in_every_language

EDITED_EXAMPLE = msg("Edited example")


class RowId(NamedTuple):
    """Where a row was in the user's file. `repeat` counts the earlier rows from the same place."""

    sheet: str
    line: int
    repeat: int = 0


def rows_by_id(log: Log) -> dict[RowId, LogRow]:
    """In the order of the log."""
    seen: Counter[tuple[str, int]] = Counter()
    rows = {}
    for row in log.rows:
        rows[RowId(row.sheet, row.line, seen[row.sheet, row.line])] = row
        seen[row.sheet, row.line] += 1
    return rows


def add_logs(work: StoredWork, logs: Sequence[Log]) -> Done[StoredWork]:
    """A log that is there already is not added again, also if it has got notes since."""
    changed, names = work, []
    for log in logs:
        stored = changed.all(LOGS).values()
        if not any(log in (one, one.replace(debrief=TrainerNotes())) for one in stored):
            number = changed.next_id
            changed = changed.adding(LOGS, log)
            names.append(changed.one(LOGS, number).name)
    return Done(changed, msg("{name} added", name=names))


def edit_log(
    work: StoredWork,
    number: int,
    changes: Mapping[RowId, Values],
    added: Sequence[Values] = (),
    deleted: Collection[RowId] = (),
) -> Done[StoredWork]:
    """Change, add and delete rows as one step. New rows come last."""
    log = work.one(LOGS, number)
    before = rows_by_id(log)
    if not before.keys() >= {*changes, *deleted}:
        raise InputError(msg("That row is no longer there."))
    rows = [
        row.replace(**changes[name]) if name in changes else row
        for name, row in before.items()
        if name not in deleted
    ]
    first_line = max((row.line for row in log.rows), default=0) + 1
    rows += [LogRow(line=line).replace(**values) for line, values in enumerate(added, first_line)]

    description = msg("log of {name} changed", name=log.name)
    if len(changes) + len(added) + len(deleted) == 1:
        if changes:
            phrase, line = msg("row {row} of {name} changed"), next(iter(changes)).line
        elif deleted:
            phrase, line = msg("row {row} of {name} deleted"), next(iter(deleted)).line
        else:
            phrase, line = msg("row {row} added to {name}"), first_line
        description = phrase.fill(row=line, name=log.name)
    return Done(work.changing(LOGS, number, log.replace(rows=rows)), description)


def edited_example(work: StoredWork) -> int | None:
    """The id of the log that edits to a sample's made-up log went to, in whichever language."""
    names = in_every_language(EDITED_EXAMPLE)
    return next((number for number, log in work.all(LOGS).items() if log.name in names), None)


def edit_example(
    work: StoredWork,
    example: Log,
    changes: Mapping[RowId, Values],
    added: Sequence[Values] = (),
    deleted: Collection[RowId] = (),
) -> Done[StoredWork]:
    """A made-up log is stored at its first edit, and only once, whichever tab edits it."""
    number = edited_example(work)
    if number is None:
        number, work = work.next_id, work.adding(LOGS, example)
    return edit_log(work, number, changes, added, deleted)
