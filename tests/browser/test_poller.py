"""Using a page while it polls for a search that would go on for ten minutes."""

import re

import pytest
from playwright.sync_api import expect

import core
from tests.browser.reading import saved
from tools.driving import LONGEST_WAIT_MS

LONG_SEARCH = {
    "picks": {"nearest": "teal", "best": "purple"},
    "options": {"best": {"seconds": 600}},
}


@pytest.fixture
def tab(open_app):
    return open_app(core.load("goor"), view=LONG_SEARCH, working=True)


def search_bar(tab):
    return tab.page.get_by_test_id("stProgress").filter(has_text="of at most 600 s")


def stop_button(tab):
    """The last bar is the long search's."""
    expect(search_bar(tab)).to_be_visible(timeout=LONGEST_WAIT_MS)
    return tab.page.get_by_role("button", name="Stop", exact=True).last


def wait_for_a_poll(tab):
    expect(search_bar(tab)).to_be_visible(timeout=LONGEST_WAIT_MS)
    expect(search_bar(tab)).not_to_have_text(search_bar(tab).text_content())


def stop_the_search(tab):
    """Without the mouse, which would close an open editor."""
    with tab.causing_run():
        stop_button(tab).dispatch_event("click")


def test_progress_moves_and_stop_keeps_the_plan_and_an_open_editor(tab):
    tab.open_cell("hospitals", 0, 4)
    tab.page.keyboard.type("17")
    wait_for_a_poll(tab)
    stop_the_search(tab)
    expect(tab.page.get_by_test_id("stProgress")).to_have_count(0)
    expect(tab.kpi("Expected survivors").last).to_have_text(re.compile(r"\d+\.\d"))
    expect(tab.cell_editor).to_be_focused()
    expect(tab.cell_editor).to_have_value("17")


def test_quick_typing_loses_no_cell_and_no_poll_repeats_a_click(tab):
    limits = [11, 12, 13, 14]
    for row, limit in enumerate(limits):
        tab.type_in_cell("hospitals", row, 5, str(limit))
    with tab.causing_run(working=True):
        tab.type_in_cell("hospitals", 4, 5, "15")
    wait_for_a_poll(tab)
    with tab.causing_run(working=True):
        tab.page.get_by_role("tab", name="Patients", exact=True).click()
    with tab.causing_run(working=True):
        tab.button("Add 20 T2 patients").click()
    wait_for_a_poll(tab)
    stop_the_search(tab)

    incident = saved(tab)
    assert [hospital["total_per_hour"] for hospital in incident["hospitals"][:5]] == [*limits, 15]
    assert len(incident["patients"]) == len(core.load("goor").patients) + 20


def test_a_page_that_went_blank_comes_back(open_app):
    tab = open_app(page="region")
    with tab.page.expect_event("load"):
        tab.page.evaluate("document.getElementById('root').replaceChildren()")
    tab.settle()
    assert tab.page.locator(".sb-title").inner_text() == "Your region"
