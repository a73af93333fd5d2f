import pytest

from tests.dashboard.debrief.test_page import with_log
from tests.dashboard.screen import parse_html
from tests.incidents import CASES

WORDS = "<b>Two</b> *queued* {{7*7}}"


def editing(open_page):
    tab = with_log(open_page)
    tab.open_tab("Lessons")
    tab.tick("Edit the lessons")
    return tab


def handout_of(tab):
    return parse_html(tab.download("Report")).text


def test_reworded_and_own_lessons_are_printed_in_the_trainers_order(open_page):
    tab = editing(open_page)
    tab.fill("What happened", WORDS)
    tab.click("Strike")
    assert WORDS not in handout_of(tab)
    tab.click("Bring back")
    tab.fill("Title of your own lesson", "Radio")
    titles = [box.value for box in tab.elements("text_input") if box.label.startswith("Lesson")]
    for place in range(titles.index("Radio"), 0, -1):
        tab.click("Move up", nth=place)
    tab.reload()
    assert WORDS in handout_of(tab)
    assert "1. Radio" in tab.text


def test_goals_actions_and_scores_are_printed_and_can_be_undone(open_page):
    tab = with_log(open_page)
    tab.open_tab("Goals and scorecard")
    assert "From the log: 10:02." in tab.text
    assert "trainer's notes" not in handout_of(tab)
    tab.fill("New learning goal", WORDS)
    tab.fill("New action", "Print a tally")
    tab.fill("Who", "Anna")
    tab.fill("Time", "soon", nth=1)
    assert "must be a time" in tab.errors
    tab.fill("Time", "10:03", nth=1)
    tab.select("The first patient leaves the scene", "0")
    printed = handout_of(tab)
    for text in (
        WORDS,
        "Anna",
        "10:03",
        "2 of 11 scored",
        "Set by the trainer; the log says 10:02",
    ):
        assert text in printed
    tab.click("Undo")
    assert "From the log: 10:02." in handout_of(tab)


def test_a_samples_made_up_log_is_stored_at_its_first_note(open_page):
    tab = open_page("goor", page="debrief")
    tab.open_tab("Goals and scorecard")
    tab.fill("New learning goal", "Keep a tally")
    assert "notes for Edited example" in handout_of(tab)


def slides_of(tab):
    tab.click("Projector")
    slides = parse_html(tab.download("Save for another computer")).text
    tab.click("Back")
    return slides


@pytest.mark.parametrize("choice", ["Keep my words", "Take the new text"])
def test_changed_facts_warn_the_trainer_alone(open_page, choice):
    tab = open_page(CASES / "teams" / "bathmen.xlsx")
    tab.tick("Edit the lessons")
    tab.fill("What happened", WORDS)
    tab.tick("Edit the lessons", on=False)
    tab.open_tab("Log")
    tab.edit_cell("log", 5, "Arrives", "15:16")
    for for_the_team in (handout_of(tab), slides_of(tab)):
        assert WORDS in for_the_team
        assert "changed after" not in for_the_team
    tab.open_tab("Lessons")
    assert "changed after" in tab.text
    tab.click(choice)
    assert "changed after" not in tab.text
    assert (WORDS in handout_of(tab)) == (choice == "Keep my words")


def test_goals_and_actions_get_a_slide_once_there_are_any(open_page):
    tab = with_log(open_page)
    assert "Learning goals" not in slides_of(tab)
    tab.open_tab("Goals and scorecard")
    tab.fill("New learning goal", WORDS)
    tab.fill("New action", "Print a tally")
    tab.fill("Who", "Anna")
    slides = slides_of(tab)
    assert all(text in slides for text in (WORDS, "Print a tally", "Anna"))


def test_a_typed_time_says_what_it_does_to_the_score(open_page):
    tab = with_log(open_page)
    tab.open_tab("Goals and scorecard")
    tab.fill("Time", "10:04", nth=0)
    assert "a time gives no score" in tab.text
    tab.fill("Time", "10:04", nth=1)
    assert "The limit was 10:02." in tab.text
