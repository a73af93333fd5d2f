"""New work starts from the region in use, and can give its corrections back."""

from tests.dashboard.region.looking import guesses, region_on, row_of, start_drill

KEEP = "Keep this in Twente"
LOG = (
    "Patient;Triage;Hospital;Leaves;Arrives\n"
    "1;T1;De Glazen Toren;10:02;10:40\n2;T2;ZGT Almelo;10:05;10:20\n3;T2;ZGT Almelo;10:09;10:25\n"
)


def capacities(tab):
    return {one["name"]: one.get("t1_per_hour") for one in tab.saved()["hospitals"]}


def offers_to_keep(tab):
    return KEEP in tab.labels("button")


def test_a_correction_shows_in_a_new_drill_after_a_restart(tab, open_page):
    tab.edit_cell("region-hospitals", 0, "T1 an hour", "3")
    tab = open_page(page="training")
    assert "With the hospitals, posts and vehicles of Twente." in tab.text
    assert tab.find("Town or coordinates", "text_input").value
    start_drill(tab)
    assert capacities(tab) == {"ZGT Almelo": 3, "Medisch Spectrum Twente": 2}


def test_a_later_change_to_the_region_alters_no_stored_result(tab, open_page):
    start_drill(tab)
    before = tab.saved(), tab.kpi("Expected survivors")[0]
    tab.go("region")
    tab.edit_cell("region-hospitals", 1, "T1 an hour", "0")
    tab.delete_row("region-hospitals", 0)
    tab = open_page()
    tab.go("dispatch")
    assert (tab.saved(), tab.kpi("Expected survivors")[0]) == before
    assert not offers_to_keep(tab)


def test_a_place_outside_the_region_says_so(tab):
    tab.go("training")
    tab.fill("Town or coordinates", "Maastricht")
    assert "This place lies outside Twente." in tab.text


def test_a_dropped_log_gets_the_regions_names_and_capacities(tab):
    tab.edit_cell("region-hospitals", 1, "T1 an hour", "4")
    tab.go("dispatch")
    tab.upload(("log.csv", LOG.encode()))
    assert tab.page == "debrief"
    assert "Read with Twente" in tab.text
    assert capacities(tab) == {"Medisch Spectrum Twente": 4, "ZGT Almelo": 2}
    assert not offers_to_keep(tab)


def test_the_import_page_uses_the_region(tab):
    tab.go("dispatch")
    tab.open_menu("Open")
    tab.click("Import or paste tables")
    tab.paste(LOG)
    assert "Twente fills in what your tables leave open." in tab.text
    tab.click("Open the debrief")
    assert capacities(tab)["Medisch Spectrum Twente"] == 2


def test_a_pasted_log_is_read_with_the_regions_names(tab):
    tab.go("debrief")
    tab.paste("Patient;Hospital;Leaves\n1;De Glazen Toren;10:02\n")
    tab.click("Score this log")
    known = {one["id"]: one.get("aliases") for one in tab.saved()["hospitals"]}
    assert known["MST"] == ["De Glazen Toren"]
    assert not offers_to_keep(tab)


def test_an_incident_without_hospitals_is_offered_the_regions(tab):
    tab.go("dispatch")
    tab.open_menu("Open")
    tab.click("Start an empty incident")
    tab.select("Add or move a place", "Add a new station")
    tab.fill("Town or coordinates", "Goor")
    tab.click("Add the hospitals of Twente")
    assert capacities(tab) == {"ZGT Almelo": 2, "Medisch Spectrum Twente": 2}
    assert not offers_to_keep(tab)
    tab.edit_cell("hospitals", 0, "Level", "3")
    assert offers_to_keep(tab)


def test_a_correction_is_kept_with_one_click_and_undone_in_the_region(tab):
    start_drill(tab)
    row = row_of(tab, "ZGT Almelo")
    tab.edit_cell("hospitals", row, "Open", False)
    assert not offers_to_keep(tab)
    tab.edit_cell("hospitals", row, "T1 an hour", "3")
    tab.edit_cell("hospitals", row, "Name", "Almelo")
    tab.click(KEEP)
    assert not offers_to_keep(tab)
    assert "Kept in Twente" in tab.text
    tab.go("region")
    kept = region_on(tab).hospitals[0]
    assert (kept.name, kept.t1_per_hour, kept.available) == ("Almelo", 3, True)
    assert guesses(tab, "hospitals") == ["", "capacity"]
    tab.click("Undo: Almelo taken from an incident")
    assert region_on(tab).hospitals[0].t1_per_hour == 2


def test_the_offer_goes_with_undo_or_a_refusal(tab):
    start_drill(tab)
    tab.edit_cell("hospitals", 0, "T1 an hour", "3")
    tab.click("Undo: ")
    assert not offers_to_keep(tab)
    tab.edit_cell("hospitals", 0, "T1 an hour", "1")
    tab.click("Only in this incident")
    assert not offers_to_keep(tab)


def test_a_call_sign_and_a_new_hospital_are_kept(tab):
    start_drill(tab)
    tab.select("Add or move a place", "Add a new hospital")
    tab.fill("Town or coordinates", "Deventer")
    assert "Not in your region yet: Hospital Deventer." in tab.text
    tab.open_tab("Vehicles", nth=-1)
    tab.edit_cell("vehicles", 0, "Call sign", "05-141")
    assert tab.find("Undo: “Call sign” of ", "button")
    tab.click(KEEP)
    tab.go("region")
    region = region_on(tab)
    assert (region.hospitals[2].name, region.vehicles[0].id) == ("Hospital Deventer", "05-141")


def test_an_answer_in_a_debrief_can_be_kept(tab):
    tab.go("dispatch")
    tab.upload(("log.csv", LOG.encode()))
    tab.open_menu("All that is assumed")
    tab.select("Assumed", "Invented capacity")
    (table,) = [one for one in tab.elements("dataframe") if "t1_per_hour" in one.value]
    edits = '{"edited_rows": {"0": {"t1_per_hour": "4"}}, "added_rows": [], "deleted_rows": []}'
    tab.enter(table, string_value=edits)
    tab.click("Use these")
    tab.click(KEEP)
    tab.go("region")
    assert region_on(tab).hospitals[1].t1_per_hour == 4
