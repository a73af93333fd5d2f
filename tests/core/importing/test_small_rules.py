"""One case for each of the reader's small rules."""

from datetime import datetime

import pytest

from core.importing.propose.columns import claims_of
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import FIELDS, KINDS
from core.importing.tables.reading import Choices
from tests.core.importing.test_tables import reading, rows
from tests.workbooks import book_of, saved, workbook

MORNING = datetime(2026, 5, 1, 10, 0)


def column(kind, name, content, choices=None):
    return [row.get(name) for row in rows(kind, content, choices)]


def log(header, *cells):
    lines = [f"{n};Noord;{cell}" for n, cell in enumerate(cells, 1)]
    return "\n".join([f"Patient;Hospital;{header}", *lines])


def test_a_town_is_far_at_four_times_the_usual_distance():
    """From Utrecht: Zwolle 80, Eindhoven 76, Arnhem 55, Breda 61, Groningen 160, Hamburg 370 km."""
    towns = "Name;Town\nA;Zwolle\nB;Eindhoven\nC;Arnhem\nD;Breda\nE;Groningen\nF;Hamburg"
    warnings = reading("bases", towns, Choices(near=(52.09, 5.12))).warnings
    assert [text.split()[0].rstrip(",") for text in warnings if "far from" in text] == ["Hamburg"]


def test_a_first_column_is_the_patient_only_if_its_codes_all_differ():
    table = "Qq;Triage;Hospital;Departure\n{};T1;Noord;5\nb7;T2;Zuid;6\nb7x;T2;Zuid;9"
    assert column("log", "patient", table.format("a3")) == ["a3", "b7", "b7x"]
    assert column("log", "patient", table.format("b7")) == ["2", "3", "4"]


def test_a_university_hospital_below_another_is_named():
    table = "Name;lat;lon;Level\nUMC Noord;52.2;6.5;3\nZuid;52.1;6.4;{}"
    assert "university hospital" in " ".join(reading("hospitals", table.format(1)).warnings)
    assert reading("hospitals", table.format(2)).warnings == []


def test_headings_are_no_column_of_a_list_without_patients():
    table = "Rood\nAmbulance|Post\nA1|Goor\nA2|Delden\nGeel\nA3|Goor"
    assert not any("Headings" in text for text in reading("vehicles", workbook(V=table)).warnings)


def test_numbers_said_to_be_clock_times_stay_so_beside_a_typing_error():
    found = reading("log", log("Departure", 1005, 1099), Choices(start=MORNING, times="clock"))
    assert found.written[0][1]["depart_min"] == 5
    assert [problem.row for problem in found.problems] == [3]


def test_large_numbers_among_clock_times_are_minutes_unless_all_can_be_times():
    table = log("Departure", "10:05", 2310, 2399)
    found = reading("log", table, Choices(start=MORNING, accept=True))
    assert [row["depart_min"] for _, row in found.written] == [5, 2310, 2399]


def test_an_unusual_separator_beats_decimal_commas():
    assert column("bases", "lat", "Name~lat~lon\nA~52,25~6,5\nB~52,5~6,75") == [52.25, 52.5]


def test_dates_of_another_day_count_from_the_same_hour():
    table = log("Departure", "2026-05-08 10:05", "2026-05-08 11:00")
    assert column("log", "depart_min", table, Choices(start=MORNING)) == [5, 60]


@pytest.mark.parametrize(("header", "concept"), [("vertr.", "depart"), ("Zieke.", "hospital")])
def test_a_header_cut_short_with_a_full_stop(header, concept):
    assert meaning_of(header).concepts == {concept}


def test_care_tiers_count_upwards_beside_an_empty_cell():
    table = "Name;lat;lon;Versorgungsstufe\nA;52.2;7.5;3\nB;52.1;7.4;\nC;52.0;7.3;1"
    assert column("hospitals", "level", table)[::2] == [1, 3]


def test_a_site_is_added_to_a_name_unless_it_holds_it():
    table = "Naam;Locatie;lat;lon\nZorg;Oost;52.2;6.5\nZorg;Zorg West;52.1;6.4"
    assert column("hospitals", "name", table) == ["Zorg, Oost", "Zorg West"]


def test_a_matrix_has_no_trips_from_its_totals():
    assert column("travel", "ambulance_min", ";A;B\nN;5;7\nZ;6;8\nTotaal;11;15") == [5, 7, 6, 8]


def test_a_drive_in_hours_and_minutes():
    table = "From;To;Drive (min)\nN;A;2 h 10\nN;B;1u05"
    assert column("travel", "ambulance_min", table) == [130, 65]


def test_of_a_logs_bad_cells_only_a_time_is_kept_as_written():
    ((_, row),) = reading("log", log("Triage;Departure", "purple;soon")).written
    assert (row.get("triage"), row["depart_min"]) == (None, "soon")


def test_without_a_start_a_header_in_minutes_makes_times_elapsed():
    assert column("log", "depart_min", log("Departure (min)", "0:20", "1:05")) == [20, 65]
    assert column("log", "depart_min", log("Departure", "0:20", "1:05")) == [0, 45]


def test_a_vital_sign_above_or_below_a_number():
    assert column("patients", "breaths", "Triage;Breaths\nT1;>30\nT1;<10") == [31, 9]


def test_minutes_stay_minutes_beside_a_column_of_clock_times():
    table = log("Departure;Arrival", "10;10:25", "11;10:30")
    assert column("log", "depart_min", table, Choices(start=MORNING)) == [10, 11]


def test_a_full_row_of_titles_is_no_part_of_the_header():
    found = reading("log", "Goor;Mei;Blauw\nPatient;Hospital;Departure\n1;Noord;5")
    assert [one.header for one in found.columns] == ["Patient", "Hospital", "Departure"]


def test_empty_merged_cells_beside_the_table_do_no_harm():
    book = book_of(Log="Patient|Hospital\n1|Noord\n2|Zuid")
    book["Log"].merge_cells("F1:F3")
    assert column("log", "hospital", saved(book)) == ["Noord", "Zuid"]


def test_a_drive_under_an_hour_shows_that_the_others_are_hours():
    table = "From;To;Drive\nN;A;0:25\nN;B;1:10"
    assert column("travel", "ambulance_min", table) == [25, 70]


@pytest.mark.parametrize("kind", ["log", *KINDS])
def test_a_fields_own_label_outweighs_other_readings_of_its_words(kind):
    for field in FIELDS[kind]:
        claims = claims_of(field.label, kind)
        assert max(claims, key=lambda claim: claim.score).field is field
