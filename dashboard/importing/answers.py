"""The user's answers about a sheet. Its kind and columns are kept for the next one like it."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from core import InputError
from core.clinical import words
from core.importing.load.sheet import text_of
from core.importing.propose.layout import MOST_TITLE_ROWS
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Choices
from core.model.record import plain
from dashboard.app.launch import LAUNCH
from dashboard.importing.sources import Source

# What releases 0.1 and 0.2 remembered a kind of table as.
_EARLIER_KINDS = {"plan": "log"}


@dataclass
class Answers:
    """`table` may hold a "kind" and a "scheme". `options` are fields of `Choices`."""

    memory_key: str
    table: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, dict[int | str, str]] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)

    def choices(self, kind: Kind | None) -> Choices:
        columns: dict[int | str, str | None] = {**self.columns.get(kind or "", {})}
        meanings = words.SCHEMES.get(self.table.get("scheme", ""), {}) | self.words
        return Choices(columns=columns, words=meanings, **self.options)

    def remember(self) -> None:
        kept = {"columns": self.columns} | {k: v for k, v in self.table.items() if k == "kind"}
        with suppress(InputError):
            LAUNCH.workspace.remember(self.memory_key, json.dumps(kept))


def answers_on(source: Source) -> Answers:
    """Kept apart from the widgets, so that the table can be read before they are drawn."""
    if source.key not in st.session_state:
        st.session_state[source.key] = _recalled(source)
    answers: Answers = st.session_state[source.key]
    return answers


def _recalled(source: Source) -> Answers:
    rows = ([plain(text_of(cell)) for cell in row] for row in source.sheet.rows[:MOST_TITLE_ROWS])
    header = max(rows, key=lambda texts: sum(text[:1].isalpha() for text in texts))
    digest = hashlib.sha256("|".join(header).rstrip("|").encode()).hexdigest()
    answers = Answers(f"columns-{digest[:24]}")
    with suppress(InputError):
        kept = json.loads(LAUNCH.workspace.recall(answers.memory_key) or "{}")
        for kind, columns in kept.pop("columns", {}).items():
            by_number = {
                int(number) if number.isdecimal() else number: name
                for number, name in columns.items()
            }
            answers.columns[_EARLIER_KINDS.get(kind, kind)] = by_number
        if kept.get("kind") in _EARLIER_KINDS:
            kept["kind"] = _EARLIER_KINDS[kept["kind"]]
        answers.table = kept
    return answers
