"""Driving the real dashboard in Chromium, for the browser tests, benchmarks and screenshots."""

import os
import re
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Frame, Locator, Page, Route, expect, sync_playwright

FLAGS = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
PAGE_SCRIPT = Path(__file__).with_name("driving.js")
# A first search compiles, which takes minutes on a busy computer.
LONGEST_WAIT_MS = 180_000
POLL_MS = 30
OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1[:/])")
expect.set_options(timeout=60_000)


def find_chromium() -> str | None:
    """The browser named in SURGEBOARD_BROWSER, or else one on the PATH."""
    names = (os.environ.get("SURGEBOARD_BROWSER"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS)


class Server:
    """`surgeboard` on a free port of this computer, from the code in `source` if given."""

    def __init__(self, *arguments: str | Path, source: Path | None = None) -> None:
        self._source = source
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.arguments = [*map(str, arguments), "--no-browser", "--port", str(self.port)]
        if "--workspace" not in self.arguments:
            self._folder = TemporaryDirectory()
            self.arguments += ["--workspace", str(Path(self._folder.name) / "workspace.sqlite")]

    def __enter__(self) -> "Server":
        command = [sys.executable, "-m", "dashboard", *self.arguments]
        # Its worker processes must find that code too, and not the installed one.
        path = {"PYTHONPATH": str(self._source)} if self._source else {}
        self.process = subprocess.Popen(command, cwd=self._source, env={**os.environ, **path})
        for _ in range(LONGEST_WAIT_MS // 100):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(timeout=0.1)
                break
        self.__exit__()
        raise RuntimeError("The dashboard did not start")

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()


def role_page(browser: Browser, url: str, width: int = 1366, height: int = 768) -> Page:
    """A field or hospital page, in a browser context of its own."""
    page = browser.new_context(viewport={"width": width, "height": height}).new_page()
    page.set_default_timeout(LONGEST_WAIT_MS)
    page.goto(url)
    return page


class Tab:
    """One user's page, with no network: `outside` lists the requests that were refused.

    An action returns when the run that it caused is drawn and no background work is left.
    """

    def __init__(
        self,
        browser: Browser,
        url: str,
        width: int = 1366,
        height: int = 768,
        locale: str = "en-GB",
        *,
        working: bool = False,
    ) -> None:
        self.context = browser.new_context(
            viewport={"width": width, "height": height}, locale=locale
        )
        self.outside: list[str] = []
        self.errors: list[str] = []
        self.context.route(OUTSIDE, self._refuse)
        self.context.add_init_script(path=PAGE_SCRIPT)
        self.context.set_default_timeout(LONGEST_WAIT_MS)
        self.page: Page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.goto(url)
        self.settle(working=working)

    def _refuse(self, route: Route) -> None:
        self.outside.append(route.request.url)
        route.abort()

    def settle(self, *, working: bool = False) -> None:
        """Wait until every request is answered. With `working`, background work may go on."""
        stages = ["ready", "working"] if working else ["ready"]
        self.page.wait_for_function("s => driver.hasReached(s)", arg=stages, polling=POLL_MS)
        failure = self.page.locator("[data-testid=stException]")
        if failure.count():
            raise AssertionError(failure.first.inner_text())

    @contextmanager
    def causing_run(self, *, working: bool = False) -> Iterator[None]:
        """Around steps that must ask for a run, however late: waits for that, and then settles."""
        before = self.page.evaluate("driver.requests")
        yield
        self.page.wait_for_function("n => driver.requests > n", arg=before, polling=POLL_MS)
        self.settle(working=working)

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name, exact=True).filter(visible=True).first

    def click(self, name: str) -> None:
        with self.causing_run():
            self.button(name).click()

    def open_menu(self, name: str) -> None:
        """Some menus ask for a run when they open, and others do not."""
        self.button(name).click()
        expect(self.page.get_by_test_id("stPopoverBody")).to_be_visible()
        self._settle_if_asked()

    def close_menu(self) -> None:
        self.page.keyboard.press("Escape")
        expect(self.page.get_by_test_id("stPopoverBody")).to_be_hidden()
        self._settle_if_asked()

    def open_tab(self, name: str) -> None:
        tab = self.page.get_by_role("tab", name=name, exact=True).filter(visible=True).first
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")
        self._settle_if_asked()

    def _settle_if_asked(self) -> None:
        self.page.evaluate("driver.letWidgetsSend()")
        self.settle()

    def tick(self, label: str) -> None:
        with self.causing_run():
            self.page.locator("label").filter(has_text=label, visible=True).first.click()

    def fill(self, label: str, text: str) -> None:
        """The text must differ from what the box holds."""
        box = self.page.get_by_label(label, exact=True).filter(visible=True).first
        with self.causing_run():
            box.fill(text)
            box.press("Enter")

    def select(self, label: str, option: str) -> None:
        box = self.page.get_by_role("combobox", name=label).filter(visible=True).first
        if option in box.input_value():
            return
        with self.causing_run():
            box.click()
            box.fill(option)
            self.page.get_by_role("option", name=option).first.click()

    def paste(self, cells: str) -> None:
        with self.causing_run():
            self.page.locator("textarea").first.fill(cells)
            self.page.locator("textarea").first.blur()

    def go(self, page: str) -> None:
        with self.causing_run():
            self.page.locator("[data-testid=stTopNavLink]", has_text=page).first.click()

    def reload(self) -> None:
        self.page.reload()
        self.settle()

    def upload(self, *paths: Path) -> None:
        with self.causing_run():
            self.page.locator("input[type=file]").last.set_input_files(paths)

    def download(self, name: str, menu: str | None = None) -> bytes:
        if menu:
            self.open_menu(menu)
        with self.page.expect_download() as started:
            self.button(name).click()
        if menu:
            self.close_menu()
        return Path(started.value.path()).read_bytes()

    @property
    def cell_editor(self) -> Locator:
        return self.page.locator("#portal textarea, #portal input")

    def open_cell(self, grid: str, row: int, column: int) -> None:
        """Open a cell's editor, in a grid whose rows start with a tick box. Both count from 0."""
        table = self.page.locator(f".st-key-grid-{grid}")
        canvas = table.get_by_test_id("data-grid-canvas")
        canvas.scroll_into_view_if_needed()
        # The cells are painted, so the keyboard finds them. Their copy for screen readers lags.
        expect(table.locator("td").first).to_be_attached()
        canvas.focus()
        for key in ["ControlOrMeta+Home", *["ArrowRight"] * column, *["ArrowDown"] * row]:
            self.page.keyboard.press(key)
        selected = table.locator("td[aria-selected=true]")
        expect(selected).to_have_id(f"glide-cell-{column + 1}-{row}")
        self.page.keyboard.press("Enter")
        expect(self.cell_editor).to_be_focused()

    def type_in_cell(self, grid: str, row: int, column: int, text: str) -> None:
        """Does not wait for the run, which the grid asks for a moment later."""
        self.open_cell(grid, row, column)
        self.cell_editor.fill(text)
        self.page.keyboard.press("Enter")
        expect(self.cell_editor).to_have_count(0)

    def edit_cell(self, grid: str, row: int, column: int, text: str) -> None:
        with self.causing_run():
            self.type_in_cell(grid, row, column, text)

    @property
    def map(self) -> Frame:
        frame = self.page.locator("iframe").first.element_handle().content_frame()
        assert frame is not None
        frame.wait_for_selector(".sb-legend")
        return frame

    def kpi(self, label: str) -> Locator:
        return self.page.locator(".sb-kpis").first.locator("tr", has_text=label).locator("td")
