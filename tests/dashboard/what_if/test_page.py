import re

import pytest

import core
from dashboard.app.state.open_incident import load_saved
from tests.dashboard.screen import parse_html
from tests.incidents import CASES, incident


@pytest.fixture
def tab(open_page):
    return open_page("crash", page="what-if")


def verdicts(tab):
    return [verdict.text for verdict in tab.html.find(".sb-verdict")]


def test_the_target_holds_for_both_questions_on_size(tab):
    tab.fill("Target in time (%)", 20)
    assert "bare minimum to meet the deadline for 20%" in tab.verdict
    tab.open_tab("How large an incident?")
    assert "the deadline met for 20%" in tab.verdict


def test_a_scene_far_away_gets_nobody_to_care_in_time(tab):
    tab.open_tab("What if it happens elsewhere?")
    assert tab.map
    tab.fill("Move the scene to", "Marseille")
    assert "At Marseille, 0% of T1 and T2 patients" in verdicts(tab)[-1]


def test_the_box_asks_which_namesake_is_meant(tab):
    tab.open_tab("What if it happens elsewhere?")
    tab.fill("Move the scene to", "Neustadt (Ostsee)")
    question = "Which one do you mean?"
    tab.select(question, next(one for one in tab.options(question) if "Holstein" in one))
    assert question not in tab.labels("radio")
    assert "At Neustadt in Holstein, 0% of T1 and T2 patients" in verdicts(tab)[-1]


def counts_places(tab):
    return any(text.startswith("Places: ") for text in tab.texts("progress"))


def test_a_long_sweep_shows_its_progress_and_can_be_stopped(tab):
    tab.open_tab("What if it happens elsewhere?")
    tab.waits = False
    tab.fill("Within (km)", 500)
    tab.fill("Places", 1000)
    # The first report can come in between the drawing of the bar and of its button.
    tab.poll_until(lambda: "Stop" in tab.labels("button") and counts_places(tab))
    tab.click("Stop")
    tab.wait()
    assert "Stopped after" in tab.verdict


def score_card(tab, line):
    tab.open_tab("What do we hand the dispatcher?")
    tab.fill("Other T1", line)
    tab.click("Score this card")


def test_a_card_with_an_unknown_hospital_names_the_line(tab):
    score_card(tab, "Paris 4")
    assert "Other T1, line 1" in tab.errors


def test_a_regions_card_is_scored_and_joins_the_comparison(tab):
    score_card(tab, "4 x Almelo")
    assert "Your region's card is not ranked" in tab.verdict
    assert "MST Enschede" in parse_html(tab.download("Download the card to print")).text
    tab.go("dispatch")
    assert "Your region's card (no ticket for" in tab.text_of(".sb-kpis")
    assert "is not ranked" in tab.verdict
    assert "★" not in tab.html.find(".sb-kpis")[0].row("Expected survivors")[-1]
    assert "★" not in tab.html.find(".sb-kpis")[0].row("T1 in time")[-1]
    tab.go("what-if")
    tab.open_tab("Stress test")
    assert "is not ranked. So it is left out of this test." in tab.text


def test_a_deleted_hospital_of_the_card_is_pointed_out_by_its_line(tab):
    score_card(tab, "Ziekenhuis\tAantal\nMST\t2\nAlmelo\t4")
    tab.go("dispatch")
    tab.open_tab("Hospitals")
    labels = [hospital.label for hospital in core.load("crash").hospitals]
    tab.delete_row("hospitals", labels.index("ZGT Almelo"))
    tab.go("what-if")
    tab.open_tab("What do we hand the dispatcher?")
    assert not tab.errors
    assert "The card loses" in tab.verdict
    assert "Other T1, line 2: the hospital" in tab.text


def test_a_variation_of_two_changes_shows_its_difference(tab):
    tab.open_tab("Variations")
    tab.select("Hospital", "MST Enschede")
    tab.click("And also")
    tab.select("What if", "Slow the roads")
    tab.fill("Name", "Storm")
    tab.click("Try it")
    row = " ".join(tab.kpi("Storm"))
    assert "1 of 5" in row
    assert "fewer in time" in row


def test_draijers_six_scenarios_are_added_at_once(tab):
    tab.open_tab("Variations")
    tab.click("Draijer's six scenarios")
    (body,) = tab.html.find(".sb-kpis")[0].find("tbody")
    assert len(body.find("tr")) == 6
    assert "none" in " ".join(tab.kpi("No helicopters"))


def test_the_only_level_1_hospital_can_least_be_lost(tab):
    tab.open_tab("Which hospital can we least lose?")
    assert "least afford to lose MST Enschede" in tab.verdict


def test_the_stress_test_makes_the_runs_asked_for(tab):
    tab.open_tab("Stress test")
    tab.fill("Runs", 20)
    tab.click("Run the stress test")
    assert "of 20 runs" in tab.verdict


