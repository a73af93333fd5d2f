"""A copy changes only when its user moves a patient, and what is said of it fits the screen."""

import pytest

from core.editing.work import COPIES, Done


def opened(tab):
    return tab.app.session_state["opened"]


def copies(tab):
    return opened(tab).work.all(COPIES)


def edit_incident(tab, change):
    opened(tab).do(lambda work: Done(work.with_incident(change(work.incident)), "an edit"))
    tab.go("dispatch")


def almelo_with(**changes):
    def change(incident):
        almelo, mst = incident.hospitals
        return incident.replace(hospitals=[almelo.replace(**changes), mst])

    return change


def longer_drive(incident):
    return incident.replace(travel=[leg.replace(ambulance_min=33) for leg in incident.travel])


def with_hospital_next_door(incident):
    near = {"id": "NEW", "name": "Next door", "level": 1}
    leg = {"origin": "crash", "destination": "NEW", "ambulance_min": 1}
    return incident.replace(hospitals=[*incident.hospitals, near], travel=[*incident.travel, leg])


def send(tab, patient, hospital):
    tab.select("Patient", f"{patient} (")
    tab.select("Goes to", hospital)


def plan_titles(tab):
    return tab.html.find(".sb-kpis")[0].find("thead")[0].text


@pytest.fixture
def tab(open_page):
    tab = open_page("crash")
    tab.open_tab("Move a patient")
    return tab


def test_edits_of_the_incident_neither_make_nor_change_a_copy(tab):
    edit_incident(tab, almelo_with(name="Almelo Noord"))
    tab.select("Patient", "3 (")
    assert copies(tab) == {}
    send(tab, 3, "Almelo")
    before = copies(tab)
    assert len(before) == 1
    for change in (almelo_with(name="Twente"), almelo_with(lat=52.5), longer_drive):
        edit_incident(tab, change)
        tab.select("Patient", "2 (")
        tab.select("Patient", "3 (")
        assert copies(tab) == before
    tab.switch_language("nl")
    assert copies(tab) == before


def test_undo_takes_back_the_move_and_not_another_tabs_edit(tab):
    send(tab, 3, "Almelo")
    edit_incident(tab.second_tab(), almelo_with(name="Twente"))
    tab.click("Undo: patient 3 sent to ZGT Almelo")
    assert copies(tab) == {}
    assert opened(tab).incident.hospitals[0].name == "Twente"


def test_a_deleted_copy_is_shown_again_after_undo(tab):
    send(tab, 3, "Almelo")
    tab.click("Delete this copy")
    assert "(changed)" not in plan_titles(tab)
    tab.click("Undo: ")
    assert "(changed)" in plan_titles(tab)
    assert "Delete this copy" in tab.labels("button")


def test_the_effect_is_against_the_plan_as_it_is_on_screen(tab):
    send(tab, 3, "Almelo")
    edit_incident(tab, with_hospital_next_door)
    send(tab, 2, "Next door")
    # The new best plan takes everybody next door, and the copy only one.
    effect = tab.text_of(".sb-effect")
    assert "fewer expected survivors" in effect
    assert "has changed since you copied it" in effect


def test_the_effect_says_so_if_the_original_is_no_longer_on_screen(tab):
    send(tab, 3, "Almelo")
    opened(tab).toggle("best")
    tab.go("dispatch")
    assert "as it was when you copied it:" in tab.text_of(".sb-effect")


def fill_picks(tab):
    opened(tab).picks.clear()
    for name in ("best", "nearest", "greedy", "soonest"):
        opened(tab).toggle(name)
    tab.go("dispatch")


def test_a_new_copy_takes_the_place_of_another_plan_than_its_original(tab):
    fill_picks(tab)
    tab.select("Plan or log", "Soonest care")
    send(tab, 3, "Stays at the scene")
    assert list(opened(tab).picks) == ["best", "nearest", "soonest"]
    assert "Soonest care (changed)" in plan_titles(tab)
    assert "is no longer among the 4 plans" in tab.text
    assert "Delete this copy" in tab.labels("button")


def test_saving_the_card_twice_makes_room_once(tab):
    fill_picks(tab)
    tab.open_tab("Your region's card")
    tab.fill("Other T1", "4 x Almelo")
    tab.click("Score this card")
    assert "To make room, Soonest care is no longer" in tab.text
    tab.fill("Other T1", "2 x Almelo")
    tab.click("Score this card")
    assert list(opened(tab).picks) == ["best", "nearest", "greedy"]
    assert "Your region's card" in plan_titles(tab)
    tab.click("Undo: your region's card saved")
    assert tab.find("Other T1", "text_area").value == "4 × ZGT Almelo"


def test_a_pick_that_comes_back_shares_no_colour(tab):
    send(tab, 3, "Almelo")
    tab.click("Delete this copy")
    state = opened(tab)
    state.picks = {"nearest": next(iter(state.own_picks.values()))}
    tab.click("Undo: ")
    assert len({*state.picks.values(), *state.shown_own_picks.values()}) == 2
