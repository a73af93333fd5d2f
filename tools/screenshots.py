"""Make the pictures in docs/: python -m tools.screenshots"""

from pathlib import Path
from tempfile import TemporaryDirectory

from tools.driving import Server, Tab, chromium
from tools.samples.goor import DUTCH

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"
CASUALTIES = "Nr\tTriage\tReady (min)\n" + "\n".join(
    f"{n:03}\t{('red', 'yellow', 'yellow', 'green')[n % 4]}\t{n}" for n in range(1, 25)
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

        hospitals = Path(folder) / "hospitals.csv"
        rows = (";".join(map(str, row[1:5])) for row in DUTCH[:9])
        hospitals.write_text("\n".join(["Naam;Breedtegraad;Lengtegraad;Niveau", *rows]), "utf-8")
        tab.go("Dispatch")
        tab.open_menu("Open")
        tab.click("Import or paste tables")
        tab.upload(hospitals)
        tab.paste(CASUALTIES)
        tab.fill("Where is the incident?", "Rijssen")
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
