import pytest

import core
from core.places.regions import make_region, region_of
from core.scenarios.setting import incident_at

GOOR = "52.24, 6.58"
PATIENTS = [{"id": "1", "triage": "T1"}, {"id": "2", "triage": "T3"}]


def region(*vehicles):
    """All wait at one post, so they arrive in the order of `ready_min`."""
    return core.Incident.from_dict(
        {
            "format": 3,
            "name": "Ours",
            "bases": [{"id": "P", "lat": 52.26, "lon": 6.79}],
            "hospitals": [{"id": "A", "lat": 52.34, "lon": 6.64}],
            "vehicles": [{"kind": "ambulance", "base": "P", **one} for one in vehicles],
        }
    )


def marks(ours):
    vehicles = incident_at(GOOR, PATIENTS, ours).incident.vehicles
    return [v.id for v in vehicles if v.role], [v.id for v in vehicles if v.on_call]


def test_the_first_to_arrive_commands_and_the_fifth_is_on_call():
    fleet = [{"id": f"A{minute}", "ready_min": minute} for minute in (6, 5, 1, 2, 3, 4)]
    assert marks(region(*fleet)) == (["A1"], ["A6", "A5"])


@pytest.mark.parametrize(
    "first",
    [{"seats": 20}, {"seats": 2, "carries": ["T2"]}, {"on_call": True}, {"available": False}],
)
def test_only_an_ambulance_that_comes_unasked_takes_command(first):
    ours = region({"id": "X", **first}, {"id": "A", "ready_min": 2}, {"id": "B", "ready_min": 3})
    assert marks(ours) == (["A"], ["X"])


def test_the_regions_own_command_vehicle_is_the_only_one():
    ours = region({"id": "A"}, {"id": "B"}, {"id": "OvD", "role": "command", "ready_min": 9})
    assert marks(ours) == (["OvD"], [])


def test_the_only_ambulance_keeps_transporting():
    assert marks(region({"id": "A"})) == ([], [])


def test_a_region_with_only_a_command_vehicle_is_refused():
    with pytest.raises(core.InputError, match="no vehicle that can come"):
        marks(region({"id": "OvD", "role": "command"}))


def test_the_next_scene_chooses_its_own_command():
    made = incident_at(GOOR, PATIENTS).incident
    assert [vehicle.role for vehicle in made.vehicles].count("command") == 1
    assert not any(vehicle.role or vehicle.on_call for vehicle in region_of(made).vehicles)


def test_a_new_region_stores_the_practice_values():
    made = make_region("Kassel")
    assert (made.settings.load_min, made.settings.handover_min) == (10, 20)
    assert "times_assumed" in made.assumed
    assert {(v.type_name, v.carries, v.load_min) for v in made.vehicles} == {
        ("ambulance", (), None),
        ("ktw", ("T2", "T3"), 5),
        ("bus", ("T3",), 0.5),
        ("helicopter", ("T1", "T2"), None),
    }
