import json

import pytest

import core
from benchmarks.lessons import DOCTRINE, HABITS, reviewed
from benchmarks.soundness import with_format_2
from core.debriefing.assembly import assemble_debrief
from core.debriefing.lessons import Examiner
from core.debriefing.lessons.corrections import Correction
from core.debriefing.review import review
from core.importing.tables.reading import Choices
from core.model.scored_plan import ScoredPlan
from dashboard.app.terminal.inputs import load_whole
from dashboard.debrief import lesson_text
from dashboard.debrief.handout import lessons_html
from tests.incidents import CASES, incident, plan, random_incident, random_plan

TWO = [
    {"id": "A", "name": "Almelo", "t1_per_hour": 1},
    {"id": "D", "name": "Deventer", "minutes": 16},
]
ONE_AMBULANCE = [{"id": "V"}]
TRUTH = json.loads((CASES / "exercises" / "tram.truth.json").read_text("utf-8"))


def t1(minutes):
    return 0.85 / (1 + (minutes / 120) ** 2)


def lessons(given, *trips):
    return Examiner(given, core.score(given, plan(*trips))).lessons()


def exercise(name):
    given, logs = load_whole(str(CASES / "exercises" / name), [], Choices())
    team = assemble_debrief(given, logs).teams[0]
    return team.incident, review(team)


def test_overload():
    (lesson,) = lessons(incident(TWO, ["T1", "T1"]), ("1", "A"), ("2", "A"))
    assert lesson.text == (
        "At 0 min, no. 2 was sent to Almelo while it had no room. "
        "No. 2 queued longest, 60 minutes. "
        "Care would have started sooner at Deventer."
    )
    assert (lesson.minutes, lesson.survivors) == (54, pytest.approx(t1(16) - t1(70)))


def test_one_hospital_is_no_choice():
    assert lessons(incident(TWO[:1], ["T1"] * 4), *((name, "A") for name in "1234")) == []


def test_order():
    given = incident([{"id": "H", "minutes": 30}], ["T2", "T1"], ONE_AMBULANCE)
    (lesson,) = lessons(given, ("1", "H"), ("2", "H"))
    assert lesson.text == (
        "No. 2 stayed at the scene as a T1 until 60 min, while no. 1 (T2) left at 0 min."
    )
    assert (lesson.kind, lesson.minutes, lesson.t1_minutes) == ("order", 0, 60)


@pytest.mark.parametrize(
    ("second", "events"),
    [
        ({"triage": "T1", "reported_min": 5}, []),
        ({"triage": "T1", "ready_min": 5}, []),
        ("T2", [{"at_min": 5, "patient": "2", "set": {"triage": "T1"}}]),
    ],
)
def test_nobody_is_blamed_for_a_t1_they_could_not_know_of(second, events):
    given = incident([{"id": "H", "minutes": 30}], ["T2", second], ONE_AMBULANCE, events)
    assert lessons(given, ("1", "H"), ("2", "H")) == []


def test_nor_for_capacity_that_falls_after_the_departure():
    event = {"at_min": 5, "hospital": "A", "set": {"t1_per_hour": 0}}
    assert lessons(incident(TWO, ["T1"], events=[event]), ("1", "A")) == []


def test_a_vehicle_that_was_never_used_is_idle():
    given = incident([{"id": "H", "minutes": 30}], ["T1", "T1"], [{"id": "V"}, {"id": "W"}])
    (lesson,) = lessons(given, ("1", "H", "V"), ("2", "H", "V"))
    assert (lesson.kind, lesson.vehicles, lesson.minutes) == ("idle", ["W"], 60)


def test_a_need_read_from_the_injury_is_named_as_assumed():
    hospitals = [{"id": "A"}, {"id": "Z", "level": 1, "minutes": 20}]
    (lesson,) = lessons(incident(hospitals, [{"triage": "T1", "injury": "SHT"}]), ("1", "A"))
    assert (lesson.kind, lesson.minutes) == ("need", 70 - 20)
    assert lesson.assumes == ('The need is read from "SHT".',)


def test_left_behind():
    (lesson,) = lessons(incident(TWO, ["T1", "T1"]), ("1", "A"))
    assert lesson.text == "No. 2 was a T1 and has no ride to a hospital, though Deventer had a bed."
    assert lesson.survivors == pytest.approx(t1(16) - t1(360))


@pytest.mark.parametrize("name", TRUTH)
def test_the_tram_teams(name):
    given, found = exercise(name)
    if TRUTH[name]["habit"] == "none":
        assert (found.lessons, len(found.went_well)) == ([], 4)
        return
    best = core.solve(given, "best", seconds=600, parameters={"iterations": 100_000})
    loss = best.outcome.kpis.expected_survivors - found.outcome.kpis.expected_survivors
    assert found.lessons[0].kind == TRUTH[name]["habit"]
    assert found.lessons[0].survivors > 0.7 * loss


def test_dalfsen():
    found = {lesson.kind: lesson for lesson in exercise("dalfsen.xlsx")[1].lessons}
    assert found["overload"].hospitals[0] == "Isala"
    assert found["order"].assumes == ("Everyone was ready from the start.",)
    assert found["idle"].vehicles[:2] == ["04-109", "04-110"]
    assert (found["need"].patients, found["triage"].patients[0]) == (["161"], "102")


@pytest.mark.parametrize("habit", HABITS)
def test_a_planted_habit_comes_first(habit):
    firsts = [next((one.kind for one in reviewed(habit, s).lessons), "none") for s in range(4)]
    assert firsts.count(habit) >= 3, firsts