def test_a_known_variation_under_a_new_name_is_refused_in_words(tab):
    tab.open_tab("Variations")
    for name in ("Storm", "Flood"):
        tab.fill("Name", name)
        tab.click("Try it")
    assert "you already have this as Storm" in tab.errors
    assert tab.find("Name", "text_input").value == "Flood"
    tab.click("Delete this variation")
    tab.click("Undo: “Storm” deleted")
    assert tab.options("Who moved in") == ["Storm"]


def test_half_filled_forms_survive_a_language_switch(tab):
    tab.open_tab("What do we hand the dispatcher?")
    tab.fill("Other T1", "4 x Alm")
    tab.switch_language("nl")
    assert "4 x Alm" in [box.value for box in tab.elements("text_area")]
    tab.switch_language("en")
    tab.open_tab("Variations")
    tab.select("What if", "Slow the roads")
    tab.fill("Longer by (%)", 45)
    tab.fill("Name", "Storm")
    tab.switch_language("de")
    assert {"45", "Storm"} <= {box.value for box in tab.elements("text_input")}


def test_a_fraction_in_a_box_for_whole_numbers_is_refused(tab):
    tab.fill("Target in time (%)", "2,5")
    assert "Target in time (%) must be a whole number from 1 to 100" in tab.errors
    assert tab.find("Target in time (%)", "text_input").value == "90"


def test_the_unchanged_incident_has_one_figure_and_a_closure_is_no_gain(open_page):
    tab = open_page(CASES / "planner" / "coach-41.json", page="what-if")
    assert "today's fleet of 27 reaches 90%" in tab.verdict
    tab.open_tab("Variations")
    tab.select("Hospital", "ZGT Hengelo")
    tab.click("Try it")
    assert "90% of T1 and T2 patients are in care in time, against 90% as it is" in tab.verdict
    assert tab.kpi("ZGT Hengelo closed")[0] == "none"
    tab.open_tab("Which hospital can we least lose?")
    assert tab.kpi("As it is")[1] == "90%"
    assert "more in time" not in tab.text


def test_the_fleet_of_the_answer_opens_on_dispatch_with_the_same_figure(open_page):
    tab = open_page("goor", page="what-if")
    own, title = tab.query, tab.title
    count = re.search(
        r"\b(\d+)(?: ambulances are the bare minimum|, but then one class)", tab.verdict
    )[1]
    t1, t2 = re.findall(r"T[12]: (\d+) of \d+ in time", tab.verdict)
    tab.click("Open on Dispatch")
    tab.reload()
    assert (tab.page, tab.title) == ("dispatch", f"{title}: {count} ambulances")
    assert (tab.kpi("T1 in time")[-1], tab.kpi("T2 in time")[-1]) == (t1, t2)
    assert tab.find("What counts as best", "selectbox").value == "in_time"
    assert load_saved(int(own["incident"])).incident.vehicles == core.load("goor").vehicles


def test_the_stress_test_has_a_row_for_a_ticked_card_and_copy(open_page):
    tab = open_page("crash", page="what-if")
    tab.open_tab("Variations")
    tab.click("Open on Dispatch")
    tab.go("what-if")
    score_card(tab, "Hospital;T1;T2\nMST;9;9")
    tab.open_tab("Stress test")
    tab.fill("Runs", 10)
    tab.click("Run the stress test")
    assert tab.kpi("Plan from What-if") and tab.kpi("Your region's card")


def test_the_stress_test_has_a_row_for_a_ticked_log(open_page):
    tab = open_page("goor", page="what-if", waits=False)
    tab.open_tab("Stress test")
    tab.waits = True
    log = tab.labels("checkbox")[-1]
    tab.tick(log)
    tab.fill("Runs", 10)
    tab.click("Run the stress test")
    assert tab.kpi(log)


def test_the_plan_with_the_lowest_mean_does_not_lead_the_stress_test(tab):
    tab.open_tab("Stress test")
    tab.fill("Capacities vary by (%)", 100)
    tab.fill("Runs", 100)
    tab.click("Run the stress test")
    assert "Best in hindsight" in tab.verdict
    assert "Nearest hospital" not in tab.verdict


def test_failed_work_is_named_on_the_page_that_waited_for_it(open_page, monkeypatch):
    def find_size(*_, **__):
        raise ZeroDivisionError

    monkeypatch.setattr("dashboard.what_if.size.find_size", find_size)
    tab = open_page("crash", page="what-if")
    assert "Failed: Plans. Try again" in tab.labels("button")
    tab.go("dispatch")
    assert "Try again" not in " ".join(tab.labels("button"))


def test_the_headline_on_dispatch_quotes_only_the_figure_of_the_goal(open_page):
    tab = open_page("crash")
    assert "expected survivors" in tab.verdict
    assert "in care within" not in tab.verdict


def test_the_cards_boxes_suggest_only_hospitals_that_take_such_patients(open_page):
    hospitals = [{"id": "Minor", "t1_per_hour": 0}, {"id": "Usual"}, {"id": "Major", "level": 1}]
    tab = open_page(incident(hospitals, ["T1"]))
    tab.open_tab("Your region's card")
    assert tab.find("Other T1", "text_area").placeholder == "3 x Usual\n3 x Major"
    assert tab.find("T1 needing level 1", "text_area").placeholder == "3 x Major"
