"""Whether an exercise is a good one, on incidents that are small enough to work out by hand."""

from core import score, solve
from core.scenarios import quality
from tests.incidents import incident, plan

SLOW_AND_NEAR = {"id": "Near", "minutes": 10, "total_per_hour": 1}


def judged(exercise, *good_trips):
    careless = solve(exercise, quality.CARELESS).outcome
    return quality.judge_exercise(exercise, careless, score(exercise, plan(*good_trips)))


def test_choices_matter_where_the_nearest_hospital_fills_up():
    # At Near care starts after 10, 70 and 130 minutes, and the deadline is 90.
    exercise = incident([SLOW_AND_NEAR, {"id": "Far", "minutes": 20}], ["T1"] * 3)
    verdict, (scarce, loses, succeeds) = judged(exercise, ("1", "Near"), ("2", "Far"), ("3", "Far"))
    assert verdict == quality.WORTH_PLAYING
    assert "scarce at Near" in scarce
    assert "up to 120 minutes" in scarce
    assert "gets 2 of 3" in loses
    # 0.85 / (1 + (m / 120)²) is 0.827 at 20 minutes, 0.634 at 70 and 0.391 at 130.
    assert "loses 0.6 expected survivors" in loses
    assert "gets 3 of 3" in succeeds


def test_it_is_easy_where_the_nearest_hospital_takes_everyone():
    found = judged(incident([{"id": "Near"}], ["T1", "T2"]), ("1", "Near"), ("2", "Near"))
    assert found.verdict == quality.TOO_EASY
    assert found.reasons[0].startswith("Neither")


def test_it_is_hard_where_one_ambulance_must_carry_all():
    # They leave after 0, 80 and 160 minutes, and only the first arrives within 90.
    exercise = incident([{"id": "H", "minutes": 40}], ["T1"] * 3, [{"id": "A"}])
    found = judged(exercise, *((name, "H", "A") for name in "123"))
    assert found.verdict == quality.TOO_HARD
    assert "wait 80 minutes on average" in found.reasons[0]
    assert "gets 1 of 3" in found.reasons[2]


def test_a_need_that_one_hospital_meets_is_scarce():
    hospitals = [{"id": "Near"}, {"id": "Centre", "level": 1}]
    exercise = incident(hospitals, [{"triage": "T1", "needs_level1": True}])
    scarce = judged(exercise, ("1", "Centre")).reasons[0]
    assert scarce == "1 patient needs level 1, which is only at Centre."


def test_without_urgent_patients_there_is_nothing_to_judge():
    assert judged(incident([{"id": "H"}], ["T3"])) == (quality.NOBODY_URGENT, ())
