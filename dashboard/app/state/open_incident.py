"""One browser tab's work: the open incident, its undo history and the plans picked for it."""

import json
from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from core import Incident, InputError
from core.algorithms.registry import ALGORITHMS
from core.formats.incidents import load_sample
from core.formats.samples import SAMPLES, USUAL_COMPARISON
from core.model import Goal
from core.store.schema import WorkspaceError
from core.text import msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.saved import Saved, as_stored, from_stored
from dashboard.app.text.style import PLAN_COLOURS

MOST_PICKS = len(PLAN_COLOURS)
_VIEW = ("goal", "picks", "options", "sample", "own_picks", "declined")


@dataclass
class _Place:
    """The document, view and page that the workspace was last told of."""

    stored: tuple[int, str, str] | None = None


@dataclass
class OpenIncident(Saved[Incident]):
    """`picks` maps each picked algorithm to its colour, and `options` to its parameters.

    `own_picks` maps each picked log or copy to its colour.
    """

    KIND = "incident"
    goal: Goal = "survivors"
    picks: dict[str, str] = field(default_factory=dict)
    options: dict[str, dict[str, float]] = field(default_factory=dict)
    sample: str | None = None
    attempt: int | None = None
    own_picks: dict[str, str] = field(default_factory=dict)
    # Suggested needs that the trainer turned down.
    declined: list[str] = field(default_factory=list)

    @property
    def incident(self) -> Incident:
        return self.value

    def toggle(self, algorithm: str) -> None:
        if algorithm in self.picks:
            del self.picks[algorithm]
        elif free := self.free_colours:
            self.picks[algorithm] = free[-1 if algorithm == "best" else 0]

    def pick_own(self, key: str, picked: bool, *, make_room: bool = False) -> None:
        """A log or a copy. To `make_room`, the last algorithm but `best` goes; one always stays."""
        if picked and make_room and not self.free_colours and len(self.picks) > 1:
            self.toggle([name for name in self.picks if name != "best"][-1])
        if not picked:
            self.own_picks.pop(key, None)
        elif free := self.free_colours:
            self.own_picks.setdefault(key, free[0])

    @property
    def free_colours(self) -> list[str]:
        taken = {*self.picks.values(), *self.own_picks.values()}
        return [colour for colour in PLAN_COLOURS if colour not in taken]

    def keep_place(self, page: str) -> None:
        """So that a reload, or a new tab, comes back to this incident, its plans and this page."""
        view = json.dumps({name: getattr(self, name) for name in _VIEW})
        if self.document is None or self.kept(_Place).stored == (self.document, view, page):
            return
        with suppress(WorkspaceError):
            LAUNCH.workspace.set_view(self.document, view)
            LAUNCH.workspace.remember("incident", str(self.document))
            LAUNCH.workspace.remember("page", page)
            self.kept(_Place).stored = (self.document, view, page)


def open_incident(
    incident: Incident, source: str | None = None, *, resume: bool = False
) -> OpenIncident:
    """Start afresh on an incident, or `resume` the work last done on it.

    A sample brings its own comparison. Opening the same thing twice saves it once.
    """
    sample = SAMPLES.get(source or "")
    opened = OpenIncident(incident, incident, goal=sample.goal if sample else "survivors")
    for algorithm in sample.algorithms if sample else USUAL_COMPARISON:
        opened.toggle(algorithm)
    if sample:
        opened.sample = sample.name
        opened.options = {name: m.own(sample.parameters) for name, m in ALGORITHMS.items()}
    with suppress(InputError):
        known = LAUNCH.workspace.made_from(
            OpenIncident.KIND, as_stored(incident), untouched=not resume
        )
        if known and resume:
            return open_saved(known)
        if known:
            opened.document, opened.revision = known, LAUNCH.workspace.revision(known) or 1
    opened.catch_up()
    st.session_state["opened"] = opened
    return opened


def open_saved(number: int) -> OpenIncident:
    stored = LAUNCH.workspace.read(number, OpenIncident.KIND)
    if stored is None:
        raise InputError(msg("That incident is no longer in the workspace."))
    incident, original = (from_stored(Incident, text, OpenIncident.KIND) for text in stored[-2:])
    opened = OpenIncident(incident, original, number, stored.revision)
    with suppress(ValueError):
        vars(opened).update({k: v for k, v in json.loads(stored.view).items() if k in _VIEW})
    for algorithm in () if opened.picks else USUAL_COMPARISON:
        opened.toggle(algorithm)
    st.session_state["opened"] = opened
    return opened


def current_incident() -> OpenIncident:
    """For a new tab: the incident in its address, else the command's FILE, else the last."""
    opened: OpenIncident | None = st.session_state.get("opened")
    if opened is not None:
        return opened
    wanted, problem = st.query_params.get("incident", ""), None
    try:
        if not wanted and (incident := LAUNCH.incident) is not None:
            LAUNCH.incident = None
            return open_incident(incident, LAUNCH.source, resume=True)
        wanted = wanted or LAUNCH.workspace.recall("incident") or ""
        if wanted.isdecimal():
            return open_saved(int(wanted[:15]))
    except InputError as error:
        problem = str(error)
    first = next(iter(SAMPLES))
    opened = open_incident(load_sample(first), first)
    opened.news = problem
    return opened
