"""Trainers' own workbooks. Expected times are worked out by hand from the sheets."""

import json

import pytest

import core
from core.formats.incident_json import exercise_json
from core.formats.incidents import parse_exercise
from core.formats.workbook import workbook_bytes
from core.model.restart import started_at
from core.places.register import entry_at
from tests.incidents import CASES
from tests.workbooks import book_of, debrief, saved, times, workbook

EXERCISES = CASES / "exercises"
TRUTH = json.loads((EXERCISES / "tram.truth.json").read_text("utf-8"))
HOSPITALS = "Hospital|Red per hour|Drive (min)\nOakfield General|1|10\nBrookside Infirmary|4|20"
LOG = """Crash, start 10:00
Tag|Triage|Unit|Left|Hospital|Arrived
1|red|A1|10:05|Oakfield|10:15
2|red|A2|10:06|Oakfield|10:18
3|yellow|A3|10:07|Brookside|10:27"""
TIMES = {"1": (5, 15, 15), "2": (6, 18, 75), "3": (7, 27, 27)}


def sample(name):
    return debrief((EXERCISES / name).read_bytes(), name)


@pytest.mark.parametrize("name", TRUTH)
def test_the_tram_exercises(name):
    logged = sample(name)[2]
    wanted = {
        t["patient"]: (t["depart_min"], t["arrive_min"], t["care_min"])
        for t in TRUTH[name]["trips"]
    }
    assert times(logged) == wanted
    assert (logged.set_aside, logged.questions, logged.outcome.breaches) == ([], [], ())


@pytest.mark.parametrize("name", ["dalfsen.xlsx", "dalfsen-log-only.xlsx"])
def test_dalfsen(name):
    loaded, incident, logged = sample(name)
    t2 = logged.outcome.kpis.by_class["T2"]
    assert [incident.clock(m) for m in (0, t2.last_departure_min, t2.last_arrival_min)] == [
        "19:30",
        "21:03",
        "21:35",
    ]
    assert (len(logged.stayed), logged.outcome.kpis.rides, logged.set_aside) == (15, 29, [])
    assert [t.patient for t in logged.outcome.trips if t.planned.ride] == ["109", "193"]
    assert {v.id: (v.kind, v.seats) for v in incident.vehicles if v.id in ("LL4", "05-111")} == {
        "LL4": ("helicopter", 1),
        "05-111": ("ambulance", 2),
    }
    patient = next(p for p in incident.patients if p.id == "102")
    assert (patient.triage, patient.true_triage, patient.injury) == (
        "T2",
        "T1",
        "inwendige bloeding",
    )
    assert entry_at(incident.hospitals[0].position).town == "Zwolle"
    assert incident.stations[0].position == pytest.approx((52.51, 6.26), abs=0.01)
    assert (loaded.problems, loaded.warnings) == ([], [])


def test_a_log_alone_gives_drives_and_vehicles_and_says_what_it_lacks():
    _, incident, _ = debrief(workbook(Log=LOG))
    assert {leg.destination: leg.ambulance_min for leg in incident.travel} == {
        "Oakfield": 11,
        "Brookside": 20,
    }
    assert [vehicle.ready_min for vehicle in incident.vehicles] == [3, 4, 5]
    assert all("capacity_unknown" in hospital.assumed for hospital in incident.hospitals)


