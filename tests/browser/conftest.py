import os
from contextlib import ExitStack

import pytest

from tools.driving import Server, Tab, chromium, find_chromium


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        if os.environ.get("CI"):
            pytest.fail("CI must run the browser tests, and found no Chromium")
        pytest.skip("No Chromium found: install it, or name a browser in SURGEBOARD_BROWSER")
    with chromium() as started:
        yield started


@pytest.fixture
def open_app(browser):
    """Starts `surgeboard` with these arguments, and gives a tab on it."""
    tabs = []
    with ExitStack() as stack:

        def start(*arguments):
            tab = Tab(browser, stack.enter_context(Server(*arguments)).url)
            stack.callback(tab.context.close)
            tabs.append(tab)
            return tab

        yield start
    assert [error for tab in tabs for error in tab.errors] == []
