"""Actions that any log, copy, variation or card can undergo."""

from core.editing.work import Done, R, Shelf, StoredWork, checked_name, name_of
from core.model import InputError
from core.text import msg


def add_record(work: StoredWork, shelf: Shelf[R], record: R) -> Done[StoredWork]:
    """It becomes the last of its kind, with a number after its name if that is taken."""
    changed = work.adding(shelf, record)
    name = name_of(changed.one(shelf, work.next_id))
    return Done(changed, msg("“{name}” added", name=name))


def rename_record(work: StoredWork, shelf: Shelf[R], number: int, text: str) -> Done[StoredWork]:
    """Raises `InputError` if the name is empty, or another of its kind has it."""
    record, name = work.one(shelf, number), checked_name(text)
    others = (other for key, other in work.all(shelf).items() if key != number)
    if any(name_of(other) == name for other in others):
        raise InputError(msg("The name {name} is already in use.", name=name))
    changed = work.changing(shelf, number, record.replace(name=name))
    return Done(changed, msg("{old} renamed to {new}", old=name_of(record), new=name))


def delete_record(work: StoredWork, shelf: Shelf[R], number: int) -> Done[StoredWork]:
    """Undo brings it back with its id."""
    name = name_of(work.one(shelf, number))
    return Done(work.removing(shelf, number), msg("“{name}” deleted", name=name))
