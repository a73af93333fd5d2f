"""Each log is its team's. The files hold one handbook, Bathmen, and the logs of several teams."""

import json
import random

import pytest

import core
from core.debriefing.assembly import assemble_debrief
from core.debriefing.review import review
from core.editing.import_actions import add_read_logs
from core.editing.work import StoredWork
from core.formats.incidents import load_exercise, parse_exercise
from core.importing.exercises import exercise_from, why_another_handbook
from core.importing.load.files import sheets_of
from core.importing.reader import read_files
from core.importing.tables.reading import Choices
from tests.incidents import CASES
from tests.workbooks import workbook

TEAMS = CASES / "teams"


def read_against(incident, content, corrections=()):
    files = [("other.xlsx", sheets_of(content))]
    return read_files(files, Choices(corrections=corrections), base=incident)


def with_dropped(exercise, content, corrections=()):
    """As when a further log is dropped on the open exercise."""
    whole = read_against(exercise.incident, content, corrections).whole
    logs = exercise_from(whole, extend=False).exercise.logs
    readings = list(whole.readings.values())
    return add_read_logs(StoredWork.of(exercise), logs, readings, None).state.exercise


def bathmen_and(name, corrections=()):
    first = load_exercise(TEAMS / "bathmen.xlsx").exercise
    return with_dropped(first, (TEAMS / name).read_bytes(), corrections)


def wrong_tags(team):
    wrong = review(team).mistriage
    return [one.id for one in wrong.under], [one.id for one in wrong.over]


@pytest.mark.parametrize("one_workbook", [False, True])
def test_each_team_is_judged_by_its_own_tags(one_workbook):
    exercise = bathmen_and("team-b.xlsx")
    if one_workbook:
        exercise = load_exercise(TEAMS / "two-teams.xlsx").exercise
    first, second = assemble_debrief(*exercise).teams
    assert (wrong_tags(first), wrong_tags(second)) == ((["11"], []), (["15"], []))
    cards = {one.id: (one.triage, one.true_triage) for one in exercise.incident.patients}
    assert cards["11"] == cards["15"] == ("T1", None)


def test_a_team_has_only_its_own_call_signs():
    alone = assemble_debrief(*load_exercise(TEAMS / "bathmen.xlsx").exercise).teams[0]
    first, second = assemble_debrief(*bathmen_and("team-d.xlsx")).teams
    assert (first.incident, first.outcome) == (alone.incident, alone.outcome)
    assert [one.id for one in second.incident.vehicles] == [f"05-20{n}" for n in range(1, 6)]


def test_a_hospital_outside_the_handbook_is_added_for_the_team_that_went_there():
    first, second = assemble_debrief(*bathmen_and("team-d.xlsx")).teams
    assert (second.outcome.left, second.set_aside) == ((), [])
    trip = next(trip for trip in second.outcome.trips if trip.patient == "1")
    assert (trip.hospital, trip.care_min) == ("Radboudumc", 42)
    assert [len(team.incident.hospitals) for team in (first, second)] == [5, 6]
    assert second.incident.hospitals[-1].beds == 1


def test_a_team_of_another_hour_is_asked_for_its_start_and_keeps_its_clock():
    incident = load_exercise(TEAMS / "bathmen.xlsx").exercise.incident
    (doubt,) = read_against(incident, (TEAMS / "morning-team.xlsx").read_bytes()).doubts
    assert "begins at 10:20, and the exercise starts at 14:00" in doubt.question
    assert [answer.label for answer in doubt.answers][:2] == ["At 10:00", "At 09:45"]
    exercise = bathmen_and("morning-team.xlsx", doubt.answers[1].corrections)
    first, second = assemble_debrief(*exercise).teams
    assert second.outcome.trips[0].depart_min == 35
    assert (first.incident.clock(35), second.incident.clock(35)) == ("14:35", "10:20")


@pytest.mark.parametrize("form", ["json", "xlsx"])
def test_a_teams_own_start_is_saved(form, command, tmp_path):
    saved = tmp_path / f"saved.{form}"
    late = "Start 19:00\nNr|Triage|Vertrek|Naar\n1|T1|19:05|Noord"
    early = late.replace("19:", "16:")
    (tmp_path / "two.xlsx").write_bytes(workbook(A=early, B=late))
    assert command("convert", tmp_path / "two.xlsx", saved)[0] == 0
    first, second = core.debrief(saved)
    assert [one.outcome.trips[0].depart_min for one in (first, second)] == [5, 5]
    assert second.incident.clock(5) == "19:05"


