"""Corrections from an incident, and a user's own lists, on their way into a region."""

import pytest

from core import Incident
from core.editing.corrections import corrections_in
from core.editing.region_actions import keep_corrections
from core.editing.region_lists import Lists, take_lists
from core.editing.row_actions import add_rows
from core.editing.work import StoredWork
from core.importing.load.files import sheets_of
from core.importing.reader import tables_of
from core.importing.table_set import read_table_set
from core.model.edits import change_row

OURS = {"t1_per_hour": 2, "total_per_hour": 4, "assumed": ["capacity_invented"]}
REGION = Incident.from_dict(
    {
        "format": 3,
        "name": "Test",
        "hospitals": [
            {"id": "H1", "name": "Alder", "aliases": ["AH"], "lat": 52.3, "lon": 6.6, **OURS},
            {"id": "H2", "name": "Birch", "level": 1, "lat": 52.2, "lon": 6.9, **OURS},
        ],
        "bases": [
            {"id": "B1", "name": "Cedar", "lat": 52.2, "lon": 6.6, "assumed": ["post_invented"]}
        ],
        "vehicles": [
            {"id": "A1", "kind": "ambulance", "base": "B1", "assumed": ["vehicle_invented"]}
        ],
    }
)
INCIDENT = REGION.replace(stations=[{"id": "S", "lat": 52.25, "lon": 6.7}])


def corrections(part, incident=INCIDENT, **changes):
    """Those that follow from a change to the first row."""
    before = getattr(incident, part)[0]
    changed = change_row(incident, part, before.id, **changes)
    return corrections_in(changed, {(part, before.id): before}, REGION)


def kept(found):
    return keep_corrections(StoredWork(REGION), found).state.incident


def with_list(text, **options):
    tables = tables_of([("list.csv", sheets_of(text.encode()))], REGION)
    readings = list(read_table_set(tables, REGION).readings.values())
    return take_lists(StoredWork(REGION), Lists(["list.csv"], readings), **options).state.incident


@pytest.mark.parametrize(
    ("part", "changes"),
    [
        ("hospitals", {"available": False}),
        ("hospitals", {"opens_min": 30}),
        ("vehicles", {"ready_min": 25}),
        ("vehicles", {"available": False}),
        ("vehicles", {"base": "S"}),
    ],
)
def test_what_holds_for_one_incident_is_no_correction(part, changes):
    assert corrections(part, **changes) == []


def test_only_what_the_user_changed_is_kept():
    older = change_row(INCIDENT, "hospitals", "H1", level=3, aliases=())
    hospital = kept(
        corrections("hospitals", older, t1_per_hour=3, aliases=["Old Alder"])
    ).hospitals[0]
    assert (hospital.level, hospital.t1_per_hour, hospital.assumed) == (2, 3, ())
    assert hospital.aliases == ("AH", "Old Alder")


def test_a_moved_post_moves_in_the_region():
    assert kept(corrections("bases", lat=52.21, lon=6.61)).bases[0].position == (52.21, 6.61)


def test_an_incident_elsewhere_offers_nothing():
    elsewhere = change_row(INCIDENT, "stations", "S", lat=48.1, lon=11.6)
    assert corrections("hospitals", elsewhere, t1_per_hour=3) == []


def test_another_hospital_in_the_same_row_does_not_overwrite_the_first():
    region = kept(corrections("hospitals", name="Damson", aliases=(), lat=52.5, lon=6.1))
    assert [hospital.name for hospital in region.hospitals] == ["Alder", "Birch", "Damson"]


def test_a_list_matches_by_name_and_not_by_its_own_codes():
    region = with_list("Code;Hospital;T1 an hour\nH1;Birch;6\nH2;Damson;1\n")
    assert [(h.name, h.level, h.t1_per_hour, h.total_per_hour) for h in region.hospitals] == [
        ("Alder", 2, 2, 4),
        ("Birch", 1, 6, None),
        ("Damson", 2, 1, None),
    ]
    assert "level_unknown" in region.hospitals[2].assumed


