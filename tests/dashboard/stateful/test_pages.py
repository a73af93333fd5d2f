"""A user who pokes at whatever the real pages show, in two tabs and three languages."""

import io
import re
import socket
from dataclasses import replace
from random import Random

import openpyxl
import pytest

from core.formats.incident_json import exercise_json
from core.formats.samples import SAMPLES
from core.text import msg
from core.text.catalogue import languages, said
from dashboard.app.navigation import TITLES
from dashboard.app.state import open_incident
from dashboard.app.state.open_incident import load_saved
from dashboard.widgets import library
from tests.dashboard import screen
from tests.dashboard.stateful import pokes
from tests.dashboard.stateful.checks import Ledger, check_export, seeds, telling
from tests.dashboard.stateful.first_work import first_work

STEPS = 30
FORM_STEPS = 6
QUICK_METHODS = ("nearest", "soonest")
# Most of the editors are on the first two.
PAGES = ("dispatch", "debrief", *TITLES)


@pytest.fixture(autouse=True)
def quick_and_alone(monkeypatch):
    """No click can open a large sample, open a port or ask a server. No search is picked."""

    def refuse(*_, **__):
        raise OSError("This test has no network")

    for name in ("create_server", "create_connection", "getaddrinfo"):
        monkeypatch.setattr(socket, name, refuse)
    monkeypatch.setattr(open_incident, "USUAL_COMPARISON", QUICK_METHODS)
    monkeypatch.setitem(SAMPLES, "crash", replace(SAMPLES["crash"], algorithms=QUICK_METHODS))
    monkeypatch.setattr(library, "SAMPLES", {"crash": SAMPLES["crash"]})


@pytest.mark.parametrize("seed", seeds(3))
def test_work_stays_as_the_user_left_it(seed, open_page, tmp_path):
    path = tmp_path / "exercise.json"
    path.write_text(exercise_json(first_work().exercise), "utf-8")
    with telling(seed) as told:
        user = User(Random(seed), told, open_page, open_page(path))
        user.go(PAGES[seed % len(PAGES)])
        user.open_something()
        for _ in range(STEPS):
            user.take_a_step()
        user.export()


@pytest.mark.parametrize("seed", seeds(1))
def test_the_forms_follow_undo(seed, open_page):
    """A short walk seldom stays among the forms for long enough."""
    with telling(seed) as told:
        user = User(Random(seed), told, open_page, open_page("crash"))
        user.tab.open_tab("Settings")
        for _ in range(FORM_STEPS):
            user.note("poke")
            user.poke(["text_input"])


