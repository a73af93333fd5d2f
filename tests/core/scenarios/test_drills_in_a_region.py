import pytest

import core
from core.clinical.needs import unmet
from core.formats.incident_json import record_json
from core.places.nearby import nearby_hospitals
from core.places.roads import uses_roads
from core.scenarios import invent

REGION = {
    "format": 3,
    "name": "Ours",
    "settings": {"load_min": 9},
    "bases": [{"id": "scene", "name": "Post", "lat": 52.26, "lon": 6.79}],
    "hospitals": [
        {"id": "A", "lat": 52.34, "lon": 6.64, "total_per_hour": 11, "aliases": ["Toren"]},
        {"id": "B", "lat": 52.22, "lon": 6.89, "beds": 40, "assumed": ["capacity_invented"]},
    ],
    "vehicles": [{"id": "05-150", "kind": "ambulance", "base": "scene", "ready_min": 3}],
}


def region(**changes):
    return core.Incident.from_dict(REGION | changes)


def test_the_regions_values_and_marks_stand_untouched():
    ours = region()
    made = invent("Goor", "fire", 20, region=ours)
    for part in ("hospitals", "bases", "vehicles", "settings"):
        assert getattr(made, part) == getattr(ours, part)
    assert '"Ours"' in made.notes and "Vehicles that are marked" not in made.notes
    assert uses_roads(made) and "by road" in made.notes


def test_a_need_that_the_region_cannot_meet_is_waived():
    made = invent("Goor", "fire", 40, region=region())
    assert not any(patient.needs or patient.needs_level1 for patient in made.patients)
    assert not unmet(made)


def test_a_real_hospital_gets_no_invented_level_or_specialty():
    made = invent("52.371, 9.733", "fire", 40)
    listed = {h.name: (h.level, h.offers) for h in nearby_hospitals((52.371, 9.733), 60)}
    assert all((h.level, h.offers) == listed[h.name] for h in made.hospitals)
    assert "care_invented" not in made.assumed_codes()


def test_a_place_outside_the_region_says_so_and_uses_the_register():
    made = invent("Kassel", "bus", 10, region=region())
    assert made.notes.startswith('Kassel lies outside "Ours"')
    assert made.hospitals == invent("Kassel", "bus", 10).hospitals


def test_what_has_no_position_is_left_out_by_name():
    vehicles = [*REGION["vehicles"], {"id": "Own", "kind": "ambulance", "only_to": ["Lost"]}]
    ours = region(hospitals=[*REGION["hospitals"], {"id": "Lost"}], vehicles=vehicles)
    made = invent("Goor", "bus", 10, region=ours)
    assert [one.id for one in (*made.hospitals, *made.vehicles)] == ["A", "B", "05-150"]
    assert "for lack of a position: Lost, Own." in made.notes


def test_a_region_without_a_hospital_is_refused():
    with pytest.raises(core.InputError, match="has no hospital"):
        invent("Goor", "bus", 10, region=region(hospitals=[]))


def test_a_closed_hospital_is_never_opened_by_an_event():
    closed = [{"id": f"C{n}", "lat": 52.23, "lon": 6.59, "available": False} for n in range(3)]
    made = invent("Goor", "bus", 30, region=region(hospitals=[*closed, *REGION["hospitals"]]))
    assert not any(event.hospital for event in made.events)


def test_a_belgian_drill_has_belgian_means():
    made = invent("Gent", "train", 30)
    assert made.vehicles[0].id == "Ambulance Gent 1"
    assert not core.solve(made, "soonest").outcome.left


def test_the_command_takes_a_region(command, tmp_path):
    path, drill = tmp_path / "region.json", tmp_path / "drill.json"
    path.write_text(record_json(region()), encoding="utf-8")
    what = ("--at", "Goor", "--kind", "bus", "--casualties", 8)
    assert command("make", drill, *what, "--region", path)[0] == 0
    assert core.load(drill).hospitals == region().hospitals
