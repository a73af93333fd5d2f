"""Setting up a region, correcting it, and having several."""

import json

import pytest

from tests.dashboard.region.looking import guesses, region_on

QUESTION = "Which town lies in the middle"


def test_a_town_gives_a_filled_in_region(open_page):
    tab = open_page("crash", page="region")
    assert "Undo" not in tab.labels("button")
    tab.click("Fill in my region")
    assert tab.errors == "Type a town first."
    tab.fill(QUESTION, "Zwolle")
    tab.click("Fill in my region")
    assert tab.title == "Region Zwolle"
    assert tab.labels("tab") == ["Hospitals", "Posts", "Vehicles", "Times", "Coverage"]
    assert any("Isala" in hospital["name"] for hospital in tab.map["hospitals"])
    assert all("capacity" in words for words in guesses(tab, "hospitals"))


@pytest.mark.parametrize("town", ["Xqzzyville", "Madrid"])
def test_a_place_without_hospitals_is_refused_once(open_page, town):
    tab = open_page("crash", page="region")
    tab.fill(QUESTION, town)
    tab.click("Fill in my region")
    assert len(tab.texts("error")) == 1
    assert tab.title == "Your region"


def test_a_guess_is_marked_until_it_is_changed_or_confirmed(tab):
    assert tab.verdict.startswith("2 hospitals, 1 post and 3 vehicles, each with a guess of ours")
    table = tab.grid("region-hospitals").proto.id
    tab.edit_cell("region-hospitals", 0, "T1 an hour", "3")
    assert guesses(tab, "hospitals") == ["", "capacity"]
    tab.edit_cell("region-hospitals", 1, "Confirmed", True)
    assert guesses(tab, "hospitals") == ["", ""]
    assert tab.grid("region-hospitals").proto.id == table  # So it keeps the focus.
    assert tab.verdict.endswith("guesses of ours remain in 1 post, 3 vehicles, the times.")
    tab.open_tab("Posts")
    tab.click("Confirm 1 row")
    tab.open_tab("Vehicles")
    tab.click("Confirm all 3 rows")
    tab.open_tab("Times")
    tab.click("They are right")
    assert tab.verdict == "2 hospitals, 1 post and 3 vehicles, with no guess of ours left."


def test_a_mark_stays_with_its_row_when_another_is_deleted(tab):
    tab.edit_cell("region-hospitals", 0, "Confirmed", True)
    tab.delete_row("region-hospitals", 0)
    assert guesses(tab, "hospitals")[1] == "capacity"


def test_undo_and_reset_concern_the_region(tab):
    tab.edit_cell("region-hospitals", 0, "T1 an hour", "3")
    tab.click("Confirm 1 row")
    tab.click("Undo: Medisch Spectrum Twente confirmed")
    assert guesses(tab, "hospitals") == ["", "capacity"]
    tab.go("dispatch")
    assert tab.find("Undo", "button").disabled
    tab.go("region")
    tab.click("Reset")
    assert region_on(tab).hospitals[0].t1_per_hour == 2


def test_a_post_is_added_on_the_map_and_gets_vehicles(tab):
    assert not any("station" in option for option in tab.options("Add or move a place"))
    tab.select("Add or move a place", "Add a new ambulance base")
    tab.fill("Town or coordinates", "Rijssen")
    tab.open_tab("Vehicles")
    tab.select("Starting at", "Rijssen")
    tab.click("Add 5 vehicles")
    region = region_on(tab)
    assert [vehicle.base for vehicle in region.vehicles[3:]] == [region.bases[1].id] * 5


def test_two_tabs_share_the_region_and_both_edits_stay(tab):
    other = tab.second_tab()
    tab.edit_cell("region-hospitals", 0, "T1 an hour", "3")
    other.edit_cell("region-hospitals", 1, "T1 an hour", "4")
    tab.go("region")
    assert [hospital.t1_per_hour for hospital in region_on(tab).hospitals] == [3, 4]
    other.open_menu("Your regions")
    other.select("Region in use", "No region")
    tab.go("region")
    assert tab.title == "Your region"


def test_several_regions_are_renamed_chosen_deleted_and_brought_back(tab):
    tab.open_menu("Your regions")
    tab.fill("Rename", "East")
    tab.click("New region")
    tab.fill(QUESTION, "Zwolle")
    tab.click("Fill in my region")
    assert tab.title == "Region Zwolle"
    tab.open_menu("Your regions")
    tab.select("Region in use", "East")
    assert tab.title == "East"
    tab.open_menu("Your regions")
    tab.click("Delete this one")
    assert len(tab.options("Region in use")) == 2
    tab.click("Undo deleting East")
    assert tab.title == "East"