def test_german_past_midnight_sorted_by_patient():
    _, incident, logged = debrief(
        workbook(
            Deckblatt=(
                "MANV-Übung Busunfall B54 bei "
                "Steinfurt\nDatum|14.03.2026\nÜbungsbeginn|23:40\nEnde|02:00"
            ),
            Tabelle2="""Zielklinik|Kürzel|Versorgungsstufe|SK I|SK II|Fahrzeit [min]|Flugzeit
                Universitätsklinikum Münster|UKM|3|1|4|30|9
                Marienhospital Steinfurt|MHS|1|0|2|8|
                St. Antonius-Hospital Gronau|SAH|2|1|2|25|
                Summe|||2|8""",
            Kräfte="""Funkrufname|Typ|Wache|Eintreffen E-Stelle
                RK ST 1-83-1|RTW|Burgsteinfurt|23:48
                RK ST 1-82-1|NEF|Burgsteinfurt|23:47
                Christoph Europa 2|RTH|Rheine|23:58""",
            Dokumentation="Lfd. Nr.|Pat.-ID|Sichtung|Soll-SK|Verletzungsmuster|Rettungsmittel|"
            """Transportziel|Abfahrt Uhr|Ankunft Klinik
                1|P-11|SK II|SK II|OS-Fraktur|RK ST 1-83-1|MHS|00:58|01:07
                2|P-12|SK I|SK I|SHT|Christoph Europa 2|UKM|00:04|00:14
                3|P-13|SK I|SK II|Thorax|RK ST 1-83-1|Uniklinik Münster|23:52|00:21
                4|P-14|SK III|SK III|Prellung||verbleibt vor Ort||
                5|P-15|EX|EX|||||""",
        )
    )
    assert times(logged) == {"P-13": (12, 41, 94), "P-12": (24, 34, 34), "P-11": (78, 87, 87)}
    assert (str(incident.start), logged.stayed, logged.questions) == (
        "2026-03-14 23:40:00",
        ["P-14", "P-15"],
        [],
    )
    assert [(h.level, h.total_per_hour) for h in incident.hospitals] == [(1, 5), (3, 2), (2, 3)]
    assert [(v.kind, v.ready_min) for v in incident.vehicles] == [
        ("ambulance", 8),
        ("helicopter", 18),
    ]
    assert incident.stations[0].position == pytest.approx((52.15, 7.34), abs=0.05)


def test_dutch_with_the_handbook_on_one_sheet_and_a_list_of_casualties():
    _, incident, logged = debrief(
        workbook(
            Blad1="""Oefening brand Elst
                Tijdstip incident: 09.15 uur

                Ziekenhuizen
                ZH|MBC T1|MBC totaal|Reistijd
                Rijnstate|1|4|12 min
                Radboudumc|3|8|18 min
                CWZ|2|5|17 min

                Voertuigen
                Wagen|Post|Aankomst PI
                07-121|Elst|9.21
                07-122|Arnhem|9.25""",
            Blad2="Kaartnr|Urgentie|Letsel\n21|rood|inhalatie\n22|rood|brandwond\n23|geel|enkel\n24|groen|hoest",
            Blad3="""Tijd|SO|Ambu|Naar|Aank.
                9.25|21|121|rijnstate|9.38
                9.30|22|122|idem|9.41
                10.00|23|121|Radboud|10.20""",
        )
    )
    assert times(logged) == {"21": (10, 23, 23), "22": (15, 26, 83), "23": (45, 65, 65)}
    assert [trip.vehicle for trip in logged.outcome.trips] == ["07-121", "07-122", "07-121"]
    assert incident.stations[0].position == pytest.approx((51.92, 5.84), abs=0.02)
    assert logged.stayed == ["24"]


def test_tables_side_by_side():
    both = (
        "Hospital|Red per hour|Drive (min)||Unit|On scene\nOakfield "
        "General|1|10||A1|10:02\nBrookside Infirmary|4|20||A2|10:03\n||||A3|10:04"
    )
    _, incident, logged = debrief(workbook(Setup=both, Record=LOG))
    assert (times(logged), [v.ready_min for v in incident.vehicles]) == (TIMES, [2, 3, 4])


def test_a_log_under_headers_of_its_own_is_known_by_its_values():
    log = LOG.replace(
        "Tag|Triage|Unit|Left|Hospital|Arrived", "Casualty|Band|Crew|Wheels|Where|Doors"
    )
    loaded, _, logged = debrief(workbook(One=HOSPITALS, Two=log))
    assert times(logged) == TIMES
    assert 'Sheet Two: "Wheels" is read as "Leaves".' in loaded.warnings


