"""A call on Dispatch and as a command."""

import json

import core
from core.scenarios.call.ambulances import with_enough_called
from core.scenarios.call.answer import answer_call
from core.scenarios.call.making import make_call
from dashboard.app.state import open_incident
from dashboard.dispatch.call import call_text


def start_call(tab, sentence):
    tab.open_menu("New call")
    tab.fill("Paste or type the message", sentence)
    tab.click("Show the answer")
    return tab


def ticks(tab):
    return [one for one in tab.elements("button") if "call-tick-T1" in (one.key or "")]


def quick(open_page, monkeypatch):
    """Without the search for the best plan, which takes seconds after each step."""
    monkeypatch.setattr(open_incident, "CALL_COMPARISON", ("nearest",))
    monkeypatch.setattr(open_incident, "USUAL_COMPARISON", ("nearest",))
    return open_page(core.load("crash"))


def test_ticks_last_through_a_restart_and_can_be_undone(open_page, monkeypatch):
    tab = start_call(quick(open_page, monkeypatch), "2 T1, 3 T2, 9 T3 and 1 dead at Apeldoorn")
    assert tab.title == "Call at Apeldoorn"
    assert 'not used: "1 dead"' in tab.text.replace("“", '"').replace("”", '"')
    assert "Treated at the scene" in tab.text
    assert "The call's plan" in tab.text

    tab.press(ticks(tab)[0])
    tab.fill("T1", "0")
    assert tab.errors == "1 T1 has left already, so the count cannot be 0."
    tab = open_page()
    assert "✓ 1/" in ticks(tab)[0].label
    assert "✓" in tab.download("Sheet to print").decode()
    tab.click("Undo: 1 × T1 left for")
    assert "✓" not in ticks(tab)[0].label


def test_namesakes_are_asked_and_a_bad_count_is_refused(open_page, monkeypatch):
    tab = start_call(quick(open_page, monkeypatch), "2 rot, 3 gelb in Neustadt")
    assert not ticks(tab)
    assert tab.errors == "First choose above which town you mean."
    tab.select("Which one do you mean?", tab.options("Which one do you mean?")[0])
    tab.fill("T3", "many")
    tab.click("Show the answer")
    assert tab.errors.startswith("T3: must be a number")
    tab.fill("T3", "")
    tab.click("Show the answer")
    assert tab.title.startswith("Call at Neustadt")


def test_the_command_prints_what_its_incident_scores(command, tmp_path):
    file = tmp_path / "call.json"
    counts = ("--t1", 8, "--t2", 15, "--t3", 30)
    code, printed, _ = command("call", "--at", "Apeldoorn", *counts, "--output", file, "--json")
    answer, incident = json.loads(printed), core.load(file)
    assert (code, list(answer)) == (0, ["incident", "result", "ambulances", "hospitals"])
    assert core.Incident.from_dict(answer["incident"]) == incident
    assert answer["ambulances"] == sum(one.kind == "ambulance" for one in incident.vehicles)
    assert list(answer["hospitals"][0]) == ["id", "name", "level", "minutes", "T1", "T2", "T3"]
    assert [sum(row[one] for row in answer["hospitals"]) for one in ("T1", "T2")] == [8, 15]
    assert answer["result"]["kpis"]["staying"] == {"T3": 30}


def test_the_command_refuses_a_call_without_casualties(command):
    assert "at least one class" in command("call", "--at", "Goor")[2]
    assert "T2: must be a whole number" in command("call", "--at", "Goor", "--t2", -1)[2]


def test_equally_near_hospitals_share_the_t2s_and_bus_loads_are_spread():
    given, call = make_call("Winterberg", {"T1": 3, "T2": 6, "T3": 20})
    given = given.replace(settings=given.settings.replace(carry_t3=True))
    answer = answer_call(*with_enough_called(given, call))
    assert [row.sent["T2"] for row in answer.rows if round(row.minutes) == 17] == [2, 2]
    with_t3s = [
        (row.sent["T3"], call_text.room(answer, row)) for row in answer.rows if row.sent["T3"]
    ]
    assert with_t3s == [(10, "T3s may wait")] * 2


def test_a_call_with_nobody_to_drive_says_why_it_wants_an_ambulance():
    assert "stands by" in call_text.rule(answer_call(*make_call("Goor", {"T3": 5})))
