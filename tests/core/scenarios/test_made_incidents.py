import json
from collections import Counter

import pytest

import core
from core.clinical.needs import unmet
from core.places.nearby import nearby_hospitals
from core.scenarios import invent
from core.scenarios.kinds import KINDS
from dashboard.app.text.assumptions import notes_of
from tests.incidents import incident

PLACES = ("Goor", "Berlin", "Passau", "Texel", "Maastricht", "51.3, 9.5")


@pytest.mark.parametrize(("place", "kind"), [*zip(PLACES, KINDS, strict=True)])
@pytest.mark.parametrize("casualties", [1, 2, 45])
def test_everyone_can_be_placed_and_what_is_invented_says_so(place, kind, casualties):
    made = invent(place, kind, casualties, seed=casualties)
    outcome = core.solve(made, "soonest").outcome
    assert len(made.patients) == casualties
    assert outcome.trips and not (outcome.left or outcome.breaches or unmet(made))
    assert all(patient.injury for patient in made.patients)
    assert all("capacity_invented" in hospital.assumed for hospital in made.hospitals)
    assert len({hospital.name for hospital in made.hospitals}) == len(made.hospitals)
    assert "invented" in made.notes


def test_the_mix_and_the_injuries_fit_the_kind():
    fire, bus = (invent("Goor", kind, 100).patients for kind in ("fire", "bus"))
    assert Counter(patient.triage for patient in bus) == {"T1": 25, "T2": 40, "T3": 35}
    assert any("burns" in patient.needs for patient in fire)
    assert not any("burns" in patient.needs for patient in bus)


def test_the_seed_decides_and_the_language_only_words_it():
    english, german = (invent("Kassel", "train", 30, 3, language) for language in ("en", "de"))
    assert english == invent("Kassel", "train", 30, 3)
    assert english.patients != invent("Kassel", "train", 30, 4).patients
    assert english.patients[0].injury != german.patients[0].injury
    assert core.solve(english, "soonest").plan == core.solve(german, "soonest").plan


@pytest.mark.parametrize(
    ("typed", "town"),
    [
        ("den bosch", "'s-Hertogenbosch"),
        ("s Gravenhage", "Den Haag"),
        ("7471 AA Goor", "Goor"),
        ("52,24 6,58", "Goor"),
        ("MUENCHEN", "München"),
        ("Keulen", "Köln"),
        ("Giessen", "Gießen"),
        ("Frankfurt/Oder", "Frankfurt (Oder)"),
        ("St. Wendel", "Sankt Wendel"),
        ("Kassel, Deutschland", "Kassel"),
        ("Berlin-Spandau", "Spandau"),
        ("Castrop-Rauxel", "Castrop-Rauxel"),
        ("Vaals", "Vaals"),
    ],
)
def test_a_place_as_people_write_it(typed, town):
    assert invent(typed, "road", 5).name == f"Road crash at {town}"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("Enschde", "bus", 5), "Did you mean Enschede"),
        (("Paris", "bus", 5), "no hospital near"),
        (("Neustadt", "bus", 5), "Several towns are called"),
        (("6.58, 52.24", "bus", 5), "latitude 6.58"),
        ((" ", "bus", 5), "Name a Dutch, Belgian or German town"),
        (("Goor", "flood", 5), "choose road, bus"),
        (("Goor", "bus", 0), "1 to 2,000"),
        (("Goor", "bus", 2001), "1 to 2,000"),
    ],
)
def test_a_refusal_names_its_cause(arguments, cause):
    with pytest.raises(core.InputError, match=cause):
        invent(*arguments)


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_the_command_writes_what_solve_reads(command, tmp_path, suffix):
    path = tmp_path / f"drill.{suffix}"
    code, _, notes = command("make", path, "--at", "Goor", "--kind", "Bus", "--casualties", 20)
    assert (code, "Almelo the nearest" in notes, "invented" in notes) == (0, True, True)
    assert core.load(path) == invent("Goor", "bus", 20)
    assert json.loads(command("solve", path, "--algorithm", "soonest", "--json")[1])


def test_a_capacity_is_called_invented_until_it_is_changed():
    first, second, *_ = nearby_hospitals((52.22, 6.89), 3, taken=["H1"])
    assert (first.id, first.name, first.level) == ("H2", "MST Enschede", 1)
    given = incident().replace(hospitals=[first, second])
    assert notes_of(given) == "The capacities of 2 hospitals are invented."
    given = given.replace(hospitals=[first, second.replace(total_per_hour=9)])
    assert notes_of(given) == "The capacity of 1 hospital is invented."
