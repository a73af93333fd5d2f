import core
from benchmarks.measuring import generated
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