class User:
    def __init__(self, random, told, start, tab):
        self.random, self.told, self.start = random, told, start
        self.tab, self.other = tab, None
        self.ledger = Ledger()

    def say(self, english):
        return said(msg(english), self.tab.app.session_state["language"])

    def take_a_step(self):
        weights = {
            self.poke: 50,
            self.open_something: 18,
            self.undo: 9,
            self.change_tabs: 6,
            self.go: 5,
            self.switch_language: 5,
            self.reload: 3,
            self.restart: 1,
            self.export: 2,
        }
        (step,) = self.random.choices(list(weights), list(weights.values()))
        self.note(step.__name__)
        step()

    def note(self, step):
        self.told.append(f"{self.tab.page}: {step}")

    def poke(self, kinds=tuple(pokes.WEIGHTS)):
        poke = pokes.any_poke(self.random, self.tab, kinds)
        if poke is None:
            return
        self.told[-1] += f" {poke.told}"
        poke.do()
        description, paths = self.ledger.check_action()
        if description is None:
            return
        self.told[-1] += f" => {description}"
        poke.check_paths(paths)
        assert self.on_button(description) in screen.label_of(self.undo_button())
        # A tab that was out of date showed a value that Undo does not bring back.
        if poke.check_shows_old_value and not self.other:
            self.note("undo")
            self.undo()
            poke.check_shows_old_value()
        self.note("click on the present language, which sends all that the browser holds")
        self.switch_language(self.tab.app.session_state["language"])

    def on_button(self, description):
        return " ".join(said(description, self.tab.app.session_state["language"]).split())

    def undo_button(self):
        return self.tab.elements("button", inside="undo")[0]

    def undo(self):
        button = self.undo_button()
        if button.disabled:
            return
        self.told[-1] += f" {screen.label_of(button)}"
        self.tab.press(button)
        if (
            self.say("Nothing was undone, as another tab changed this meanwhile.")
            in self.tab.errors
        ):
            assert self.other, "Undo blames another tab, and there is none"
            self.ledger.check_view()
        else:
            assert self.on_button(self.ledger.check_undo()) in screen.label_of(button)

    def open_something(self):
        closed = [one for one in self.tab.elements("tab", "popover", "expander") if _is_lazy(one)]
        if closed:
            one = self.random.choice(closed)
            self.told[-1] += f" {screen.label_of(one)!r}"
            opening = self.tab.open_tab if one.type == "tab" else self.tab.open_menu
            opening(screen.label_of(one))
            self.ledger.check_view()

    def go(self, page=None):
        page = page or self.random.choice(PAGES)
        self.note(f"to {page}")
        self.tab.go(page)
        self.ledger.check_view()

    def switch_language(self, code=None):
        self.tab.switch_language(code or self.random.choice(sorted(languages())))
        self.ledger.check_view()

    def change_tabs(self):
        """The tab that was left keeps its page as it was drawn."""
        self.tab, self.other = self.other or self.tab.second_tab(), self.tab
        self.ledger.check_view()

    def reload(self):
        self.tab.reload()
        self.ledger.check_view()

    def restart(self):
        page = "" if self.tab.page == "dispatch" else self.tab.page
        self.tab, self.other = self.start(page=page, **self.tab.query), None
        self.ledger.check_view()

    def export(self):
        self.go("dispatch")
        exercise = load_saved(int(self.tab.query["incident"]), is_reload=True).work.exercise
        check_export(self.tab.download(self.say("Incident (JSON)")), "work.json", exercise)
        check_export(self.tab.download(self.say("Incident (Excel)")), "work.xlsx", exercise)
        results = self.say("Results (Excel)")
        if results in self.tab.labels("download_button"):
            _check_figures(self.tab, self.tab.download(results))
        self.ledger.check_view()


def _is_lazy(node):
    """Whether opening it asks the server for its contents."""
    return node.type == "tab" or bool(screen.proto_of(node).id)


def _check_figures(tab, workbook):
    """Each plan and figure in the table on screen is in the workbook, which rounds less."""
    titles, *rows = openpyxl.load_workbook(io.BytesIO(workbook)).worksheets[0].values
    figures = {re.sub(r" \((%|min)\)$", "", label): cells for label, *cells in rows}
    for table in tab.html.find(".sb-kpis")[:1]:
        heading, *lines = table.find("tr")
        assert [cell.text for cell in heading.find("th")[1:]] == [_tidy(t) for t in titles[1:]]
        for line in lines:
            label = line.find("th")[0].children[0].strip()
            for cell, figure in zip(line.find("td"), figures[label], strict=True):
                shown = cell.text.lstrip("★≈ ")
                assert _reads_as(shown, figure, tab), f"{label}: {shown} on screen, {figure} saved"


def _tidy(text):
    return " ".join(text.split())


def _reads_as(shown, figure, tab):
    if figure is None or isinstance(figure, str):
        return shown == _tidy(figure or "–")
    point = "." if tab.app.session_state["language"] == "en" else ","
    whole, _, decimals = re.sub(f"[^-0-9{point}]", "", shown).partition(point)
    return abs(float(f"{whole}.{decimals}") - figure) <= 0.5 * 10 ** -len(decimals) + 0.0051
