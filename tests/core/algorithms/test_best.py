import json
import random
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from threading import Event

import pytest

import core
from benchmarks.measuring import generated
from benchmarks.soundness import any_plan, awkward_incident, with_carries, with_format_2
from core.algorithms.best.bound.lagrangian import Pricer
from core.algorithms.best.bound.network import STEPS_MIN, relax
from core.algorithms.best.planner import plan_best
from core.algorithms.best.search import annealing
from core.algorithms.best.search.arrays import layout_of, people_of
from core.algorithms.best.search.moves import anneal
from core.algorithms.best.search.plans import plan_of
from core.algorithms.best.search.queues import evaluate
from core.algorithms.compiled import sources_digest
from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Request
from core.algorithms.solver import solve_watched
from core.model import GOALS
from core.referee import scene_of
from tests.core.algorithms.every_plan import every_outcome
from tests.incidents import CASES, incident, random_incident, random_plan, with_crews

every_goal = pytest.mark.parametrize("goal", GOALS)


def best(given, goal="survivors", iterations=20_000, **options):
    parameters = {"iterations": iterations}
    return core.solve(given, "best", goal=goal, seconds=600, parameters=parameters, **options)


def alone(given, goal, iterations, **more):
    """Without the help of the other methods."""
    request = Request(scene_of(given), goal, 600, parameters={"iterations": iterations}, **more)
    found = plan_best(request, ())
    outcome = core.score(given, found.plan)
    return core.Result("best", found.plan, outcome, goal, found.bound, found.proven)


def within_bound(result, outcome):
    kpis = outcome.kpis
    if outcome.breaches:
        return True
    if result.goal == "time":
        lighter = kpis.placed_weight < result.outcome.kpis.placed_weight
        return lighter or kpis.weighted_time >= result.bound - 1e-5
    return kpis.on_goal(result.goal) <= result.bound + 1e-6


def of_either_format(given, seed):
    """Three in four have seats and needs, or vehicles that limit whom they carry, or both."""
    if seed % 4 > 1:
        given = with_format_2(given, seed)
    if seed % 8 in (1, 2):
        return with_crews(given, seed)
    return with_carries(given, seed) if seed % 8 in (3, 4) else given


@cache
def tiny(seed):
    given = random_incident(seed, patients=3, hospitals=3, vehicles=2, whole_minutes=seed % 2)
    given = of_either_format(given, seed)
    return given, [outcome for outcome in every_outcome(given) if not outcome.breaches]


@every_goal
def test_against_enumeration(goal):
    ties_that_matter = 0
    for seed in range(30, 70):
        given, outcomes = tiny(seed)
        result = alone(given, goal, 2000)
        legal, first, second = result.outcome.merit(goal)
        merits = [outcome.merit(goal) for outcome in outcomes]
        assert legal and first >= max(merits)[1] - 1e-6, seed
        tied = [merit[2] for merit in merits if merit[1] >= first - 1e-9]
        assert all(second >= other - 1e-6 for other in tied), seed
        ties_that_matter += len(set(tied)) > 1
        assert all(within_bound(result, outcome) for outcome in outcomes), seed
    assert ties_that_matter >= 1


def test_of_plans_that_save_as_many_the_one_that_places_more_wins():
    hopeless = {"triage": "T1", "survival": 0.1, "decline_per_min": 0.1}
    given = incident([{"id": "H", "beds": 2}], [hopeless, "T1"], [{"id": "A"}])
    trips = alone(given, "survivors", 2000).outcome.trips
    assert [(trip.patient, trip.care_min) for trip in trips] == [("2", 10), ("1", 30)]


