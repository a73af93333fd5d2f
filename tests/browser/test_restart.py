from playwright.sync_api import expect

from tests.browser.reading import saved
from tools.driving import Server


def test_a_reload_and_a_killed_server_lose_nothing(open_url, tmp_path):
    options = ("--offline", "--workspace", tmp_path / "work.sqlite")
    with Server("crash", *options) as server:
        # The first request that a server gets may be for any page.
        tab = open_url(f"{server.url}/training")
        expect(tab.button("Start a drill")).to_be_visible()
        assert tab.page.get_by_text("Page not found").count() == 0
        tab.go("Dispatch")
        tab.edit_cell("hospitals", 0, 4, "2")
        tab.reload()
        assert saved(tab)["hospitals"][0]["t1_per_hour"] == 2
        tab.go("Region")
        tab.context.close()
    with Server(*options) as server:
        tab = open_url(server.url)
        expect(tab.page.locator(".sb-title")).to_have_text("Your region")
        tab.go("Dispatch")
        assert saved(tab)["hospitals"][0]["t1_per_hour"] == 2
