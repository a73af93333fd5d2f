"""How soon the control screen answers a tap, in Chromium: python -m benchmarks.whiteboard

A scribe sends off every casualty while the clock runs at 10 times the speed, and the room's view
and an observer's page are open. A tap counts from the click on the hospital until the stored entry
is drawn.
"""

from itertools import cycle
from pathlib import Path
from statistics import quantiles
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from benchmarks.measuring import print_table
from core.scenarios import invent
from core.store.workspace import Workspace
from dashboard.app.launch import LAUNCH
from dashboard.training import runs
from dashboard.training.web import access
from tools.driving import Server, chromium, role_page

SIZES, PASSCODE = (35, 200), "whiteboard"
TIMED_DEPARTURE = """async ([patient, vehicle, hospital]) => {
  const row = (list, at) => document.getElementById(list).children[at];
  row("patients", patient).click();
  row("vehicles", vehicle).click();
  const began = performance.now();
  row("hospitals", hospital).firstChild.click();
  while (!row("entries", patient)) await new Promise(requestAnimationFrame);
  return (performance.now() - began) / 1000;
}"""


def measure(browser: Browser, server: Server, casualties: int) -> list[str]:
    incident = invent("Zwolle", "bus", casualties)
    number = runs.start(LAUNCH.workspace.create("benchmark", incident.name, "{}"), incident)
    *others, control = (
        role_page(browser, f"{server.url}/run?code={access.drill_code(screen, number)}")
        for screen in (access.ROOM, access.OBSERVER, access.CONTROL)
    )
    control.locator("#patients button").first.wait_for()
    control.locator("#speed").select_option("10")
    control.locator("#play").click()
    ways = zip(
        range(casualties),
        cycle(range(len(incident.vehicles))),
        cycle(range(len(incident.hospitals))),
    )
    seconds = [control.evaluate(TIMED_DEPARTURE, list(way)) for way in ways]
    for page in (*others, control):
        page.context.close()
    marks = quantiles(seconds, n=20)
    return [str(casualties), *(f"{value:.2f} s" for value in (marks[9], marks[18], max(seconds)))]


if __name__ == "__main__":
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "workspace.sqlite"
        LAUNCH.workspace, LAUNCH.passcode = Workspace(path), PASSCODE
        options = ("--offline", "--passcode", PASSCODE, "--workspace", path)
        with Server(*options) as started, chromium() as driven:
            print_table(
                "From a tap to its entry",
                ["Casualties", "Median", "95% within", "Slowest"],
                (measure(driven, started, size) for size in SIZES),
            )
