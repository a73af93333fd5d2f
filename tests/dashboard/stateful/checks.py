"""What must hold of stored work after any sequence of steps, read straight from the workspace."""

import json
import os
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from core.formats.incidents import parse_exercise
from core.model.incident import FORMAT
from core.text.message import from_data
from dashboard.app.launch import LAUNCH

# An attempt is left out: it has a journal and a clock of its own, and no Undo.
EDITED_KINDS = ("incident", "coverage")
CHILD_KINDS = ("log", "copy", "variation", "card", "call")
ROW_KEYS = (("id",), ("from", "to"), ("line", "sheet"))


def seeds(usual):
    """SURGEBOARD_SEEDS=40 asks for the first forty, and 17-18 for seed 17 alone."""
    bounds = os.environ.get("SURGEBOARD_SEEDS", str(usual))
    return range(*map(int, bounds.split("-")))


@contextmanager
def telling(seed):
    """Gives a list in which to note each step before it is taken. A failure prints them."""
    steps = []
    try:
        yield steps
    except BaseException as failure:
        lines = [f"{number:3}. {step}" for number, step in enumerate(steps, 1)]
        failure.add_note("\n".join([f"SURGEBOARD_SEEDS={seed}-{seed + 1} repeats this:", *lines]))
        raise


class Stored(NamedTuple):
    """A parent and its children as plain data by id, the parent at 0, and its history by id."""

    documents: dict
    steps: dict

    @property
    def facts(self):
        """Each value by its path, such as (0, "hospitals", "ALM", "beds")."""
        facts = {}
        for number, document in self.documents.items():
            facts |= _facts((number,), document)
        # It follows from the other fields.
        del facts[0, "format"]
        return facts


def _facts(path, data):
    if isinstance(data, dict):
        parts = data.items()
    elif isinstance(data, list) and data and all(map(_row_key, data)):
        parts = [(_row_key(row), row) for row in data]
    else:
        return {path: data}
    facts = {}
    for key, part in parts:
        facts |= _facts((*path, key), part)
    return facts


def _row_key(row):
    for fields in ROW_KEYS if isinstance(row, dict) else ():
        if fields[0] in row:
            return " ".join(str(row[field]) for field in fields if field in row)
    return None


def changed_paths(before, after):
    old, new = before.facts, after.facts
    return {path for path in old | new if old.get(path, ...) != new.get(path, ...)}


def all_stored():
    """Every incident and coverage problem, by id."""
    with LAUNCH.workspace.transaction() as db:
        documents = db.execute("SELECT id, kind, parent, body FROM documents ORDER BY id")
        stored = {}
        for number, kind, parent, body in documents.fetchall():
            if kind in EDITED_KINDS:
                stored[number] = Stored({0: json.loads(body)}, {})
            elif kind in CHILD_KINDS:
                stored[parent].documents[number] = json.loads(body)
        steps = db.execute("SELECT id, document, description FROM history ORDER BY id")
        for step, number, description in steps.fetchall():
            stored[number].steps[step] = from_data(json.loads(description))
    return stored


@dataclass
class _Step:
    before: Stored
    after: Stored


class Ledger:
    """Keeps its own record of each step. Call one of its checks after whatever a user does."""

    def __init__(self):
        self.stored = all_stored()
        self._first = dict(self.stored)
        self._steps = {}

    def check_view(self):
        for before, after in self._changes():
            _check_equal(after.facts, before.facts, "Looking changed stored work")
            raise AssertionError("Looking changed the history")

    def check_action(self):
        """At most one step was made. Gives its description and the paths that it changed."""
        changes = self._changes()
        if not changes:
            return None, set()
        assert len(changes) == 1, "One action changed several incidents"
        ((before, after),) = changes
        added = after.steps.keys() - before.steps.keys()
        assert len(added) == 1, f"One action made these steps: {[after.steps[n] for n in added]}"
        assert after.documents != before.documents, "Undo is offered for nothing"
        (step,) = added
        assert after.steps[step].strip(), "Undo does not say what it takes back"
        self._steps[step] = _Step(before, after)
        _check_names(after)
        return after.steps[step], changed_paths(before, after)

    def check_undo(self):
        """One step was taken back, and all else stayed. Gives that step's description."""
        changes = self._changes()
        assert len(changes) == 1, "Undo did nothing"
        ((before, after),) = changes
        (number,) = before.steps.keys() - after.steps.keys()
        step = self._steps.pop(number)
        if before.documents == step.after.documents:
            assert after.documents == step.before.documents, "Undo did not restore exactly"
        touched, earlier = changed_paths(step.before, step.after), step.before.facts
        expected = {path: fact for path, fact in before.facts.items() if path not in touched}
        expected |= {path: earlier[path] for path in touched & earlier.keys()}
        _check_equal(after.facts, expected, "Undo took back more or less than its step")
        _check_names(after)
        return before.steps[number]

    def check_back_at_start(self, document):
        assert self.stored[document] == self._first[document], "Undoing all left something"

    def _changes(self):
        """Each known document that changed, before and after. Opening may store a new one."""
        known, self.stored = self.stored, all_stored()
        self._first = self.stored | self._first
        return [(known[n], self.stored[n]) for n in known if known[n] != self.stored[n]]


def _check_names(stored):
    logs = [json.dumps(one["name"]) for one in stored.documents.values() if "rows" in one]
    assert len(set(logs)) == len(logs), f"Two logs have one name: {logs}"


def check_export(content, file_name, exercise):
    """The file reads back as this incident and these logs."""
    read = parse_exercise(content, file_name).exercise
    _check_equal(_facts_of(read), _facts_of(exercise), f"{file_name} is not the stored work")
    assert read.incident.replace(format=FORMAT) == exercise.incident.replace(format=FORMAT)
    assert read.logs == exercise.logs


def _facts_of(exercise):
    records = (exercise.incident, *exercise.logs)
    return Stored({number: one.to_dict() for number, one in enumerate(records)}, {}).facts


def _check_equal(facts, expected, failure):
    pairs = {path: (facts.get(path), expected.get(path)) for path in facts | expected}
    wrong = [f"{path} is {got!r}, not {due!r}" for path, (got, due) in pairs.items() if got != due]
    assert not wrong, f"{failure}: {'; '.join(wrong)}"
