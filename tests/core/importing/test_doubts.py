"""What the reader cannot account for is asked about, and an offered answer puts it right."""

import pytest

from core import InputError
from core.formats.incidents import load_exercise, parse_exercise
from core.importing.exercises import exercise_from
from core.importing.load.files import sheets_of
from core.importing.names import Names
from core.importing.reader import read_files
from core.importing.tables.reading import Choices
from core.places.regions import make_region
from tests.core.importing.test_shapes import trips_of
from tests.incidents import CASES

HEADER = "Patient;Triage;Hospital;Departure"
RIDES = ["21;T1;Noord;10:11", "34;T2;Zuid;10:19", "27;T2;Noord;10:26", "38;T3;Zuid;10:41"]


def answered(content, *places, region=None):
    """The questions, and the exercise after the answers at these places."""
    files, corrections, asked = [("log", sheets_of(content))], [], []
    for place in places:
        doubt = read_files(files, Choices(corrections=corrections), region=region).doubts[0]
        asked.append((str(doubt.question), [cell.name for cell in doubt.cells]))
        corrections += doubt.answers[place].corrections
    read = read_files(files, Choices(corrections=corrections), region=region)
    assert read.doubts == []
    return asked, exercise_from(read.whole, region=region)


def csv(*lines):
    return "\n".join(lines).encode()


@pytest.mark.parametrize("code", ["n/a", "#DIV/0!", "?"])
def test_rows_without_a_code_are_not_one_patient(code):
    rows = [f"{code};T1;Noord;10:45", f"{code};T2;Zuid;10:50"]
    asked, loaded = answered(csv(HEADER, *RIDES, *rows), 0)
    assert asked == [("These cells hold no patient's code. What are their rows?", ["A6", "A7"])]
    assert [trip[0] for trip in trips_of(loaded).values()][-2:] == ["T1", "T2"]


def test_the_tag_of_someone_who_stays_is_asked_about_too():
    asked, loaded = answered(csv(HEADER, *RIDES, "40;+;stays;"), 5)
    assert asked == [('What does the triage "+" mean?', ["B6"])]
    assert loaded.exercise.incident.patients[-1].triage == "dead"


def test_unused_times_a_drive_after_the_departure():
    ends = ("10:30", "10:31", "10:46", "10:55")
    rows = [f"{ride};{end}" for ride, end in zip(RIDES, ends, strict=True)]
    _, loaded = answered(csv(f"{HEADER};Scene tally", *rows), 0)
    assert tuple(trip[-1] for trip in trips_of(loaded).values()) == ends


@pytest.mark.parametrize(
    ("line", "stayed"),
    [
        ("Nog op PI: 22 (T3), 40 (T2)", {"22": "T3", "40": "T2"}),
        (
            "Nicht gefahren: Nr. 22 und 23 (grün). Nr. 30 tot.",
            {"22": "T3", "23": "T3", "30": "dead"},
        ),
        ("Deceased: 35", {"35": "dead"}),
        ("Overleden\n35;;;", {"35": "dead"}),
        ("35;;verstorben;", {"35": "dead"}),
        ("4 conveyed, 12 discharged, 10 deceased. ENDEX 13:40", {}),
    ],
)
def test_those_who_are_named_under_the_log(line, stayed):
    _, loaded = answered(csv(HEADER, *RIDES, "", line))
    assert {one.id: one.triage for one in loaded.exercise.incident.patients[4:]} == stayed


def test_a_place_to_which_no_ride_goes():
    asked, loaded = answered(csv(HEADER, *RIDES, "40;T2;tent;"), 0)
    assert asked == [('Is "tent" a hospital?', ["C6"])]
    assert list(trips_of(loaded)) == ["21", "34", "27", "38"]


def test_a_title_says_what_a_lone_time_is():
    departures = ["Departures", "Patient;Triage;Hospital;Time", *RIDES]
    arrivals = ["Arrivals", "Patient;Hospital;Time", "21;Noord;10:30", "34;Zuid;10:31"]
    _, loaded = answered(csv(*departures, "", *arrivals))
    assert trips_of(loaded)["34"] == ("T2", "Zuid", None, "10:19", "10:31")


