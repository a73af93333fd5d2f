import pytest

from core import InputError
from core.places.roads import pbf, with_road_times
from core.places.roads.extract import read_extract
from core.places.roads.notes import road_notes
from core.referee import scene_of
from tests.incidents import incident_at
from tests.street_maps import BACK_MIN, NORTH, SOUTH, THERE_MIN, write_extract

INCIDENT = incident_at(SOUTH, N=NORTH, Zwolle=(52.51, 6.13))


def there_and_back(path):
    drives = read_extract(path.read_bytes(), INCIDENT)
    minutes = scene_of(with_road_times(INCIDENT, drives)).travel.minutes
    return minutes("S", "N"), minutes("N", "S")


def test_one_way_streets_and_road_classes(tmp_path):
    assert there_and_back(write_extract(tmp_path)) == (THERE_MIN, BACK_MIN)


@pytest.mark.parametrize(
    ("tags", "minutes"),
    [
        ({"highway": "motorway"}, (6, 21)),
        ({"highway": "motorway", "oneway": "no"}, (6, 6)),
        ({"highway": "tertiary", "oneway": "-1"}, (21, 11)),
        ({"highway": "tertiary", "junction": "roundabout"}, (11, 21)),
        ({"highway": "primary", "maxspeed": "50"}, (11, 11)),
        ({"highway": "primary", "maxspeed": "none"}, (8.5, 8.5)),
    ],
)
def test_what_the_tags_of_a_road_mean(tmp_path, tags, minutes):
    assert there_and_back(write_extract(tmp_path, [tags, {"highway": "residential"}])) == minutes


def test_a_file_is_read_in_parts_with_progress(tmp_path, monkeypatch):
    monkeypatch.setattr(pbf, "PART_BYTES", 1)
    path, reports = write_extract(tmp_path), []
    read_extract(path.read_bytes(), INCIDENT, reports.append)
    assert reports == [(0, 2), (1, 2)]
    assert there_and_back(path) == (THERE_MIN, BACK_MIN)


def test_an_extract_replaces_the_main_roads_only_where_it_reaches(tmp_path):
    drives = read_extract(write_extract(tmp_path).read_bytes(), INCIDENT)
    found = with_road_times(with_road_times(INCIDENT), drives)
    assert {(leg.destination, *leg.assumed) for leg in found.travel if leg.origin == "S"} == {
        ("N", "drives_from_extract"),
        ("Zwolle", "drives_by_road"),
    }
    assert road_notes(found)[0].endswith("so the main roads count: S to Zwolle.")
    assert with_road_times(found) == found


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: b"",
        lambda whole: b"<html>Not found</html>",
        lambda whole: whole[:-5],
        lambda whole: whole[:-20] + bytes(20),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, damage):
    with pytest.raises(InputError, match="not a whole OpenStreetMap file"):
        read_extract(damage(write_extract(tmp_path).read_bytes()), INCIDENT)


def test_a_file_of_another_area_or_without_roads_is_refused(tmp_path):
    with pytest.raises(InputError, match="does not cover the incident"):
        read_extract(write_extract(tmp_path).read_bytes(), incident_at((50, 8), N=NORTH))
    with pytest.raises(InputError, match="holds no roads"):
        there_and_back(write_extract(tmp_path, [{"highway": "footway"}]))


@pytest.mark.parametrize(
    ("limit", "message"), [("MOST_MB", "larger than the limit"), ("MOST_POINTS", "smaller area")]
)
def test_a_file_that_is_too_large_is_refused(tmp_path, monkeypatch, limit, message):
    monkeypatch.setattr(pbf, limit, 0)
    with pytest.raises(InputError, match=message):
        there_and_back(write_extract(tmp_path))
