from core.referee import scene_of, score
from core.referee.waits import Queue, queues
from tests.incidents import incident, plan


def queues_at(hospital, patients):
    given = incident([{"id": "A", **hospital}], patients, unlimited_ambulances=True)
    outcome = score(given, plan(*((patient.id, "A") for patient in given.patients)))
    return outcome.loads["A"].peak_load, queues(scene_of(given), outcome)


def test_arriving_just_before_there_is_room_is_no_queue():
    assert queues_at({"total_per_hour": 1}, ["T2", {"triage": "T2", "ready_min": 58}]) == (2, {})


def test_those_who_wait_and_those_without_a_bed_are_counted():
    patients = ["T2", {"triage": "T2", "ready_min": 20}, {"triage": "T2", "ready_min": 30}]
    assert queues_at({"total_per_hour": 1, "beds": 2}, patients)[1] == {"A": Queue(1, 40, 1)}


def test_a_hospital_that_opens_later_has_a_queue_though_it_has_no_limit():
    assert queues_at({"opens_min": 25}, ["T2"]) == (None, {"A": Queue(1, 15, 0)})


def test_the_transfer_from_a_wrong_hospital_is_no_queue():
    assert queues_at({}, [{"triage": "T1", "needs_level1": True}]) == (None, {})
