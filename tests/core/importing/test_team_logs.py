"""Several logs on one handbook. Noord is 10 minutes away and starts two T1s in any hour."""

import json
import random

import pytest

import core
from core.formats.incidents import parse_exercise
from core.importing.exercises import exercise_from
from core.importing.load.files import sheets_of
from core.importing.reader import read_files
from core.importing.tables.reading import Choices
from tests.workbooks import workbook

HANDBOOK = "Ziekenhuis|T1 per uur|Rijtijd\nNoord|2|10"


def log(tags, first=1, hour=10, title=""):
    """Patient n of the log leaves n minutes after the hour. A tag of 0 leaves the row out."""
    rows = [
        f"{first + i}|T{tag}|{hour}:{i + 1:02}|Noord" for i, tag in enumerate(tags) if tag != "0"
    ]
    return "\n".join([f"Start {title} {hour}:00", "Nr|Triage|Vertrek|Naar", *rows])


def grouped(**sheets):
    loaded = parse_exercise(workbook(Ziekenhuizen=HANDBOOK, **sheets), "x.xlsx")
    return [[log.name for log in one.exercise.logs] for one in loaded.each]


@pytest.fixture
def years(tmp_path):
    sheets = {"2024": log("11"), "2025": log("11111", hour=19)}
    (tmp_path / "oefening.xlsx").write_bytes(workbook(Ziekenhuizen=HANDBOOK, **sheets))
    return tmp_path / "oefening.xlsx"


def test_each_year_is_judged_on_its_own_patients_from_its_own_start(years):
    old, new = core.debrief(years)
    assert [trip.care_min for trip in old.outcome.trips] == [11, 12]
    assert [trip.care_min for trip in new.outcome.trips] == [11, 12, 71, 72, 131]
    assert (old.outcome.left, new.outcome.left) == ((), ())
    assert [(one.name, one.incident.name, one.incident.clock(0)) for one in (old, new)] == [
        ("2024", "oefening: 2024", "10:00"),
        ("2025", "oefening: 2025", "19:00"),
    ]
    assert 'separate exercises: "2024", "2025".' in old.warnings[0]


def test_the_same_numbers_with_other_tags_are_other_patients():
    assert grouped(A=log("11222"), B=log("22212")) == [["A"], ["B"]]


def test_logs_that_may_be_one_scenario_are_asked_about():
    files = [("x.xlsx", sheets_of(workbook(A=log("11222"), B=log("22212"))))]
    (doubt,) = read_files(files).doubts
    for answer, exercises in zip(doubt.answers, (2, 1), strict=True):
        read = read_files(files, Choices(corrections=answer.corrections))
        assert (read.doubts, len(exercise_from(read.whole).each)) == ([], exercises)


def test_logs_of_other_years_are_not(years):
    assert read_files([("x.xlsx", sheets_of(years.read_bytes()))]).doubts == []


def test_two_tags_in_five_may_differ_within_a_scenario():
    assert grouped(A=log("11222"), B=log("12212")) == [["A", "B"]]


def test_the_true_triage_outweighs_the_teams_tags():
    sheet = "Nr|Triage|Werkelijke triage|Vertrek|Naar\n1|{}|T1|10:05|Noord\n2|{}|T2|10:06|Noord"
    assert grouped(A=sheet.format("T1", "T2"), B=sheet.format("T2", "T1")) == [["A", "B"]]


def test_a_quarter_may_be_absent_within_a_scenario():
    assert grouped(A=log("11112222"), B=log("11102220")) == [["A", "B"]]
    assert grouped(A=log("11112222"), B=log("11002220")) == [["A"], ["B"]]


def test_a_team_need_not_write_down_its_t3s():
    assert grouped(A=log("1233333"), B=log("12")) == [["A", "B"]]


def test_teams_of_one_scenario_stay_together_beside_another():
    assert grouped(A=log("1122"), B=log("2211"), C=log("1122")) == [["A", "C"], ["B"]]


def test_a_list_of_patients_makes_them_one_exercise():
    listed = "Nr|Triage\n" + "\n".join(f"{n}|T1" for n in range(1, 6))
    assert grouped(Slachtoffers=listed, A=log("11"), B=log("11111")) == [["A", "B"]]


@pytest.mark.parametrize("names", [("Log 2024", "Log 2025"), ("Gruppe A", "Gruppe B")])
def test_years_and_teams_without_a_common_number_are_no_parts_of_one_log(names):
    sheets = dict(zip(names, (log("12"), log("12", first=101)), strict=True))
    assert grouped(**sheets) == [[name] for name in names]


def test_nor_are_sheets_under_different_dates():
    old, new = log("12", title="3-5-2024"), log("12", first=101, title="9-5-2025")
    assert grouped(Mei=old, Later=new) == [["Mei"], ["Later"]]


def test_a_year_keeps_its_stations_together():
    sheets = {
        "2024 Oost": log("11"), "2024 West": log("11", first=3),
        "2025 Oost": log("22"), "2025 West": log("22", first=3),
    }  # fmt: skip
    loaded = parse_exercise(workbook(Ziekenhuizen=HANDBOOK, **sheets), "x.xlsx")
    tags = [[patient.triage for patient in one.exercise.incident.patients] for one in loaded.each]
    assert tags == [["T1"] * 4, ["T2"] * 4]


def test_years_in_a_column():
    rows = (
        "2024|1|T1|10:05|Noord\n2024|2|T1|10:06|Noord\n2025|1|T2|10:05|Noord\n2025|2|T2|10:06|Noord"
    )
    assert grouped(Log=f"Jaar|Nr|Triage|Vertrek|Naar\n{rows}") == [
        ["Log, Jaar 2024"],
        ["Log, Jaar 2025"],
    ]


@pytest.mark.parametrize("seed", range(5))
def test_no_row_is_lost_and_no_log_lacks_more_than_a_few(seed):
    draw = random.Random(seed)
    tags = {name: "".join(draw.choices("12", k=draw.randint(2, 12))) for name in "ABC"}
    sheets = {name: log(own) for name, own in tags.items()}
    each = parse_exercise(workbook(Ziekenhuizen=HANDBOOK, **sheets), "x.xlsx").each
    sizes = {
        log.name: (len(log.rows), len(one.exercise.incident.patients))
        for one in each
        for log in one.exercise.logs
    }
    for name, own in tags.items():
        rows, patients = sizes[name]
        assert rows == len(own) and patients - rows <= max(1, patients / 4)


def test_commands_name_the_sheets_and_take_one(years, command, tmp_path):
    output = tmp_path / "one.json"
    for arguments in (("convert", years, output), ("report", years, "--json"), ("card", years)):
        code, _, told = command(*arguments)
        assert code != 0 and all(word in told for word in ('"2024"', '"2025"', "--sheet"))
    assert '"2025"' in command("convert", years, output, "--sheet", "2023")[2]
    assert command("convert", years, output, "--sheet", "2025")[0] == 0
    assert len(core.load(output).patients) == 5
    printed = command("report", years, "--sheet", "2024", "--json", "--seconds", 0.1)[1]
    assert [trip["care_min"] for trip in json.loads(printed)["logs"][0]["trips"]] == [11, 12]
    with pytest.raises(core.InputError, match="separate exercises"):
        core.load(years)
