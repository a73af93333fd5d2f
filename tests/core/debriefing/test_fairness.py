"""A log is judged by what the team had and could know."""

import pytest

import core
from core.debriefing.assembly import assemble_debrief
from core.debriefing.lessons.variants import variants_of
from core.debriefing.review import review
from core.model.log import Log, LogRow
from dashboard.debrief.lesson_text import cost_of
from tests.incidents import CASES, incident, plan

FAR = [{"id": "H", "minutes": 30}]
TWO = [{"id": "A", "name": "Almelo"}, {"id": "D", "name": "Deventer", "minutes": 16}]
NOT_GIVEN = {"load_min": 2, "handover_min": 5}
# One ambulance, there and back in an hour.
SHUTTLE = ("1,H,V,0,30", "2,H,V,60,90", "3,H,V,120,150")


def team_of(given, *rows):
    """Each row is patient, hospital, vehicle, departure and arrival."""
    logged = []
    for line, row in enumerate(rows, 1):
        patient, hospital, vehicle, *times = row.split(",")
        depart, arrive = (float(time) if time else None for time in times)
        own = {"patient": patient, "hospital": hospital, "vehicle": vehicle}
        logged.append(LogRow(line=line, depart_min=depart, arrive_min=arrive, **own))
    return assemble_debrief(given, [Log(name="Team", rows=tuple(logged))]).teams[0]


def lessons(given, *rows):
    return review(team_of(given, *rows)).lessons


def kinds(given, *rows):
    return [(lesson.kind, lesson.firm) for lesson in lessons(given, *rows)]


@pytest.mark.parametrize(
    ("spare", "expected"),
    [
        ({"role": "command"}, []),
        ({}, []),  # It was there first, and stayed.
        ({"kind": "helicopter"}, []),
        ({"seats": 20, "ready_min": 5}, []),
        ({"on_call": True}, [("scale_up", True)]),
        ({"on_call": True, "ready_min": 110}, []),  # Too late to help.
        ({"on_call": True, "carries": ["T2"]}, []),
        ({"on_call": True, "assumed": ["vehicle_invented"]}, [("scale_up", False)]),
        ({"ready_min": 5}, [("scale_up", False)]),  # It is only listed.
    ],
)
def test_a_vehicle_that_the_log_never_names_is_never_idle(spare, expected):
    given = incident(FAR, ["T1"] * 3, [{"id": "W", **spare}, {"id": "V"}])
    assert kinds(given, *SHUTTLE) == expected


def test_what_calling_one_more_ambulance_would_have_gained():
    given = incident(FAR, ["T1"] * 3, [{"id": "V"}, {"id": "W", "on_call": True}])
    (lesson,) = lessons(given, *SHUTTLE)
    # W takes 2 at 20 and not at 60, so V takes 3 at 60 and not at 120.
    assert (lesson.vehicles, lesson.minutes) == (["W"], 40 + 60)
    assert lesson.text.endswith("Never used: W.")


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ({"ready_min": 5}, [("idle", True)]),
        ({}, []),  # The first crew commanded until it left.
        ({"on_call": True}, [("scale_up", True)]),
    ],
)
def test_a_vehicle_that_is_used_late(second, expected):
    given = incident(FAR, ["T1"] * 2, [{"id": "V"}, {"id": "W", **second}])
    assert kinds(given, "1,H,V,0,30", "2,H,W,55,85") == expected


def test_no_ambulance_is_idle_while_t3s_wait_for_the_bus():
    fleet = [{"id": "V"}, {"id": "B", "seats": 20, "ready_min": 200}]
    team = team_of(incident(FAR, ["T1", "T3"], fleet, carry_t3=True), SHUTTLE[0], "2,H,B,200,230")
    assert review(team).lessons == []
    assert "No ambulance stood idle: 2 of them took 2 patients." in review(team).went_well


def test_a_row_without_a_vehicle_does_not_get_one_that_was_never_called():
    given = incident(FAR, ["T1"] * 2, [{"id": "V"}, {"id": "W", "on_call": True}])
    team = team_of(given, SHUTTLE[0], "2,H,,,")
    assert [(trip.vehicle, trip.depart_min) for trip in team.outcome.trips] == [("V", 0), ("V", 60)]
    assert core.score(given, plan(("1", "H", "V"), ("2", "H"))).trips[1].vehicle == "W"


def crew_times(team):
    settings = team.incident.settings
    return settings.load_min, settings.handover_min, "times_assumed" in team.incident.assumed


def test_crew_times_come_from_the_quicker_rides():
    given = incident(FAR, ["T2"] * 8, [{"id": name} for name in "UVWX"], **NOT_GIVEN)
    # Loading takes 6, 7, 9 and 12. Handover and loading together take 22, 25, 30 and 50.
    first = [("U", 6), ("V", 7), ("W", 9), ("X", 12)]
    second = [("U", 88), ("V", 92), ("W", 99), ("X", 122)]
    rows = [f"{i},H,{name},{at},{at + 30}" for i, (name, at) in enumerate(first + second, 1)]
    assert crew_times(team_of(given, *rows)) == (7, 25 - 7, True)


@pytest.mark.parametrize(
    ("settings", "row", "expected"),
    [
        (NOT_GIVEN, "1,H,V,25,55", (10, 20, True)),
        (NOT_GIVEN, "1,H,V,4,34", (4, 20, True)),
        (NOT_GIVEN, "1,H,V,,", (2, 5, False)),
        (NOT_GIVEN | {"load_min": 3}, "1,H,V,25,55", (3, 20, True)),
        (NOT_GIVEN | {"crew_times_given": True}, "1,H,V,25,55", (2, 5, False)),
        ({"load_min": 8, "handover_min": 12}, "1,H,V,25,55", (8, 12, False)),
    ],
)
def test_with_few_rides_they_are_the_practice_values_unless_given(settings, row, expected):
    assert crew_times(team_of(incident(FAR, ["T1"], [{"id": "V"}], **settings), row)) == expected


