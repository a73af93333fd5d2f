import re
from collections import Counter
from datetime import datetime
from random import Random
from statistics import mean

import pytest

import core
from core.clinical.needs import needs_in
from core.clinical.suitability import LEVEL1
from core.clinical.triage_rules import RULE_NAMES, suggest
from core.model import Patient
from core.scenarios import invent
from core.scenarios.casualties import make_casualties
from core.scenarios.casualties.pictures import PICTURES, signs_for
from core.scenarios.casualties.texts import injuries, phrases
from core.scenarios.kinds import KINDS, kind_named

LANGUAGES = ("en", "nl", "de")
GIVEAWAYS = (
    r"\b(T[1-4]|SK|severe|minor|critical|walks?|ernstig\w*|loopt|schwer\w*|leicht\w*|geht)\b"
)


def made(kind, count, seed, language="en"):
    return make_casualties(KINDS[kind], KINDS[kind].mix_of(count), Random(seed), language)


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_leads_to_its_class_at_every_age_under_every_rule(name):
    rng, picture = Random(name), PICTURES[name]
    for age in [4, 8, 9, 15, 18, 69, 70, 84] * 25:
        signs = signs_for(picture, age, rng)
        patient = Patient(id="1", station="S", triage="unknown", age=age, **signs)
        assert {suggest(patient, rule).triage for rule in RULE_NAMES} == {picture.triage}


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_texts_are_whole_and_give_no_answer(language):
    uses = {"side", "besides", *(look for picture in PICTURES.values() for look in picture.looks)}
    rows = [injury.text for injury in injuries()] + [row for use in uses for row in phrases(use)]
    for row in rows:
        assert None not in row.cells and row.cells[language]
        assert ("{side}" in row.said(language)) == ("{side}" in row.said("en"))
        assert not re.search(GIVEAWAYS, row.said(language), re.IGNORECASE)
    for injury in injuries():
        triage, read = PICTURES[injury.picture].triage, needs_in(injury.text.said(language))
        assert triage == "T3" or read - {LEVEL1} <= {*injury.needs}, injury
        assert triage != "T1" or LEVEL1 not in read or injury.level1, injury
        assert not injury.worsens or (triage, PICTURES[injury.worsens].triage) == ("T2", "T1")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("language", LANGUAGES)
def test_among_sixty_hardly_two_are_alike(kind, language):
    for seed in range(10):
        patients = made(kind, 60, seed, language).patients
        assert len({patient["injury"] for patient in patients}) >= 59


@pytest.mark.parametrize("kind", KINDS)
def test_a_few_are_hard_to_judge_and_one_gets_worse(kind):
    patients, events = made(kind, 35, 1)
    calm, loud = ({row.said("en") for row in phrases(use)} for use in ("calm", "loud"))
    assert 1 <= sum(p["triage"] == "T1" and p["impression"] in calm for p in patients) <= 2
    assert 1 <= sum(p["triage"] == "T3" and p["impression"] in loud for p in patients) <= 3
    (event,) = events
    before = next(Patient(station="S", **p) for p in patients if p["id"] == event["patient"])
    after = before.replace(**event["set"])
    for rule in RULE_NAMES:
        assert (suggest(before, rule).triage, before.triage) == ("T2", "T2")
        assert (suggest(after, rule).triage, after.triage) == ("T1", "T1")


def test_a_number_says_nothing_of_the_class():
    patients = [patient for seed in range(100) for patient in made("bus", 39, seed).patients]
    for triage in ("T1", "T2", "T3"):
        numbers = [int(patient["id"]) for patient in patients if patient["triage"] == triage]
        assert mean(numbers) == pytest.approx(20, abs=1)


def test_a_mix_and_a_start_are_kept_and_each_event_has_its_inject():
    start = datetime(2027, 3, 1, 19, 30)
    incident = invent("Goor", "bus", 36, mix=(9, 15, 12), start=start)
    assert Counter(patient.triage for patient in incident.patients) == {"T1": 9, "T2": 15, "T3": 12}
    assert (incident.start, incident.settings.triage_rule) == (start, "sieve")
    assert {event.subject[0] for event in incident.events} == {"hospital", "vehicle", "patient"}
    for event in incident.events:
        assert sum(inject.goes_with(event) for inject in incident.injects) == 1
    assert sum(inject.subject is None for inject in incident.injects) == 4
    assert "model-made" in incident.notes


@pytest.mark.parametrize(
    ("name", "kind"),
    [("Trein", "train"), ("ZUG", "train"), ("brand", "fire"), ("explosie", "explosion")],
)
def test_a_kind_in_dutch_or_german(name, kind):
    assert kind_named(name) == kind


def test_the_command_takes_a_mix(command, tmp_path):
    path = tmp_path / "made.json"
    make = ("make", path, "--at", "Goor", "--kind", "trein")
    assert command(*make, "--mix", "0/2/1", "--start", "2027-03-01 19:30")[0] == 0
    incident = core.load(path)
    assert sorted(patient.triage for patient in incident.patients) == ["T2", "T2", "T3"]
    assert incident.clock(0) == "19:30"
    for wrong, cause in (
        (("--mix", "9/15"), "three numbers"),
        (("--mix", "1/2/3", "--casualties", 7), "add up to 7"),
        (("--mix", "1/2/3", "--start", "tomorrow"), "--start must be"),
        ((), "give --casualties"),
    ):
        code, _, told = command(*make, *wrong)
        assert code != 0 and cause in told
