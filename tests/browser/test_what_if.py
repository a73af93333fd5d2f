import re

from playwright.sync_api import expect


def test_the_card_prints_on_one_page(open_app):
    tab = open_app(page="what-if")
    tab.open_tab("What do we hand the dispatcher?")
    tab.page.set_content(tab.download("Download the card to print").decode())
    assert len(re.findall(rb"/Type\s*/Page\b", tab.page.pdf(prefer_css_page_size=True))) == 1


def test_the_map_of_other_places_is_drawn(open_app):
    tab = open_app(page="what-if")
    tab.open_tab("What if it happens elsewhere?")
    expect(tab.map.locator(".sb-share").first).to_be_visible()
    assert tab.outside == []
