"""How long the start and an edit take on screen, beside release 0.1: python -m benchmarks.page"""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from benchmarks.measuring import generated, print_table
from benchmarks.release import ROOT, first_release
from core.formats.incident_json import record_json
from tools.driving import Server, Tab, chromium

FIRST_PLAN = "[...document.querySelectorAll('.sb-kpis td:first-of-type')].map(c => c.textContent)"
CHANGED = f"old => ![old, ''].includes({FIRST_PLAN}.join()) && !{FIRST_PLAN}.includes('working…')"
ALL_THERE = "!document.querySelector('.pending, [data-testid=stProgress]')"
POLL_MS, LONGEST_MS = 30, 180_000
QUIET_MS = 450
HAS_BEEN_QUIET = """(milliseconds) => {
    const has = (selector) => document.querySelector(selector);
    const busy = !has('[data-test-script-state=notRunning]')
        || !has('[data-testid=stCaptionContainer]')
        || has('[data-testid=stProgress], [data-testid=stSkeleton]');
    if (busy || !window.quietSince) window.quietSince = performance.now();
    const quiet = performance.now() - window.quietSince > milliseconds;
    if (quiet) window.quietSince = 0;
    return quiet;
}"""


class AnyReleaseTab(Tab):
    """Earlier releases put no signal in the page, so this waits until the page is quiet."""

    def settle(self, *, working: bool = False) -> None:
        self.page.wait_for_function(HAS_BEEN_QUIET, arg=QUIET_MS, polling=POLL_MS)


def start(browser: Browser, source: Path) -> tuple[float, float]:
    """Seconds from the command until the first plan's figures show, and until every plan does."""
    page, began = browser.new_page(viewport={"width": 1366, "height": 768}), time.perf_counter()
    with Server("goor", "--offline", source=source) as server:
        page.goto(server.url)
        page.wait_for_function(CHANGED, arg="", polling=POLL_MS, timeout=LONGEST_MS)
        first = time.perf_counter() - began
        page.wait_for_function(ALL_THERE, polling=POLL_MS, timeout=LONGEST_MS)
        whole = time.perf_counter() - began
        page.close()
    return first, whole


def edits(browser: Browser, source: Path, incident: str | Path) -> list[tuple[float, float]]:
    """The same from Enter, for changes to the first hospital's T1 limit."""
    times = []
    with Server(incident, "--offline", source=source) as server:
        tab = AnyReleaseTab(browser, server.url)
        for limit in (4, 5, 6, 2, 1):
            old = tab.page.evaluate(f"{FIRST_PLAN}.join()")
            tab.type_in_cell("hospitals", 0, 4, str(limit))
            began = time.perf_counter()
            tab.page.wait_for_function(CHANGED, arg=old, polling=POLL_MS)
            first = time.perf_counter() - began
            tab.page.wait_for_function(ALL_THERE, polling=POLL_MS, timeout=LONGEST_MS)
            times.append((first, time.perf_counter() - began))
            tab.settle()
        tab.context.close()
    return times


def row(work: str, old: list[tuple[float, float]], new: list[tuple[float, float]]) -> list[str]:
    cells = [work]
    for moment in (0, 1):
        then, now = (statistics.median(run[moment] for run in runs) for runs in (old, new))
        cells += [f"{now:.1f} s", f"{now / then:.2f}"]
    return cells


if __name__ == "__main__":
    with chromium() as started, TemporaryDirectory() as folder, first_release() as released:
        large = Path(folder) / "large.json"
        large.write_text(record_json(generated("region", 1, 10)), encoding="utf-8")
        sources = (released, ROOT)
        # The first start of each compiles, and is not counted.
        starts = ([start(started, source) for _ in range(4)][1:] for source in sources)
        rows = [row("The command, on `goor`", *starts)]
        for name, incident in (("`goor`", "goor"), ("`region 1 10`", str(large))):
            rows.append(row(f"An edit on {name}", *(edits(started, s, incident) for s in sources)))
        print_table("Medians", ["From", "First figures", "To 0.1", "Every plan", "To 0.1"], rows)
