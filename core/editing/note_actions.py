"""Actions on the trainer's notes of a team: lessons, goals, agreed actions and the scorecard."""

from collections.abc import Mapping, Sequence
from uuid import uuid4

from core.editing.log_actions import edited_example
from core.editing.work import LOGS, Done, StoredWork
from core.model import InputError
from core.model.log import Log
from core.model.trainer_notes import ENTRIES, Entry, LessonNote, Part, TrainerNotes
from core.text import Message, msg

# The id of a stored log, or a sample's made-up log, which is stored at its first note.
Team = int | Log
# Entries that the trainer adds have such an id. Lessons and indicators have one of ours.
_OWN_PREFIX = "own-"
_CLAIMS = ("title", "text")
_GONE = msg("That note is no longer there.")
_ADDED_TO = msg("{what} added for {team}")
_NOUNS = {
    "lessons": msg("lesson"),
    "goals": msg("learning goal"),
    "actions": msg("action"),
    "scorecard": msg("criterion"),
    "observations": msg("observation"),
}


def new_id() -> str:
    """For `add_entry`. It is never used again, so another tab cannot mistake the entry."""
    return _OWN_PREFIX + uuid4().hex[:8]


def add_entry(work: StoredWork, team: Team, part: Part, name: str, words: str) -> Done[StoredWork]:
    """A last entry with the id `name`. `words` are the title of a lesson or a criterion."""
    values: dict[str, object] = {"id": name, _main_field(part): _not_empty(words)}
    if part == "lessons":
        values["own"] = True
    entries = [*getattr(_notes(work, team), part), ENTRIES[part].from_dict(values)]
    return _stored(work, team, _ADDED_TO, part, entries)


def change_entry(
    work: StoredWork, team: Team, part: Part, name: str, values: Mapping[str, object]
) -> Done[StoredWork]:
    """Change some fields of an entry. An indicator gets its entry here; None takes a score back."""
    entries = _changed(_notes(work, team), part, name, values)
    phrase = msg("{what} changed for {team}")
    return _stored(work, team, phrase, part, entries)


def delete_entry(work: StoredWork, team: Team, part: Part, name: str) -> Done[StoredWork]:
    """Of a lesson that was found, this deletes only the trainer's changes."""
    entries = getattr(_notes(work, team), part)
    kept = [entry for entry in entries if entry.id != name]
    if len(kept) == len(entries):
        raise InputError(_GONE)
    return _stored(work, team, msg("{what} deleted for {team}"), part, kept)


def strike_lesson(work: StoredWork, team: Team, key: str, *, struck: bool) -> Done[StoredWork]:
    """Strike it, or bring it back. Its words and its place stay."""
    lessons = _changed(_notes(work, team), "lessons", key, {"struck": struck})
    phrase = msg("lesson struck for {team}") if struck else msg("lesson brought back for {team}")
    return _stored(work, team, phrase, "lessons", lessons)


def reword_lesson(
    work: StoredWork, team: Team, key: str, words: Mapping[str, str], facts: str
) -> Done[StoredWork]:
    """`words` are some of title, text and advice, where empty is as it was found.

    `facts` is the fingerprint of the lesson as the trainer saw it. It replaces the stored one
    unless an earlier title or text stays, which may have been written of other facts.
    """
    notes = _notes(work, team)
    note = next((one for one in notes.lessons if one.id == key), LessonNote(id=key))
    values = dict(words)
    if not any(getattr(note, field) for field in _CLAIMS if field not in words):
        claims_something = any(words.get(field, "").strip() for field in _CLAIMS)
        values["facts"] = facts if claims_something else ""
    lessons = _changed(notes, "lessons", key, values)
    return _stored(work, team, msg("lesson reworded for {team}"), "lessons", lessons)


def adopt_lesson(work: StoredWork, team: Team, key: str, name: str, title: str) -> Done[StoredWork]:
    """The words on a vanished lesson become an own one, with the id `name`.

    It gets `title` if the trainer gave it none.
    """
    notes = _notes(work, team)
    note = next((one for one in notes.lessons if one.id == key), None)
    if note is None:
        raise InputError(_GONE)
    own = note.replace(id=name, own=True, title=note.title or title, facts="")
    lessons = [*(one for one in notes.lessons if one is not note), own]
    return _stored(work, team, _ADDED_TO, "lessons", lessons)


def order_lessons(work: StoredWork, team: Team, keys: Sequence[str]) -> Done[StoredWork]:
    return _stored(work, team, msg("lessons reordered for {team}"), "order", keys)


def _main_field(part: Part) -> str:
    """The one that an added entry cannot do without."""
    return "title" if part in ("lessons", "scorecard") else "text"


def _not_empty(words: str) -> str:
    if not words.strip():
        raise InputError(msg("This cannot be empty. Use Delete to remove it."))
    return words.strip()


def _changed(
    notes: TrainerNotes, part: Part, name: str, values: Mapping[str, object]
) -> list[Entry]:
    """An entry for one of our lessons or indicators is there only while it says something."""
    entries: dict[str, Entry] = {entry.id: entry for entry in getattr(notes, part)}
    values = {key: one.strip() if isinstance(one, str) else one for key, one in values.items()}
    main = _main_field(part)
    if name.startswith(_OWN_PREFIX) or main == "text":
        if name not in entries:
            raise InputError(_GONE)
        entries[name] = entries[name].replace(**values)
        _not_empty(getattr(entries[name], main))
    else:
        blank = ENTRIES[part](id=name)
        entries[name] = entries.get(name, blank).replace(**values)
        if entries[name] == blank:
            del entries[name]
    return list(entries.values())


def _notes(work: StoredWork, team: Team) -> TrainerNotes:
    work, number = _with_log(work, team)
    return work.one(LOGS, number).debrief


def _with_log(work: StoredWork, team: Team) -> tuple[StoredWork, int]:
    if isinstance(team, int):
        return work, team
    number = edited_example(work)
    if number is None:
        return work.adding(LOGS, team), work.next_id
    return work, number


def _stored(
    work: StoredWork, team: Team, phrase: Message, field: str, value: object
) -> Done[StoredWork]:
    work, number = _with_log(work, team)
    log = work.one(LOGS, number)
    changed = log.replace(debrief=log.debrief.replace(**{field: value}))
    return Done(
        work.changing(LOGS, number, changed), phrase.fill(what=_NOUNS.get(field, ""), team=log.name)
    )
