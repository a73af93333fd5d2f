"""A handbook or a log gets from the region what it leaves open, and nothing else."""

import json
from pathlib import Path

from core import Incident
from core.formats.incident_json import record_json
from core.formats.incidents import load_exercise, parse_exercise
from core.formats.spreadsheets import xlsx_bytes
from core.importing.logs import resolve_log
from core.places.regions import make_region

REGION = Incident.from_dict(
    {
        "format": 3,
        "name": "Ours",
        "bases": [{"id": "B1", "name": "Post", "lat": 52.25, "lon": 6.7}],
        "hospitals": [
            {
                "id": "H1", "name": "Noorderlicht Ziekenhuis", "aliases": ["De Toren", "NZ"],
                "lat": 52.34, "lon": 6.64, "level": 1, "offers": ["neuro"],
                "t1_per_hour": 3, "total_per_hour": 8,
            },
            {
                "id": "H2", "name": "Zuiderkruis", "aliases": ["Het Dal"], "lat": 52.15, "lon": 6.6,
                "level": 3, "total_per_hour": 5, "assumed": ["capacity_invented"],
            },
            {"id": "H3", "name": "Westerhaven", "lat": 52.25, "lon": 6.3},
        ],
        "vehicles": [
            {"id": "05-101", "kind": "ambulance", "base": "B1", "seats": 2, "ready_min": 4},
            {"id": "05-102", "kind": "ambulance", "seats": 2, "assumed": ["vehicle_invented"]},
            {"id": "Adelaar", "kind": "helicopter", "base": "B1"},
            {"id": "05-199", "kind": "ambulance", "base": "B1"},
        ],
    }
)  # fmt: skip
LOG = [
    ["Patient", "Triage", "Hospital", "Vehicle", "Departure", "Arrival"],
    ["1", "T1", "De Toren", "05-101", "10:10", "10:25"],
    ["2", "T2", "NZ", "05-102", "10:12", "10:27"],
    ["3", "T2", "Het Dal", "Adelaar", "10:20", "10:28"],
]
PATIENTS = [["Patient", "Triage"], ["1", "T1"], ["2", "T2"]]
STATIONS = [["Name", "Latitude", "Longitude"], ["Scene", 52.23, 6.59]]


def read(region=REGION, **sheets):
    return parse_exercise(xlsx_bytes(sheets), "drill.xlsx", region=region).exercise


def destinations(exercise):
    return [trip.hospital for trip in resolve_log(exercise.incident, exercise.logs[0]).trips]


def test_a_bare_log_gets_its_hospitals_from_the_region():
    exercise = read(Log=LOG)
    north, south = exercise.incident.hospitals
    assert (north.name, north.position) == ("Noorderlicht Ziekenhuis", (52.34, 6.64))
    assert (north.level, north.offers, north.t1_per_hour) == (1, ("neuro",), 3)
    assert north.assumed == ("not_in_handbook",)
    assert (south.level, south.total_per_hour) == (3, 5)
    assert set(south.assumed) == {"capacity_invented", "not_in_handbook"}
    assert destinations(exercise) == [north.id, north.id, south.id]


def test_without_a_region_each_name_is_a_hospital():
    assert len(read(None, Log=LOG).incident.hospitals) == 3


def test_a_call_sign_gets_its_kind_and_seats_and_keeps_the_logs_time():
    vehicles = read(Log=LOG).incident.vehicles
    # The log starts at 10:10, and loading takes 2 minutes.
    assert [(v.id, v.kind, v.seats, v.base, v.ready_min) for v in vehicles] == [
        ("05-101", "ambulance", 2, None, 0),
        ("05-102", "ambulance", 1, None, 0),
        ("Adelaar", "helicopter", 1, None, 8),
    ]