def test_without_a_title_the_start_is_the_earliest_time_in_any_sheet_and_can_be_moved():
    log = LOG.partition("\n")[2]
    loaded, incident, _ = debrief(workbook(H=HOSPITALS, V="Unit|On scene\nA1|10:03", L=log))
    assert (incident.clock(0), incident.assumed[0]) == ("10:03", "start_unknown")
    earlier, (moved,) = started_at(*loaded.exercise, incident.start.replace(minute=0))
    assert [earlier.clock(row.depart_min) for row in moved.rows] == ["10:05", "10:06", "10:07"]
    assert (earlier.vehicles[0].ready_min, earlier.patients[0].ready_min) == (3, 0)


def test_bad_cells_are_named_and_the_rest_loads():
    log = (
        LOG + "\n4|purple|A4|10:09|Brookside|10:29\n5|red|A5|later|Brookside|\n6|red|A6|10:10|???|"
    )
    loaded, incident, logged = debrief(workbook(H=HOSPITALS.replace("|4|", "|lots|"), L=log))
    assert [str(problem).split(":")[0] for problem in loaded.problems] == [
        "sheet H, row 3, Red per hour",
        "sheet L, row 6, Triage",
    ]
    assert times(logged) == TIMES | {"4": (9, 29, 29)}
    assert [*map(str, logged.set_aside)] == [
        'Sheet L, row 7 (5): "later" is not a time.',
        "Sheet L, row 8 (6): it has a time, but names no hospital.",
    ]
    assert "capacity_unknown" in incident.hospitals[1].assumed


def test_a_hospital_that_the_handbook_lacks_takes_only_those_who_went_there():
    _, incident, logged = debrief(workbook(H=HOSPITALS, L=LOG + "\n4|red|A4|10:09|Hilltop|10:39"))
    assert (times(logged)["4"], incident.hospitals[2].beds) == ((9, 39, 39), 1)


def test_sheets_are_teams_unless_they_share_no_patient():
    other = (
        LOG.replace("\n1|", "\n4|")
        .replace("\n2|", "\n5|")
        .replace("\n3|", "\n6|")
        .replace("|A", "|B")
    )
    teams = parse_exercise(workbook(H=HOSPITALS, Blue=LOG, Green=LOG), "x.xlsx").exercise.logs
    parts = parse_exercise(workbook(H=HOSPITALS, North=LOG, South=other), "x.xlsx").exercise.logs
    assert ([log.name for log in teams], [len(log.rows) for log in parts]) == (
        ["Blue", "Green"],
        [6],
    )


def test_a_hidden_sheet_counts_only_if_no_other_is_like_it():
    book = book_of(H=HOSPITALS, Old=LOG.replace("10:05", "10:01"), L=LOG)
    book["H"].sheet_state = book["Old"].sheet_state = "hidden"
    book.active = 2
    loaded, _, logged = debrief(saved(book))
    assert (times(logged), len(loaded.exercise.logs)) == (TIMES, 1)
    assert sum("hidden" in warning for warning in loaded.warnings) == 2


@pytest.mark.parametrize("name", ["dalfsen.xlsx", "dalfsen-log-only.xlsx", "tram-1.xlsx"])
def test_a_saved_exercise_opens_the_same(name):
    incident, (log,) = sample(name)[0].exercise
    odd = log.rows[0].replace(depart_min="=soon", arrive_min=12.345, patient="007")
    logs = (
        log,
        log.replace(name="B", in_order=True, rows=[odd], warnings=["x"]),
        log.replace(name="C", rows=[], notes=[]),
    )
    answered = incident.replace(hospitals=[h.replace(t1_per_hour=2) for h in incident.hospitals])
    exercise = type(sample(name)[0].exercise)(answered.replace(format=3), logs)  # For the tags.
    assert parse_exercise(exercise_json(exercise).encode(), "x.json").exercise == exercise
    assert parse_exercise(workbook_bytes(*exercise), "x.xlsx").exercise == exercise


