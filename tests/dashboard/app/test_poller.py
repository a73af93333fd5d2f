"""The poller's decisions, with Streamlit's calls replaced by a record of them."""

from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

from dashboard.app import poller


class RerunError(Exception):
    """`st.rerun` ends a run by raising, too."""


@pytest.fixture
def planned(monkeypatch):
    """The polls that were asked of the server, as their delay and whether they are still wanted."""
    polls = []
    streamlit = SimpleNamespace(
        session_state={}, empty=MagicMock, rerun=MagicMock(side_effect=RerunError)
    )
    monkeypatch.setattr(poller, "st", streamlit)
    monkeypatch.setattr(poller, "_poll", poller._poll.__wrapped__)
    monkeypatch.setattr(poller, "rerun_fragment_later", lambda *poll: polls.append(poll))
    return polls


def drawn(*watches):
    run = poller.begin_page()
    for one in watches:
        poller.watch(MagicMock(), **{"seconds": 1, **one})
    assert run.stage == "drawing"
    poller.end_page(run)
    return run


def test_a_page_that_waits_for_nothing_is_ready_and_is_not_polled(planned):
    assert [(run.number, run.stage) for run in (drawn(), drawn())] == [(1, "ready"), (2, "ready")]
    assert planned == []


def test_work_keeps_a_page_from_being_ready_and_a_clock_does_not(planned):
    assert drawn({}, {"is_work": True}).stage == "working"
    assert drawn({}).stage == "ready"


def test_one_poll_serves_all_watches_at_the_shortest_interval(planned):
    draws = []
    run = drawn(
        {"seconds": 2, "draw": lambda: draws.append("class")},
        {"seconds": 0.2, "draw": lambda: draws.append("bar")},
    )
    poller._poll(run)
    assert draws == ["class", "bar", "class", "bar"]
    assert [seconds for seconds, _ in planned] == [0.2, 0.2]


def test_an_outdated_page_is_drawn_whole_before_it_is_drawn_afresh(planned):
    run = drawn({"is_outdated": lambda: False}, {"is_outdated": lambda: True})
    assert run.stage == "ready"
    with pytest.raises(RerunError):
        poller._poll(run)
    assert len(planned) == 1


def test_only_the_last_planned_poll_of_the_latest_page_is_wanted(planned):
    run = drawn({})
    poller._poll(run)
    assert [is_wanted() for _, is_wanted in planned] == [False, True]
    poller.begin_page()
    assert [is_wanted() for _, is_wanted in planned] == [False, False]
