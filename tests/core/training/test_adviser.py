import core
from core.referee import scene_of
from core.training import adviser
from core.training.grade import outcome_of
from core.training.script import Report, Script, scripted
from core.training.state import State, Step
from tests.incidents import incident, random_incident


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
