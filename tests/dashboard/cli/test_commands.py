import json
import socket

import pytest

from dashboard.cli.commands import COMMANDS
from tests.incidents import CASES


def test_scoring_what_solve_prints_gives_the_same(command, tmp_path):
    code, printed, _ = command("solve", "goor", "--algorithm", "soonest", "--json")
    (tmp_path / "plan.json").write_text(printed)
    solved, scored = (
        json.loads(printed),
        json.loads(command("score", "goor", tmp_path / "plan.json", "--json")[1]),
    )
    assert (code, solved["algorithm"], solved["bound"], solved["proven"]) == (
        0,
        "soonest",
        None,
        False,
    )
    assert all(scored[part] == solved[part] for part in ("trips", "left", "breaches", "kpis"))


def test_compare_as_a_table_and_as_json(command):
    arguments = ("compare", "crash", "--algorithm", "nearest", "--algorithm", "soonest")
    _, table, notes = command(*arguments)
    assert "soonest leads" in table
    assert "504 *" in table
    assert "invented" in notes
    assert [
        one["kpis"]["weighted_time"] for one in json.loads(command(*arguments, "--json")[1])
    ] == [954, 504]


def test_a_plan_with_breaches_is_scored_and_they_are_listed(command):
    code, table, _ = command("score", CASES / "breaches.json", CASES / "breaches.plan.csv")
    assert (code, table.count("BROKEN RULE"), table.count("LEFT BEHIND")) == (0, 9, 2)


def test_replanning(command, tmp_path):
    (tmp_path / "plan.csv").write_text("patient,hospital\n2,MST\n")
    arguments = (
        "--algorithm",
        "nearest",
        "--previous",
        tmp_path / "plan.csv",
        "--now",
        30,
        "--json",
    )
    trips = json.loads(command("solve", "crash", *arguments)[1])["trips"]
    assert [trip["depart_min"] for trip in trips] == [2, 32, 32, 32, 32]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("solve", "nothing.json", "--algorithm", "ilp"), "nothing.json: cannot be read"),
        (("solve", "gor", "--algorithm", "ilp"), "the samples are goor"),
        (("solve", "goor", "--algorithm", "magic"), "choose from nearest"),
        (("solve", "goor", "--algorithm", "ilp", "--set", "k"), "NAME=NUMBER"),
        (("score", "crash", CASES / "queue.plan.csv"), 'no patient "007"'),
        (("convert", CASES / "untidy" / "white-tags.csv", "x.json"), "not a whole incident"),
    ],
)
def test_bad_input_exits_2_with_a_message(command, arguments, words):
    code, printed, notes = command(*arguments)
    assert (code, printed) == (2, "")
    assert words in notes


def test_a_port_in_use(command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, notes = command("--port", taken.getsockname()[1], "--no-browser")
    assert code == 2
    assert "already in use. See --port" in notes


def test_the_language_is_the_computers_unless_given(command, monkeypatch):
    solve = ("solve", "crash", "--algorithm", "nearest")
    monkeypatch.setenv("LC_ALL", "nl_NL.UTF-8")
    assert "Ziekenhuis" in command(*solve)[1]
    assert "Klinik" in command("--language", "de", *solve)[1]
    assert "Hospital" in command(*solve, "--language=en")[1]
    assert command(*solve, "--language", "fr")[:2] == (2, "")


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_follows_the_language(command, name):
    code, printed, _ = command(name, "--help", "--language", "de")
    assert code == 0
    assert all(word in printed for word in ("--language", "Optionen", "Sprache"))
    assert "Optionen" not in command(name, "--help")[1]


def test_a_wrong_option_is_named_in_the_language(command):
    code, _, notes = command("solve", "crash", "--language", "nl")
    assert code == 2
    assert "'--algorithm' is verplicht" in notes
    assert 'keine Option "--sed"' in command("solve", "crash", "--sed", "--language", "de")[2]


def test_json_changes_only_its_sentences(command):
    score = ("score", CASES / "breaches.json", CASES / "breaches.plan.csv", "--json", "--language")
    english, pseudo = (json.loads(command(*score, name)[1]) for name in ("en", "xx"))
    assert (english["trips"], english["kpis"]) == (pseudo["trips"], pseudo["kpis"])
    for one, other in zip(english["breaches"], pseudo["breaches"], strict=True):
        assert one["rule"] == other["rule"]
        assert one["message"] != other["message"]
