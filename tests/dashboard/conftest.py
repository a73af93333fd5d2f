import pytest

from tests.dashboard.pages import Dashboard


@pytest.fixture
def open_page(tmp_path):
    """Starts the dashboard as `Dashboard.start` does, and gives a tab. Call it again to restart."""
    with Dashboard(tmp_path) as dashboard:
        yield dashboard.start
