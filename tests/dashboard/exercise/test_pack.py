"""The printed parts of an exercise, and `surgeboard pack`."""

import re

import pytest

from core import solve
from core.formats.incidents import load, load_sample
from core.formats.samples import SAMPLES
from core.scenarios import invent
from dashboard.exercise.pack import CARDS, CONTROL, TEAM, pack_of
from dashboard.exercise.pack.cards import later_cards, what_cards_lack
from dashboard.exercise.pack.control import timetable
from tests.dashboard.screen import parse_html
from tests.incidents import incident
from tests.scribes import small_exercise


def parts_of(exercise):
    outcome = solve(exercise, "nearest").outcome
    makers = pack_of(exercise, (outcome, outcome))
    return {name: makers[name]().decode() for name in (CARDS, TEAM, CONTROL)}


@pytest.fixture(scope="module")
def made():
    return invent("Goor", "bus", 20)


def test_the_players_papers_do_not_depend_on_any_answer_or_event(made):
    blind = {"triage": "T2", "needs": (), "needs_level1": False, "ready_min": 0, "reported_min": 0}
    patients = [patient.replace(**blind, notes="secret", iss=50) for patient in made.patients]
    other = made.replace(patients=patients, events=[], injects=[], notes="secret")
    real, blinded = parts_of(made), parts_of(other)
    assert real[TEAM] == blinded[TEAM]
    first_cards = [parse_html(one[CARDS]).find(".cards")[0].text for one in (real, blinded)]
    assert first_cards[0] == first_cards[1]
    assert all(patient.injury in first_cards[0] for patient in made.patients)


def test_a_later_card_shows_the_new_signs_and_not_the_class():
    patient = {"triage": "T2", "breaths": 20, "pulse": 90}
    worse = {"at_min": 12, "patient": "1", "set": {"triage": "T1", "breaths": 36}}
    exercise = incident([{"id": "H"}], [patient], events=[worse]).replace(start="2026-05-12T14:00")
    parts = parts_of(exercise)
    first, later = (card.text for card in parse_html(parts[CARDS]).find(".card"))
    assert "14:12" not in first
    assert "Controller: hand out at 14:12" in later
    assert re.search(r"Breaths\s*36\s*Pulse\s*90", later)
    assert "T1" not in first + later
    assert "T1 from 14:12" in parts[CONTROL]


def test_a_new_class_without_new_signs_does_not_repeat_the_old_ones():
    worse = {"at_min": 12, "patient": "1", "set": {"triage": "T1"}}
    exercise = incident([{"id": "H"}], [{"triage": "T2", "breaths": 20}], events=[worse])
    assert later_cards(exercise)[0].signs == []
    assert any("without new signs: 1." in text for text in what_cards_lack(exercise))


def test_the_timetable_tells_each_thing_once_and_in_order():
    patients = [{"triage": "T1", "reported_min": 2, "ready_min": 20}]
    vehicles = [{"id": "A", "ready_min": 4}, {"id": "B", "on_call": True}]
    events = [
        {"at_min": 15, "hospital": "H", "set": {"available": False}},
        {"at_min": 30, "hospital": "H", "set": {"available": True}},
    ]
    inject = {"id": "1", "at_min": 15, "text": "H phones.", "response": "Avoid H.", "hospital": "H"}
    exercise = incident([{"id": "H"}], patients, vehicles, events).replace(injects=[inject])
    assert [cue[:3] for cue in timetable(exercise)] == [
        (2, "Hand out: 1", ""),
        (2, "1 cannot leave before 20 min", ""),
        (4, "At the scene: A", ""),
        (15, "H phones.", "Avoid H."),
        (30, "H: opens", ""),
    ]


def test_the_right_tag_is_the_true_one():
    exercise = incident([{"id": "H"}], [{"triage": "T3", "true_triage": "T1"}])
    answers = parse_html(parts_of(exercise)[CONTROL]).find(".answers")[0].text
    assert "T1" in answers
    assert "T3" not in answers


def test_what_a_bare_handbooks_cards_lack_is_said():
    exercise = incident([{"id": "H"}], ["T1", {"triage": "T2", "injury": "Femur (T2)", "age": 3}])
    assert [text.partition(".")[0] for text in what_cards_lack(exercise)] == [
        "Cards without vital signs: 2 of 2",
        "Cards without an injury: 1 of 2",
        "Cards without a first impression: 2 of 2",
        "Cards without age or sex: 1 of 2",
        "The text on these cards may name a class: 2",
        "The exercise has no injects",
    ]


def test_users_text_stays_text():
    text = "<script>x</script>"
    exercise = incident(
        [{"id": "H", "name": text, "offers": [text]}],
        [{"id": text, "triage": "T1", "injury": text, "impression": text, "notes": text}],
        [{"id": text}],
    ).replace(name=text, injects=[{"id": "1", "at_min": 1, "text": text, "response": text}])
    for page in parts_of(exercise).values():
        assert "<script" not in page
        assert "&lt;script&gt;x" in page


@pytest.mark.parametrize("sample", SAMPLES)
def test_each_sample_has_a_card_a_patient_and_needs_no_other_file(sample):
    exercise = load_sample(sample)
    parts = parts_of(exercise)
    assert len(parse_html(parts[CARDS]).find(".cards")[0].find(".card")) == len(exercise.patients)
    assert not any(re.search(r"\b(src|href)=|url\(", page) for page in parts.values())


def test_without_positions_the_map_is_a_sketch():
    exercise = small_exercise()
    unplaced = {
        part: [place.replace(lat=None, lon=None) for place in getattr(exercise, part)]
        for part in ("stations", "hospitals")
    }
    team = parts_of(exercise.replace(**unplaced))[TEAM]
    assert "This is a sketch" in team
    assert team.count("<circle") == 2


def test_the_command_writes_the_four_files(command, tmp_path):
    folder = tmp_path / "new" / "pack"
    code, _, notes = command("pack", "crash", "--output", folder, "--seconds", 0.2)
    assert code == 0
    names = {path.name for path in folder.iterdir()}
    assert names == {"cards.html", "team.html", "control.html", "log.xlsx"}
    assert load(folder / "log.xlsx") == load_sample("crash")
    assert "The exercise has no injects." in notes


def test_the_command_names_a_folder_that_cannot_be_made(command, tmp_path):
    (tmp_path / "taken").touch()
    code, _, notes = command("pack", "crash", "--output", tmp_path / "taken")
    assert code != 0
    assert "cannot be written" in notes


def test_what_is_assumed_is_said_on_the_papers():
    exercise = small_exercise()
    assert "assumed" not in parts_of(exercise)[TEAM]
    hospitals = [hospital.assuming("capacity_unknown") for hospital in exercise.hospitals]
    parts = parts_of(exercise.replace(hospitals=hospitals))
    assert "may be assumed" in parts[TEAM]
    assert "Near, Far" in parts[CONTROL].partition("What is assumed")[2]
