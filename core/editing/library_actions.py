"""Actions on a saved incident as a whole."""

from core.editing.work import Done, StoredWork, checked_name
from core.formats.samples import sample_text
from core.text import msg


def rename_incident(work: StoredWork, text: str) -> Done[StoredWork]:
    """Raises `InputError` if the name is empty, or only spaces."""
    old, new = sample_text(work.incident.name), checked_name(text)
    renamed = work.with_incident(work.incident.replace(name=new))
    return Done(renamed, msg("{old} renamed to {new}", old=old, new=new))
