"""Logs as a hurried trainer lays them out. Expected minutes are worked out by hand from 10:00."""

import random
from contextlib import suppress

import pytest

from core import InputError
from core.debriefing.assembly import assemble_debrief
from core.debriefing.logs import score_log
from core.formats.incidents import parse_exercise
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
    "by whom and where to": """Nr|Prio|Tijd vertrek|Vervoerd door|Vervoerd naar|Transport an
        1|P1|10:05|A1|Noord|10:15\n2|P2|10:20|A2|Zuid|11:05""",
    "on its side": """Patiënt|1|2\nTriage|T1|T2\nAmbulance|A1|A2\nVertrek|10:05|10:20
        Ziekenhuis|Noord|Zuid\nAankomst|10:15|11:05""",
    "ones under the classes": """|Sichtung|||Transport||||
        Nr|I|II|III|Uhrzeit|mit|Zielklinik|Ankunft\n1|1|||10:05|A1|Noord|10:15
        2||1||10:20|A2|Zuid|11:05""",
    "a second triage": """Kaart|Triage|Hertriage|Vertrek|Ambunr.|Zkh|Aankomst
        1|T2|T1|10:05|A1|Noord|10:15\n2|T2||10:20|A2|Zuid|11:05""",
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
    assert (loaded.problems, logged.set_aside, logged.unlogged_times("2")) == ([], [], [])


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
    left = [score_log(incident, one).outcome.trips[0].depart_min for one in loaded.exercise.logs]
    assert left == [5, 25]
    crews = log.replace("B|1", "B|3").replace("B|2", "B|4")
    assert len(read(crews)[0].exercise.logs) == 1


def test_a_team_that_played_later_counts_from_its_own_start():
    log = "Nr|Triage|Vertrek|Ziekenhuis\n1|T1|{}|Noord"
    loaded, incident, _ = read(log.format("10:05"), Middag=f"Start 14:00\n{log.format('14:12')}")
    assert score_log(incident, loaded.exercise.logs[1]).outcome.trips[0].depart_min == 12
    assert any("began at 14:00" in note for note in loaded.notes)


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
    assert (vehicle.ready_min, vehicle.assumed) == (8, ("not_in_handbook",))


def test_a_private_car_does_not_join_the_fleet():
    log = "Nr|Triage|Ambu|Vertrek|Naar\n1|T2|eigen vervoer|10:05|Noord\n2|T1|A1|10:50|Noord"
    assert [vehicle.id for vehicle in read(log)[1].vehicles] == ["A1"]


def test_times_that_are_not_understood_are_asked_about():
    log = "Nr|Triage|Ambu|Klokje|Naar\n1|T1|A1|1005|Noord\n2|T1|A2|1020|Noord"
    assert read(log)[0].doubts[0].cause.startswith('What are the times in "Klokje"?')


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


def test_no_match_for_a_point_of_the_compass_or_a_town_that_is_spelt_alike():
    assert [one.position for one in hospitals("Noord", "Zuid")] == [None, None]
    mainz = hospitals("Uniklinik Frankfurt", "Klinikum Offenbach", "Uniklinik Mainz")[2]
    assert mainz.position == pytest.approx((49.99, 8.27), abs=0.05)


def test_a_sheet_for_each_hospital():
    log = "Start 10:00\nPatiënt|Triage|Ambulance|Vertrek\n{}|T1|A{}|10:05"
    sheets = {"Groene Hart": log.format(1, 1), "Zebraziekenhuis": log.format(2, 2)}
    found = trips(*debrief(workbook(**sheets))[1:])
    assert [found[name][1] for name in "12"] == [*sheets]
    with pytest.raises(InputError, match='no column was recognised as "Hospital"'):
        debrief(workbook(Blad1=log.format(1, 1)))


def test_departures_on_one_sheet_and_arrivals_on_another():
    scene = "Patient|SK|RTW|Abfahrt|Ziel\n1|I|A1|10:05|Noord\n2|II|A2|10:20|Zuid"
    arrivals = "Patient|Klinik|Ankunft\n2|Zuid|11:05\n1|Noord|10:15"
    assert trips(*read(scene, Eingang=arrivals)[1:]) == TRIPS


@pytest.mark.parametrize(
    "handbook",
    [
        "|Noord|Zuid\nRijtijd|10|45\nT1 per uur|2|0\nT2 per uur|4|3",
        "Klinik|Fahrzeit|Kapazität\nNoord|ca. 8-12 min|2x rot, 4x gelb\n"
        "Zuid|0,75 h|keine SK I; 3 SK II",
    ],
)
def test_a_handbook_on_its_side_or_in_words(handbook):
    incident = read(SAME["a diary"], Kliniken=handbook)[1]
    assert [(h.t1_per_hour, h.total_per_hour) for h in incident.hospitals] == [(2, 6), (0, 3)]
    assert [leg.ambulance_min for leg in incident.travel] == [10, 45]


