"""The real dashboard in Streamlit's `AppTest`, driven by what a user sees.

    def test_a_faster_hospital(open_page):
        tab = open_page("crash")
        tab.edit_cell("hospitals", 0, "T1 an hour", 2)
        assert tab.kpi("Weighted minutes")[0] == "534"

Each step sends what a browser would send, waits for background work, and fails on an exception in
the page. `AppTest` has no public way to open a tab or a menu, to reach a page that is a function,
or to fetch a download, so this file alone uses its private parts.
"""

import json
import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import fields
from functools import cache
from pathlib import Path
from threading import Event
from unittest.mock import patch

import streamlit as st
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from core import Incident
from core.formats.incident_json import record_json
from core.store.workspace import Workspace
from dashboard.app import launch, poller, server
from dashboard.app.background import workers
from dashboard.app.background.jobs import JOBS
from dashboard.app.launch import LAUNCH
from dashboard.training import attempts
from dashboard.widgets.progress import POLL_SECONDS
from tests.dashboard import screen
from tests.dashboard.held_values import HeldValues

SCRIPT = Path(launch.__file__).parent / "entry" / "script.py"
# Only a fault takes this long, or the first compiling of a search on a busy computer.
GIVE_UP_SECONDS = 240
# One piece of background work can lead to the next, but not for ever.
MOST_DRAWINGS = 20
BOXES = ("text_input", "text_area", "number_input", "time_input")
MENUS = ("popover", "expander")
_between_drawings = Event()
_between_drawings.set()


class Dashboard:
    """What `surgeboard --offline` sets up, on a workspace in `folder`, with no server.

    Its state is global, as the server's is, so only one can run at a time. Use it in `with`.
    """

    def __init__(self, folder):
        self.folder = Path(folder)

    def __enter__(self):
        self._patches = ExitStack()
        self._patches.enter_context(_work_on_threads())
        # There is no server to start a poll, so `PageTab.poll` does.
        self._patches.enter_context(patch.object(poller, "rerun_fragment_later", lambda *_: None))
        return self

    def __exit__(self, *_):
        with self._patches:
            self.stop()

    def start(self, source=None, *, workspace="workspace", **address):
        """Start, or start again, on a sample's name, a file or an `Incident`. Gives the first tab.

        Another `workspace` is another computer. `address` is as for `PageTab`.
        """
        self.stop()
        if isinstance(source, Incident):
            path = self.folder / "incident.json"
            path.write_text(record_json(source), "utf-8")
            source = path
        LAUNCH.source = source and str(source)
        LAUNCH.offline, LAUNCH.passcode = True, "passcode"
        LAUNCH.workspace = Workspace(self.folder / f"{workspace}.sqlite")
        server._take_file(LAUNCH.source)
        server._resume_live(None)
        return PageTab(**address)

    def stop(self):
        """Forget all that a server holds in memory."""
        jobs = dict(JOBS._jobs)
        for job in jobs.values():
            job.stop.set()
        _wait_for(jobs.values())
        JOBS.forget(jobs)
        attempts._sessions.clear()
        while attempts._live_locks:
            attempts._live_locks.popitem()[1].release(force=True)
        st.cache_resource.clear()
        LAUNCH.workspace.close()
        fresh = launch.Launch()
        for one in fields(fresh):
            setattr(LAUNCH, one.name, getattr(fresh, one.name))


class _ThreadWorker:
    """Stands in for a worker process, which takes seconds to start.

    Its work begins when the drawing that asked for it has ended, so that each test takes the same
    path on every computer: first the page that waits, and then the page with the result.
    """

    def __init__(self, _method):
        self.pipe = self

    def send(self, message):
        _, self.work = message

    def answer(self, stop, report, _seconds):
        _between_drawings.wait()
        return "done", self.work(stop, report)

    def end(self):
        pass


@contextmanager
def _work_on_threads():
    """A job does its work on its own thread. `test_jobs.py` covers the worker processes."""
    with patch.multiple(
        workers, _borrow=_ThreadWorker, _answer=_ThreadWorker.answer, _give_back=lambda *_: None
    ):
        yield


