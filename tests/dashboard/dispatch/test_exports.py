"""A download says of a plan what the screen says."""

from dataclasses import replace
from io import BytesIO
from threading import Event

from openpyxl import load_workbook

from core.algorithms import highs
from core.algorithms.solver import solve
from core.formats.incidents import load_sample
from core.model.scored_plan import ScoredPlan
from dashboard.widgets import comparison
from dashboard.widgets.results_workbook import results_workbook


def figures(content):
    return {row[0]: row[1:] for row in load_workbook(BytesIO(content))["Figures"].values}


def pick_only(tab, method):
    opened = tab.app.session_state["opened"]
    opened.picks.clear()
    opened.toggle(method)
    tab.go("dispatch")


def test_a_fallback_is_named_in_each_download(open_page, monkeypatch):
    monkeypatch.setattr(highs, "solve_model", lambda *_, **__: "none")
    tab = open_page("crash")
    pick_only(tab, "ilp")
    note = "this is Soonest care."
    assert note in tab.text
    assert note in figures(tab.download("Results (Excel)"))["Note"][0]
    assert note in tab.download("Download CSV").decode("utf-8-sig")


def test_a_search_that_is_still_running_is_named_in_each_download(open_page, monkeypatch):
    tab, may_end = open_page("crash"), Event()

    def endless(incident, _name, _goal, _options, _stop, report, **_):
        result = solve(incident, "nearest")
        report(result)
        may_end.wait()
        return result

    monkeypatch.setattr(comparison, "solve_watched", endless)
    tab.app.session_state["opened"].options["ilp"] = {"seconds": 99.0}
    tab.waits = False
    try:
        pick_only(tab, "ilp")
        tab.poll_until(lambda: "So far" in tab.verdict)
        assert "had not ended" in figures(tab.download("Results (Excel)"))["Note"][0]
        assert "had not ended" in tab.download("Download CSV").decode("utf-8-sig")
    finally:
        may_end.set()


def test_an_estimated_time_keeps_its_mark_in_the_workbook():
    incident = load_sample("crash")
    plan = ScoredPlan.from_result("Team", solve(incident, "nearest"))
    plan = replace(plan, estimated=frozenset({("1", "arrive_min")}))
    rows = load_workbook(BytesIO(results_workbook(incident, [plan])))["Assignments"].values
    marked = [(row[1], place) for row in rows for place, c in enumerate(row) if "≈" in str(c)]
    assert marked == [("1", 7)]


def test_a_time_limit_may_be_typed_with_a_comma(open_page):
    tab = open_page("crash")
    tab.switch_language("nl")
    tab.open_menu("Plannen")
    tab.fill("Tijdslimiet (s)", "2,5")
    options = tab.app.session_state["opened"].options
    assert [one["seconds"] for one in options.values() if "seconds" in one] == [2.5]
