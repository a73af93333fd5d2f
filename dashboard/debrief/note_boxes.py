"""The boxes and buttons with which a trainer changes one team's notes. Each saves at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from core.editing import note_actions
from core.editing.log_actions import EDITED_EXAMPLE
from core.editing.work import LOGS
from core.model.log import Log
from core.model.trainer_notes import Part, TrainerNotes
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, say
from dashboard.widgets import controls, messages
from dashboard.widgets.form import refusing


@dataclass(frozen=True)
class NoteBoxes:
    """`number` is the id of the log, and None for a sample's made-up log, which is not stored."""

    opened: OpenIncident
    log: Log
    number: int | None

    @classmethod
    def of(cls, opened: OpenIncident, log: Log) -> "NoteBoxes":
        stored = opened.work.all(LOGS).items()
        return cls(opened, log, next((n for n, one in stored if one.name == log.name), None))

    @property
    def notes(self) -> TrainerNotes:
        return self.log.debrief

    def key(self, *subject: str) -> str:
        """For a widget, or for the spot of a message."""
        return self.opened.key("-".join(["notes", str(self.number), *subject]))

    def do(self, action: Callable[..., Any], *arguments: object, **named: object) -> None:
        """One of the `note_actions`, on this team."""
        team = self.number or self.log.replace(name=say(EDITED_EXAMPLE))
        with refusing():
            self.opened.do(action, team, *arguments, **named)

    def reported(self, part: Part, callback: Callable[..., object]) -> Callable[..., None]:
        """What it refuses is said by `draw_message` for this part."""
        return messages.reported(self.key(part), callback)

    def draw_message(self, part: Part) -> None:
        messages.draw_message(self.key(part))

    def change(self, part: Part, name: str, field: str, value: object) -> None:
        self.do(note_actions.change_entry, part, name, {field: value})

    def text(self, part: Part, name: str, field: str, label: str, present: str) -> None:
        """One field of an entry, with its label inside the box."""
        controls.value(
            st.text_input,
            label,
            present,
            self.reported(part, partial(self.change, part, name, field)),
            key=self.key(part, name, field),
            placeholder=label,
            label_visibility="collapsed",
        )

    def button(self, label: str, part: Part, name: str, click: Any, **look: Any) -> None:
        """`click` is a partial of `do`. `name` tells the button from the others of its part."""
        st.button(label, self.key(part, name), on_click=self.reported(part, click), **look)

    def delete_button(self, part: Part, name: str, label: str = "") -> None:
        delete = partial(self.do, note_actions.delete_entry, part, name)
        self.button(label or _("Delete"), part, f"{name}-delete", delete, type="tertiary")

    def adder(self, part: Part, label: str) -> None:
        """An empty box. What is typed there becomes a new entry."""

        def add(words: str) -> None:
            if words.strip():
                self.do(note_actions.add_entry, part, note_actions.new_id(), words)

        controls.value(
            st.text_input,
            label,
            "",
            self.reported(part, add),
            key=self.key(part, "new"),
            placeholder=_("{label}: type here, and press Enter", label=label),
            label_visibility="collapsed",
        )
