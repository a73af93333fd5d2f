"""Make the pictures in docs/: python -m tools.screenshots"""

from pathlib import Path
from tempfile import TemporaryDirectory

from tools.driving import Server, Tab, chromium

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"
LOG = "Exercise Rijssen\nNr;Triage;Hospital;Ambulance;Leaves;Arrives;Written by\n" + "\n".join(
    f"{n:03};{('red', 'yellow', 'yellow', 'green')[n % 4]};"
    f"{('MST Enschede', 'ZGT Almelo', 'Deventer Ziekenhuis')[n % 3]};05-{110 + n};"
    f"14:{2 * n + 5:02};15:{n:02};Els"
    for n in range(1, 25)
)
# Maps and charts draw themselves after the page is ready.
PAINTED = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    return document.readyState === "complete"
        && (window === top || all(".sb-legend").length > 0)
        && all("[data-testid=stPlotlyChart]").every((chart) => chart.querySelector(".main-svg"))
        && all("[data-testid=stDataFrame]").every(
            (grid) => !grid.checkVisibility() || grid.querySelector("td"));
}"""


def picture(tab: Tab, name: str) -> None:
    tab.page.mouse.move(700, 20)
    for frame in tab.page.frames:
        frame.wait_for_function(PAINTED)
    tab.page.screenshot(path=PICTURES / f"{name}.png", animations="disabled")


if __name__ == "__main__":
    with chromium() as browser, Server("--offline") as server, TemporaryDirectory() as folder:
        tab = Tab(browser, server.url)
        picture(tab, "dispatch")
        tab.go("Debrief")
        picture(tab, "debrief")
        tab.go("What-if")
        picture(tab, "what-if")
        tab.go("Region")
        tab.click("Go to Coverage: where should ambulances stand?")
        picture(tab, "coverage")

        log = Path(folder) / "log.csv"
        log.write_text(LOG, "utf-8")
        tab.go("Dispatch")
        tab.upload(log)
        tab.click("How the file was read")
        with tab.causing_run():
            tab.page.locator(".sheet td", has_text="ZGT Almelo").first.click()
        picture(tab, "import")

        tab.go("Training")
        tab.tick("Coach crash")
        tab.click("Start a drill")
        drill = tab.page.frame_locator("iframe")
        for _ in range(8):
            drill.locator("#hint").click()
            drill.locator("#follow").click()
            drill.locator("#follow").wait_for(state="hidden")
        picture(tab, "drill")

        tab.go("Region")
        tab.fill("Which town lies in the middle of your region?", "Zwolle")
        tab.click("Fill in my region")
        picture(tab, "region")