def test_teams_that_follow_doctrine_get_no_firm_lesson_in_19_of_20():
    found = [reviewed(DOCTRINE, seed).lessons for seed in range(20)]
    assert sum(any(one.firm for one in lessons) for lessons in found) <= 1


def test_any_plan_replays_as_it_was_and_its_lessons_can_be_drawn():
    count = 0
    for seed in range(150):
        given = random_incident(seed)
        given = with_format_2(given, seed) if seed % 2 else given
        trips = random_plan(given, seed)
        outcome = core.score(given, trips)
        examiner = Examiner(given, outcome)
        replay = Correction(examiner.team, examiner.team.scene, "", ()).played()
        again = replay.scored_on(given)
        times = [{t.patient: t.arrive_min for t in one.trips} for one in (outcome, again)]
        assert times[0] == pytest.approx(times[1]), seed
        found = examiner.lessons()
        assert all(one.survivors >= 0 for one in found), seed
        assert all(len(one.corrected.breaches) <= len(one.as_done.breaches) for one in found), seed
        drawn = lessons_html(given, ScoredPlan("", trips, outcome), found)
        assert drawn.count("<section") == len(found)
        count += len(found)
    assert count > 100


def test_which_habits_went_and_which_stayed():
    years = [(name, exercise(f"tram-{i}.xlsx")[1]) for name, i in (("a", 1), ("b", 2), ("c", 2))]
    assert lesson_text.trend(years) == (
        "Gone in c: Overloaded hospital. Still there in c: Less urgent went first."
    )


def test_the_example_of_a_wrong_tag_is_the_patient_who_gains_by_the_right_one():
    hidden = {"triage": "T2", "true_triage": "T1"}
    given = incident([{"id": "H", "minutes": 30}], [hidden, hidden, "T2"], ONE_AMBULANCE)
    (lesson,) = lessons(given, ("1", "H"), ("3", "H"), ("2", "H"))
    # 1 went first anyway, and 2 moves up by one round trip.
    assert (lesson.patients, lesson.t1_minutes) == (["2", "1"], 60)


THREE_HELICOPTERS = [{"id": name, "kind": "helicopter"} for name in ("X", "Y", "Z")]
FURTHER = {"id": "E", "minutes": 20}


def test_a_flight_whose_landing_the_correction_takes_goes_elsewhere():
    hospitals = [TWO[0], TWO[1] | {"helicopters_per_hour": 1}, FURTHER]
    given = incident(hospitals, ["T1"] * 3, THREE_HELICOPTERS)
    (lesson,) = lessons(given, ("1", "A", "X"), ("2", "A", "Y"), ("3", "D", "Z"))
    # 2 gets care at 8 and not at 65, and 3 at 10 and not at 8.
    assert (lesson.kind, lesson.minutes) == ("overload", 55)


def test_a_correction_takes_no_bed_from_someone_on_the_way():
    hospitals = [TWO[0], TWO[1] | {"t1_beds": 1}, FURTHER]
    given = incident(hospitals, ["T1"] * 3, [*ONE_AMBULANCE, *THREE_HELICOPTERS[:2]])
    (lesson,) = lessons(given, ("1", "D", "V"), ("2", "A", "X"), ("3", "A", "Y"))
    # By air 3 would reach Deventer's one bed before 1, so it goes to E: 10 and not 65.
    assert (lesson.kind, lesson.minutes, lesson.slips[0].other) == ("overload", 55, "E")


@pytest.mark.parametrize(
    ("spare", "habits"),
    [
        ({}, ["idle"]),
        ({"kind": "helicopter"}, []),
        ({"role": "command"}, []),
        ({"on_call": True}, []),
        ({"carries": ["T2", "T3"]}, []),
        ({"kind": "helicopter", "on_call": True}, []),
    ],
)
def test_only_a_vehicle_that_could_have_gone_stood_idle(spare, habits):
    given = incident(
        [{"id": "H", "minutes": 30}], ["T1", "T1"], [{"id": "V"}, {"id": "W", **spare}]
    )
    assert [one.kind for one in lessons(given, ("1", "H", "V"), ("2", "H", "V"))] == habits


@pytest.mark.parametrize(("spare", "idle"), [({"on_call": True}, ["W"]), ({"role": "command"}, [])])
def test_once_used_a_vehicle_on_call_can_be_idle_but_never_the_command_vehicle(spare, idle):
    given = incident([{"id": "H", "minutes": 30}], ["T1"] * 4, [{"id": "V"}, {"id": "W", **spare}])
    found = lessons(given, ("1", "H", "W"), *((name, "H", "V") for name in "234"))
    assert [slip.vehicle for lesson in found for slip in lesson.slips] == idle


@pytest.mark.parametrize("spare", [{"role": "command"}, {"on_call": True}])
def test_who_was_left_is_not_given_a_vehicle_that_was_not_at_hand(spare):
    given = incident([{"id": "H"}], ["T1", "T1"], [{"id": "V"}, {"id": "W", **spare}])
    (lesson,) = lessons(given, ("1", "H", "V"))
    assert [trip.vehicle for trip in lesson.corrected.trips] == ["V", "V"]


def test_a_t2_in_a_ktw_has_not_passed_a_t1():
    fleet = [{"id": "K", "carries": ["T2"]}, {"id": "V", "ready_min": 40}]
    given = incident([{"id": "H"}], ["T2", "T1"], fleet)
    examiner = Examiner(given, core.score(given, plan(("1", "H", "K"), ("2", "H", "V"))))
    assert not examiner.team.slips["order"]
    assert examiner.lessons() == []