def test_codes_of_letters_stay_patients_in_a_log_without_vehicles():
    _, loaded = answered(csv(HEADER, *(f"KT0{ride}" for ride in RIDES)))
    assert list(trips_of(loaded)) == ["KT021", "KT034", "KT027", "KT038"]


def test_a_name_that_fits_two_of_the_regions_hospitals():
    content = (CASES / "exercises" / "dalfsen-log-only.xlsx").read_bytes()
    asked, loaded = answered(content, 0, region=make_region("Zwolle"))
    assert [question for question, _ in asked] == ['Which hospital is "Gelre"?']
    assert all(hospital.position for hospital in loaded.exercise.incident.hospitals)


@pytest.mark.parametrize(
    "name",
    ["blank-tick-is-yes-a", "non-patient-rows-a", *(f"usual-headers-unknown-{x}" for x in "deg")],
)
def test_another_table_is_not_forced_to_be_a_log(name):
    with pytest.raises(InputError, match="no column was recognised"):
        load_exercise(CASES / "misread" / "incident.json", [CASES / "misread" / f"{name}.csv"])


def test_a_lone_table_is_refused_with_what_a_log_lacks():
    with pytest.raises(InputError, match='no column was recognised as "Hospital"'):
        parse_exercise(csv("Patient;Triage", "1;T1", "2;T2"), "log.csv")


def two_names(name, other):
    return csv(HEADER, *(one.replace("Noord", name).replace("Zuid", other) for one in RIDES))


@pytest.mark.parametrize(
    ("name", "other", "places", "count"),
    [
        ("Franciscus Gasthuis", "Franciscus Vlietland", (), 2),
        ("Rijnstate Ziekenhuis", "Rijnstate Arnhem", (), 1),
        ("KH Wolkenau", "Krankenhaus Wolkenau", (), 1),
        ("Quirijn Gasthuis", "Quirijn Duinrand", (0,), 2),
        ("Quirijn Gasthuis", "Quirijn Duinrand", (1,), 1),
    ],
)
def test_a_likeness_does_not_merge_names_with_a_word_of_their_own(name, other, places, count):
    _, loaded = answered(two_names(name, other), *places)
    assert len(loaded.exercise.incident.hospitals) == count


def test_a_listed_hospital_does_not_take_its_sister():
    names = Names("hospital", {"FV": "Franciscus Vlietland"}, loose=True)
    assert names.candidates("Franciscus") == ["FV"]
    assert names.candidates("Franciscus Gasthuis") == []


def forms():
    rows = [ride.split(";") for ride in RIDES]
    form = "Hospital:;{2}\nPatient:;{0}\nTriage:;{1}\nDeparture:;{3}\n"
    return [form.format(*row) for row in rows]


def test_a_form_with_two_patients():
    shared = forms()[0].replace("Departure", "Patient:;55\nTriage:;T3\nDeparture")
    _, loaded = answered(csv(shared, *forms()[1:]))
    rows = loaded.exercise.logs[0].rows
    assert [(one.patient, one.triage, one.hospital) for one in rows[:3]] == [
        ("21", "T1", "Noord"),
        ("55", "T3", "Noord"),
        ("34", "T2", "Zuid"),
    ]


def test_a_value_that_fits_on_no_form():
    twice = forms()[0] + "Departure:;10:15\n"
    asked, _ = answered(csv(twice, *forms()[1:]), 0)
    assert [cells for _, cells in asked] == [["B5"]]


@pytest.mark.parametrize(
    ("tally", "places"), [("totaal {}", ()), ("{}", (0,)), ("{} pers.", (0,)), ("n={}", (0,))]
)
def test_a_tally_under_a_board_is_no_row_of_patients(tally, places):
    board = csv(
        "Rijnstate;Radboudumc;CWZ",
        "#21 T1 weg 10:11;#34 T2 weg 10:19;#51 T2 weg 10:21",
        "#27 T2 weg 10:26;#38 T3 weg 10:41;#53 T3 weg 10:44",
        "#40 T3 weg 10:50;;",
        "#44 T3 weg 10:55;;",
        ";".join(map(tally.format, (4, 2, 2))),
    )
    _, loaded = answered(board, *places)
    assert len(loaded.exercise.incident.patients) == 8