def test_a_closed_hospital_is_a_question_until_word_can_have_come():
    given = incident(
        TWO, ["T1"], events=[{"at_min": 5, "hospital": "A", "set": {"available": False}}]
    )
    assert lessons(given, "1,A,,4,14") == []
    (asked,) = lessons(given, "1,A,,6,16")
    assert asked.title == "Was it known that the hospital was closed?"
    assert asked.assumes == ("The team had already heard of the closure.",)
    (lesson,) = lessons(given, "1,A,,9,19")
    assert lesson.firm
    assert (lesson.kind, lesson.minutes) == ("closed", 10 + 60 - 16)
    assert "Almelo, which had been closed since 5 min. Deventer was open." in lesson.text


def test_a_patient_who_got_worse_and_kept_their_turn():
    worse = {"at_min": 20, "patient": "3", "set": {"triage": "T1"}}
    third = {"triage": "T2", "true_triage": "T2", "injury": "head injury", "age": 67}
    team = team_of(incident(FAR, ["T2", "T2", third], [{"id": "V"}], [worse]), *SHUTTLE)
    (lesson,) = review(team).lessons
    assert (lesson.kind, lesson.t1_minutes, review(team).mistriage.over) == ("reassess", 60, [])
    assert cost_of(lesson) == (
        "Head injury, 67 (no. 3) reached care at 150 min, 60 minutes later than was possible."
    )


@pytest.mark.parametrize(("away", "rests_on"), [(50, ("ready_times_unknown",)), (200, ())])
def test_a_t1_may_not_have_been_ready_but_not_for_hours(away, rests_on):
    unsure = {"triage": "T1", "assumed": ["ready_times_unknown"]}
    given = incident([{"id": "H", "minutes": 25}], ["T2"] * 4 + [unsure], [{"id": "V"}])
    order = [*"1234"]
    order.insert(away // 50, "5")
    rows = [f"{name},H,V,{50 * i},{50 * i + 25}" for i, name in enumerate(order)]
    (lesson,) = lessons(given, *rows)
    assert (lesson.kind, lesson.rests_on, lesson.title.endswith("?")) == (
        "order", rests_on, bool(rests_on),
    )  # fmt: skip


def test_an_overload_that_rests_on_an_invented_capacity_is_a_question_after_the_firm_lessons():
    hospitals = [TWO[0] | {"t1_per_hour": 1, "assumed": ["capacity_invented"]}, TWO[1]]
    found = lessons(incident(hospitals, ["T1", "T1", "T2"]), "1,A,,0,10", "2,A,,0,10")
    assert [(one.kind, one.rests_on) for one in found] == [
        ("left", ()),
        ("overload", ("capacity_invented",)),
    ]


@pytest.mark.parametrize(
    ("hospital", "rules"),
    [
        ({"beds": 1, "helicopters_per_hour": 0}, {"no_bed", "level", "helipad"}),
        ({"beds": 1, "assumed": ["capacity_invented", "level_unknown"]}, set()),
    ],
)
def test_only_a_limit_that_the_user_gave_can_be_broken(hospital, rules):
    patients = [{"triage": "T1", "needs_level1": True}] * 2
    helicopters = [{"id": name, "kind": "helicopter"} for name in "XY"]
    given = incident([{"id": "H", **hospital}, {"id": "Z", "level": 1}], patients, helicopters)
    team = team_of(given, "1,H,X,0,5", "2,H,Y,1,6")
    assert {breach.rule for breach in team.outcome.breaches} == rules


def test_the_best_plan_as_a_log_gets_no_lesson():
    (team,) = core.debrief(CASES / "teams" / "best-plan-as-log.json")
    assert team.lessons == ()


def test_a_doubt_earns_no_praise():
    fleet = [{"id": "V"}, {"id": "W"}]
    given = incident(FAR, ["T2", "T1"], fleet, load_min=10)
    found = review(team_of(given, "1,H,V,10,40", "2,H,W,18,48"))
    assert found.lessons == []
    assert not any("most urgent" in sentence for sentence in found.went_well)


def test_triage_rates_and_casualties_by_class():
    tags = [("T2", "T1"), ("T1", "T1"), ("T1", "T2"), ("T2", "T3"), ("dead", "dead")]
    given = incident(FAR, [{"triage": tag, "true_triage": truth} for tag, truth in tags])
    found = review(team_of(given, "1,H,,0,30"))
    assert (found.mistriage.under_rate, found.mistriage.over_rate) == (1 / 3, 2 / 4)
    assert found.casualties == {"T1": 2, "T2": 1, "T3": 1, "dead": 1}


def test_a_closed_hospital_is_a_lesson_even_if_it_cost_nothing():
    closes = {"at_min": 5, "hospital": "A", "set": {"available": False}}
    given = incident([TWO[0], {"id": "D", "minutes": 90}], ["T2"], events=[closes])
    (lesson,) = lessons(given, "1,A,,9,19")
    assert (lesson.kind, lesson.survivors) == ("closed", 0)


def test_one_minute_of_loading_is_singular():
    given = incident(FAR, ["T1"], load_min=1, handover_min=15)
    said = [one.assumed for one in variants_of(given, core.score(given, plan(("1", "H"))))]
    assert "Loading takes 1 minute, and the handover 15." in said
