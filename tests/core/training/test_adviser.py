import core
from core.referee import scene_of
from core.training import adviser, drill
from core.training.grade import outcome_of
from core.training.script import Report, Script, scripted
from core.training.state import State, Step
from tests.incidents import incident, random_incident, with_crews


def test_it_calls_the_nearest_vehicles_that_the_report_asks_for():
    hospitals = [{"id": "near", "minutes": 5}, {"id": "far", "minutes": 30}]
    fleet = [{"id": f"{base}{n}", "base": base} for base in ("far", "near") for n in (1, 2, 3)]
    script = Script(
        level="guided",
        reports=(Report(at_min=0, t1=2, t2=3, t3=9),),
        reserve=[vehicle["id"] for vehicle in fleet],
        standing={"near": {}, "far": {}},
    )
    hint = adviser.hint(State(incident(hospitals, ["T1"], fleet), script=script))
    assert list(hint.step.ahead) == ["near1", "near2", "near3", "far1"]  # 2 + 0.6 * 3, rounded up


def test_a_hint_does_not_depend_on_what_lies_ahead():
    for seed in range(12):
        state = State(random_incident(seed)).after(Step(at_min=20))
        blind = State(state.known).after(Step(at_min=20))
        ours, theirs = adviser.hint(state), adviser.hint(blind)
        assert (ours.move, ours.reason) == (theirs.move, theirs.reason), seed


def test_following_every_hint_loads_nobody_early_and_breaks_no_known_rule():
    sent = 0
    for seed in range(8):
        given = random_incident(seed, patients=8)
        hospitals = [hospital.replace(min_patients=None) for hospital in given.hospitals]
        given = given.replace(events=[], hospitals=hospitals)
        outcome = outcome_of(adviser.played_out(State(given)))
        assert outcome.breaches == (), seed
        patients = scene_of(given).patients
        assert all(t.depart_min >= patients[t.patient].known_min for t in outcome.trips), seed
        sent += len(outcome.trips)
    assert sent > 10


def test_it_brings_everyone_to_care_through_the_surprises():
    real, script = scripted(core.load("drill-2"), "real")
    assert outcome_of(adviser.played_out(State(real, script=script))).left == ()


def test_it_counts_a_ktw_only_for_t2s_and_calls_the_bus_for_the_t3s():
    fleet = [
        {"id": "first", "role": "command"},
        {"id": "bus", "seats": 20, "carries": ["T3"], "on_call": True},
        *({"id": f"K{n}", "seats": 2, "carries": ["T2", "T3"], "ready_min": n} for n in (1, 2, 3)),
        *({"id": f"A{n}", "ready_min": 10 + n} for n in (1, 2, 3)),
    ]
    given = incident([{"id": "H"}], ["T1"] * 2 + ["T2"] * 3 + ["T3"] * 9, fleet, carry_t3=True)
    state = State(given, script=scripted(given, "guided")[1].replace(reports=()))
    first = adviser.hint(state).step
    assert list(first.ahead) == ["A1", "A2", "K1", "K2"]  # 2 + 0.6 * 3, rounded up
    assert list(adviser.hint(state.after(first)).step.ahead) == ["bus"]


def test_it_keeps_to_whom_vehicles_carry_and_never_sends_the_command_vehicle():
    for seed in range(10):
        given = with_crews(random_incident(seed, vehicles=6), seed)
        real, script = scripted(given, "guided")
        outcome = outcome_of(adviser.played_out(State(real, script=script)))
        command = {vehicle.id for vehicle in given.vehicles if vehicle.role == "command"}
        assert command.isdisjoint(trip.vehicle for trip in outcome.trips), seed
        assert all(breach.rule != "carries" for breach in outcome.breaches), seed


def test_it_goes_on_after_the_trainee_has_sent_the_command_vehicle():
    fleet = [{"id": "first", "role": "command"}, {"id": "V", "ready_min": 60}]
    state = State(incident([{"id": "H"}], ["T1", "T1"], fleet))
    state = state.after(drill.send(state, ["1"], "first", "H"))
    assert [trip.vehicle for trip in adviser.played_out(state).trips] == ["first", "V"]
