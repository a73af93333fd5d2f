import io

import openpyxl
import pytest

import core
from core.formats.incidents import parse_exercise
from core.formats.spreadsheets import csv_bytes
from core.formats.workbook import workbook_bytes
from core.importing import gaps
from core.importing.assembly import assemble, unplaced_stations
from core.model.scored_plan import ScoredPlan
from dashboard.widgets.results_workbook import results_workbook
from tests.core.importing.test_tables import reading
from tests.incidents import random_incident

ODD = ["=1+1", "007", "Total", "n/a", "a; b", "<r>x</r>", "-", "1.0", 'é\n"x"']


def round_trip(incident):
    return parse_exercise(workbook_bytes(incident), "any.xlsx").exercise.incident


def test_a_workbook_gives_the_same_incident_back():
    for given in (*map(core.load, ("goor", "crash")), *map(random_incident, range(40))):
        assert round_trip(given) == given


@pytest.mark.parametrize("part", ["stations", "bases", "hospitals"])
def test_a_place_with_the_name_of_a_triage_colour_stays_in_its_list(part):
    given = core.load("crash").replace(bases=[{"id": "post", "lat": 52.31, "lon": 6.52}])
    given = given.replace(**{part: [place.replace(name="Red") for place in getattr(given, part)]})
    assert round_trip(given) == given


def test_odd_text_comes_back_and_is_never_a_formula():
    crash = core.load("crash")
    given = crash.replace(
        name="=A1",
        hospitals=[
            crash.hospitals[0].replace(id=text, name=f" {text}", excludes=ODD[:i])
            for i, text in enumerate(ODD)
        ],
        patients=[crash.patients[1].replace(id=text, notes=text) for text in ODD],
        travel=[],
    )
    assert round_trip(given) == given
    results = results_workbook(given, [ScoredPlan.from_result("=B2", core.solve(given, "nearest"))])
    for content in (workbook_bytes(given), results):
        book = openpyxl.load_workbook(io.BytesIO(content))
        cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
        assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    (row,) = reading("patients", csv_bytes(["id", "triage"], [["=1+1", "T1"]])).rows
    assert row[1]["id"] == "=1+1"


def test_a_fault_in_a_workbook_names_sheet_row_and_column(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(core.load("crash"))))
    book["Patients"]["C3"] = "Nowhere"
    book.save(tmp_path / "mine.xlsx")
    with pytest.raises(core.InputError, match=r"sheet Patients, row 3, Station: .*Nowhere"):
        core.load(tmp_path / "mine.xlsx")


def test_tables_become_an_incident_with_the_gaps_filled():
    tables = [
        reading("hospitals", "name,lat,lon\nNear,52.3,6.6\nFar,48.1,11.6"),
        reading("patients", "station,triage,count\nNest,T1,2\nnest ,T2,1"),
        reading("travel", "from,to,minutes\nNest,near,9\nNest,Elsewhere,5"),
    ]
    empty = core.Incident(format=1, name="mine")
    assert unplaced_stations(empty, tables) == ["Nest"]
    made = assemble(empty, tables, {"Nest": (52.2, 6.6)})
    made = gaps.with_capacity(gaps.hospitals_within(made, 100), gaps.without_capacity(made), 1, 5)
    trips = core.solve(gaps.with_ambulances(made, 3), "soonest").outcome.trips
    assert [trip.care_min for trip in trips] == [11, 71, 11]
    assert 'Times were left out, as there is no place "Elsewhere".' in tables[2].warnings


def test_a_plan_may_have_names_and_clock_times(tmp_path):
    (tmp_path / "log.csv").write_text("Slachtoffer;Ziekenhuis;Vertrek\n2;zgt almelo;10:20")
    (trip,) = core.load_plan(tmp_path / "log.csv", core.load("crash")).trips
    assert (trip.hospital, trip.depart_min) == ("ALM", 20)
