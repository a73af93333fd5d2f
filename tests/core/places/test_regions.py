import pytest

import core
from core.places.regions import is_near, is_region, km_to, make_region, region_of

GOOR, HANNOVER = (52.233, 6.586), (52.371, 9.733)


def test_a_dutch_region_has_real_posts_and_the_call_signs_of_its_safety_region():
    region = make_region("Enschede")
    ambulances = [one for one in region.vehicles if one.type_name == "ambulance"]
    assert is_region(region) and (region.name, region.format) == ("Region Enschede", 3)
    # Twente is safety region 05.
    assert [one.id for one in ambulances[:3]] == ["05-101", "05-102", "05-103"]
    assert len(ambulances) == 30 and all(one.seats == 1 for one in ambulances)
    assert all(base.assumed == ("post_from_register",) for base in region.bases)
    assert region.vehicles[-2].id.startswith("Lifeliner")
    assert region.vehicles[-1].id == "Christoph Europa 2"
    assert 10 <= len(region.hospitals) <= 20


def test_a_german_region_has_invented_posts_and_its_own_helicopter():
    region = make_region("Hannover", language="de")
    vehicles = {one.id: one for one in region.vehicles}
    bases = {base.id: base for base in region.bases}
    assert bases[vehicles["RTW Hannover 1"].base].assumed == ("post_invented",)
    assert "MHH" in bases[vehicles["Christoph 4"].base].name
    assert {one.seats for name, one in vehicles.items() if name.startswith("KTW")} == {2}


def test_all_that_is_our_guess_is_marked():
    region = make_region("Kassel")
    assert region.assumed == ("times_assumed",)
    assert all("capacity_invented" in one.assumed for one in region.hospitals)
    assert all(one.assumed == ("vehicle_invented",) for one in region.vehicles)


def test_a_radius_bounds_the_posts_and_the_ordinary_hospitals():
    region = make_region("52.233, 6.586", 15)
    homes = {one.base for one in region.vehicles if one.kind == "ambulance"}
    assert all(km_to(GOOR, base) <= 15 for base in region.bases if base.id in homes)
    beyond = [one for one in region.hospitals if km_to(GOOR, one) > 15]
    assert beyond and all(one.level == 1 or "burns" in one.offers for one in beyond)


@pytest.mark.parametrize("radius", [0, -5, 151, float("nan")])
def test_an_unusable_radius_is_refused(radius):
    with pytest.raises(core.InputError, match="1 to 150 km"):
        make_region("Goor", radius)


def test_a_far_burn_centre_does_not_make_its_town_part_of_the_region():
    region = make_region("Enschede")
    assert is_near(region, GOOR)
    assert not is_near(region, (53.22, 6.57)) and not is_near(region, HANNOVER)


def test_an_old_incident_loses_what_held_for_that_day_alone():
    old = core.Incident.from_dict(
        {
            "format": 2,
            "name": "Crash",
            "start": "2026-05-12T10:00",
            "assumed": ["date_unknown"],
            "settings": {"load_min": 7},
            "stations": [{"id": "S", "lat": 52.2, "lon": 6.6}],
            "bases": [{"id": "B", "lat": 52.2, "lon": 6.7}],
            "hospitals": [
                {"id": "H", "lat": 52.3, "lon": 6.6, "beds": 9},
                {"id": "X", "lat": 52.4, "lon": 6.6, "beds": 2, "assumed": ["not_in_handbook"]},
            ],
            "vehicles": [
                {"id": "A", "kind": "ambulance", "base": "S"},
                {"id": "C", "kind": "ambulance", "base": "B"},
            ],
            "patients": [{"id": "1", "station": "S", "triage": "T1"}],
            "travel": [
                {"from": "S", "to": "H", "ambulance_min": 9},
                {"from": "B", "to": "H", "ambulance_min": 4},
            ],
            "events": [{"at_min": 5, "hospital": "H", "set": {"available": False}}],
        }
    )
    region = region_of(old)
    assert is_region(region) and not is_region(old) and region_of(region) == region
    assert (region.start, region.events, region.assumed) == (None, (), ())
    assert [(h.beds, h.assumed) for h in region.hospitals] == [
        (9, ()),
        (None, ("capacity_unknown",)),
    ]
    assert [one.base for one in region.vehicles] == [None, "B"]
    assert [leg.ambulance_min for leg in region.travel] == [4]
    assert region.settings.load_min == 7


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
@pytest.mark.parametrize(
    ("place", "language"), [("Goor", "nl"), ("Hannover", "de"), ("Gent", "en")]
)
def test_the_command_writes_a_region_that_reads_back_exactly(
    command, tmp_path, suffix, place, language
):
    path = tmp_path / f"region.{suffix}"
    code, _, _ = command("region", path, "--at", place, "--radius", 20, "--language", language)
    assert code == 0
    assert core.load(path) == make_region(place, 20, language)
