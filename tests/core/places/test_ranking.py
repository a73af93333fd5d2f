"""Hospitals and posts are chosen by the drive."""

from random import Random

import pytest

from core.places.nearby import nearby_hospitals
from core.places.posts import Post, posts_within
from core.places.region_fleet import fleet_around
from core.places.regions import make_region
from core.places.roads.main_roads import main_roads
from core.places.roads.ranking import quickest_first
from core.places.times import distance_km

CUXHAVEN, DEN_BURG, ENKHUIZEN = (53.87, 8.70), (53.05, 4.80), (52.70, 5.29)


def names(places):
    return " ".join(place.name for place in places)


def test_no_hospital_from_across_the_elbe():
    for hospitals in (nearby_hospitals(CUXHAVEN, 10), make_region("Cuxhaven").hospitals):
        assert "Bremerhaven" in names(hospitals)
        assert "Heide" not in names(hospitals)
        assert "Brunsbüttel" not in names(hospitals)


@pytest.mark.parametrize(
    ("scene", "near", "across"),
    [
        (DEN_BURG, "Den Helder", ("Vlieland", "Terschelling")),
        (ENKHUIZEN, "Hoogkarspel", ("Koudum", "Sneek")),
    ],
)
def test_no_post_from_across_the_water(scene, near, across):
    bases, _ = fleet_around(scene, 0, 30, 0, "en")
    assert near in names(bases[:2])
    assert [name for name in across if name in names(bases)] == []


def test_a_radius_keeps_its_posts_however_far_the_drive():
    bases, _ = fleet_around(ENKHUIZEN, 30, 1, 0, "en")
    assert "Koudum" in names(bases)


@pytest.mark.parametrize("seed", range(3))
def test_the_order_is_that_of_timing_every_drive(seed):
    scene, *others = Random(seed).sample(posts_within((52.2, 5.3), 400), 40)
    position = (scene.lat, scene.lon)

    def minutes(post):
        drive = main_roads().drive(position, (post.lat, post.lon))
        return drive.minutes if drive else 4.8 + 0.77 * distance_km(*position, post.lat, post.lon)

    assert list(quickest_first(position, others)) == sorted(others, key=minutes)


def test_without_roads_the_straight_line_counts():
    far, near = Post("far", 40.2, -3.7), Post("near", 40.3, -3.7)
    assert list(quickest_first((40.4, -3.7), [far, near])) == [near, far]
    assert list(quickest_first((40.4, -3.7), [])) == []


def test_the_post_of_asten_lies_in_asten():
    assert names(posts_within((51.40, 5.75), 3)) == "Asten"