def test_a_colleague_gets_the_same_region(tab, open_page):
    tab.edit_cell("region-hospitals", 0, "T1 an hour", "3")
    workbook, verdict = tab.download("for a colleague"), tab.verdict
    colleague = open_page("crash", workspace="theirs", page="region")
    colleague.upload(("from a colleague.xlsx", workbook))
    assert (colleague.title, colleague.verdict) == ("Twente", verdict)
    assert guesses(colleague, "hospitals") == ["", "capacity"]


def test_own_lists_are_shown_first_and_then_taken(tab):
    hospitals = b"Ziekenhuis;T1 per uur;Totaal per uur\nHet Spectrum;6;12\nZGT Almelo;3;5\n"
    vehicles = b"Roepnummer;Soort;Standplaats\n05-141;ambulance;Post Goor\n"
    tab.upload(("ziekenhuizen.csv", hospitals), ("voertuigen.csv", vehicles))
    assert "Removed: 3 vehicles" in tab.text
    assert "level 2 is assumed" not in tab.text
    assert "ZGT Almelo: T1 an hour 2 → 3; All an hour 4 → 5" in tab.text
    tab.click("Take this into the region")
    region = region_on(tab)
    assert [(one.t1_per_hour, one.level) for one in region.hospitals] == [(3, 2), (6, 1)]
    assert [(one.id, one.base) for one in region.vehicles] == [("05-141", "B1")]
    tab.click("Undo: ")
    assert len(region_on(tab).vehicles) == 3


def test_lists_or_an_old_incident_start_a_region(open_page):
    tab = open_page("crash")
    old, count = tab.download("Incident (Excel)"), len(tab.saved()["hospitals"])
    tab.go("region")
    tab.upload(("old.xlsx", old))
    region = region_on(tab)
    assert (len(region.hospitals), region.patients, region.stations) == (count, (), ())
    tab.open_menu("Your regions")
    tab.click("New region")
    tab.upload(("Ours.csv", b"Hospital;Latitude;Longitude;Level\nNorth;52.3;6.6;1\n"))
    tab.click("Start a region with this")
    assert tab.title == "Ours"
    assert guesses(tab, "hospitals") == ["capacity"]


def test_a_file_that_cannot_be_read_changes_nothing(tab):
    tab.upload(("broken.json", b'{"format": 3, "name": '))
    assert "broken.json" in tab.errors
    assert tab.title == "Twente"


def test_coverage_starts_from_the_regions_posts(tab):
    tab.open_tab("Coverage")
    tab.click("Start from this region")
    assert (tab.page, tab.title) == ("coverage", "Twente")
    assert "an estimate" in tab.text_of(".sb-subtitle")
    tab.click("Back to Region")
    assert tab.page == "region"


@pytest.mark.parametrize(
    ("code", "start", "guess"),
    [
        ("nl", "2 ziekenhuizen, 1 standplaats en 3 voertuigen, ", "capaciteit"),
        ("de", "2 Kliniken, 1 Wache und 3 Fahrzeuge, ", "Kapazität"),
    ],
)
def test_the_page_speaks_dutch_and_german(tab, code, start, guess):
    tab.switch_language(code)
    assert tab.verdict.startswith(start)
    assert guesses(tab, "hospitals") == [guess, guess]


def test_the_names_stay_in_sight_and_short_names_are_on_show(tab):
    def pinned(name):
        columns = json.loads(tab.grid(name).proto.columns)
        return [field for field, column in columns.items() if column.get("pinned")]

    assert pinned("region-hospitals") == ["name"]
    assert "aliases" in tab.grid("region-hospitals").proto.column_order
    tab.go("dispatch")
    assert pinned("hospitals") == ["id", "name"]


def test_a_list_says_how_a_vehicle_would_change(tab):
    tab.upload(("vehicles.csv", b"Call sign;Type;Post\n05-101;Bus;Post Goor\n"))
    assert "05-101: Kind ambulance → bus" in tab.text


def test_a_dropped_log_leaves_the_posts_and_ready_times_of_known_vehicles(tab):
    known = region_on(tab).vehicles[0]
    log = (
        "Patient;Triage;Hospital;Vehicle;Departure;Arrival\n1;T1;MST;A-99;10:05;10:20\n"
        f"2;T2;MST;{known.id};10:35;10:50\n3;T2;ZGT Almelo;A-98;10:45;11:00\n"
    )
    tab.upload(("log.csv", log.encode()))
    assert tab.verdict.startswith("3 patients: 1 T1, 2 T2")
    tab.click("Take this into the region")
    vehicles = {one.id: one for one in region_on(tab).vehicles}
    assert known.base is not None
    assert (vehicles[known.id].base, vehicles[known.id].ready_min) == (known.base, known.ready_min)
    assert vehicles["A-98"].ready_min == 0
