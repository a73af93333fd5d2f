"""The logs in tests/cases/layouts, and other tools' exports. Expected values are read off them."""

import json

import pytest

from core.coverage.from_tables import Assumptions, parse_region
from core.formats.incidents import load_exercise
from core.importing.tables.reading import Choices
from tests.core.importing.test_shapes import trips_of
from tests.incidents import CASES

LAYOUTS, TOOLS = CASES / "layouts", CASES / "other-tools"
WITH_TRUTH = sorted(one.name for one in LAYOUTS.glob("[1-9]_*") if one.suffix != ".json")
FIELDS = ("triage", "hospital", "vehicle", "depart", "arrive")


def tool(name):
    return next(TOOLS.glob(f"{name}-a.*"))


@pytest.mark.parametrize("name", WITH_TRUTH)
def test_logs_that_were_written_without_sight_of_the_reader(name):
    truth = json.loads((LAYOUTS / name).with_suffix(".truth.json").read_text("utf-8"))["trips"]
    loaded = load_exercise(LAYOUTS / name)
    wanted = {one["patient"]: tuple(one[k] for k in FIELDS) for one in truth if one["hospital"]}
    assert (trips_of(loaded), loaded.problems) == (wanted, [])


DEVENTER = ("T2", "Deventer Ziekenhuis", "04-101", "14:20", "14:33")


@pytest.mark.parametrize(
    ("name", "patients", "hospitals", "start", "patient", "trip"),
    [
        ("cards-as-blocks.xlsx", 16, 5, "14:00", "2", DEVENTER),
        ("cards-without-triage.xlsx", 16, 5, "14:00", "2", DEVENTER),
        ("form-line-1.xlsx", 16, 5, "14:00", "2", DEVENTER),
        (
            "form-line-2.xlsx",
            16,
            5,
            "14:00",
            "1",
            ("T1", "Isala Zwolle", "04-101", "14:20", "14:42"),
        ),
        ("two-arrivals.xlsx", 16, 5, "14:00", "2", DEVENTER),
        (
            "retriage-column.xlsx",
            16,
            5,
            "14:00",
            "11",
            ("T1", "ZGT Almelo", "04-101", "15:44", "16:13"),
        ),
        ("units-row.xlsx", 10, 4, "10:10", "002", ("T2", "Westerpark", "Ambu 2", "10:30", "10:40")),
        (
            "export-stamp.csv",
            10,
            1,
            "10:10",
            "002",
            ("T2", "Westerpark", "Ambu 2", "10:30", "10:40"),
        ),
    ],
)
def test_layouts(name, patients, hospitals, start, patient, trip):
    loaded = load_exercise(LAYOUTS / name)
    incident = loaded.exercise.incident
    assert (len(incident.patients), len(incident.hospitals)) == (patients, hospitals)
    assert (incident.clock(0), trips_of(loaded)[patient], loaded.problems) == (start, trip, [])


def test_cards_as_blocks_give_their_injuries():
    first = load_exercise(LAYOUTS / "cards-as-blocks.xlsx").exercise.incident.patients[0]
    assert (first.id, first.age, first.injury) == ("1", 34, "Schedelhersenletsel, EMV 6")


def test_a_stray_cell_is_named():
    loaded = load_exercise(LAYOUTS / "stray-cell.xlsx")
    assert any("XFD1048576 lies far outside" in note for note in loaded.notes)
    assert (len(trips_of(loaded)), loaded.problems) == (8, [])


@pytest.mark.parametrize(
    ("name", "field", "wanted"),
    [
        ("allocation-list-refused", "triage", ["T1", "T1", "T2"]),
        ("allocation-list-refused", "arrive", ["14:27", "14:36", "14:32"]),
        ("arrival-header-unused", "arrive", ["14:52", "14:26", "15:01"]),
        (
            "disposition-as-hospital",
            "hospital",
            ["Northfield", "Southgate", "Northfield", "Eastbrook"],
        ),
        ("ghost-patient", "triage", ["T1", "T1", "T2"]),
        ("job-number-as-vehicle", "vehicle", [None] * 3),
        ("long-triage-header", "triage", ["T1", "T3", "T2", "T1"]),
        ("no-count-of-dead", "triage", ["T1", "T2"]),
        ("shelter-as-hospital", "hospital", ["Klinikum Oberfeld"] * 2),
        ("stacked-hospitals", "hospital", ["Northfield", "Southgate", "Juniper", "Juniper"]),
        ("two-columns-not-named", "depart", ["14:14", "14:17", "14:22"]),
    ],
)
def test_other_tools_logs(name, field, wanted):
    loaded = load_exercise(tool(name))
    assert [trip[FIELDS.index(field)] for trip in trips_of(loaded).values()] == wanted
    assert loaded.problems == []


