"""One browser tab's open incident: its stored work, and the plans picked for it."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import ClassVar

import streamlit as st

from core import Incident, InputError
from core.algorithms.registry import ALGORITHMS
from core.editing.call_actions import call_of
from core.editing.work import CALLS, CARDS, COPIES, LOGS, SHELVES, StoredWork
from core.formats.incidents import example_log, load_sample
from core.formats.samples import SAMPLES, USUAL_COMPARISON, Sample
from core.model import Goal
from core.model.call import Call
from core.model.incident import FORMAT
from core.model.log import Exercise, Log
from core.model.plan_copy import PlanCopy
from core.store.schema import WorkspaceError
from core.text import msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.saved_work import SavedWork
from dashboard.app.text.language import language
from dashboard.app.text.style import PLAN_COLOURS

MOST_PICKS = len(PLAN_COLOURS)
# Keys of `own_picks`. A stored log or copy goes by its kind and id, as in "copy-3".
CARD_KEY, EXAMPLE_KEY, CALL_KEY = "own-card", "log-example", "own-call"
CALL_COMPARISON = ("nearest", "best")
# SQLite refuses a much longer number.
MOST_ID_DIGITS = 15
_VIEW = ("goal", "picks", "options", "sample", "own_picks", "declined", "team")


@dataclass
class _Place:
    """The document, view and page that the workspace was last told of."""

    stored: tuple[int, str, str] | None = None


@dataclass
class _Example:
    """The made-up log as it was last read, as one drawing asks for it many times."""

    given: object = None
    log: Log | None = None


class OpenIncident(SavedWork):
    """`picks` maps each picked algorithm to its colour, and `options` to its parameters.

    `own_picks` maps each picked log or copy to its colour. `declined` are the suggested needs
    that the trainer turned down, and `team` is the id of the log under discussion. These are a
    view on the work, and Undo leaves them alone.
    """

    KIND = "incident"
    RECORDS: ClassVar = {KIND: Incident} | {shelf.kind: shelf.record for shelf in SHELVES}

    def __init__(self, work: StoredWork) -> None:
        super().__init__(work)
        self.goal: Goal = "survivors"
        self.picks: dict[str, str] = {}
        self.options: dict[str, dict[str, float]] = {}
        self.sample: str | None = None
        self.attempt: int | None = None
        self.own_picks: dict[str, str] = {}
        self.declined: list[str] = []
        self.team: int | None = None

    def toggle(self, algorithm: str) -> None:
        if algorithm in self.picks:
            del self.picks[algorithm]
        elif free := self.free_colours:
            self.picks[algorithm] = free[-1 if algorithm == "best" else 0]

    def pick_own(self, key: str, beside: str | None = None) -> str | None:
        """Pick a log, a copy or the card. Gives the key of the plan that made room, if one had to.

        That is never the plan that it is to stand `beside`, and one algorithm always stays.
        """
        if key in self.shown_own_picks:
            return None
        self.own_picks.pop(key, None)
        leaving = None
        if not self.free_colours:
            leaving = next(other for other in self._first_to_leave() if other != beside)
            colour = self.picks.pop(leaving, None) or self.shown_own_picks[leaving]
            self.own_picks.pop(leaving, None)
        else:
            colour = self.free_colours[0]
        self.own_picks[key] = colour
        return leaving

    def _first_to_leave(self) -> list[str]:
        """The last picked algorithm but `best`, and else the own plan that was picked first."""
        methods = [name for name in reversed(self.picks) if name != "best"]
        return [*(methods if len(self.picks) > 1 else []), *self.shown_own_picks]

    @property
    def shown_own_picks(self) -> dict[str, str]:
        """Those of `own_picks` that exist and have room, each with a colour of its own.

        The pick of a plan that is gone takes no room but is kept, as Undo may bring the plan back.
        """
        free = [colour for colour in PLAN_COLOURS if colour not in self.picks.values()]
        existing = [key for key in self.own_picks if self._has_own_plan(key)]
        colours = {}
        for key in reversed(existing):
            if self.own_picks[key] in free:
                colours[key] = self.own_picks[key]
                free.remove(colours[key])
        displaced = [key for key in existing if key not in colours]
        colours.update(zip(displaced, free, strict=False))
        return {key: colours[key] for key in existing if key in colours}

    def _has_own_plan(self, key: str) -> bool:
        if key == CARD_KEY:
            return bool(self.work.all(CARDS))
        if key == CALL_KEY:
            return call_of(self.work) is not None
        if key == EXAMPLE_KEY:
            return self.example_log is not None
        stored = [f"{LOGS.kind}-{number}" for number in self.work.all(LOGS)]
        stored += [f"{COPIES.kind}-{number}" for number in self.work.all(COPIES)]
        return key in stored

    @property
    def example_log(self) -> Log | None:
        """A sample's made-up log, while the incident has no log of its own."""
        if self.work.all(LOGS):
            return None
        example, given = self.kept(_Example), (self.sample, self.incident, language())
        if example.given != given:
            example.log, example.given = example_log(*given), given
        return example.log

    @property
    def free_colours(self) -> list[str]:
        taken = {*self.picks.values(), *self.shown_own_picks.values()}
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
    incident: Incident,
    source: str | None = None,
    *,
    logs: Sequence[Log] = (),
    copy: PlanCopy | None = None,
    resume: bool = False,
) -> OpenIncident:
    """Start afresh on an incident and its logs, or `resume` the work last done on it.

    A sample brings its own comparison. Opening the same thing twice saves it once.
    """
    work = StoredWork.of(Exercise(incident, tuple(logs)))
    opened = OpenIncident(work.adding(COPIES, copy) if copy else work)
    with suppress(InputError):
        if opened.attach_earlier(resume=resume) and resume:
            _recall_view(opened)
    if not opened.picks:
        _pick_usual_plans(opened, SAMPLES.get(source or ""))
    opened.catch_up()
    st.session_state["opened"] = opened
    return opened


