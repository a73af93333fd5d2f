"""Logs as a hurried trainer lays them out. Expected minutes are worked out by hand from 10:00."""

import pytest

from core.analysis.logs import scored
from tests.workbooks import debrief, workbook

# Each of these writes down the same two trips.
TRIPS = {"1": ("T1", "Noord", "A1", 5, 15), "2": ("T2", "Zuid", "A2", 20, 65)}
SAME = {
    "crosses for the class": """Nr|Rood|Geel|Groen|Ambu|Vertrek|Naar|Aankomst
        1|x|||A1|10:05|Noord|10:15\n2||X||A2|10:20|Zuid|11:05""",
    "crosses for the hospital": """Nr|Triage|Ambu|Vertrek|Aankomst|Noord|Oost|Zuid
        1|T1|A1|10:05|10:15|x||\n2|T2|A2|10:20|11:05|||x""",
    "a heading for each hospital": """Noord\nPat.|SK|Fahrzeug|Abfahrt|Ankunft\n1|I|A1|10:05|10:15
        \nZuid\nPat.|SK|Fahrzeug|Abfahrt|Ankunft\n2|II|A2|10:20|11:05""",
    "both times in one cell": """Patient|Farbe|Wagen|Transportzeit|Klinik
        1|rot|A1|10:05-10:15|Noord\n2|gelb|A2|10.20 bis 11.05|Zuid""",
    "hour and minute apart": """Nr|Triage|Ambu|Vertrek uur|Vertrek min|Naar|Aankomst
        1|T1|A1|10|5|Noord|10:15\n2|T2|A2|10|20|Zuid|11:05""",
    "a diary": """Uhrzeit|Patient|SK|Ereignis|Fahrzeug|Klinik
        10:02|1|I|Sichtung||\n10:05|1||Abfahrt|A1|Noord\n10:15|1||Ankunft||
        10:20|2|II|Abfahrt|A2|Zuid\n11:05|2|II|Ankunft Klinik|A2|Zuid""",
    "a drive for the arrival": """Patient|SK|Fahrzeug|Abfahrt|Fahrtdauer|Klinik|Übergabe
        1|1|A1|10:05|10|Noord|10:25\n2|2|A2|10:20|45|Zuid|11:12""",
    "the tag in the code": """Slachtoffer|Ambulance|Vertrek|Bestemming|Aankomst
        1 (T1)|A1|10:05|Noord|10:15\n2 T2|A2|10:20|Zuid|11:05""",
    "two halves": """Patient|SK|RM|Abfahrt|Ziel|Ankunft|Patient|SK|RM|Abfahrt|Ziel|Ankunft
        1|I|A1|10:05|Noord|10:15|2|II|A2|10:20|Zuid|11:05""",
    "headers cut short": """nr|T|ambu|vertr.|aank.|Best.
        1|1|A1|10;05|10 15|Noord\n2|2|A2|10:20|11:05|Zuid""",
    "a header of one's own": """Rolle|SK|RM|Weg|Klinik|Aan
        1|I|A1|1005|Noord|1015\n2|II|A2|1020|Zuid|1105""",
    "minutes with a plus": """Nr|Triage|Ambu|Vertrek (T+)|Aankomst (T+)|Ziekenhuis
        1|T1|A1|T+5|+15|Noord\n2|T2|A2|T+20|T+1:05|Zuid""",
    "jottings": """Nr|Triage|Ambu|Vertrek|Aankomst|Ziekenhuis
        1|geel -> rood|A1 + NEF 1|ca. 10:05|10:15*|Oost -> Noord
        2|T2|A2|10:20 (geschat)|11:05?|Zuid ivm drukte""",
}


def read(log, **others):
    return debrief(workbook(Log=f"Start 10:00\n{log}", **others))


def trips(incident, logged):
    tags = {patient.id: patient.triage for patient in incident.patients}
    return {
        t.patient: (tags[t.patient], t.hospital, t.planned.vehicle, t.depart_min, t.arrive_min)
        for t in logged.outcome.trips
    }


@pytest.mark.parametrize("layout", SAME)
def test_every_layout_gives_the_same_trips(layout):
    loaded, incident, logged = read(SAME[layout])
    assert trips(incident, logged) == TRIPS
    assert (loaded.problems, logged.set_aside, logged.estimated("2")) == ([], [], [])


def test_each_jotting_that_is_dropped_is_named():
    warnings = " ".join(read(SAME["jottings"])[0].warnings)
    for written in ("geel -> rood", "A1 + NEF 1", "ca. 10:05", "Oost -> Noord", "ivm drukte"):
        assert written in warnings


def test_a_row_for_each_vehicle_with_columns_for_each_trip():
    log = """Ambulance|Rit 1 patiënt|Rit 1 vertrek|Rit 1 ZH|Rit 2 patiënt|Rit 2 vertrek|Rit 2 ZH
        A1|1|10:05|Noord|3|11:00|Zuid\nA2|2|10:10|Zuid|||"""
    _, incident, logged = read(log)
    assert {name: trip[1:4] for name, trip in trips(incident, logged).items()} == {
        "1": ("Noord", "A1", 5), "2": ("Zuid", "A2", 10), "3": ("Zuid", "A1", 60),
    }  # fmt: skip


def test_patients_without_a_code_go_by_their_row():
    _, incident, logged = read("SK|Fahrzeug|Abfahrt|Klinik\nI|A1|10:05|Noord\nI|A2|10:20|Zuid")
    assert {name: trip[3] for name, trip in trips(incident, logged).items()} == {"3": 5, "4": 20}