def test_a_log_without_tags_is_read_and_asked_about():
    loaded = load_exercise(tool("epcr-export-refused"))
    assert [trip[2] for trip in trips_of(loaded).values()] == ["A1", "A2", "A3"]
    assert ["have no triage" in one.cause for one in loaded.doubts] == [True]


def test_what_a_log_does_not_imply():
    medics, letters, ghost = (
        load_exercise(tool(name)).exercise.incident
        for name in ("medic-is-helicopter", "letter-hospital-in-register", "ghost-patient")
    )
    assert [vehicle.kind for vehicle in medics.vehicles] == ["ambulance"] * 3
    assert [hospital.position for hospital in letters.hospitals] == [None] * 5
    assert len(ghost.patients) == 3


def test_time_since_the_start_is_counted_once():
    incident, logs = load_exercise(
        tool("times-minutes-counted-twice"), choices=Choices(times="minutes")
    ).exercise
    assert incident.start is None
    assert [row.depart_min for row in logs[0].rows] == pytest.approx([50.17, 55.67, 65], abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "path", "told"),
    [
        ("convert", LAYOUTS / "header-only.csv", "nobody goes to a hospital"),
        ("convert", tool("arrival-only-zero-drive"), "--start 16:18"),
        ("convert", tool("code-as-minutes"), "no column was recognised"),
        ("convert", tool("naca-as-triage"), '--column "NACA="'),
        ("convert", tool("stopwatch-as-night-clock"), "--times minutes"),
        ("read travel", tool("matrix-names-at-right"), "names must come first"),
        ("read bases", tool("zipped-shapefile"), "shapefile"),
        ("cover", tool("calls-without-header"), "no header"),
    ],
)
def test_questions_and_refusals(command, tmp_path, arguments, path, told):
    output = [tmp_path / "out.json"] if arguments == "convert" else []
    code, _, said = command(*arguments.split(), path, *output)
    assert (code, told in " ".join(said.split())) == (2, True)


@pytest.mark.parametrize(
    ("name", "kind", "field", "wanted"),
    [
        ("first-triage-wins", "patients", "triage", ["T1", "T1", "T2", "T3"]),
        ("form-footer-as-patient", "patients", "id", ["K11", "K12", "K13"]),
        ("fuesim-few-patients-turned", "patients", "triage", ["T3", "T2", "T1"]),
        ("fuesim-fleet-lost", "vehicles", "kind", ["ambulance", "helicopter"]),
        ("patient-number-unused", "patients", "id", ["R-21", "R-22", "R-23"]),
        ("roster-base-unused", "vehicles", "base", ["West", "East", "East"]),
        ("shift-hours-as-ambulances", "bases", "vehicles", [None] * 3),
        ("state-code-as-drive", "hospitals", "drive_min", [None] * 3),
        ("word-and-colour-triage", "patients", "triage", ["T1", "T2", "T3"]),
        ("keep-existing-bases", "bases", "vehicles", [1, 0, 0]),
    ],
)
def test_other_tools_lists(command, name, kind, field, wanted):
    assert [row.get(field) for row in json.loads(command("read", kind, tool(name))[1])] == wanted


@pytest.mark.parametrize(
    ("name", "calls"),
    [
        ("cad-calls-refused", 3),
        ("call-counted-per-unit", 6),
        ("census-column-unnamed", 8000 * 0.07 / 365),
    ],
)
def test_other_tools_demand(name, calls):
    files = [(one.name, one.read_bytes()) for one in (TOOLS / "helper-bases.csv", tool(name))]
    problem = parse_region(files, Assumptions(days=1), Choices()).problem
    assert sum(sum(place.calls) for place in problem.demand) == pytest.approx(calls)
