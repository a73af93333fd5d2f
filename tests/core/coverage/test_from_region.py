"""A coverage problem from a region's posts."""

import pytest

from core import Incident, InputError
from core.coverage.from_region import coverage_of
from core.places.population import towns_with_people

REGION = Incident.from_dict(
    {
        "format": 3,
        "name": "Border",
        "bases": [
            {"id": "B1", "name": "Enschede", "lat": 52.22, "lon": 6.92},
            {"id": "B2", "name": "Empty", "lat": 52.26, "lon": 6.79},
            {"id": "B3", "name": "Airfield", "lat": 53.1, "lon": 6.6},
        ],
        "vehicles": [
            {"id": "A1", "kind": "ambulance", "base": "B1"},
            {"id": "A2", "kind": "ambulance", "base": "B1"},
            {"id": "L4", "kind": "helicopter", "base": "B3"},
        ],
    }
)


@pytest.mark.parametrize(
    ("name", "in_geonames"), [("Enschede", 153_655), ("Almelo", 72_725), ("Goor", 11_460)]
)
def test_a_towns_people_follow_from_its_rank(name, in_geonames):
    people = {town.name: count for town, count in towns_with_people(52, 6, 53, 7).items()}
    assert people[name] == pytest.approx(in_geonames, rel=0.05)


def test_the_posts_ambulances_and_the_towns_of_their_country():
    problem = coverage_of(REGION)
    assert [base.name for base in problem.bases] == ["Enschede", "Empty"]
    assert (problem.today(0), problem.periods[0].vehicles) == ([2, 0], 2)
    calls = {place.name: sum(place.calls) for place in problem.demand}
    assert calls["Enschede"] == pytest.approx(153_655 * 0.07 / 365, rel=0.05)
    assert "Gronau" not in calls


def test_a_region_without_ambulances_is_refused():
    with pytest.raises(InputError, match="with an ambulance"):
        coverage_of(REGION.replace(vehicles=()))
