"""The Dispatch page. In `crash` the nearest hospital's plan has 954 weighted minutes."""

import json

import pytest

import core
from core.formats.incident_json import record_json
from core.formats.samples import SAMPLES

# With two T1s an hour at Almelo both start at minute 12, and both T2s wait until 72.
WITH_FASTER_ALMELO = 9 * 22 + 8 * 12 * 2 + 72 * 2
ODD = "<b>x</b> {{7*7}} ${y} ![i](x) </script> `'\\"


@pytest.fixture
def tab(open_page):
    return open_page("crash")


def minutes(tab):
    return int(tab.kpi("Weighted minutes")[0].split()[0])


def triage_counts(tab):
    names = [name for name, _colour in tab.map["triage"]]
    counts = zip(names, tab.map["stations"][0]["counts"], strict=True)
    return {name: count for name, count in counts if count}


def start_empty_at(tab, town):
    tab.open_menu("Open")
    tab.click("Start an empty incident")
    tab.select("Add or move a place", "Add a new station")
    tab.fill("Town or coordinates", town)


def test_the_first_screen_compares_plans_for_a_sample(open_page):
    tab = open_page()
    assert "leads" in tab.verdict
    assert len(tab.map["hospitals"]) == 32


def test_an_edit_reaches_the_figures_the_map_and_the_download(tab):
    assert minutes(tab) == 954
    tab.edit_cell("hospitals", 0, "T1 an hour", 2)
    assert minutes(tab) == WITH_FASTER_ALMELO
    assert "2 T1 an hour" in json.dumps(tab.map["hospitals"][0])
    assert tab.saved()["hospitals"][0]["t1_per_hour"] == 2


def test_a_bad_cell_is_refused_and_the_good_one_before_it_stays(tab):
    tab.edit_cell("hospitals", 0, "T1 an hour", 2)
    tab.edit_cell("hospitals", 1, "All an hour", -4)
    assert "Row 2 (MST), All an hour: must be 0 or" in tab.errors
    hospitals = tab.saved()["hospitals"]
    assert [hospital["total_per_hour"] for hospital in hospitals] == [2, 4]
    assert hospitals[0]["t1_per_hour"] == 2


def test_a_new_triage_reaches_the_map_the_table_and_its_download(tab):
    tab.edit_cell("hospitals", 0, "T1 an hour", 2)
    tab.open_tab("Patients")
    tab.edit_cell("patients", 5, "Triage", "T2")
    assert triage_counts(tab) == {"T1": 3, "T2": 3}
    assert minutes(tab) == WITH_FASTER_ALMELO + 132
    assert any("12:12" in row.values() for row in tab.table())
    row = "6;T2;Crash site;14:00;≠;ZGT Almelo;10:02;10:12;12:12;yes"
    assert row in tab.download("Download CSV").decode()


def test_undo_takes_back_one_change_and_reset_all(tab):
    tab.edit_cell("hospitals", 0, "T1 an hour", 2)
    tab.open_tab("Patients")
    tab.click("Add 20 T2 patients")
    assert triage_counts(tab) == {"T1": 3, "T2": 22, "T3": 1}
    tab.click("Undo")
    assert triage_counts(tab) == {"T1": 3, "T2": 2, "T3": 1}
    assert minutes(tab) == WITH_FASTER_ALMELO
    tab.click("Reset")
    assert minutes(tab) == 954


def test_patients_are_left_behind_until_there_is_a_hospital(tab):
    start_empty_at(tab, "Goor")
    tab.open_tab("Patients")
    tab.click("Add 20 T2 patients")
    assert "20 left behind" in tab.text_of(".sb-alarm")
    assert "There is no hospital" in tab.text_of(".sb-alarm")

    tab.select("Add or move a place", "Add a new hospital")
    tab.fill("Town or coordinates", "Almelo")
    assert tab.kpi("Left behind")[0] == "0"