def test_what_the_handbook_gives_wins_and_the_log_may_use_an_alias():
    hospitals = [
        ["Hospital", "Level", "Total per hour"],
        ["Noorderlicht Ziekenhuis", 2, 4],
        ["Zuiderkruis", None, None],
    ]
    exercise = read(Hospitals=hospitals, Log=LOG)
    north, south = exercise.incident.hospitals
    assert (north.level, north.t1_per_hour, north.total_per_hour) == (2, None, 4)
    assert (north.position, south.level, south.total_per_hour) == ((52.34, 6.64), 3, 5)
    assert destinations(exercise) == [north.id, north.id, south.id]


def test_a_hospital_beside_the_handbook_takes_no_more_than_the_team_sent():
    hospitals = [["Hospital", "Total per hour"], ["Zuiderkruis", 4]]
    added = read(Hospitals=hospitals, Log=LOG).incident.hospitals[1]
    assert (added.beds, added.t1_per_hour, added.assumed) == (2, 3, ("not_in_handbook",))


def test_a_rows_number_and_a_far_namesake_are_not_the_regions():
    hospitals = [
        ["Code", "Name", "Latitude", "Longitude"],
        ["H1", "Oosterpoort", 52.34, 6.64],
        ["H2", "Zuiderkruis", 51.0, 5.9],
    ]
    found = read(Hospitals=hospitals, Patients=PATIENTS, Stations=STATIONS).incident.hospitals
    assert [(one.level, one.total_per_hour, one.aliases) for one in found] == [(2, None, ())] * 2


def test_a_short_form_counts_only_where_the_region_knows_most_hospitals():
    def level(*others):
        rows = [[str(n), "T1", name, "A", "10:10", "10:25"] for n, name in enumerate(others, 2)]
        log = [LOG[0], ["1", "T1", "Noorderlicht", "B", "10:10", "10:25"], *rows]
        return read(Log=log).incident.hospitals[0].level

    assert level("Het Dal") == 1
    assert level("Qwertz", "Yxcvb") == 2


def test_without_a_log_a_listed_vehicle_starts_at_its_post():
    incident = read(
        Hospitals=[["Hospital", "Level"], ["Zuiderkruis", 2]],
        Vehicles=[["Call sign", "Kind"], ["05-101", "ambulance"]],
        Patients=PATIENTS,
        Stations=STATIONS,
    ).incident
    assert [(v.id, v.base, v.ready_min, v.assumed) for v in incident.vehicles] == [
        ("05-101", "B1", 4, ())
    ]
    assert incident.bases == REGION.bases


def test_a_saved_incident_gets_names_and_keeps_its_values():
    saved = read(None, Log=[LOG[0], ["1", "T1", "Noorderlicht Ziekenhuis", *LOG[1][3:]]]).incident
    logs = [("log.xlsx", xlsx_bytes({"Log": LOG[:2]}))]
    exercise = parse_exercise(record_json(saved).encode(), "a.json", logs, region=REGION).exercise
    assert exercise.incident.hospitals == (saved.hospitals[0].replace(aliases=["De Toren"]),)
    assert destinations(exercise) == ["Noorderlicht Ziekenhuis"]


def test_the_report_command_takes_a_region(command, tmp_path):
    log, region = tmp_path / "log.xlsx", tmp_path / "region.json"
    log.write_bytes(xlsx_bytes({"Log": LOG}))
    region.write_text(record_json(REGION), encoding="utf-8")
    code, printed, _ = command("report", log, "--region", region, "--json", "--seconds", 1)
    hospitals = json.loads(printed)["incident"]["hospitals"]
    assert (code, [one["total_per_hour"] for one in hospitals]) == (0, [8, 5])


def test_the_register_tells_which_site_a_shared_name_means():
    region = make_region("Dalfsen")
    ours = [one.replace(total_per_hour=17) for one in region.hospitals]
    log = Path(__file__).parents[2] / "cases" / "exercises" / "dalfsen-log-only.xlsx"
    incident = load_exercise(log, region=region.replace(hospitals=ours)).exercise.incident
    assert {one.id: one.total_per_hour for one in incident.hospitals}["Isala"] == 17