@pytest.mark.parametrize("seed", range(100, 108))
def test_no_method_does_better_and_no_plan_beats_the_bound(seed):
    given = of_either_format(random_incident(seed, patients=8, whole_minutes=seed % 2), seed)
    others = [
        core.solve(given, name).outcome for name in ALGORITHMS if name not in ("best", "card")
    ]
    plans = [random_plan(given, i) for i in range(20)]
    plans += [any_plan(given, random.Random(i)) for i in range(20)]
    commanding = {vehicle.id for vehicle in given.vehicles if vehicle.role}
    by_chance = [
        core.score(given, plan)
        for plan in plans
        if commanding.isdisjoint(trip.vehicle for trip in plan.trips)
    ]
    for goal in GOALS:
        result = best(given, goal, 1)
        assert all(result.outcome.merit(goal) >= other.merit(goal) for other in others), goal
        result = alone(given, goal, 20_000)
        assert all(within_bound(result, o) for o in (result.outcome, *others, *by_chance)), goal


@every_goal
def test_the_search_counts_as_the_referee_does(goal):
    compared = 0
    for seed in range(120):
        given = of_either_format(random_incident(seed, whole_minutes=seed % 2), seed)
        request = Request(scene_of(given), goal, now=seed % 3 * 7.5)
        if not (request.waiting() and request.scene.carriers):
            continue
        x = layout_of(request)
        annealing.set_objective(x)
        x.rules["random"] = seed
        evaluate(x)
        anneal(x, 3000, 30 * annealing.minute_worth(request, x))
        running = x.people["ideal"].sum() - x.wards["loss"].sum()
        assert evaluate(x) == pytest.approx(running, abs=1e-6), seed
        outcome = core.score(given, plan_of(request, x))
        assert outcome.breaches == (), seed
        care = dict(zip((p.id for p in people_of(request)), x.people["care"], strict=True))
        for trip in outcome.trips:
            assert trip.care_min == pytest.approx(care[trip.patient]), seed
        kpis = outcome.kpis
        gained = kpis.expected_survivors - x.people["uncared"].sum()
        assert running == pytest.approx(
            {
                "survivors": gained,
                "rescued": kpis.rescued * (1 + (kpis.mean_survival_rescued or 0) / (len(care) + 1)),
                "time": annealing.PRIZE_MIN * kpis.placed_weight - kpis.weighted_time,
                "in_time": kpis.in_time + gained / (len(care) + 1),
            }[goal],
            abs=1e-5,
        )
        compared += len(outcome.trips)
    assert compared > 200


def test_a_patient_is_held_back_to_free_a_slot_for_a_worse_one():
    given = incident([{"id": "H", "total_per_hour": 1}], ["T2", {"triage": "T1", "ready_min": 5}])
    result = best(given, "time", 100_000)
    assert {trip.patient: trip.care_min for trip in result.outcome.trips} == {"1": 75, "2": 15}
    assert (result.bound, result.proven) == (8 * 15 + 75, True)
    assert [trip.care_not_before_min for trip in result.plan.trips] == [75, None]


def test_a_minimum_is_worth_opening_only_with_enough_patients():
    hospitals = [
        {"id": "major", "min_patients": 3, "excludes": ["far"]},
        {"id": "far", "minutes": 40},
    ]
    for count, hospital in ((2, "far"), (3, "major")):
        assert set(best(incident(hospitals, ["T1"] * count)).outcome.loads) == {hospital}


@every_goal
def test_even_the_hopeless_are_carried(goal):
    hopeless = {"triage": "T1", "survival": 0.1, "decline_per_min": 0.1}
    given = incident([{"id": "H"}], [hopeless, "T1", "T3"], [{"id": "A"}], carry_t3=True)
    assert best(given, goal).outcome.left == ()


def test_a_bus_takes_all_the_lightly_hurt_at_once():
    bus = {"id": "bus", "seats": 20, "load_min": 0.5}
    given = incident([{"id": "H"}], ["T3"] * 12, [bus], carry_t3=True)
    result = best(given, "time", 100_000)
    # Twelve times half a minute of loading, and ten of driving.
    assert [trip.care_min for trip in result.outcome.trips] == [16] * 12


BUS = {"id": "bus", "seats": 20, "load_min": 0.5, "carries": ["T3"]}


