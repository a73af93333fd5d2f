from core.editing.place_actions import add_place, move_place
from core.editing.row_actions import set_travel_times, use_roads
from core.editing.work import StoredWork
from tests.incidents import incident_at

GOOR, GRONINGEN = (52.233, 6.586), (53.22, 6.57)
PLAIN = StoredWork(incident_at(GOOR, MST=(52.216, 6.891), ZGT=(52.336, 6.640)))


def drives(work):
    return {leg.destination: leg.ambulance_min for leg in work.incident.travel}


def test_an_incident_without_roads_gets_none_from_an_edit():
    assert drives(move_place(PLAIN, "hospitals", "MST", GRONINGEN).state) == {}


def test_a_moved_place_gets_new_times_and_no_other_does():
    old = [
        leg.assuming("drives_by_road", ambulance_min=1)
        for leg in use_roads(PLAIN).state.incident.travel
    ]
    work = StoredWork(PLAIN.incident.replace(travel=old))
    moved = drives(move_place(work, "hospitals", "MST", GRONINGEN).state)
    assert moved["MST"] > 60
    assert moved["ZGT"] == 1


def test_a_new_place_gets_its_time():
    work = add_place(use_roads(PLAIN).state, "bases", "Post", GRONINGEN).state
    assert drives(work)[work.incident.bases[0].id] > 60


def test_a_typed_time_outlasts_a_move_and_a_cleared_one_goes_back_to_the_roads():
    work = use_roads(PLAIN).state
    typed = set_travel_times(work, "S", {"MST": {"ambulance_min": 5}}).state
    moved = drives(move_place(typed, "stations", "S", GRONINGEN).state)
    assert moved["MST"] == 5
    assert moved["ZGT"] > 60
    cleared = set_travel_times(typed, "S", {"MST": {"ambulance_min": None}}).state
    assert drives(cleared) == drives(work)
