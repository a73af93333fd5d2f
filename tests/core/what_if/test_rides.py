from core.referee import scene_of
from core.what_if.stress import played, without_holds
from core.what_if.variations import Change, Variation
from tests.incidents import incident, plan


def test_a_stressed_ride_stays_together_as_far_as_the_beds_go():
    hospitals = [{"id": "near", "beds": 2}, {"id": "far", "minutes": 15}]
    given = incident(hospitals, ["T2"] * 4, [{"id": "bus", "seats": 4, "load_min": 1}])
    ride = plan(
        *({"patient": p, "hospital": "near", "vehicle": "bus", "ride": "R"} for p in "1234")
    )
    trips = played(scene_of(given), without_holds(ride)).trips
    # Two load by minute 2; the bus is back at 22, and loads the others by 24.
    assert [(t.hospital, t.arrive_min) for t in trips] == [("near", 12)] * 2 + [("far", 39)] * 2


def test_one_more_ambulance_is_no_bus():
    given = incident([{"id": "H"}], ["T2"], [{"id": "A"}, {"id": "B", "seats": 20, "ready_min": 5}])
    more = Variation(name="more", changes=[Change(kind="ambulances", amount=1)])
    assert more.applied_to(given).vehicles[-1].seats == 1