@every_goal
def test_t3s_go_together_by_bus_and_hold_nobody_up(goal):
    patients = ["T3"] * 12 + ["T1", "T2"]
    given = incident([{"id": "H"}], patients, [{"id": "A"}, BUS], carry_t3=True)
    trips = best(given, goal).outcome.trips
    assert [(t.vehicle, t.care_min) for t in trips if t.triage == "T3"] == [("bus", 16)] * 12
    assert [(t.vehicle, t.care_min) for t in trips if t.triage != "T3"] == [("A", 10), ("A", 30)]


@pytest.mark.parametrize("goal", ["survivors", "rescued", "in_time"])
def test_the_bus_leaves_beds_and_turns_to_the_others(goal):
    hospitals = [{"id": "H", "beds": 6, "total_per_hour": 2}]
    given = incident(hospitals, ["T3"] * 12 + ["T1", "T2"], [{"id": "A"}, BUS], carry_t3=True)
    trips = best(given, goal).outcome.trips
    assert [t.care_min for t in trips if t.triage != "T3"] == [10, 30]
    # Four beds are left, and a turn comes an hour after the last but one.
    by_bus = [(t.vehicle, t.depart_min, t.care_min) for t in trips if t.triage == "T3"]
    assert by_bus == [("bus", 2, minute) for minute in (70, 90, 130, 150)]


@every_goal
def test_a_hint_is_mended_where_a_vehicle_now_stays_or_takes_fewer_classes(goal):
    fleet = [{"id": "A"}, {"id": "B"}, {"id": "C"}]
    hint = best(incident([{"id": "H"}], ["T1"] * 3, fleet)).plan
    fleet = [{"id": "A", "role": "command"}, {"id": "B", "carries": ["T2"]}, {"id": "C"}]
    outcome = alone(incident([{"id": "H"}], ["T1"] * 3, fleet), goal, 2000, hint=hint).outcome
    assert [(t.vehicle, t.care_min) for t in outcome.trips] == [("C", 10), ("C", 30), ("C", 50)]


def test_the_bound_knows_that_seats_travel_together():
    hospitals = [{"id": "H", "minutes": 30}]
    ktw = {"id": "K", "seats": 2, "load_min": 5, "carries": ["T2", "T3"]}
    result = best(incident(hospitals, ["T1"] + ["T2"] * 4, [ktw]), "time", 100_000)
    # Two rides of two: ten minutes of loading and thirty of driving, and thirty back between.
    assert result.value == 2 * 40 + 2 * 110
    assert result.bound == pytest.approx(result.value, rel=1e-3)


@pytest.mark.parametrize("seats", [3, 5, 9])
def test_the_bound_holds_for_rides_of_every_size(seats):
    van = {"id": "V", "seats": seats, "load_min": 3}
    given = incident([{"id": "H", "minutes": 5}], ["T2"] * 9, [van])
    result = alone(given, "time", 20_000)

    def least(left, minute):
        """The least sum of minutes until care, over every split into rides."""
        sizes = range(1, min(seats, left) + 1)
        sums = (k * (minute + 3 * k + 5) + least(left - k, minute + 3 * k + 10) for k in sizes)
        return min(sums, default=0)

    assert result.bound - 1e-6 <= least(9, 0) == result.value


def test_the_bound_knows_that_a_busload_waits_its_turn():
    hospitals = [{"id": name, "total_per_hour": 3} for name in "GHIJ"]
    bus = {**BUS, "load_min": 0, "handover_min": 500}
    result = best(incident(hospitals, ["T3"] * 9, [bus], carry_t3=True), "time", 100_000)
    # The bus cannot spread them over the hospitals, so they start in threes, an hour apart.
    assert result.value == 3 * (10 + 70 + 130)
    assert 0.999 * result.value <= result.bound <= result.value


def test_a_ride_waits_for_a_second_patient_where_the_way_back_is_long():
    patients = ["T2", {"triage": "T2", "ready_min": 4}]
    given = incident([{"id": "H", "minutes": 30}], patients, [{"id": "A", "seats": 2}])
    assert [trip.care_min for trip in core.solve(given, "soonest").outcome.trips] == [30, 90]
    assert [trip.care_min for trip in best(given).outcome.trips] == [34, 34]