def test_a_ride_that_is_written_once_holds_for_the_patients_below():
    rides = "Fahrzeug|Abfahrt|Ziel|Patient|SK\nKTW|10:05|Noord|1|II\n|||2|III\nRTW|10:20|Zuid|3|I"
    assert trips(*read(rides)[1:])["2"][1:4] == ("Noord", "KTW", 5)
    stayers_last = "Fahrzeug|Abfahrt|Ziel|Patient|SK\nKTW|10:05|Noord|1|II\n|||2|III"
    assert read(stayers_last)[2].stayed == ["2"]


def test_a_column_of_teams_that_had_the_same_patients():
    log = """Groep|Patiënt|Triage|Vertrek|Ziekenhuis
        A|1|T1|10:05|Noord\nA|2|T2|10:06|Zuid\nB|1|T1|10:25|Zuid\nB|2|T2|10:26|Zuid"""
    loaded, incident, _ = read(log)
    left = [scored(incident, one).outcome.trips[0].depart_min for one in loaded.exercise.logs]
    assert left == [5, 25]
    crews = log.replace("B|1", "B|3").replace("B|2", "B|4")
    assert len(read(crews)[0].exercise.logs) == 1


def test_a_team_that_played_later_counts_from_its_own_start():
    log = "Nr|Triage|Vertrek|Ziekenhuis\n1|T1|{}|Noord"
    loaded, incident, _ = read(log.format("10:05"), Middag=f"Start 14:00\n{log.format('14:12')}")
    assert scored(incident, loaded.exercise.logs[1]).outcome.trips[0].depart_min == 12
    assert any("began at 14:00" in warning for warning in loaded.warnings)


def test_two_stations_that_both_count_from_one_are_not_taken_for_teams_in_silence():
    log = "Nr|SK|Abfahrt|Klinik\n1|I|10:05|Noord"
    loaded = debrief(workbook(**{"Ablage Nord": log, "Ablage Süd": log}))[0]
    assert any("read as two teams" in warning for warning in loaded.warnings)


def test_times_without_a_colon_past_midnight_and_numbers_without_their_letter():
    content = workbook(
        Slachtoffers="SO|Triage\nS01|T1\nS02|T2",
        Log="Melding 2330\nSO|Weg|Aan|ZH\n1|2352|0003|Noord\n2|2358|0014|Noord",
    )
    found = trips(*debrief(content)[1:])
    assert {name: trip[3:] for name, trip in found.items()} == {"S01": (22, 33), "S02": (28, 44)}


def test_a_log_tells_when_its_vehicles_reached_the_scene():
    log = "Nr|SK|Funkrufname|S4|S7|Klinik\n1|I|A1|10:08|10:30|Noord\n2|II|A1|11:05|11:10|Noord"
    (vehicle,) = read(log)[1].vehicles
    assert (vehicle.ready_min, vehicle.assumed) == (8, ())


def test_a_private_car_does_not_join_the_fleet():
    log = "Nr|Triage|Ambu|Vertrek|Naar\n1|T2|eigen vervoer|10:05|Noord\n2|T1|A1|10:50|Noord"
    assert [vehicle.id for vehicle in read(log)[1].vehicles] == ["A1"]


def test_times_that_are_not_understood_are_a_warning():
    log = "Nr|Triage|Ambu|Klokje|Naar\n1|T1|A1|1005|Noord\n2|T1|A2|1020|Noord"
    assert 'Sheet Log: The column "Klokje" is not used.' in read(log)[0].warnings


def test_three_capacities_in_one_cell():
    handbook = "Ziekenhuis|Rijtijd|T1/T2/T3 per uur\nNoord|10|3/5/10\nZuid|20|2/4/8"
    incident = read(SAME["crosses for the class"], Ziekenhuizen=handbook)[1]
    assert [(h.t1_per_hour, h.total_per_hour) for h in incident.hospitals] == [(3, 18), (2, 14)]


@pytest.mark.parametrize("title", ["Beginn 10 Uhr", "Beginn 1000", "Schadenseintritt 10:00"])
def test_starts(title):
    log = f"Übung 2026, Dauer 2 uur, {title}\nNr|SK|Abfahrt|Klinik\n1|IV (blau)|10:25|Noord"
    assert trips(*debrief(workbook(Log=log))[1:])["1"][::3] == ("T4", 25)


def hospitals(*names, header="Klinik", **others):
    rows = (f"{n}|I|10:{10 + n}|{name}|10:{30 + n}" for n, name in enumerate(names, 1))
    return read("\n".join([f"Nr|SK|Abfahrt|{header}|Ankunft", *rows]), **others)[1].hospitals


def test_two_hospitals_of_one_town_stay_two():
    assert len(hospitals("Klinikum Fulda", "Herz-Jesu Fulda")) == 2
    handbook = "Klinik|Fahrzeit\nHerz-Jesu Fulda|10"
    assert len(hospitals("Klinikum Fulda", Kliniken=handbook)) == 2
    assert len(hospitals("Klinikum Kassel", "Klinikum KS")) == 1


def test_hospitals_of_the_register_give_away_their_column():
    found = hospitals("Rijnstate", "Radboudumc", header="Afleveradres")
    assert [hospital.id for hospital in found] == ["Rijnstate", "Radboudumc"]


def test_a_site_goes_before_its_owner_and_a_town_stands_in():
    own, unknown, village = hospitals("Klinikum Kassel", "Zebraklinik Kassel", "Zebra Nord")
    assert (own.position, unknown.position) == (pytest.approx((51.32, 9.5), abs=0.02),) * 2
    assert "position_from_register" in own.assumed
    assert "position_from_town" in unknown.assumed
    assert village.position is None
