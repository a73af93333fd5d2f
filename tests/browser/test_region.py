import pytest
from playwright.sync_api import expect

from tools.driving import Server


@pytest.fixture
def url():
    """A server of its own, as the region in use holds for a whole workspace."""
    with Server("--offline") as server:
        yield server.url


def test_namesakes_are_on_the_screen_and_a_drills_heading_covers_no_hospital(open_url, url):
    tab = open_url(f"{url}/region")
    tab.fill("Which town lies in the middle of your region?", "Deventer")
    tab.click("Fill in my region")
    tab.select("Add or move a place", "Add a new ambulance base")
    tab.fill("Town or coordinates", "Hengelo")
    expect(tab.page.get_by_text("Hengelo (Gld) near")).to_be_in_viewport(ratio=1)

    tab.go("Training")
    tab.click("Start a drill")
    drill = tab.page.frame_locator("iframe")
    heading = drill.locator("h2:has(#ask-all)")
    expect(drill.locator("#hospitals .item").first).to_be_visible()
    heading.evaluate("node => node.prepend('A heading that is far too long for one line. ')")
    assert heading.evaluate("node => node.scrollHeight <= node.clientHeight")
