"""Make the pictures in docs/: python -m tools.screenshots"""

from pathlib import Path

from tools.driving import Server, Tab, chromium

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"

if __name__ == "__main__":
    with chromium() as browser, Server("--offline") as server:
        tab = Tab(browser, server.url)
        tab.map.wait_for_selector(".sb-town")
        tab.page.screenshot(path=PICTURES / "dispatch.png")