def test_counted_vehicles_are_those_of_the_log():
    fleet = "Typ|Anzahl|Eintreffen\nRTW|2|10:15\nRTW|1|10:02"
    log = "Nr|SK|Fahrzeug|Abfahrt|Klinik\n2|I|RTW 2|10:20|Noord\n1|I|RTW 1|10:05|Noord"
    found = {v.id: v.ready_min for v in read(log, Fahrzeuge=fleet)[1].vehicles}
    assert (len(found), found["RTW 1"], found["RTW 2"]) == (3, 2, 15)


def test_trips_by_just_an_ambulance_take_the_fewest_that_can_have_made_them():
    log = """Nr|Triage|Vervoer|Vertrek|Naar|Aankomst
        1|T1|ambulance|10:05|Noord|10:15\n2|T1|ambulance|10:10|Noord|10:20
        3|T2|ambulance|11:00|Noord|11:10"""
    assert [trip[2][-3:] for trip in trips(*read(log)[1:]).values()] == ["(1)", "(2)", "(1)"]


def test_a_trip_of_ten_hours_is_asked_about():
    logged = read(SAME["crosses for the class"].replace("11:05", "21:05"))[2]
    assert "from 10:20 to 21:05 is too long" in logged.questions[0].text
    assert logged.unlogged_times("2") == ["arrive_min"]


def test_what_stands_under_a_log_is_no_patient():
    more = "\n3|x|||||wacht nog|\nGemiddelde|||||10:12||\nIngevuld door: Piet|||||Datum:|gisteren|"
    _, incident, logged = read(SAME["crosses for the class"] + more)
    assert ([patient.id for patient in incident.patients], logged.stayed) == ([*"123"], ["3"])


@pytest.mark.parametrize("layout", SAME)
def test_a_damaged_layout_is_read_or_refused(layout):
    rng = random.Random(layout)
    for _ in range(4):
        rows = [line.split("|") for line in SAME[layout].split("\n")]
        cells = [cell for row in rows for cell in row]
        for row in rng.choices(rows, k=2):
            at = rng.randrange(len(row) + 1)
            row[at : at + rng.choice((1, 9))] = [rng.choice(("", "x", "-3", *cells))]
        with suppress(InputError):
            incident, logs = parse_exercise(
                workbook(Log="\n".join(map("|".join, rows))), "x"
            ).exercise
            for log in logs:
                logged = score_log(incident, log)
                assert all(trip.depart_min <= trip.arrive_min for trip in logged.outcome.trips)


def test_a_team_is_not_charged_with_the_patients_of_another_log():
    log = "Nr|Triage|Vertrek|Naar\n1|T1|10:05|Noord\n{}|T1|10:09|Noord"
    teams = assemble_debrief(*read(log.format(2), Later=log.format(3))[0].exercise).teams
    assert [[one.id for one in team.incident.patients] for team in teams] == [[*"12"], [*"13"]]


def test_several_patients_in_one_row():
    log = "Nr|Triage|Vertrek|Naar\n1|T1|10:05|N\n2/3|T2|10:06|N\n4|T2|10:07|N\n7-9|T3|10:08|N"
    assert [patient.id for patient in read(log)[1].patients] == [*"1234789"]
    codes = "Nr|Triage|Vertrek|Naar\n1-2|T1|10:05|N\n1-3|T2|10:06|N"
    assert [patient.id for patient in read(codes)[1].patients] == ["1-2", "1-3"]
    seats = "Tijd|Ambulance|Patiënt 1|Patiënt 2|Naar\n10:05|A1|1||Noord\n10:20|A2|2|3|Zuid"
    assert trips(*read(seats)[1:])["3"][1:4] == ("Zuid", "A2", 20)


def test_a_capacity_for_t1s_under_any_header_and_a_name_cut_short():
    handbook = "Klinik|Fahrzeit|Erstversorgung SK I|SK II\nKlinikum Ibbenbüren|10|2|4"
    (one,) = hospitals("Ibb.", Kliniken=handbook)
    assert (one.t1_per_hour, one.total_per_hour) == (2, 6)


def test_a_capacity_of_one_is_no_tick():
    handbook = "Nr|Klinik|SK I|SK II|Fahrzeit\n1|Noord|1||10\n2|Zuid||1|45"
    incident = read(SAME["a diary"], Blatt=handbook)[1]
    assert (incident.hospitals[0].t1_per_hour, incident.hospitals[1].total_per_hour) == (1, 1)