def test_a_place_moves_once_the_namesake_is_chosen(tab):
    tab.select("Add or move a place", "Move ZGT Almelo")
    tab.fill("Town or coordinates", "Hengelo (Achterhoek)")
    question = "Which one do you mean?"
    tab.select(question, next(one for one in tab.options(question) if "Gld" in one))
    hospital = tab.saved()["hospitals"][0]
    assert (round(hospital["lat"], 2), round(hospital["lon"], 2)) == (52.05, 6.31)
    assert question not in tab.labels("radio")


def test_a_place_moves_to_coordinates_with_decimal_commas(tab):
    tab.select("Add or move a place", "Move ZGT Almelo")
    tab.fill("Town or coordinates", "52,3; 6,7")
    hospital = tab.saved()["hospitals"][0]
    assert (hospital["lat"], hospital["lon"]) == (52.3, 6.7)


def test_a_new_incident_takes_its_hospitals_from_the_register(tab):
    start_empty_at(tab, "Ahaus")
    tab.click("Add the nearby hospitals from the register")
    assert "hospitals are invented" in tab.text_of(".sb-subtitle")
    assert "MST Enschede" in [hospital["name"] for hospital in tab.map["hospitals"]]
    tab.click("Undo")
    assert "invented" not in tab.text_of(".sb-subtitle")


def test_a_bad_file_is_refused_and_changes_nothing(tab):
    before = tab.saved()
    text = record_json(core.load("crash")).replace('"t1_per_hour": 2', '"t1_per_hour": NaN')
    tab.upload(("mine.json", text.encode()))
    assert "row 2 (MST), t1_per_hour" in tab.errors
    assert tab.saved() == before


def test_users_text_stays_text(tab):
    crash = core.load("crash")
    odd = crash.replace(
        name=ODD,
        hospitals=[hospital.replace(name=ODD, beds=2) for hospital in crash.hospitals],
        patients=[patient.replace(id=ODD + patient.id) for patient in crash.patients],
    )
    tab.upload(("mine.json", record_json(odd).encode()))
    assert tab.title == ODD
    assert ODD in tab.text_of(".sb-alarm")
    assert tab.map["hospitals"][0]["name"] == ODD
    tab.open_tab("Hospital load")
    charts = " ".join(str(json.loads(one.proto.spec)) for one in tab.elements("plotly_chart"))
    assert "&lt;b&gt;x&lt;/b&gt; {{7*7}}" in charts
    assert "<b>x</b>" not in charts


def test_a_setting_changes_the_figures(tab):
    tab.open_tab("Settings")
    tab.fill("Loading a patient (min)", 0)
    assert minutes(tab) == 954 - 2 * (9 + 8 + 8 + 1 + 1)


def test_a_hospital_that_closes_is_not_used(tab):
    tab.open_tab("Events")
    tab.fill("From", "10:00")
    tab.click("Add event")
    assert tab.kpi("Hospitals used")[0] == "1"


def test_a_plan_that_is_unticked_leaves_the_table(tab):
    assert "Nearest hospital" in tab.text_of(".sb-kpis")
    tab.tick("Nearest hospital", False)
    assert "Nearest hospital" not in tab.text_of(".sb-kpis")


def test_a_tag_that_disagrees_with_the_vital_signs_is_flagged(tab):
    tab.open_tab("Patients")
    tab.tick("Vital signs")
    tab.edit_cell("patients", 4, "Breaths", 36)
    assert "disagrees with the vital signs" not in tab.text
    tab.edit_cell("patients", 4, "Walks", "no")
    assert "disagrees with the vital signs for 1 patient" in tab.text


OWN_CHARTS = {
    "city": ("Survival", "Rescue threshold, 30%"),
    "collapse": ("Physicians", "Load on each physician"),
    "shanghai": ("Beds kept", "Beds kept for the critical"),
}


@pytest.mark.parametrize("sample", OWN_CHARTS)
def test_a_papers_sample_opens_with_its_own_chart_and_no_other(tab, sample):
    own, text = OWN_CHARTS[sample]
    tab.open_menu("Open")
    tab.click(SAMPLES[sample].title)
    assert {name for name, _ in OWN_CHARTS.values()} & set(tab.labels("tab")) == {own}
    tab.open_tab(own)
    charts = [one.proto.spec for one in tab.elements("plotly_chart")]
    assert any(text in shown for shown in (tab.text, *charts))
