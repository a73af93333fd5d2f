"""Random actions, Undos, Resets, reloads and restarts in two tabs, with no page drawn."""

import inspect
import pkgutil
from importlib import import_module
from random import Random

import pytest

import core.editing
from core import InputError
from core.coverage.problem import parse_coverage
from core.formats.incident_json import exercise_json, record_json
from core.formats.workbook import workbook_bytes
from core.store.workspace import Workspace
from core.text.catalogue import languages, said
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident
from dashboard.coverage.store import OpenProblem
from tests.dashboard.stateful.calls import CALL_CALLS, COVERAGE_CALLS, WORK_CALLS
from tests.dashboard.stateful.checks import Ledger, check_export, seeds, telling
from tests.dashboard.stateful.first_work import first_call, first_problem, first_work

# Fewer than the history keeps, so that all can be undone at the end.
STEPS = 95


def test_every_action_has_a_generator():
    actions = set()
    for found in pkgutil.iter_modules(core.editing.__path__, "core.editing."):
        module = import_module(found.name)
        for name, function in inspect.getmembers(module, inspect.isfunction):
            gives = str(function.__annotations__.get("return"))
            if "Done[" in gives and not name.startswith("_"):
                actions.add(function)
    assert actions == {*WORK_CALLS, *COVERAGE_CALLS, *CALL_CALLS}, "Add the new action to calls.py"


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    monkeypatch.setattr(LAUNCH, "workspace", open_workspace(tmp_path / "work.sqlite"))
    yield
    LAUNCH.workspace.close()


def open_workspace(path):
    opened = Workspace(path)
    opened._db.execute("PRAGMA synchronous = OFF")  # Waiting for the disk would take longest.
    return opened


@pytest.mark.parametrize("seed", seeds(12))
def test_work_stays_as_the_user_left_it(seed):
    with telling(seed) as told:
        if seed % 8 == 7:
            user = User(Random(seed), told, OpenProblem(first_problem()), COVERAGE_CALLS)
        elif seed % 8 == 3:
            user = User(Random(seed), told, OpenIncident(first_call()), CALL_CALLS)
        else:
            user = User(Random(seed), told, OpenIncident(first_work()), WORK_CALLS)
        for _ in range(STEPS):
            user.take_a_step()
        user.export()
        user.undo_all()


class User:
    def __init__(self, random, told, first, calls):
        self.random, self.told, self.calls = random, told, calls
        first.catch_up()
        self.document, self.as_opened = first.document, first.state
        self.kind = type(first)
        self.tabs, self.at = [first, self.fresh_tab()], 0
        self.ledger = Ledger()

    @property
    def tab(self):
        return self.tabs[self.at]

    def fresh_tab(self):
        tab = self.kind(self.as_opened)
        tab.attach(self.document, is_reload=True)
        return tab

    def take_a_step(self):
        weights = {
            self.act: 50,
            self.undo: 20,
            self.change_tabs: 16,
            self.look: 4,
            self.reload: 3,
            self.act_on_a_full_disk: 3,
            self.reset: 1,
            self.restart: 1,
            self.export: 1,
        }
        (step,) = self.random.choices(list(weights), list(weights.values()))
        self.told.append(f"tab {self.at}: {step.__name__}")
        step()

    def act(self):
        """The arguments come from what this tab shows, which may be out of date."""
        call = self.try_an_action()
        self.check_action(call)

    def act_on_a_full_disk(self):
        LAUNCH.workspace._db.execute("PRAGMA query_only = ON")
        call = self.try_an_action()
        self.ledger.check_view()
        shown = self.tab.state
        LAUNCH.workspace._db.execute("PRAGMA query_only = OFF")
        self.tab.catch_up()
        assert self.tab.state == shown
        self.check_action(call)

    def try_an_action(self):
        action = self.random.choice(list(self.calls))
        call = self.calls[action](self.random, self.tab.state)
        self.told[-1] += f" {action.__name__}{call.arguments}"[:300]
        try:
            self.tab.do(action, *call.arguments, **call.named)
        except InputError as error:
            self.told[-1] += f" refused: {error}"
            self.ledger.check_view()
        return call

    def check_action(self, call):
        before = self.ledger.stored[self.document].facts
        description, paths = self.ledger.check_action()
        assert not [path for path in paths if not call.names(path, before)], "It changed more"
        assert self.tab.state == self.fresh_tab().state, "The tab shows other work than is stored"
        if description:
            assert self.tab.undoable()[1:] == (description, True)

    def undo(self):
        self.tab.catch_up()
        if offered := self.tab.undoable():
            self.told[-1] += f" {offered.description}"
            self.tab.undo(offered.step)
            assert self.ledger.check_undo() == offered.description
            assert self.tab.state == self.fresh_tab().state

    def undo_all(self):
        self.told.append("reload, and undo all")
        self.reload()
        while self.tab.undoable():
            self.undo()
        self.ledger.check_back_at_start(self.document)

    def change_tabs(self):
        self.at = 1 - self.at

    def look(self):
        self.tab.catch_up()
        if offered := self.tab.undoable():
            assert all(said(offered.description, code) for code in languages())
        self.ledger.check_view()
        assert self.tab.state == self.fresh_tab().state

    def reload(self):
        self.tabs[self.at] = self.fresh_tab()
        self.ledger.check_view()

    def restart(self):
        LAUNCH.workspace.close()
        LAUNCH.workspace = open_workspace(LAUNCH.workspace.path)
        self.tabs = [self.fresh_tab(), self.fresh_tab()]
        self.ledger.check_view()

    def reset(self):
        self.tab.reset()
        self.ledger.check_action()
        assert self.fresh_tab().state == self.as_opened

    def export(self):
        if self.kind is OpenProblem:
            problem = self.fresh_tab().state
            assert parse_coverage(record_json(problem).encode(), "problem.json") == problem
            return
        exercise = self.fresh_tab().state.exercise
        language = self.random.choice(sorted(languages()))
        check_export(exercise_json(exercise).encode(), "work.json", exercise)
        check_export(workbook_bytes(*exercise, language=language), "work.xlsx", exercise)
