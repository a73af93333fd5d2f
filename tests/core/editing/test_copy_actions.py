import pytest

from core.copies.moves import Turn, replanned
from core.copies.scoring import copy_of_plan
from core.editing.copy_actions import Subject, change_pins, give_turn, give_vehicle, send_patient
from core.editing.work import COPIES, StoredWork
from core.model import InputError
from core.model.plan_copy import Version
from core.model.scored_plan import ScoredPlan
from core.referee import score
from tests.incidents import incident, plan

HOSPITALS = [{"id": "A"}, {"id": "B", "minutes": 20}, {"id": "C", "minutes": 12}]
STORED = Subject(1)


def given(hospitals=HOSPITALS):
    return incident(hospitals, ["T1", "T2", "T2"], [{"id": "X"}])


@pytest.fixture
def work():
    trips = plan(("1", "A"), ("2", "C"), ("3", "A"))
    copy = copy_of_plan("copy", ScoredPlan("plan", trips, score(given(), trips)))
    return StoredWork(given()).adding(COPIES, copy)


def going(version):
    return [(trip.patient, trip.hospital) for trip in version.trips]


def test_a_move_keeps_the_trip_to_a_hospital_that_is_gone_for_now(work):
    moved = send_patient(work.with_incident(given(HOSPITALS[:2])), STORED, "1", "B").state
    assert going(moved.one(COPIES, 1).present) == [("1", "B"), ("2", "C"), ("3", "A")]


def test_planning_the_rest_gives_up_a_pin_on_a_hospital_that_is_gone(work):
    copy = change_pins(work, STORED, ["2"], []).state.one(COPIES, 1)
    planned = replanned(given(HOSPITALS[:2]), copy, "time", {"seconds": 0.3})
    assert dict(going(planned.present))["2"] in ("A", "B")
    assert planned.present.pinned == ()


@pytest.mark.parametrize(
    ("action", "arguments"),
    [
        (send_patient, (STORED, "9", "A")),
        (send_patient, (STORED, "1", "Z")),
        (send_patient, (Subject(7), "1", "B")),
        (give_vehicle, (STORED, "1", "Z")),
        (give_turn, (STORED, "1", Turn("9"))),
        (change_pins, (STORED, ["9"], [])),
    ],
)
def test_an_id_that_is_gone_is_refused(work, action, arguments):
    with pytest.raises(InputError, match="no longer"):
        action(work, *arguments)


def test_a_move_that_changes_nothing_makes_no_copy(work):
    assert send_patient(work, Subject(work.one(COPIES, 1)), "1", "A").state == work


def test_a_copy_with_versions_in_between_keeps_its_original_and_present(work):
    copy = work.one(COPIES, 1)
    present = Version(trips=copy.present.trips[:2])
    old = work.changing(COPIES, 1, copy.replace(versions=(copy.present, Version(), present)))
    first, last = send_patient(old, STORED, "1", "B").state.one(COPIES, 1).versions
    assert (first, going(last)) == (copy.present, [("1", "B"), ("2", "C")])
