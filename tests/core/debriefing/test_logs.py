import random

import pytest

from core.debriefing.logs import score_log
from core.debriefing.review import review
from core.importing.log_additions import with_log_additions
from core.importing.logs import log_of
from core.model.log import Log, LogRow
from tests.core.importing.test_tables import reading
from tests.incidents import incident, random_incident, random_plan
from tests.workbooks import times

TWO = [
    {"id": "A", "name": "Almelo", "t1_per_hour": 1},
    {"id": "D", "name": "Deventer", "minutes": 16},
]


def logged_on(given, rows):
    log = log_of("team", reading("log", f"patient,hospital,vehicle,leaves,arrives\n{rows}"), given)
    given = with_log_additions(given, [log])
    return given, score_log(given, log)


def test_gaps_and_mistakes_are_scored_as_far_as_they_go():
    rows = "002,almelo,,20,\n1,Devent,X,5,\n3,,,,\n9,A,,,\n1,A,,,\n4,A,,soon,\n5,D,,,"
    given, logged = logged_on(incident(TWO, ["T1"] * 6), rows)
    assert [(t.patient, t.hospital) for t in logged.scored.plan.trips] == [
        ("1", "D"),
        ("5", "D"),
        ("2", "A"),
    ]
    assert [*map(str, logged.set_aside)] == [
        'Row 5 (9): there is no patient "9".',
        "Row 6 (1): this patient is already in row 3.",
        'Row 7 (4): "soon" is not a time.',
    ]
    assert (logged.stayed, given.vehicles[0].id) == (["3"], "X")


def test_a_missing_time_is_worked_out_either_way_and_marked():
    logged = logged_on(incident(TWO, ["T2"] * 3), "1,A,,5,\n2,D,,,40\n3,A,,50,53")[1]
    assert times(logged) == {"1": (5, 15, 15), "2": (24, 40, 40), "3": (50, 53, 53)}
    assert [logged.unlogged_times(name) for name in "123"] == [["arrive_min"], ["depart_min"], []]


def test_a_contradiction_is_kept_and_named():
    logged = logged_on(incident(TWO, ["T2"] * 2, [{"id": "V"}]), "1,A,V,0,10\n2,A,V,12,22")[1]
    assert times(logged)["2"] == (12, 22, 22)
    assert [*map(str, logged.questions)] == [
        "Row 3 (2): V leaves at 12 min, but cannot be back from Almelo (row 2) before about 20 min."
    ]


def test_an_arrival_before_its_departure_is_asked_about():
    logged = logged_on(incident(TWO, ["T2"]), "1,A,,30,20")[1]
    assert (times(logged), logged.unlogged_times("1")) == ({"1": (30, 40, 40)}, ["arrive_min"])
    assert str(logged.questions[0]).endswith("Which of the two is wrong?")


def test_rows_that_leave_together_are_one_ride_with_the_seats_for_it():
    given, logged = logged_on(
        incident(TWO, ["T2"] * 3, [{"id": "V"}]), "1,A,V,5,15\n3,D,V,30,46\n2,A,V,5,"
    )
    assert times(logged) == {"1": (5, 15, 15), "2": (5, 15, 15), "3": (30, 46, 46)}
    assert (given.vehicles[0].seats, given.vehicles[0].assumed) == (2, ("seats_from_log",))
    assert (logged.outcome.kpis.rides, logged.outcome.breaches, logged.questions) == (2, (), [])


def test_slow_driving_is_no_choice_of_hospital():
    _, logged = logged_on(incident(TWO, ["T1"]), "1,A,,0,30")
    found = review(logged)
    weighted = [one.kpis.weighted_time for one in (found.outcome, found.paced)]
    assert (weighted, found.lessons) == ([8 * 30, 8 * 10], [])


def test_no_lesson_states_a_departure_that_was_not_logged():
    _, logged = logged_on(incident(TWO, ["T2", "T1"], [{"id": "V"}]), "1,A,V,,15\n2,A,V,,80")
    texts = {one.kind: one.text.replace("\xa0", " ") for one in review(logged).lessons}
    assert texts["order"] == (
        "No. 2 stayed at the scene as a T1 until ≈ 70 min, while no. 1 (T2) left at ≈ 5 min."
    )


@pytest.mark.parametrize("seed", range(40))
def test_every_logged_time_is_kept(seed):
    rng, given, rows = random.Random(seed), random_incident(seed), []
    for line, trip in enumerate(random_plan(given, seed).trips):
        left = rng.randint(0, 60)
        own = {"depart_min": left, "arrive_min": left + rng.randint(0, 40)}
        own = {name: minute for name, minute in own.items() if rng.random() < 0.8}
        rows.append(
            LogRow(
                line=line,
                patient=trip.patient,
                hospital=trip.hospital,
                vehicle=trip.vehicle or "",
                **own,
            )
        )
    log = Log(name="team", rows=rows)
    given = with_log_additions(given, [log])
    logged = score_log(given, log)
    trips = {trip.patient: trip for trip in logged.outcome.trips}
    assert with_log_additions(given, [log]) == given
    assert len(trips) + len(logged.set_aside) == len(rows)
    for row in (row for row in rows if row.patient in trips):
        trip = trips[row.patient]
        assert row.depart_min in (None, trip.depart_min)
        assert row.arrive_min in (None, trip.arrive_min)
        assert trip.depart_min <= trip.arrive_min <= (trip.care_min or trip.arrive_min)