def test_own_vehicles_replace_ours_unless_those_are_to_stay():
    fleet = "Vehicle;Kind;Base\n05-141;ambulance;Alder\n"
    region = with_list(fleet)
    assert ([(one.id, one.base) for one in region.vehicles], region.bases) == (
        [("05-141", "H1")],
        (),
    )
    assert [one.id for one in with_list(fleet, keep_made_up=True).vehicles] == ["A1", "05-141"]


def test_an_old_incident_gives_its_own_values_and_not_our_guesses():
    old = Incident.from_dict(
        {
            "format": 3,
            "name": "Old",
            "hospitals": [
                {"id": "X", "name": "AH", "beds": 9},
                {"id": "Y", "name": "Birch", "level": 1, **OURS, "t1_per_hour": 1},
            ],
            "bases": [{"id": "H1", "name": "Elm", "lat": 52.4, "lon": 6.7}],
            "vehicles": [{"id": "05-141", "kind": "ambulance", "base": "H1"}],
        }
    )
    region = take_lists(StoredWork(REGION), Lists(["old"], incident=old)).state.incident
    alder, birch = region.hospitals
    assert (alder.name, alder.beds, alder.position, birch) == (
        "Alder",
        9,
        (52.3, 6.6),
        REGION.hospitals[1],
    )
    assert [(post.id, post.name) for post in region.bases] == [(region.vehicles[0].base, "Elm")]


def test_a_vehicle_list_gets_the_practice_values_that_it_leaves_open():
    region = with_list("Call sign,Type,Seats\nK,KTW,\nB,Bus,12\nH,Helicopter,\nR,RTW,\n")
    assert [(v.type_name, v.seats, v.carries) for v in region.vehicles] == [
        ("ktw", 2, ("T2", "T3")),
        ("bus", 12, ("T3",)),
        ("helicopter", 1, ("T1", "T2")),
        ("ambulance", 1, ()),
    ]


def test_a_vehicle_list_may_say_whom_each_carries_and_who_commands():
    text = "Funkrufname;Typ;Transportiert;Role;Auf Abruf\nK;KTW;SK II / SK III;nein;ja\n"
    region = with_list(text + "B;Bus;;;nein\nR;RTW;-;Führung;nein\n")
    assert [(v.carries, v.role, v.on_call) for v in region.vehicles] == [
        (("T2", "T3"), None, True),
        ((), None, False),
        ((), "command", False),
    ]


@pytest.mark.parametrize(
    ("text", "level", "is_ours"),
    [
        ("Ziekenhuis;T1 per uur;Plaats\nRadboudumc;6;Nijmegen\n", 1, True),
        ("Hospital;Latitude;Longitude\nRadboudumc;51.82;5.86\n", 1, True),
        ("Ziekenhuis;Level;Plaats\nRadboudumc;3;Nijmegen\n", 3, False),
    ],
)
def test_a_new_hospital_has_the_registers_level_unless_its_list_gives_one(text, level, is_ours):
    added = with_list(text).hospitals[-1]
    assert (added.level, "level_from_register" in added.assumed) == (level, is_ours)
    assert "level_unknown" not in added.assumed


def test_an_old_incident_that_gave_no_landings_leaves_the_regions():
    region = REGION.replace(hospitals=[REGION.hospitals[1].replace(helicopters_per_hour=3)])
    after = take_lists(StoredWork(region), Lists(["old"], incident=REGION)).state.incident
    assert after.hospitals[0].helicopters_per_hour == 3


def test_an_old_incident_leaves_the_regions_own_duties():
    own = {"id": "C", "kind": "ambulance", "base": "B1"}
    region = REGION.replace(
        vehicles=[{**own, "role": "command"}, {**own, "id": "D", "on_call": True}]
    )
    old = region.replace(vehicles=[own, {**own, "id": "D"}])
    taken = take_lists(StoredWork(region), Lists(["old"], incident=old)).state.incident
    assert [(v.role, v.on_call) for v in taken.vehicles] == [("command", False), (None, True)]


def test_the_first_listed_ambulance_ends_unlimited_ambulances():
    empty = StoredWork(Incident.from_dict({"format": 3, "name": "Empty"}))
    for kind, stays in (("helicopter", True), ("ambulance", False)):
        added = add_rows(empty, "vehicles", [{"kind": kind}]).state
        assert added.incident.settings.unlimited_ambulances is stays