def test_a_further_workbook_says_how_its_handbook_differs():
    one, same = (load_exercise(TEAMS / n).exercise[0] for n in ("bathmen.xlsx", "two-teams.xlsx"))
    assert why_another_handbook(one, same) == ""
    smaller = [same.hospitals[0].replace(t1_per_hour=1), *same.hospitals[1:]]
    reason = why_another_handbook(one, same.replace(hospitals=smaller))
    assert reason == "it gives Isala Zwolle another capacity"


def test_nobody_breaks_a_rule_that_nobody_could_keep(command):
    printed = command("report", TEAMS / "team-beats-best.json", "--json", "--seconds", 0.1)[1]
    (log,) = json.loads(printed)["logs"]
    assert (log["breaches"], log["trips"][0]["care_min"]) == ([], 12)
    assert [trip["hospital"] for trip in log["best"]["trips"]] == ["H"]


def test_the_json_gives_each_log_its_tags_and_its_best_plan(command):
    printed = command("report", TEAMS / "two-teams.xlsx", "--json", "--seconds", 0.1)[1]
    data = json.loads(printed)
    assert data["best"] == data["logs"][0]["best"]
    for log, tags in zip(data["logs"], (("T2", "T1"), ("T1", "T2")), strict=True):
        for trips in (log["trips"], log["best"]["trips"]):
            by_patient = {trip["patient"]: trip["triage"] for trip in trips}
            assert (by_patient["11"], by_patient["15"]) == tags


def test_an_impossible_arrival_is_not_the_start():
    rows = "Nr|Triage|Vertrek|Aankomst|Naar\n1|T1|14:20|14:33|Noord\n2|T2|14:25|13:40|Noord"
    loaded = parse_exercise(workbook(Log=rows), "x.xlsx")
    (team,) = assemble_debrief(*loaded.exercise).teams
    assert team.incident.clock(0) == "14:20"
    assert [remark.row.patient for remark in team.questions] == ["2"]


def random_log(draw, cards):
    """With tags, call signs, hospitals, shared rides, drives and an hour of its own."""
    hour, prefix = draw.choice((9, 14, 19)), draw.choice("AB")
    vehicles = [f"Ambu {prefix}{n}" for n in draw.sample(range(1, 6), 3)]
    hospitals = ["Noord", "Zuid", draw.choice(("Oostkliniek", "Westkliniek"))]
    rows, minute = [f"Start {hour}:00", "Nr|Triage|Ambulance|Vertrek|Aankomst|Naar"], 0
    for number in draw.sample(sorted(cards), len(cards) - draw.randint(0, 1)):
        if len(rows) == 2 or draw.random() < 0.8:
            minute += draw.randint(3, 15)
            left, there = (
                divmod(60 * hour + minute + more, 60) for more in (0, draw.randint(8, 25))
            )
            times = "{}:{:02}|{}:{:02}".format(*left, *there)
            ride = f"{draw.choice(vehicles)}|{times}|{draw.choice(hospitals)}"
        tag = cards[number] if draw.random() < 0.85 else draw.choice(("T1", "T2"))
        rows.append(f"{number}|{tag}|{ride}")
    return "\n".join(rows)


def all_of(team):
    """What a debrief shows. The order of legs and of assumptions means nothing."""
    incident = team.incident.to_dict()
    travel = sorted(map(str, incident.pop("travel", ())))
    lists = {part: incident.get(part) for part in ("hospitals", "vehicles", "patients", "settings")}
    for vehicle in lists["vehicles"]:
        vehicle["assumed"].sort()
    return lists, travel, team.incident.clock(0), team.outcome, review(team)


@pytest.mark.parametrize("seed", range(12))
def test_a_debrief_is_the_same_alone_and_beside_any_other(seed):
    draw = random.Random(seed)
    cards = {number: draw.choice(("T1", "T2")) for number in range(1, 11)}
    lists = {
        "Slachtoffers": "Nr|Triage\n" + "\n".join(f"{n}|{tag}" for n, tag in cards.items()),
        "Ziekenhuizen": "Ziekenhuis|T1 per uur\nNoord|1\nZuid|2",
        "Voertuigen": "Roepnummer|Soort\nAmbu A1|ambulance\nAmbu B1|ambulance",
    }
    handbook = {name: rows for name, rows in lists.items() if draw.random() < 0.6}
    own, other = random_log(draw, cards), random_log(draw, cards)

    def opened(**logs):
        return parse_exercise(workbook(**handbook, **logs), "x.xlsx").exercise

    def debrief(exercise, place):
        return all_of(assemble_debrief(*exercise).teams[place])

    alone = debrief(opened(Log=own), 0)
    assert debrief(opened(Log=own, Ander=other), 0) == alone
    assert debrief(opened(Ander=other, Log=own), 1) == alone
    assert debrief(with_dropped(opened(Log=own), workbook(Ander=other)), 0) == alone
    assert debrief(with_dropped(opened(Ander=other), workbook(Log=own)), 1) == alone
