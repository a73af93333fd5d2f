import json

import pytest

from core.coverage.from_tables import Assumptions, coverage_from, days_in, parse_region
from core.coverage.region import Region
from core.coverage.template import template_bytes
from core.importing.tables.reading import Choices
from tests.core.importing.test_tables import reading

POSTS = "naam,plaats,ambulances\nPost,Goor,2"


def test_a_log_of_calls_is_gathered_into_cells_and_periods():
    log = reading(
        "demand",
        "tijdstip;lat;lon\n1-5-2026 09:00;52,241;6,581\n1-5-2026 23:59;52,243;6,583\n"
        "2-5-2026 00:10;52,5;6,9\n2-5-2026 15:59;52,242;6,582",
    )
    made = coverage_from("x", [reading("bases", POSTS), log], Assumptions(3, days_in(log)))
    assert [place.calls for place in made.demand] == [(1, 0.5, 0), (0, 0, 0.5)]
    assert (made.demand[0].lat, made.today(2)) == (pytest.approx(52.242), [2])


@pytest.mark.parametrize(
    ("header", "daily"),
    [
        ("Einsätze 2024", 2),
        ("Aantal ritten per jaar", 2),
        ("Ritten per dag", 730),
        ("Einsätze/Woche", 730 / 7),
        ("Einwohnerzahl", 0.14),
    ],
)
def test_the_header_says_what_was_counted(header, daily):
    demand = reading("demand", f"Ort;{header}\nGoor;730")
    made = coverage_from("x", [reading("bases", POSTS), demand], Assumptions())
    assert sum(made.demand[0].calls) == pytest.approx(daily)


def test_a_drive_to_a_town_with_a_base_is_also_to_its_people():
    tables = {
        "bases": "town\nGoor\nDelden",
        "demand": "town;population\nGoor;100\nDelden;100",
        "travel": "from;to;minutes\nGoor;Delden;33",
    }
    made = coverage_from("x", [reading(*table) for table in tables.items()], Assumptions(1))
    assert Region(made).drive[[0, 1], [1, 0]].tolist() == [33, 33]


@pytest.mark.parametrize("language", ["en", "nl", "de"])
def test_the_template_is_read_whole(language):
    read = parse_region([("t.xlsx", template_bytes(language))], Assumptions(), Choices())
    assert read.warnings == []
    assert read.problem.today(0) == [3, 2, 2, 1, 0, 0]
    assert [base.max_vehicles for base in read.problem.bases] == [4, 4, 4, 2, 2, 2]
    daily = sum(sum(place.calls) for place in read.problem.demand)
    assert daily == pytest.approx(440_000 * 0.07 / 365)
    assert Region(read.problem).drive[4, 8] == 9


def test_the_command_takes_tables(command, tmp_path):
    (tmp_path / "a.csv").write_text("town\nGoor")
    # 47% of 17.02 calls a day is 8 in the day's 8 hours: a load of 1, of which two serve 0.8.
    (tmp_path / "b.csv").write_text("town;calls\nGoor;1702")
    arguments = ("cover", tmp_path / "a.csv", tmp_path / "b.csv", "--days", 100, "--json")
    code, _, notes = command(*arguments)
    assert (code, "--ambulances" in notes) == (2, True)
    _, output, notes = command(*arguments, "--ambulances", 2)
    day = json.loads(output)["periods"][0]
    assert day["simulated"]["coverage"] == pytest.approx(0.8, abs=0.003)
    assert "is an assumption" in notes


def test_the_template_never_overwrites_a_filled_one(command, tmp_path):
    assert [command("cover", "--template", tmp_path / "r.xlsx")[0] for _ in range(2)] == [0, 2]


def region_of(demand):
    files = [("bases.csv", b"town\nCelle"), ("demand.csv", demand.encode())]
    return parse_region(files, Assumptions(1, yearly_rate=365), Choices())


@pytest.mark.parametrize(("other", "daily"), [("900", 13.5), ("0.25", 0.0135)])
def test_a_point_in_a_population_is_between_thousands_unless_the_column_has_fractions(other, daily):
    read = region_of(f"lat;lon;Einwohner\n52.62;10.08;13.500\n52.65;9.84;{other}")
    assert sum(read.problem.demand[0].calls) == pytest.approx(daily)


def test_a_namesake_outside_the_region_is_pointed_out():
    read = region_of("Ort;Einwohner\nCelle;9\nWietze;9\nEschede;9\nWathlingen;9\nRostock;9")
    (warning,) = read.warnings
    assert "lies far from the other places: row 6" in warning
