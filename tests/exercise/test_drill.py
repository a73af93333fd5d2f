import pytest

import core
from core.exercise import adviser, drill
from core.exercise.session import Session
from core.exercise.state import Setup, State, Step
from core.referee import scene_of
from core.referee.series import room_ahead
from tests.incidents import incident, random_incident

CLOSES = {"at_min": 25, "hospital": "A", "set": {"available": False}}
GIVEN = incident(
    [{"id": "A", "total_per_hour": 3, "t1_per_hour": 1}, {"id": "B", "minutes": 20}],
    ["T1", {"triage": "T2", "ready_min": 8}],
    [{"id": "V"}, {"id": "W", "ready_min": 90}],
    [CLOSES],
)


def test_a_drill_by_hand():
    state = State(GIVEN)
    assert (len(state.known.patients), len(state.known.vehicles), state.known.events) == (1, 1, ())
    with pytest.raises(core.InputError, match="not waiting"):
        drill.send(state, "2", "V", "A")
    state = state.after(drill.send(state, "1", "V", "A"))
    assert room_ahead(scene_of(state.known), state.outcome.trips, "A", 0) == (2, 0)
    state = state.after(drill.wait(state))
    assert state.now == 10
    state = state.after(drill.wait(state))
    state = state.after(drill.wait(state))
    state = state.after(drill.send(state, "2", "V", "A"))
    assert (state.outcome.trips[1].set_off_min, state.outcome.trips[1].depart_min) == (20, 30)
    state = state.after(drill.wait(state))
    assert (state.now, [trip.patient for trip in drill.misdirected(state)]) == (25, ["2"])
    assert adviser.hint(state).move == "Redirect 2 to B."
    state = state.after(drill.redirect(state, "2", "B"))
    assert [t.care_min for t in core.score(GIVEN, core.Plan(trips=state.trips)).trips] == [10, 50]


def test_the_clock_runs_pauses_and_comes_back_from_its_journal():
    second, journal = [0.0], []
    setup = Setup(name="x", incident=GIVEN)
    session = Session(setup, [], lambda _, steps: journal.extend(steps), lambda: second[0])
    session.act(lambda _: Step(at_min=0, running=True, speed=60))
    second[0] = 9
    state = session.act(lambda now: drill.send(now, "2", "V", "B"))
    assert state.outcome.trips[0].set_off_min == 9
    second[0] = 500
    assert (session.state().now, session.state().running) == (9, False)
    assert Session(setup, journal, print).state() == session.state()


def test_a_hint_does_not_depend_on_what_lies_ahead():
    for seed in range(25):
        state = State(random_incident(seed)).after(Step(at_min=20))
        blind = State(state.known).after(Step(at_min=20))
        ours, theirs = adviser.hint(state), adviser.hint(blind)
        assert (ours.move, ours.reason) == (theirs.move, theirs.reason)


def test_following_every_hint_sends_no_vehicle_early_and_breaks_no_known_rule():
    sent = 0
    for seed in range(14):
        given = random_incident(seed, patients=8)
        hospitals = [hospital.replace(min_patients=None) for hospital in given.hospitals]
        given = given.replace(events=[], hospitals=hospitals)
        outcome = adviser.advisers_result(given).outcome
        assert outcome.breaches == (), seed
        patients = scene_of(given).patients
        assert all(t.set_off_min >= patients[t.patient].known_min for t in outcome.trips), seed
        sent += len(outcome.trips)
    assert sent > 20


@pytest.mark.parametrize("name", ["drill-1", "drill-2"])
def test_the_adviser_brings_everyone_in_a_shipped_drill_to_care(name):
    assert adviser.advisers_result(core.load(name)).outcome.left == ()
