from datetime import datetime

import pytest

import core
from core.formats.incidents import parse_exercise
from core.formats.workbook import workbook_bytes
from core.importing.load.files import sheets_of
from core.importing.reader import read_table
from core.importing.tables.reading import Choices
from core.model.restart import started_at
from core.places.register import register
from tests.incidents import incident
from tests.workbooks import workbook

NOON = datetime(2026, 5, 12, 12, 0)
DUTCH = {
    "Ziekenhuizen": """
        Oefening Haarlem, start 14:00
        Ziekenhuis | level | rijtijd | specialismen | Kinder | open vanaf
        Noord | 1 | 20 | Neurochirurgie / hand | x | direct
        Zuid | 2 | 10 | brandwondencentrum | | 13:00
        Nood | 2 | 30 | geen | | 14:30""",
    "Slachtoffers": """
        nr | triage | letsel | nodig | behandeling binnen
        1 | rood | schedelletsel | neuro + level 1 | 1 uur
        2 | geel | brandwonden | Brandwonden | 15:30
        3 | rood | schedelletsel | - | < 45 min
        4 | geel | snijwond | Hand, kind |""",
    "Voertuigen": """
        roepnummer | soort | zitplaatsen | laadtijd
        A1 | ambulance | | 3
        B1 | bus | | 1
        B2 | bus | 8 |""",
}


def read(kind, text, **choices):
    return read_table(sheets_of(text.encode())[0], kind, Choices(lenient=True, **choices))


def column(reading, name):
    assert not reading.problems
    return [row.get(name) for _, row in reading.rows]


def test_a_hurried_workbook():
    loaded = parse_exercise(workbook(**DUTCH), "oefening.xlsx")
    found = loaded.exercise.incident
    assert not loaded.problems
    assert [(h.offers, h.opens_min) for h in found.hospitals] == [
        (("neuro", "hand", "children"), 0),
        (("burns",), 0),
        ((), 30),
    ]
    assert [(p.needs, p.needs_level1, p.deadline_min) for p in found.patients] == [
        (("neuro",), True, 60),
        (("burns",), False, 90),
        ((), False, 45),
        (("Hand", "children"), False, None),
    ]
    assert [(v.seats, v.load_min, v.handover_min) for v in found.vehicles] == [
        (1, 3, None),
        (20, 1, 15),
        (8, None, None),
    ]


def test_german_headers_and_ready_made_vehicles():
    hospitals = read(
        "hospitals",
        "Klinik;Fahrzeit;Fachabteilungen;geöffnet ab (min)\n"
        "A;9;NCH, Pädiatrie;20\nB;9;Verbrennungen;",
    )
    assert column(hospitals, "offers") == [["neuro", "children"], ["burns"]]
    assert column(hospitals, "opens_min") == [20, None]
    patients = read("patients", "Nr;SK;Bedarf;Frist (Std);Neuro\n1;I;Kinder;1,5;ja\n2;II;keiner;4;")
    assert column(patients, "needs") == [["children", "neuro"], None]
    assert column(patients, "deadline_min") == [90, 240]
    vehicles = read(
        "vehicles",
        "Funkrufname;Typ;Plätze;Übergabe\n"
        "A;KTW-B;;8\nB;GRTW;;\nC;NEF;;\nD;KTW;1;\nKTW 5;;;\nF;Kleinbus;;",
    )
    assert column(vehicles, "seats") == [2, 20, 1, 2, None]
    assert column(vehicles, "handover_min") == [8, 15, None, None, None]
    assert any("a KTW has 2" in note for note in vehicles.notes)


@pytest.mark.parametrize(
    ("written", "minutes"),
    [("60", 60), ("2 h", 120), ("1:30", 90), ("13:10", 60), ("1310", 60), ("13.10 Uhr", 60)],
)
def test_a_deadline_counts_from_the_injury(written, minutes):
    table = f"id;triage;injured;deadline\na;T1;12:10;{written}"
    assert column(read("patients", table, start=NOON), "deadline_min") == [minutes]


@pytest.mark.parametrize(
    ("written", "start", "cause"),
    [
        ("13:10", None, "needs a start"),
        ("11:50", NOON, "before the injury"),
        ("1:30", NOON.replace(hour=1), "say which"),
    ],
)
def test_a_deadline_in_doubt_is_not_guessed(written, start, cause):
    (problem,) = read("patients", f"id;triage;Frist\na;T1;{written}", start=start).problems
    assert cause in problem.cause


def test_an_opening_time_is_never_taken_for_the_start():
    (problem,) = read("hospitals", "naam;rijtijd;open vanaf\nA;9;14:30").problems
    assert "needs a start" in problem.cause


def test_yes_is_no_specialty_and_a_count_is_no_tick():
    (problem,) = read("patients", "nr;triage;nodig\n1;T1;ja").problems
    assert "must name a specialty" in problem.cause
    assert column(read("hospitals", "naam;rijtijd;Kinder\nA;9;12\nB;9;4"), "offers") == [None, None]


@pytest.mark.parametrize("language", ["en", "nl", "de"])
def test_our_workbook_keeps_words_that_the_reader_would_change(language):
    words = ["Brandwonden", "hand/pols", "geen", "ja", "level 1", "neuro"]
    given = incident(
        [{"id": "H", "offers": words, "opens_min": 1430}],
        [
            {"triage": "T1", "needs": [word], "deadline_min": 1400 + i}
            for i, word in enumerate(words)
        ],
        [{"id": "KTW 1"}, {"id": "Bus", "seats": 9, "load_min": 0.25, "handover_min": 0}],
        t1_deadline_min=45,
    )
    back = parse_exercise(workbook_bytes(given, language=language), "any.xlsx")
    assert back.exercise.incident == given


def test_the_register_fills_offers_unless_a_table_gives_them():
    near = (52.37, 4.71)
    names = "Rode Kruis Beverwijk", "HMC Westeinde", "Erasmus MC"
    bare = read("hospitals", "naam;level\n" + "\n".join(f"{n};1" for n in names), near=near)
    assert column(bare, "offers") == [["burns"], ["neuro"], ["neuro", "children"]]
    assert all("offers_from_register" in marks for marks in column(bare, "assumed"))
    given = read("hospitals", f"naam;specialismen\n{names[0]};hand\n{names[1]};", near=near)
    assert column(given, "offers") == [["hand"], []]
    assert sum("burns" in entry.offers for entry in register() if entry.country == "NL") == 3


def test_an_earlier_start_keeps_the_clock_time_of_opening():
    given = incident([{"id": "late", "opens_min": 30}, {"id": "open"}]).replace(start=NOON)
    moved = started_at(given, [], NOON.replace(hour=11, minute=50)).incident
    assert [hospital.opens_min for hospital in moved.hospitals] == [40, 0]


def test_the_schiphol_sample_can_be_carried_out_with_shared_rides():
    given = core.load("schiphol")
    outcome = core.solve(given, "soonest").outcome
    assert (len(given.hospitals), outcome.kpis.placed, outcome.breaches) == (15, 126, ())
    assert outcome.kpis.rides < 126
