"""In the pseudo-language every vowel from the catalogue has an accent, so plain words stand out."""

import json
import re

from playwright.sync_api import expect

from core.formats.samples import SAMPLES, coverage_sample
from dashboard.app.navigation import MENU
from tools.driving import Server, role_page

# Each piece of text on show, with the cells of grids and the hints in empty boxes.
TEXTS = """() => {
    const found = [], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const skipped = `script, style, code, [data-testid=stIconMaterial],
        .leaflet-control-attribution, .sb-town`;
    while (walker.nextNode()) {
        const parent = walker.currentNode.parentElement;
        if (parent.closest(skipped) || getComputedStyle(parent).fontSize == '0px') continue;
        if ((parent.closest('canvas') || parent).checkVisibility({visibilityProperty: true}))
            found.push(walker.currentNode.data);
    }
    for (const box of document.querySelectorAll('input, textarea')) {
        if (!box.checkVisibility()) continue;
        if (!box.value) found.push(box.placeholder);
        else if (box.role == 'combobox') found.push(box.value);
    }
    return found;
}"""
WORD = re.compile(r"[^\W\d_]{3,}")
# Streamlit's own words for screen readers, and an address given as an example.
UNTRANSLATED = {"Skip to main content", "true", "false", "http://localhost:5000"}


def own_names():
    """The words in the samples' values, without their titles and notes, which are translated."""
    files = (SAMPLES["crash"].content(), SAMPLES["drill-1"].content(), coverage_sample("twente"))
    words = {"Surgeboard", "min"}
    for content in files:
        parts = json.loads(content).values()
        for row in (row for part in parts if isinstance(part, list) for row in part):
            if isinstance(row, dict):
                words.update(WORD.findall(f"{row.get('id', '')} {row.get('name', '')}"))
    return words


def plain_english(*frames):
    texts = {text for frame in frames for text in frame.evaluate(TEXTS)}
    names = own_names()
    return {
        text
        for text in texts - UNTRANSLATED
        for word in WORD.findall(text)
        if word.isascii() and re.search("[aeiouy]", word) and word not in names
    }


def go_to_page(tab, name):
    links = tab.page.get_by_test_id("stTopNavLink").filter(visible=True)
    with tab.causing_run():
        links.nth(list(MENU).index(name)).click()


def test_no_map_or_replay_bypasses_the_catalogue(open_app):
    tab = open_app(query="language=xx")
    tab.map.locator("[data-hospital=ALM] .sb-hospital").click()
    expect(tab.map.locator(".leaflet-popup")).to_be_visible()
    assert plain_english(tab.map) == set()

    go_to_page(tab, "region")
    with tab.causing_run():
        tab.page.locator(".st-key-to-coverage button").filter(visible=True).click()
    expect(tab.map.locator(".sb-post").first).to_be_visible()
    assert plain_english(tab.map) == set()

    go_to_page(tab, "debrief")
    tab.paste("Patient;Hospital;Leaves\n1;MST;10:02\n")
    with tab.causing_run():
        tab.page.get_by_test_id("stBaseButton-primary").filter(visible=True).click()
    tab.open_tab("Rëpläÿ")
    replay = tab.page.locator("iframe").element_handle().content_frame()
    expect(replay.locator(".status").first).to_contain_text("0")
    assert plain_english(replay) == set()


def test_no_drill_bypasses_the_catalogue(open_app):
    tab = open_app(page="training", query="language=xx")
    with tab.causing_run():
        tab.page.get_by_test_id("stBaseButton-primary").click()
    drill = tab.page.frame_locator("iframe")
    for button in ("#ask-all", "#hospitals .item button", "#finish"):
        drill.locator(button).first.click()
        expect(drill.locator("body")).not_to_have_attribute("aria-busy", "true")
        assert plain_english(*tab.page.frames) == set()
    drill.locator("#finish-anyway").click()
    expect(tab.page.locator(".sb-grade")).to_be_visible()
    tab.settle()  # The drill's frame goes only when the result is whole.
    assert plain_english(*tab.page.frames) == set()


def test_no_phone_page_bypasses_the_catalogue(browser):
    with Server("crash", "--offline", "--live", "--passcode", "abc") as live:
        for role in ("field", "hospital"):
            page = role_page(browser, f"{live.url}/{role}?code=abc&language=xx", 360, 740)
            expect(page.locator("#clock")).to_contain_text(":")
            assert plain_english(page) == set()
            page.context.close()
