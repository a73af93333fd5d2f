import json
import os
from contextlib import closing

import pytest

import core
from core.store.workspace import Workspace
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.saved import as_stored
from tools.driving import Server, Tab, chromium, find_chromium

# With their colours. A search runs at low priority, so on a busy computer it takes minutes.
QUICK_PLANS = {"nearest": "teal", "soonest": "purple"}


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        if os.environ.get("CI"):
            pytest.fail("CI must run the browser tests, and found no Chromium")
        pytest.skip("No Chromium found: install it, or name a browser in SURGEBOARD_BROWSER")
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def workspace_file(tmp_path_factory):
    return tmp_path_factory.mktemp("browser") / "workspace.sqlite"


@pytest.fixture(scope="session")
def shared_server(browser, workspace_file):
    with Server("--offline", "--workspace", workspace_file) as started:
        yield started


@pytest.fixture
def open_url(browser):
    """Gives a tab on an address. An error in the tab's scripts fails the test."""
    tabs = []

    def open_tab(url, **options):
        tabs.append(Tab(browser, url, **options))
        return tabs[-1]

    yield open_tab
    for context in browser.contexts:
        context.close()
    assert [error for tab in tabs for error in tab.errors] == []


@pytest.fixture
def open_app(open_url, shared_server, workspace_file):
    """Gives a tab on a saved incident of its own, by default the `crash` sample.

    `view` is saved with the incident, and `query` is added to the address.
    """

    def open_tab(incident=None, *, page="", query="", view=None, **options):
        view = {"picks": QUICK_PLANS, "sample": None if incident else "crash", **(view or {})}
        incident = incident or core.load("crash")
        body = as_stored(incident)
        with closing(Workspace(workspace_file)) as workspace:
            number = workspace.create(OpenIncident.KIND, incident.name, body, original=body)
            workspace.set_view(number, json.dumps(view))
        return open_url(f"{shared_server.url}/{page}?incident={number}&{query}", **options)

    return open_tab
