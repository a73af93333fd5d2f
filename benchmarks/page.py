"""How long an edit takes to settle on screen, in Chromium.

python -m benchmarks.page
"""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from benchmarks.measuring import generated, print_table
from core.files.incidents import record_json
from tools.driving import Server, Tab, chromium

FIRST_PLAN = "document.querySelector('.sb-kpis tbody tr:nth-child(4) td').innerText"
ALL_THERE = "!document.querySelector('.pending, [data-testid=stProgress]')"


def edits(browser: Browser, source: str | Path) -> list[str]:
    """Changes the first hospital's T1 limit, and waits for the figures to follow."""
    first, whole = [], []
    with Server(source, "--offline") as server:
        tab = Tab(browser, server.url)
        tab.map.evaluate("map.setZoom(10, {animate: false})")
        for limit in (4, 5, 6):
            before = tab.page.evaluate(FIRST_PLAN)
            tab.type_in_cell("hospitals", 0, 4, str(limit))
            started = time.perf_counter()
            changed = f"before => ![before, 'working…'].includes({FIRST_PLAN})"
            tab.page.wait_for_function(changed, arg=before)
            first.append(time.perf_counter() - started)
            tab.page.wait_for_function(ALL_THERE)
            whole.append(time.perf_counter() - started)
            tab.settle()
        kept = tab.map.evaluate("map.getZoom()") == 10
        status = Path(f"/proc/{server.process.pid}/status")
        peak = status.read_text().partition("VmHWM:")[2].split()[0] if status.exists() else None
        tab.context.close()
    memory = f"{int(peak) / 1000:,.0f} MB" if peak else "Linux only"
    return [*(f"{statistics.median(times):.1f} s" for times in (first, whole)), str(kept), memory]


if __name__ == "__main__":
    with chromium() as started_browser, TemporaryDirectory() as folder:
        large = Path(folder) / "large.json"
        large.write_text(record_json(generated("region", 1, 10)), encoding="utf-8")
        sources: dict[str, str | Path] = {"`goor`": "goor", "`region 1 10`": large}
        print_table(
            "From Enter in a capacity cell, median of three",
            ["Incident", "First new figures", "Every plan", "Zoom kept", "Server's peak memory"],
            ([name, *edits(started_browser, source)] for name, source in sources.items()),
        )
