import pytest

import core
from benchmarks.measuring import generated
from core.algorithms.mizumoto import dkbfs
from core.algorithms.mizumoto.patterns import best_pattern
from tests.incidents import incident


def falling(minutes_left, **more):
    """Survival reaches the threshold of 30% after so many minutes."""
    return {"triage": "T1", "survival": 0.3 + minutes_left / 200, "decline_per_min": 0.005, **more}


def carried(given, name, **parameters):
    return [trip.patient for trip in core.solve(given, name, parameters=parameters).outcome.trips]


def test_the_baseline_goes_by_deadline_and_leaves_the_hopeless():
    # One ambulance arrives at minutes 10, 30 and 50.
    given = incident([{"id": "H"}], map(falling, (50, 5, 10, 30)), [{"id": "A"}])
    outcome = core.solve(given, "baseline").outcome
    assert [(t.patient, t.care_min) for t in outcome.trips] == [("3", 10), ("4", 30), ("1", 50)]
    assert outcome.left[0].reason.startswith("Cannot be rescued")


def test_dkbfs_passes_one_over_to_rescue_two():
    # Patient 1 takes the ambulance to the far hospital, and it is back only at minute 60.
    hospitals = [{"id": "near"}, {"id": "far", "minutes": 30, "level": 1}]
    patients = [falling(30, needs_level1=True), falling(35), falling(40)]
    given = incident(hospitals, patients, [{"id": "A"}])
    assert carried(given, "baseline") == carried(given, "dkbfs", k=0) == ["1"]
    assert carried(given, "dkbfs") == ["2", "3"]


def test_dkbfs_never_rescues_fewer_than_the_baseline_in_the_papers_setting():
    for seed in range(4):
        given = generated("city-rapid", seed)
        plain, deep = (core.solve(given, m).outcome.kpis.rescued for m in ("baseline", "dkbfs"))
        assert deep >= plain


@pytest.mark.parametrize("curved", [False, True])
def test_the_compiled_loop_counts_as_the_referee_does(curved, monkeypatch):
    foreseen = []

    def watched(*arguments):
        foreseen.append(best_pattern(*arguments))
        return foreseen[-1]

    dkbfs.compile_patterns()
    monkeypatch.setattr(dkbfs, "best_pattern", watched)
    hospitals = [
        {"id": "near", "t1_per_hour": 1, "beds": 2, "opens_min": 20},
        {"id": "far", "minutes": 25, "level": 1},
    ]
    patients = [{"triage": "T1"} if curved else falling(60 + 15 * i) for i in range(6)]
    patients[1] |= {"needs_level1": True, "injured_min": -10}
    patients[2] |= {"ready_min": 15}
    fleet = [{"id": "A", "base": "far"}, {"id": "B", "ready_min": 5, "load_min": 1}]
    given = incident(hospitals, patients, fleet, load_min=3, handover_min=4)

    outcome = core.solve(given, "dkbfs", parameters={"k": 6}).outcome
    rescued, mean_in_billionths, _wasted, _pattern = foreseen[-1]
    assert rescued == outcome.kpis.rescued == len(outcome.trips) >= 4
    mean = sum(trip.survival for trip in outcome.trips) / rescued
    assert mean_in_billionths / 1e9 == pytest.approx(mean, abs=1e-8)


def test_greedy_takes_the_lowest_survival_first():
    given = incident([{"id": "H"}], map(falling, (90, 60, 120)), [{"id": "A"}])
    assert carried(given, "greedy") == ["2", "1", "3"]


def test_jotshi_goes_to_the_busier_of_two_stations():
    given = incident([{"id": "H"}], map(falling, (60, 120, 100)), [{"id": "A", "base": "H"}])
    moved = [p if p.id == "1" else p.replace(station="Z") for p in given.patients]
    given = given.replace(
        stations=[*given.stations, given.stations[0].replace(id="Z")],
        travel=[*given.travel, given.travel[0].replace(origin="Z")],
        patients=moved,
    )
    assert carried(given, "jotshi-g")[0] == "3"
    assert carried(given, "jotshi-r")[0] in ("2", "3")
