"""One browser tab's work: the open incident, its undo history and the plans picked for it."""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import streamlit as st

from core import Incident
from core.algorithms.registry import ALGORITHMS
from core.files.incidents import load_sample
from core.model import Goal
from dashboard.launch import LAUNCH
from dashboard.style import PLAN_COLOURS
from sample_data import SAMPLES, USUAL_COMPARISON

MOST_UNDO_STEPS = 100
MOST_PICKS = len(PLAN_COLOURS)


@dataclass
class Desk:
    """`picks` maps each picked algorithm to its colour, and `options` to its parameters."""

    incident: Incident
    original: Incident
    goal: Goal = "survivors"
    picks: dict[str, str] = field(default_factory=dict)
    options: dict[str, dict[str, float]] = field(default_factory=dict)
    history: list[Incident] = field(default_factory=list)
    # Components keep their own state here, so that it ends when another incident opens.
    memory: dict[str, Any] = field(default_factory=dict)
    token: str = field(default_factory=lambda: uuid4().hex[:8])

    def key(self, name: str) -> str:
        """A widget key of this desk alone."""
        return f"{name}-{self.token}"

    def change(self, incident: Incident) -> None:
        if incident != self.incident:
            self.history = [*self.history, self.incident][-MOST_UNDO_STEPS:]
            self.incident = incident

    def undo(self) -> None:
        if self.history:
            self.incident = self.history.pop()

    def reset(self) -> None:
        self.change(self.original)

    def toggle(self, algorithm: str) -> None:
        if algorithm in self.picks:
            del self.picks[algorithm]
        elif len(self.picks) < MOST_PICKS:
            free = [colour for colour in PLAN_COLOURS if colour not in self.picks.values()]
            self.picks[algorithm] = free[-1 if algorithm == "best" else 0]


def open_incident(incident: Incident, source: str | None = None) -> Desk:
    """Start afresh on an incident; a sample brings its own comparison."""
    sample = SAMPLES.get(source or "")
    desk = Desk(incident, incident, goal=sample.goal if sample else "survivors")
    for algorithm in sample.algorithms if sample else USUAL_COMPARISON:
        desk.toggle(algorithm)
    if sample:
        desk.options = {name: m.own(sample.parameters) for name, m in ALGORITHMS.items()}
    st.session_state["desk"] = desk
    return desk


def current_desk() -> Desk:
    desk: Desk | None = st.session_state.get("desk")
    if desk is not None:
        return desk
    if LAUNCH.incident is not None:
        return open_incident(LAUNCH.incident, LAUNCH.source)
    first = next(iter(SAMPLES))
    return open_incident(load_sample(first), first)
