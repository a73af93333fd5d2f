from concurrent.futures import ThreadPoolExecutor, wait

import pytest

import core
from core.referee import scene_of
from core.referee.series import room_ahead
from core.training import drill
from core.training.script import Script
from core.training.session import Session
from core.training.state import Setup, State, Step
from tests.incidents import incident

HOSPITALS = [{"id": "A", "total_per_hour": 3, "t1_per_hour": 1}, {"id": "B", "minutes": 20}]
CLOSES = {"at_min": 25, "hospital": "A", "set": {"available": False}}
GIVEN = incident(
    HOSPITALS,
    ["T1", {"triage": "T2", "ready_min": 8}],
    [{"id": "V"}, {"id": "W", "ready_min": 90}],
    [CLOSES],
)


def with_reserve(level="unaided"):
    """R needs 2 minutes to turn out, and 20 to come from B. The handbook gives A six an hour."""
    given = incident(HOSPITALS, ["T1"], [{"id": "R", "base": "B", "ready_min": 2}])
    standing = {"A": {"total_per_hour": 6}, "B": {}}
    return State(given, script=Script(level=level, reserve=("R",), standing=standing))


def waited(state):
    return state.after(drill.wait(state))


def care_minutes(state):
    return [trip.care_min for trip in core.score(state.played, core.Plan(trips=state.trips)).trips]


def test_what_lies_ahead_is_unknown():
    state = State(GIVEN)
    assert (len(state.known.patients), len(state.known.vehicles), state.known.events) == (1, 1, ())
    with pytest.raises(core.InputError, match="not waiting"):
        drill.send(state, ["2"], "V", "A")


def test_waiting_goes_on_until_the_vehicle_is_back():
    state = State(GIVEN)
    state = waited(state.after(drill.send(state, ["1"], "V", "A")))
    assert state.now == 20
    assert care_minutes(state.after(drill.send(state, ["2"], "V", "B"))) == [10, 40]


def test_a_vehicle_that_is_away_cannot_be_sent():
    state = State(GIVEN)
    state = state.after(drill.send(state, ["1"], "V", "A")).at(8)
    with pytest.raises(core.InputError, match="not free"):
        drill.send(state, ["2"], "V", "A")


@pytest.mark.parametrize(("within", "room"), [(10, (2, 0)), (54, (2, 0)), (55, (3, 1))])
def test_a_place_comes_free_an_hour_after_care_began(within, room):
    state = State(GIVEN)
    trips = state.after(drill.send(state, ["1"], "V", "A")).outcome.trips
    assert room_ahead(scene_of(GIVEN), trips, "A", 15, within) == room


def test_a_closure_in_the_minute_of_departure_can_be_answered():
    state = State(incident(HOSPITALS, ["T1"], [{"id": "V"}], [CLOSES | {"at_min": 2}], load_min=2))
    state = waited(state.after(drill.send(state, ["1"], "V", "A")))
    assert (state.now, [trip.patient for trip in drill.misdirected(state)]) == (2, ["1"])
    state = state.after(drill.take_back(state, "1"))
    assert care_minutes(state.after(drill.send(state, ["1"], "V", "B"))) == [2 + 2 + 20]


def test_a_vehicle_that_drops_out_while_loading_can_be_replaced():
    breaks = {"at_min": 1, "vehicle": "V", "set": {"available": False}}
    state = State(incident(HOSPITALS, ["T1"], [{"id": "V"}, {"id": "W"}], [breaks], load_min=2))
    state = waited(state.after(drill.send(state, ["1"], "V", "A")))
    state = state.after(drill.take_back(state, "1"))
    assert [vehicle.id for vehicle in drill.at_hand(state, "S")] == ["W"]
    assert care_minutes(state.after(drill.send(state, ["1"], "W", "A"))) == [1 + 2 + 10]


def test_who_has_left_cannot_be_taken_back():
    state = State(GIVEN)
    state = state.after(drill.send(state, ["1"], "V", "A")).at(1)
    with pytest.raises(core.InputError, match="already left"):
        drill.take_back(state, "1")


def test_a_ride_is_loaded_and_taken_back_as_one():
    state = State(incident(HOSPITALS, ["T2"] * 3, [{"id": "V", "seats": 2}], load_min=2))
    with pytest.raises(core.InputError, match="cannot go in one vehicle"):
        drill.send(state, ["1", "2", "3"], "V", "B")
    state = state.after(drill.send(state, ["1", "2"], "V", "B"))
    assert care_minutes(state) == [24, 24]
    assert state.after(drill.take_back(state, "2")).trips == ()


def test_the_reserve_comes_only_when_called():
    state = waited(with_reserve())
    assert (state.now, state.known.vehicles) == (5, ())
    assert not drill.can_decide(state)
    state = waited(state.after(drill.send_ahead(state, ["R"], "S")))
    assert state.now == 5 + 2 + 20
    assert care_minutes(state.after(drill.send(state, ["1"], "R", "A"))) == [37]


def test_hospitals_answer_one_after_another():
    state = with_reserve()
    state = state.after(drill.ask(state, ["B", "A"]))
    assert state.answers == {"B": 3, "A": 4}
    assert [state.at(now).known.hospitals[0].total_per_hour for now in (3, 4)] == [6, 3]


def test_real_time_has_no_hints():
    with pytest.raises(core.InputError, match="no hints"):
        drill.ask_hint(with_reserve("real"))


def test_the_clock_runs_while_watched_and_comes_back_from_its_journal():
    second, journal = [0.0], []
    setup = Setup(
        name="x", incident=GIVEN, script=Script(level="real", standing={"A": {}, "B": {}})
    )
    session = Session(setup, [], lambda _, steps: journal.extend(steps), lambda: second[0])
    second[0] = 6
    state = session.act(lambda now: drill.send(now, ["1"], "V", "B"))
    assert (state.trips[0].depart_min, state.first_decision_seconds) == (0.1, 6)
    second[0] = 500
    assert session.state().now == 0.1
    assert Session(setup, journal, print, lambda: 0).state() == session.state()


def test_an_early_finish_drops_those_not_yet_reported():
    state = State(GIVEN)
    assert [patient.id for patient in state.after(state.ending()).played.patients] == ["1"]


def test_an_attempt_that_ended_in_the_first_release_keeps_everyone():
    assert State(GIVEN).after(Step(at_min=0, ended=True)).played == GIVEN


def test_a_look_during_a_move_gets_that_move_with_its_version():
    looks = []

    def store(*_):
        looks.append(pool.submit(session.versioned))
        wait(looks, timeout=0.05)

    with ThreadPoolExecutor() as pool:
        session = Session(Setup(name="drill", incident=GIVEN), [], store)
        session.act(lambda state: drill.send(state, ["1"], "V", "A"))
        version, state = looks[0].result()
    assert (version, len(state.trips)) == (1, 1)


CREWS = [{"id": "first", "role": "command"}, {"id": "bus", "seats": 20, "carries": ["T3"]}]


def test_a_vehicle_is_refused_for_a_class_that_it_may_not_take():
    state = State(incident(HOSPITALS, ["T3", "T1"], CREWS, carry_t3=True))
    with pytest.raises(core.InputError, match="bus is not meant for a T1"):
        drill.send(state, ["1", "2"], "bus", "A")


def test_a_trainee_may_send_the_command_vehicle_but_the_clock_does_not_stop_for_it():
    state = State(incident(HOSPITALS, ["T1"], [*CREWS, {"id": "V", "ready_min": 12}]))
    assert care_minutes(state.after(drill.send(state, ["1"], "first", "A"))) == [10]
    assert not drill.can_decide(state)
    assert waited(state).now == 12