def open_call(incident: Incident, call: Call) -> OpenIncident:
    """Start on a call, with its own plan beside the usual habit and the best plan."""
    opened = OpenIncident(StoredWork(incident).adding(CALLS, call))
    with suppress(InputError):
        opened.attach_earlier()
    for algorithm in CALL_COMPARISON:
        opened.toggle(algorithm)
    opened.pick_own(CALL_KEY)
    opened.catch_up()
    st.session_state["opened"] = opened
    return opened


def _recall_view(opened: OpenIncident) -> None:
    stored = LAUNCH.workspace.read(opened.document or 0, OpenIncident.KIND)
    with suppress(ValueError):
        view = json.loads(stored.view) if stored else {}
        vars(opened).update({name: value for name, value in view.items() if name in _VIEW})


def _pick_usual_plans(opened: OpenIncident, sample: Sample | None) -> None:
    for algorithm in sample.algorithms if sample else USUAL_COMPARISON:
        opened.toggle(algorithm)
    if sample:
        opened.sample, opened.goal = sample.name, sample.goal
        opened.options = {name: one.own(sample.parameters) for name, one in ALGORITHMS.items()}


def load_saved(number: int, *, is_reload: bool = False) -> OpenIncident:
    """A saved incident with the plans last picked for it. The tab stays on the one it has."""
    stored = LAUNCH.workspace.read(number, OpenIncident.KIND)
    if stored is None:
        raise InputError(msg("That incident is no longer in the workspace."))
    opened = OpenIncident(StoredWork(Incident(format=FORMAT, name=stored.name)))
    opened.attach(number, is_reload=is_reload)
    _recall_view(opened)
    if not opened.picks:
        _pick_usual_plans(opened, None)
    return opened


def open_saved(number: int, *, is_reload: bool = False) -> OpenIncident:
    """Put a saved incident in this tab."""
    opened = st.session_state["opened"] = load_saved(number, is_reload=is_reload)
    return opened


def current_incident() -> OpenIncident:
    """For a new tab: the incident in its address, else the command's FILE, else the last."""
    opened: OpenIncident | None = st.session_state.get("opened")
    if opened is not None:
        return opened
    in_address, problem = st.query_params.get("incident", ""), None
    try:
        if not in_address and LAUNCH.incident is not None:
            incident, LAUNCH.incident = LAUNCH.incident, None
            return open_incident(incident, LAUNCH.source, logs=LAUNCH.logs, resume=True)
        wanted = in_address or LAUNCH.workspace.recall("incident") or ""
        if wanted.isdecimal():
            return open_saved(int(wanted[:MOST_ID_DIGITS]), is_reload=bool(in_address))
    except InputError as error:
        problem = str(error)
    first = next(iter(SAMPLES))
    opened = open_incident(load_sample(first), first)
    opened.news = problem
    return opened
