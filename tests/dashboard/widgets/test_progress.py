import time
from unittest.mock import MagicMock

import pytest

from dashboard.app.background.jobs import Job
from dashboard.widgets import progress


@pytest.mark.parametrize(("began_ago", "watches"), [(60, 1), (-60, 0)])
def test_work_that_ends_while_the_page_is_drawn_has_it_drawn_again(monkeypatch, began_ago, watches):
    poller = MagicMock(drawing_began=lambda: time.monotonic() - began_ago)
    monkeypatch.setattr(progress, "poller", poller)
    monkeypatch.setattr(progress, "st", MagicMock())

    progress.follow_all("Work", [Job.at_once(lambda: "done")])

    assert [call.kwargs["is_outdated"]() for call in poller.watch.call_args_list] == [
        True
    ] * watches
