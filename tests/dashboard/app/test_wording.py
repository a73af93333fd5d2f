from dataclasses import replace
from io import BytesIO

import pytest
from openpyxl import load_workbook

from core import Result
from core.editing.work import StoredWork
from core.model.scored_plan import ScoredPlan
from core.referee import score
from dashboard.app.text import wording
from dashboard.app.text.language import speaking
from dashboard.app.text.need_words import read_words, words_text
from dashboard.dispatch.ranking import ranking_text
from dashboard.widgets import assignments
from dashboard.widgets.editors import rows
from dashboard.widgets.editors.grid_edits import Changes
from dashboard.widgets.results_workbook import results_workbook
from tests.incidents import incident, plan

HOSPITALS = [
    {"id": "near", "minutes": 10},
    {"id": "mid", "minutes": 60},
    {"id": "far", "minutes": 100},
]
SPLIT = plan(("1", "near"), ("2", "far"))


@pytest.mark.parametrize(
    ("patients", "expected"),
    [
        (["T1", "T1"], "1 of 2 T1s in care within 90 minutes."),
        (["T1", "T1", "T1"], "1 of 3 T1s in care within 90 minutes."),
        (["T2", "T1"], "0 of 1 T1 in care within 90 minutes."),
        (["T2", "T2"], "2 of 2 T2s in care within 240 minutes."),
        (
            ["T1", {"triage": "T1", "deadline_min": 100}],
            "2 of 2 T1s in care by their own deadlines.",
        ),
        ([{"triage": "T1", "deadline_min": 5}] * 2, "0 of 2 T1s in care within 5 minutes."),
        (["T3", "T3"], ""),
    ],
)
def test_the_fact_names_the_deadline_that_counts(patients, expected):
    given = incident(HOSPITALS, patients)
    assert wording.in_time_text(given, score(given, SPLIT).kpis) == expected


def test_the_verdict_on_in_time_and_its_tie():
    given = incident(HOSPITALS, ["T1", "T1"])
    near, mid, far = (
        (h["id"], score(given, plan(("1", h["id"]), ("2", h["id"])))) for h in HOSPITALS
    )
    text = wording.verdict(given, [far, near], "in_time")
    assert text.startswith("near leads: 2 in care in time, against 0 for far")
    # Twice 0.85 / (1 + (10 / 120)²), and twice 0.85 / (1 + (60 / 120)²).
    assert wording.verdict(given, [mid, near], "in_time") == (
        "The plans tie, with 2 in care in time. "
        "near leads on expected survivors: 1.7, against 1.4 for mid."
    )


def test_a_bound_on_in_time_counts_whole_patients():
    result = Result("best", SPLIT, score(incident(HOSPITALS, ["T1", "T1"]), SPLIT), "in_time", 1.6)
    assert wording.bound_text(result) == "No plan has more in time."
    assert wording.bound_text(replace(result, bound=2)) == "No plan has more than 1 more in time."


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ([1, 5, 3], "ranking holds"),
        ([1, 3, 5], "C passes B"),
        ([3, 5, 3.01], "A draws level with C"),
    ],
)
def test_whether_a_ranking_holds(other, expected):
    assert expected in ranking_text("ABC", [7, 9, 8], other, "Steep")


def test_known_words_are_shown_and_read_in_the_users_language():
    given = incident(HOSPITALS, ["T1"])

    def with_needs(before, text):
        changes = Changes({given.patients[0].id: {"needs": text}}, [], [])
        return rows.edit("patients", StoredWork(before), changes).state.incident

    edited = with_needs(given, "neurochirurgie; ECMO,, neuro")
    assert edited.patients[0].needs == ("neuro", "ECMO")
    with speaking("de"):
        assert words_text(edited.patients[0].needs) == "Neurochirurgie, ECMO"
    assert with_needs(edited, None).patients[0].needs == ()


def test_a_word_that_the_incident_uses_keeps_matching():
    given = incident([{"id": "H", "minutes": 5, "offers": ["Neurochirurgie"]}], ["T1"])
    assert read_words("Neurochirurgie", given) == ["Neurochirurgie"]


def test_lists_show_rides_needs_and_who_was_in_time():
    given = incident(
        [{"id": "H", "minutes": 30, "offers": ["burns"]}],
        [{"triage": "T2", "needs": ["burns"]}, {"triage": "T2", "deadline_min": 20}, "T1"],
        [{"id": "K", "kind": "ambulance", "seats": 2}],
    )
    together = plan(*({"patient": p, "hospital": "H", "vehicle": "K", "ride": "R1"} for p in "12"))
    shown = [ScoredPlan("Ours", together, score(given, together))]
    table = assignments.table(given, shown)
    assert list(table["", "Needs"]) == ["burn care", "", ""]
    assert list(table["Ours", "Shared ride"]) == ["R1", "R1", ""]
    assert list(table["Ours", "In time"]) == ["yes", "no", "no"]

    book = load_workbook(BytesIO(results_workbook(given, shown)))
    header, *trips = book["Assignments"].values
    columns = dict(zip(header, zip(*trips, strict=True), strict=True))
    assert (columns["Shared ride"], columns["In time"]) == (("R1", "R1"), ("yes", "no"))
    assert columns["Needs"][0] == "burn care"
    figures = dict(book["Figures"].values)
    assert (figures["Rides"], figures["T1 in time"], figures["T2 in time"]) == (1, 0, 1)