def test_in_time_takes_the_nearer_deadline_first():
    patients = ["T1", {"triage": "T2", "deadline_min": 15}]
    result = best(incident([{"id": "H"}], patients, [{"id": "A"}]), "in_time")
    assert [(trip.patient, trip.care_min) for trip in result.outcome.trips] == [
        ("2", 10),
        ("1", 30),
    ]
    assert (result.value, result.bound, result.proven) == (2, 2, True)


def test_a_dive_rescues_more_than_dkbfs():
    given = generated("city-rapid", 4)
    result = alone(given, "rescued", 500_000)
    assert result.outcome.kpis.rescued >= core.solve(given, "dkbfs").outcome.kpis.rescued + 6
    assert result.outcome.left == ()


def test_replanning_is_no_worse_than_keeping_to_the_previous_plan():
    given = core.load("goor")
    previous = alone(given, "survivors", 100_000)
    again = alone(given, "survivors", 1, previous=previous.plan, now=0.001)
    assert again.value > previous.value - 0.01


def test_it_reports_a_plan_with_a_bound_at_once_and_stops_when_told():
    stop, seen = Event(), []

    def report(result):
        seen.append(result)
        stop.set()

    result = solve_watched(
        core.load("goor"), "best", "survivors", {"seconds": 86_400}, stop, report
    )
    assert seen[0].bound > seen[0].outcome.kpis.expected_survivors
    assert result.outcome.kpis.placed == 102


@pytest.mark.parametrize("name", ["hangs-6", "hangs-300"])
def test_trips_of_no_time_do_not_hang_it(name):
    result = core.solve(core.load(CASES / "planner" / f"{name}.json"), "best", seconds=0.3)
    assert result.outcome.kpis.placed > 0


@pytest.mark.parametrize("name", ["false-bound", "misses-optimum"])
def test_against_a_plan_that_is_known_to_be_good(name):
    given = core.load(CASES / "planner" / f"{name}.json")
    known = core.score(given, core.load_plan(CASES / "planner" / f"{name}.plan.csv"))
    for goal in GOALS:
        result = best(given, goal)
        assert within_bound(result, known)
        assert name == "false-bound" or result.outcome.merit(goal) >= known.merit(goal)


@pytest.mark.parametrize("step", STEPS_MIN)
def test_the_bound_holds_at_every_step_size(step):
    for seed in range(40):
        given = of_either_format(awkward_incident(seed, most_patients=3), seed)
        request = Request(scene_of(given))
        if not (request.waiting() and request.scene.carriers):
            continue
        x = layout_of(request)
        pricer = Pricer(relax(request, x, step, 120, 0), 0.002)
        *_, most = pricer.descend(iter([turn / 40 for turn in range(40)]))
        assert x.people["uncared"].sum() + most >= most_survivors(seed) - 1e-6, seed


@cache
def most_survivors(seed):
    outcomes = every_outcome(of_either_format(awkward_incident(seed, 3), seed), everyone=True)
    return max(one.kpis.expected_survivors for one in outcomes if not one.breaches)


def test_a_change_to_any_compiled_file_is_a_new_cache(tmp_path):
    copy = shutil.copytree(
        Path(core.__file__).parent,
        tmp_path / "core",
        ignore=shutil.ignore_patterns("__pycache__", "*.gz"),
    )
    for path in (copy / "algorithms").rglob("*.py"):
        if "from core.algorithms.compiled import" in path.read_text("utf-8"):
            before = sources_digest(copy / "algorithms")
            path.write_text("changed")
            assert sources_digest(copy / "algorithms") != before, path


def test_without_numba_the_rest_works_and_says_why():
    program = "import sys; sys.modules['numba'] = None; from dashboard.cli import main; main()"

    def run(*arguments):
        return subprocess.run(
            [sys.executable, "-c", program, *arguments], capture_output=True, text=True
        )

    data = json.loads(run("report", "crash", "--json").stdout)["best"]
    assert (data["kpis"]["weighted_time"], "numba does not load" in data["notes"][0]) == (504, True)
    refused = run("solve", "crash", "--algorithm", "dkbfs")
    assert (refused.returncode, "numba does not load" in refused.stderr) == (2, True)
