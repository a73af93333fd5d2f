"""Aliases and the assumptions of a region move an incident to format 3, and nothing else does."""

import json
import random

import pytest

from core import Incident, InputError
from core.formats.incident_json import exercise_json
from core.formats.incidents import parse_exercise
from core.formats.plans import load_plan
from core.formats.workbook import workbook_bytes
from core.importing.load.files import sheets_of
from core.importing.names import Names
from core.model import TRIAGES, practice
from core.model.log import Exercise
from core.what_if.card.typed import read_card
from tests.incidents import random_incident, with_crews

LOG = b"Patient,Hospital,Departure,Arrival\n1,De Toren,10:05,10:20\n"


def incident(aliases=(), **top):
    return Incident.from_dict(
        {
            "format": 1,
            "name": "Crash",
            "start": "2026-05-12T10:00",
            "stations": [{"id": "S", "lat": 52.2, "lon": 6.6}],
            "hospitals": [
                {"id": "H1", "name": "Noord", "lat": 52.3, "lon": 6.6, "aliases": aliases},
                {"id": "H2", "name": "Torenkliniek", "lat": 52.1, "lon": 6.6},
            ],
            "patients": [{"id": "1", "station": "S", "triage": "T1"}],
            **top,
        }
    )


def test_an_incident_stays_in_the_lowest_format_that_holds_it():
    assert incident().format == 1
    assert incident(assumed=["start_unknown"]).format == 2
    assert incident(assumed=["times_assumed"]).format == 3
    assert incident(["De Toren"]).format == 3


@pytest.mark.parametrize("language", ["en", "nl", "de"])
@pytest.mark.parametrize("aliases", [["De Toren", "ZN"], ["Noord, oud; A"], ["007"], []])
def test_aliases_come_back_from_a_workbook(aliases, language):
    saved = incident(aliases)
    loaded = parse_exercise(workbook_bytes(saved, language=language), "saved.xlsx")
    assert loaded.exercise.incident == saved


def test_a_workbook_without_aliases_has_no_column_for_them():
    def headers(saved):
        return next(s for s in sheets_of(workbook_bytes(saved)) if s.name == "Hospitals").rows[0]

    assert "Also called" in headers(incident(["ZN"]))
    assert "Also called" not in headers(incident())


@pytest.mark.parametrize(("aliases", "version"), [([], 2), (["De Toren"], 3)])
def test_logs_do_not_change_whether_a_file_is_format_3(aliases, version):
    saved = incident(aliases)
    log = LOG.replace(b"De Toren", b"Noord")
    loaded = parse_exercise(exercise_json(Exercise(saved)).encode(), "a.json", [("log.csv", log)])
    assert json.loads(exercise_json(loaded.exercise))["format"] == version


def test_an_alias_beats_a_short_form_but_not_a_name():
    names = Names.of("hospital", incident(["Toren", "Torenkliniek"]).hospitals)
    assert names.find("toren") == "H1"
    assert names.find("Torenkliniek") == "H2"


def test_an_alias_of_two_hospitals_is_refused():
    hospitals = [one.replace(aliases=["ZN"]) for one in incident().hospitals]
    with pytest.raises(InputError, match="can be Noord"):
        Names.of("hospital", hospitals).find("ZN")


def test_assumed_times_end_only_with_a_change_to_those_times():
    assumed = incident(assumed=["times_assumed"])
    assert assumed.replace(settings=assumed.settings.replace(carry_t3=True)).assumed
    assert not assumed.replace(settings=assumed.settings.replace(load_min=7)).assumed


def test_a_typed_card_and_a_plan_may_use_an_alias(tmp_path):
    known = incident(["De Toren"])
    assert read_card(known, {"T1": "2 x de toren"}).tickets["T1"] == ("H1", "H1")
    path = tmp_path / "plan.csv"
    path.write_text("Patient,Hospital\n1,De Toren\n", encoding="utf-8")
    assert load_plan(path, known).trips[0].hospital == "H1"


@pytest.mark.parametrize("seed", range(9))
def test_crews_come_back_from_a_workbook(seed):
    rng = random.Random(seed)
    given = with_crews(random_incident(seed, patients=2, vehicles=6), seed)
    odd = {"id": "Bus 9", "kind": "ambulance", "carries": rng.sample(TRIAGES, rng.randint(1, 3))}
    usual = [{"id": f"U{n}", **one} for n, one in enumerate(practice.VEHICLES.values())]
    saved = given.replace(
        vehicles=[*given.vehicles, odd, *usual],
        settings=given.settings.replace(level1_share=rng.choice((0, 0.3, 0.5))),
    )
    data = workbook_bytes(saved, language=("en", "nl", "de")[seed % 3])
    assert parse_exercise(data, "saved.xlsx").exercise.incident == saved


def test_a_workbook_without_crews_has_nothing_that_an_older_release_refuses():
    saved = incident(vehicles=[{"id": "A", "kind": "ambulance", "seats": 20}])
    cells = {cell for s in sheets_of(workbook_bytes(saved)) for row in s.rows for cell in row}
    assert cells.isdisjoint(("Carries only", "Stays for command", "On call", "level1_share"))
    assert "bus" in cells
    assert incident(settings={"level1_share": 0.4}).format == 3
