"""Driving the real dashboard in Chromium, for the browser tests, benchmarks and screenshots."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Frame, Locator, Page, Route, expect, sync_playwright

FLAGS = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
ROW_PIXELS = 35
OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1[:/])")
expect.set_options(timeout=20_000)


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
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            if self.process.poll() is not None:
                break
            time.sleep(0.1)
        self.__exit__()
        raise RuntimeError("The dashboard did not start")

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()


def role_page(browser: Browser, url: str, width: int = 1366, height: int = 768) -> Page:
    """A field or hospital page, in a browser context of its own."""
    page = browser.new_context(viewport={"width": width, "height": height}).new_page()
    page.goto(url)
    return page


class Tab:
    """One user's page, with no network: `outside` lists the requests that were refused."""

    def __init__(
        self,
        browser: Browser,
        url: str,
        width: int = 1366,
        height: int = 768,
        locale: str = "en-GB",
    ) -> None:
        self.context = browser.new_context(
            viewport={"width": width, "height": height}, locale=locale
        )
        self.outside: list[str] = []
        self.errors: list[str] = []
        self.context.route(OUTSIDE, self._refuse)
        self.page: Page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.goto(url)
        self.settle()

    def _refuse(self, route: Route) -> None:
        self.outside.append(route.request.url)
        route.abort()

    def settle(self) -> None:
        """Wait until the page is whole and has stayed so, with no background work on show."""
        self.page.wait_for_function(
            """() => {
                const has = (selector) => document.querySelector(selector);
                const busy = !has('[data-test-script-state=notRunning]')
                    || !has('[data-testid=stCaptionContainer], [data-testid=stException]')
                    || has('[data-testid=stProgress], [data-testid=stSkeleton]')
                    || document.getAnimations().some((a) => a.effect?.target?.matches('details'));
                if (busy || !window.quietSince) window.quietSince = performance.now();
                const quiet = performance.now() - window.quietSince > 450;
                if (quiet) window.quietSince = 0;
                return quiet;
            }""",
            polling=30,
            timeout=120_000,
        )
        failure = self.page.locator("[data-testid=stException]")
        if failure.count():
            raise AssertionError(failure.first.inner_text())

    def click(self, name: str, role: str = "button") -> None:
        found = self.page.get_by_role(role, name=name, exact=True)  # type: ignore[arg-type]
        found.filter(visible=True).first.click()
        self.settle()

    def tick(self, label: str) -> None:
        self.page.locator("label").filter(has_text=label, visible=True).first.click()
        self.settle()

    def fill(self, label: str, text: str) -> None:
        box = self.page.get_by_label(label, exact=True).filter(visible=True).first
        box.fill(text)
        box.press("Enter")
        self.settle()

    def select(self, label: str, option: str) -> None:
        box = self.page.get_by_role("combobox", name=label).filter(visible=True).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def paste(self, cells: str) -> None:
        self.page.locator("textarea").first.fill(cells)
        self.page.locator("textarea").first.blur()
        self.settle()

    def go(self, page: str) -> None:
        self.page.locator("[data-testid=stTopNavLink]", has_text=page).first.click()
        self.settle()

    def upload(self, *paths: Path) -> None:
        self.page.locator("input[type=file]").last.set_input_files(paths)
        self.settle()

    def download(self, name: str, menu: str | None = None) -> bytes:
        if menu:
            self.click(menu)
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name, exact=True).first.click()
        if menu:
            self.page.keyboard.press("Escape")
        return Path(started.value.path()).read_bytes()

    def type_in_cell(self, grid: str, row: int, column: int, text: str) -> None:
        table = self.page.locator(f".st-key-grid-{grid}")
        editor = self.page.locator("#portal textarea, #portal input")
        selected = table.locator("td[aria-selected=true]")
        # A click may only give the grid its focus back, so the keyboard finds the cell.
        table.locator(".dvn-scroller").click(position={"x": 50, "y": ROW_PIXELS + 17})
        self.page.wait_for_timeout(300)
        if editor.count():
            self.page.keyboard.press("Escape")
        for _ in range(10):
            at_column, at_row = map(int, (selected.get_attribute("id") or "").split("-")[2:])
            steps = ["ArrowRight"] * (column + 1 - at_column) + ["ArrowDown"] * (row - at_row)
            steps += ["ArrowLeft"] * (at_column - column - 1) + ["ArrowUp"] * (at_row - row)
            if not steps:
                break
            for step in steps:
                self.page.keyboard.press(step, delay=40)
            # The grid tells of its selection only after a pause.
            self.page.wait_for_timeout(300)
        self.page.keyboard.press("Enter")
        editor.fill(text)
        self.page.wait_for_timeout(150)
        self.page.keyboard.press("Enter")

    def edit_cell(self, grid: str, row: int, column: int, text: str) -> None:
        self.type_in_cell(grid, row, column, text)
        self.settle()

    @property
    def map(self) -> Frame:
        frame = self.page.locator("iframe").first.element_handle().content_frame()
        assert frame is not None
        frame.wait_for_selector(".sb-legend")
        return frame

    def kpi(self, label: str) -> Locator:
        return self.page.locator(".sb-kpis").first.locator("tr", has_text=label).locator("td")
