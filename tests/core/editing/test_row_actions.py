from datetime import datetime

import pytest

import core
from core import InputError
from core.editing.references import without_reused_ids
from core.editing.row_actions import add_rows, change_rows, delete_rows
from core.editing.work import CARDS, COPIES, LOGS, VARIATIONS, StoredWork
from core.importing.logs import resolve_log
from core.model import Trip, edits
from core.model.card import Card
from core.model.clock import parse_minute
from core.model.log import Log, LogRow
from core.model.plan_copy import PlanCopy, Version
from core.what_if.variations import Change, Variation

CRASH = StoredWork(core.load("crash"))
POSITION = {"lat": 52.3, "lon": 6.8}


def referring_to(hospital):
    """A log, a copy, a card and a variation that each name it, with their shelves."""
    version = Version(trips=[Trip(patient="3", hospital=hospital)], pinned=["3"])
    return [
        (LOGS, Log(name="Blue", rows=[LogRow(line=1, patient="3", hospital=hospital)])),
        (COPIES, PlanCopy(name="Mine", source="best", versions=[version])),
        (CARDS, Card(name="Card", tickets={"T1": [hospital]})),
        (VARIATIONS, Variation(name="Shut", changes=[Change(kind="close", place=hospital)])),
    ]


def rides(work):
    (log,) = work.all(LOGS).values()
    return [(trip.patient.id, trip.hospital) for trip in resolve_log(work.incident, log).trips]


@pytest.mark.parametrize(("shelf", "record"), referring_to("H1"))
def test_a_new_hospital_does_not_get_a_code_that_a_record_still_uses(shelf, record):
    work = add_rows(CRASH.adding(shelf, record), "hospitals", [POSITION]).state
    assert work.incident.hospitals[-1].id == "H2"


def test_such_a_code_is_refused_when_typed_and_replaced_when_imported():
    work = CRASH.adding(*referring_to("H1")[1])
    with pytest.raises(InputError, match="Mine still uses"):
        add_rows(work, "hospitals", [{"id": "H1", **POSITION}])
    imported = edits.add_rows(work.incident, "hospitals", [POSITION])
    assert [h.id for h in without_reused_ids(work, imported).hospitals] == ["ALM", "MST", "H2"]


def test_a_new_patient_does_not_get_the_ride_of_a_number_in_a_log():
    work = delete_rows(CRASH.adding(*referring_to("ALM")[0]), "patients", ["3"]).state
    work = add_rows(work, "patients", [{"triage": "T1", "station": "crash"}] * 3).state
    assert rides(work) == []


@pytest.mark.parametrize("nth", [1, 2, 3])
def test_records_follow_a_changed_code(nth):
    done = change_rows(CRASH.adding(*referring_to("ALM")[nth]), "hospitals", {"ALM": {"id": "Z"}})
    assert done.stands_alone
    assert list(done.state.records.values()) == [referring_to("Z")[nth][1]]


@pytest.mark.parametrize("word", ["ALM", "ZGT Almelo", "almelo"])
def test_a_log_keeps_its_ride_when_the_hospital_gets_another_name_and_code(word):
    work = CRASH.adding(*referring_to(word)[0])
    work = change_rows(work, "hospitals", {"ALM": {"id": "N", "name": "North"}}).state
    work = change_rows(work, "patients", {"3": {"id": "33"}}).state
    assert rides(work) == [("33", "N")]


def test_a_log_keeps_its_ride_when_a_second_hospital_fits_its_word():
    work = CRASH.adding(*referring_to("Almelo")[0])
    work = add_rows(work, "hospitals", [{"name": "Isala Almelo", **POSITION}]).state
    assert rides(work) == [("3", "ALM")]


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("ALM", {"name": "  "}, "cannot be empty"),
        ("ALM", {"name": "mst enschede "}, "already in use"),
        ("ALM", {"t1_per_hour": 8, "total_per_hour": 3}, "8 T1s an hour is more than the 3"),
        ("ALM", {"t1_beds": 8, "beds": 3}, "8 T1 beds is more than the 3"),
        ("gone", {"beds": 3}, "there is no hospital"),
    ],
)
def test_what_is_refused(name, changes, cause):
    with pytest.raises(InputError, match=cause):
        change_rows(CRASH, "hospitals", {name: changes})


def test_limits_that_a_file_brought_do_not_block_another_edit():
    stored = edits.change_row(CRASH.incident, "hospitals", "ALM", t1_per_hour=8, total_per_hour=3)
    done = change_rows(StoredWork(stored), "hospitals", {"ALM": {"level": 1}})
    assert done.state.incident.hospitals[0].level == 1
    assert done.description == "“Level” of ZGT Almelo changed"


START = datetime(2026, 5, 1, 14, 0)


@pytest.mark.parametrize(
    ("text", "minute"),
    [
        ("15.08", 68),
        ("15.08 Uhr", 68),
        ("15.08 min", 15.08),
        ("2,5", 2.5),
        ("15", 15),
        ("120", 120),
    ],
)
def test_a_time_without_a_colon_is_read(text, minute):
    assert parse_minute(text, START) == minute


@pytest.mark.parametrize(
    ("text", "start"), [("2.50", START), ("15,08", START), ("1508", START), ("15.08", None)]
)
def test_what_can_be_a_clock_time_or_minutes_is_refused(text, start):
    with pytest.raises(InputError, match="can be a clock time or minutes"):
        parse_minute(text, start)