def _wait_for(jobs):
    for job in jobs:
        assert job.done.wait(GIVE_UP_SECONDS), "Background work did not end"


@cache
def _components():
    """`AppTest` would search all installed packages for components, for each new tab."""
    return BidiComponentManager()


class PageTab:
    """One browser tab, at `/page?query`, in a browser whose language is `locale`.

    A label is matched whole if any is, and otherwise by a part. Of equal labels the first counts,
    or the `nth`. With `waits` off, a step returns while background work is still under way.
    """

    def __init__(self, page="", *, locale="en-GB", waits=True, **query):
        self.locale, self.waits = locale, waits
        self.app = AppTest(SCRIPT, default_timeout=GIVE_UP_SECONDS)
        self.app.context = {"locale": locale, "url": f"http://127.0.0.1:8501/{page}"}
        self.app.query_params = query
        self.app._bidi_component_manager = _components()
        self.app._page_hash = calc_hash(page) if page else ""
        self._files = MemoryMediaFileStorage("/media")
        self._media = MediaFileManager(self._files)
        self._unsent = {}  # By form: what was filled in, until its button is clicked.
        self.held = HeldValues()
        self._draw()

    # Going places

    def go(self, page):
        """To a page, by its name in the address, such as "what-if"."""
        self.app._page_hash = calc_hash(page)
        self._draw()
        assert self.page == page

    def open_tab(self, label, nth=0):
        tab = self.find(label, "tab", nth=nth)
        rows = self.elements("tab_container")
        row = next(row for row in rows if any(one is tab for one in row.children.values()))
        if row_id := row.proto.tab_container.id:
            self._draw(WidgetState(id=row_id, string_value=tab.label))

    def open_menu(self, label):
        """A popover or an expander. Most are drawn while closed too, and need no opening."""
        self._set_menu(label, True)

    def close_menu(self, label):
        self._set_menu(label, False)

    def switch_language(self, code):
        self.click(code.upper())

    def reload(self):
        """The same address, with nothing left of what this tab held."""
        page = "" if self.page == "dispatch" else self.page
        self.__init__(page, locale=self.locale, waits=self.waits, **self.query)

    def second_tab(self, **changes):
        """Another tab at this address. `changes` are as for `PageTab`."""
        page = "" if self.page == "dispatch" else self.page
        return PageTab(**{"page": page, "locale": self.locale, **self.query, **changes})

    # Doing things

    def click(self, label, nth=0):
        self.press(self._usable(label, "button", nth=nth))

    def press(self, button):
        filled_in = self._unsent.pop(button.form_id, {}).values()
        self._draw(*filled_in, WidgetState(id=button.id, trigger_value=True))

    def fill(self, label, value, nth=0):
        box = self._usable(label, *BOXES, nth=nth)
        if box.type == "number_input":
            assert not box.proto.has_min or value >= box.proto.min, f"Too low for {label!r}"
            assert not box.proto.has_max or value <= box.proto.max, f"Too high for {label!r}"
            self.enter(box, double_value=value)
        else:
            self.enter(box, string_value=str(value))

    def paste(self, cells):
        """Into the page's first box for several lines."""
        self.enter(self.elements("text_area")[0], string_value=cells)

    def select(self, label, *options, nth=0):
        """In a drop-down list, among radio buttons or on a slider. Some lists take several."""
        box = self._usable(label, *screen.CHOOSERS, nth=nth)
        offered = list(zip(screen.options_of(box), box.proto.options, strict=True))
        chosen = [_matching(option, offered)[0] for option in options]
        if box.type in ("selectbox", "radio"):
            (one,) = chosen
            self.enter(box, string_value=one)
        else:
            self.enter(box, string_array_value={"data": chosen})

    def tick(self, label, on=True, nth=0):
        self.enter(self._usable(label, "checkbox", "toggle", nth=nth), bool_value=on)

    def enter(self, widget, **value):
        """Into one of `elements`. `value` is a field of `WidgetState`."""
        state = WidgetState(id=widget.proto.id, **value)
        if form := widget.proto.form_id:
            self._unsent.setdefault(form, {})[state.id] = state
        else:
            self._draw(state)

    def upload(self, *files):
        """Paths, or pairs of a name and bytes, into the page's last uploader."""
        named = [(one.name, one.read_bytes()) if isinstance(one, Path) else one for one in files]
        uploader = self.elements("file_uploader")[-1]
        uploader.set_value([(name, data, "application/octet-stream") for name, data in named])
        self._draw(uploader._widget_state)

    def edit_cell(self, grid, row, heading, value):
        """`grid` is the name given to `draw_grid`. Rows count from 0, as first drawn."""
        with self._editing(grid) as (table, edits):
            column = _column(table, heading)
            if row < len(table.value):
                edits["edited_rows"].setdefault(str(row), {})[column] = value
            else:
                edits["added_rows"][row - len(table.value)][column] = value

    def add_row(self, grid, cells):
        """`cells` are values by heading."""
        with self._editing(grid) as (table, edits):
            edits["added_rows"].append({_column(table, name): cells[name] for name in cells})

    def delete_row(self, grid, row):
        with self._editing(grid) as (table, edits):
            if row < len(table.value):
                edits["deleted_rows"].append(row)
            else:
                del edits["added_rows"][row - len(table.value)]

    def download(self, label, nth=0):
        button = self._usable(label, "download_button", nth=nth).proto
        url = button.url or self._media.execute_deferred(button.deferred_file_id)
        return self._files.get_file(url.rpartition("/")[2]).content

    def poll(self):
        """One turn of the poller, which a server would start by itself."""
        self._run_poller()
        if self.waits:
            self.wait()

    def poll_until(self, condition):
        """For what shows only while work is under way. It polls at the server's pace."""
        latest = time.monotonic() + GIVE_UP_SECONDS
        while not condition():
            assert time.monotonic() < latest, f"It never came: {self.text}"
            for job in self._pending_jobs()[:1]:
                job.done.wait(POLL_SECONDS)
            self.poll()

    def wait(self):
        """Until the page says that it is whole, with no background work pending."""
        for _ in range(MOST_DRAWINGS):
            if self.run.stage == "ready":
                return
            _wait_for(self._pending_jobs())
            self._run(None)
            if self.run.stage == "working" and not self._pending_jobs():
                # A result that is to be stored waits for a poll, as drawing never writes.
                self._run_poller()
        raise AssertionError(f"The page is still {self.run.stage}")

    # Looking

    @property
    def run(self):
        return self.app.session_state["page-run"]

    @property
    def page(self):
        shown = self.app._registered_pages[self.app._finished_page_script_hash]
        return shown["url_pathname"] or "dispatch"

    @property
    def query(self):
        return dict(self.app.query_params)

    def elements(self, *kinds, inside=None):
        """Those on show, of these `AppTest` types or of any, perhaps `inside` a container's key."""
        nodes = list(screen.on_show(self.app.main))
        if inside:
            boxes = [node for node in nodes if node.key == inside]
            nodes = [node for box in boxes for node in screen.on_show(box)]
        return [node for node in nodes if not kinds or node.type in kinds]

    def find(self, label, *kinds, nth=0):
        """The `AppTest` element, for its `value` or whether it is `disabled`."""
        labelled = [(screen.label_of(node), node) for node in self.elements(*kinds)]
        return _matching(label, labelled)[nth]

    def labels(self, *kinds):
        return [screen.label_of(node) for node in self.elements(*kinds)]

    def options(self, label):
        return screen.options_of(self.find(label, *screen.CHOOSERS))

    def texts(self, *kinds, inside=None):
        nodes = self.elements(*kinds, inside=inside)
        return [text for node in nodes for text in screen.texts_of(node) if text]

    @property
    def text(self):
        return "\n".join(self.texts())

    @property
    def errors(self):
        return "\n".join(self.texts("error"))

    @property
    def html(self):
        """All the page's own HTML, as one `screen.Tag`."""
        return screen.parse_html("".join(node.proto.body for node in self.elements("html")))

    def text_of(self, selector):
        """Of the first such element, such as ".sb-verdict"."""
        found = self.html.find(selector)
        assert found, f"No {selector} in: {self.text}"
        return found[0].text

    @property
    def title(self):
        return self.text_of(".sb-title")

    @property
    def verdict(self):
        return self.text_of(".sb-verdict")

    def kpi(self, label):
        """Each plan's cell in the first table of key figures, without the star for the best."""
        return [cell.lstrip("★ ") for cell in self.html.find(".sb-kpis")[0].row(label)]

    def table(self, nth=0):
        """The rows of a table that cannot be edited, as values by heading."""
        tables = [one for one in self.elements("dataframe") if one.editing_mode == "read_only"]
        return screen.rows_of(tables[nth])

    def grid(self, name):
        grids = self.elements("dataframe", inside=f"grid-{name}")
        assert grids, f"No grid {name!r} is on show"
        return grids[0]

    @property
    def map(self):
        """The data of the first map's layer."""
        return screen.map_layer_of(self.elements("component_instance")[0])

    def saved(self):
        """The open incident, as the Download menu gives it."""
        return json.loads(self.download("(JSON)"))

    # Talking to Streamlit

    def _pending_jobs(self):
        name = self.app.session_state["watcher"]
        jobs = [job for job in list(JOBS._jobs.values()) if not job.done.is_set()]
        return [job for job in jobs if any(one.startswith(name) for one in job.watchers)]

    def _usable(self, label, *kinds, nth):
        widget = self.find(label, *kinds, nth=nth)
        assert not widget.disabled, f"{label!r} is disabled"
        return widget

    def _set_menu(self, label, is_open):
        if menu_id := screen.proto_of(self.find(label, *MENUS)).id:
            self._draw(WidgetState(id=menu_id, bool_value=is_open))

    @contextmanager
    def _editing(self, grid):
        """A browser reports all edits since the grid was first drawn."""
        table = self.grid(grid)
        edits = json.loads(json.dumps(self.app.session_state[table.key]))
        yield table, edits
        self.enter(table, string_value=json.dumps(edits))

    def _run_poller(self):
        assert self.run.watches, "This page waits for nothing"
        (fragment,) = self.app._fragment_storage._fragments
        self._run(None, fragment)

    def _draw(self, *changed):
        self._run(WidgetStates(widgets=self.held.with_changes(changed)))
        if self.waits:
            self.wait()

    def _run(self, changed, fragment=""):
        with (
            # `AppTest` would drop the downloads after each run.
            patch("streamlit.testing.v1.app_test.MediaFileManager", lambda _: self._media),
            patch("streamlit.testing.v1.local_script_runner.require_widgets_deltas", _join_script),
            _keeping_main_module(),
            _holding_workers(),
        ):
            self.app._run(changed, fragment_id=fragment)
        for failure in self.app.exception:
            raise AssertionError("\n".join([*failure.stack_trace, failure.message]))
        self.held.follow(self.elements())


def _join_script(runner, seconds):
    """`AppTest` would look every millisecond, which slows the page that it waits for."""
    runner._script_thread.join(seconds)
    if not runner.script_stopped():
        runner.request_stop()
        raise AssertionError("The page was never drawn to its end")


@contextmanager
def _holding_workers():
    _between_drawings.clear()
    try:
        yield
    finally:
        _between_drawings.set()


@contextmanager
def _keeping_main_module():
    """Streamlit leaves its script as `__main__`, which processes of later tests would import."""
    main = sys.modules["__main__"]
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _matching(wanted, labelled):
    """Of pairs of a label and a thing, the things with this whole label, or else with this part."""
    found = [thing for label, thing in labelled if label == wanted]
    found = found or [thing for label, thing in labelled if wanted in label]
    assert found, f"No {wanted!r} among {[label for label, _ in labelled if label]}"
    return found


def _column(table, heading):
    columns = [(label, name) for name, label in screen.headings_of(table).items()]
    return _matching(heading, columns)[0]