def test_a_fuesim_export_after_the_exercise_is_a_log():
    gone = {
        "identifier": "0001",
        "pretriageStatus": "white",
        "realStatus": "blue",
        "treatmentTime": 60_000,
        "startTime": 600_000,
        "arrivalTime": 1_500_000,
    }
    waiting = {
        "identifier": "0002",
        "pretriageStatus": "green",
        "realStatus": "red",
        "treatmentTime": 59_999,
        "position": {},
    }
    hospital = {"name": "Nordklinik", "transportDuration": 900_000, "patientIds": {"a": True}}
    state = {
        "patients": {"b": waiting},
        "hospitalPatients": {"a": gone},
        "hospitals": {"h": hospital},
        "configuration": {"pretriageEnabled": True, "bluePatientsEnabled": False},
    }
    _, incident, logged = debrief(json.dumps({"currentState": state}).encode(), "export.json")
    assert [(p.triage, p.true_triage) for p in incident.patients] == [("T3", "T1"), ("T1", "T1")]
    assert times(logged) == {"0001": (10, 25, 25)}
    state["configuration"] = {"pretriageEnabled": False, "bluePatientsEnabled": True}
    incident = debrief(json.dumps({"currentState": state}).encode(), "export.json")[1]
    assert [patient.triage for patient in incident.patients] == ["T1", "T4"]
    gone["vehicleType"] = "RTH"
    state["hospitals"]["00000000-0000-4000-8000-000000000000"] = {"name": "Beliebiges Krankenhaus"}
    _, incident, logged = debrief(json.dumps({"currentState": state}).encode(), "export.json")
    assert [hospital.label for hospital in incident.hospitals] == ["Nordklinik"]
    assert [(one.id, one.kind) for one in incident.vehicles] == [("RTH 0001", "helicopter")]
    assert times(logged) == {"0001": (10, 25, 25)}


def test_report_as_json_and_html(command, tmp_path):
    arguments = ("--json", "--seconds", 0.3, "--output", tmp_path / "r.html")
    code, printed, _ = command("report", EXERCISES / "dalfsen.xlsx", *arguments)
    data = json.loads(printed)
    assert (code, data["incident"]["format"]) == (0, 3)
    assert data["best"]["bound"] >= data["best"]["kpis"]["expected_survivors"]
    assert data["assumptions"][0]["code"] == "ready_times_unknown"
    assert data["logs"][0]["trips"][0] == {
        "patient": "131", "hospital": "Isala", "vehicle": "04-101", "ride": None, "depart_min": 14,
        "arrive_min": 24, "care_min": 24, "survival": pytest.approx(0.85 / 1.04), "estimated": [],
        "triage": "T1",
    }  # fmt: skip
    html = (tmp_path / "r.html").read_text("utf-8")
    in_order = ("45 patients ready at 19:30", "expected survivors", "count as ready to leave")
    assert sorted(in_order, key=html.index) == list(in_order)
    assert "21:35" in html


def test_a_handbook_and_a_log_in_two_files(command, tmp_path):
    (tmp_path / "h.xlsx").write_bytes(workbook(H=HOSPITALS))
    (tmp_path / "blue.csv").write_text(LOG.replace("|", ";"))
    printed = command(
        "report", tmp_path / "h.xlsx", tmp_path / "blue.csv", "--json", "--seconds", 0.1
    )[1]
    assert [trip["care_min"] for trip in json.loads(printed)["logs"][0]["trips"]] == [15, 75, 27]


def test_every_method_plans_an_incident_without_positions():
    from core.algorithms.registry import ALGORITHMS

    incident = core.load(EXERCISES / "tram-4.xlsx")
    for name in ALGORITHMS:
        assert core.solve(incident, name, seconds=0.3).outcome.kpis.placed > 0, name
