"""In the pseudo-language every vowel from the catalogue has an accent, so plain words stand out."""

import json
import re

import pytest
from playwright.sync_api import expect

from core.formats.samples import SAMPLES, coverage_sample
from dashboard.app.navigation import TITLES
from tools.driving import Server, Tab, role_page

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
            words.update(WORD.findall(f"{row.get('id', '')} {row.get('name', '')}"))
    return words


def plain_english(page):
    texts = {text for frame in page.frames for text in frame.evaluate(TEXTS)}
    names = own_names()
    return {
        text
        for text in texts - UNTRANSLATED
        for word in WORD.findall(text)
        if word.isascii() and re.search("[aeiouy]", word) and word not in names
    }


def in_every_tab(tab):
    found = plain_english(tab.page)
    closed = tab.page.get_by_role("tab", selected=False).filter(visible=True)
    seen = set(tab.page.get_by_role("tab", selected=True).all_inner_texts())
    while names := [name for name in closed.all_inner_texts() if name not in seen]:
        seen.add(names[-1])
        tab.click(names[-1], "tab")
        found |= plain_english(tab.page)
    return found


@pytest.fixture(scope="module")
def server():
    with Server("crash", "--offline") as started:
        yield started


def test_the_first_request_may_be_for_any_page(browser):
    with Server("crash", "--offline") as fresh:
        tab = Tab(browser, f"{fresh.url}/training")
        expect(tab.page.get_by_role("button", name="Start a drill")).to_be_visible()
        assert tab.page.get_by_text("Page not found").count() == 0
        tab.context.close()


def test_no_page_or_tab_bypasses_the_catalogue(browser, server):
    tab = Tab(browser, f"{server.url}/?language=xx")
    found = {}
    for number, name in enumerate(TITLES):
        tab.page.locator("[data-testid=stTopNavLink]").filter(visible=True).nth(number).click()
        tab.settle()
        found[name] = in_every_tab(tab)
    tab.context.close()
    lines = [f"{name}: {sorted(texts)}" for name, texts in found.items() if texts]
    assert not lines, "\n".join(lines)


def test_no_drill_bypasses_the_catalogue(browser, server):
    tab = Tab(browser, f"{server.url}/training?language=xx")
    tab.page.get_by_test_id("stBaseButton-primary").click()
    drill = tab.page.frame_locator("iframe")
    for button in ("#ask-all", "#hospitals .item button", "#finish"):
        drill.locator(button).first.click()
        expect(drill.locator("body")).not_to_have_attribute("aria-busy", "true")
        assert plain_english(tab.page) == set()
    drill.locator("#finish-anyway").click()
    expect(tab.page.locator(".sb-grade")).to_be_visible(timeout=60_000)
    assert plain_english(tab.page) == set()
    tab.context.close()


def test_no_phone_page_bypasses_the_catalogue(browser):
    with Server("crash", "--offline", "--live", "--passcode", "abc") as live:
        for role in ("field", "hospital"):
            page = role_page(browser, f"{live.url}/{role}?code=abc&language=xx", 360, 740)
            page.wait_for_load_state("networkidle")
            assert plain_english(page) == set()
            page.context.close()


def test_choices_and_made_up_names_follow_a_change_of_language(browser, server):
    tab = Tab(browser, f"{server.url}/coverage")
    tab.select("Period", "Night")
    tab.select("Model", "(MEXCLP")
    tab.click("DE")
    expect(tab.page.locator(".sb-verdict")).to_contain_text("Nacht: ")
    expect(tab.page.get_by_role("combobox", name="Modell")).to_have_value(re.compile(r"\(MEXCLP"))

    tab.go("Was wäre wenn")
    tab.click("EN")
    tab.click("Variations", "tab")
    tab.click("Try it")
    tab.click("Delete this variation")
    tab.click("DE")
    expect(tab.page.get_by_text("ZGT Almelo abgemeldet wiederherstellen")).to_be_visible()
    tab.context.close()
