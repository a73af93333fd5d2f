"""The trainer's side. The trainee's page and the phones make their moves in the same session."""

import io

import openpyxl
import pytest

from core.model import Patient
from core.training import drill
from core.training.state import State, Step
from dashboard.app.launch import LAUNCH
from dashboard.training import attempts, classes
from tests.dashboard.screen import parse_html


@pytest.fixture
def tab(open_page):
    return open_page("crash", page="training")


def session_in(tab):
    return attempts.session_of(int(tab.query["attempt"]))


def send(session, patient, hospital):
    state = session.peek()
    station = next(one.station for one in drill.ready(state) if one.id == patient)
    vehicle = drill.at_hand(state, station)[0]
    session.act(lambda now: drill.send(now, [patient], vehicle.id, hospital))


def send_all_to_mst(session):
    while not drill.is_over(state := session.peek()):
        if drill.can_decide(state):
            send(session, drill.ready(state)[0].id, "MST")
        else:
            session.act(drill.wait)


def finish(tab):
    session_in(tab).act(State.ending)
    tab.poll()


def test_a_reload_comes_back_to_the_drill_under_way(tab):
    tab.click("Start a drill")
    session = session_in(tab)
    tab.reload()
    assert session_in(tab) is session
    assert tab.elements("iframe")[0].proto.src.startswith("/drill?code=")


def test_the_trainer_fires_an_event_in_a_drill(tab):
    tab.click("Start a drill")
    before = len(session_in(tab).peek().known.patients)
    tab.open_menu("Trainer")
    tab.fill("How many", 1)
    tab.click("Fire it now")
    assert len(session_in(tab).peek().known.patients) == before + 1
    assert "Fired in 1 attempt." in tab.text


@pytest.fixture
def graded(tab):
    tab.click("Start a drill")
    send_all_to_mst(session_in(tab))
    finish(tab)
    return tab


def test_a_finished_drill_is_graded_and_debriefed_with_the_same_figure(graded):
    tab = graded
    assert "for the adviser" in tab.verdict
    assert tab.kpi("Left behind") == ["0", "0"]
    survivors = tab.kpi("Expected survivors")[0]
    tab.click("Leave")
    tab.click("See Attempt 1")
    tab.click("Debrief")
    report = parse_html(tab.download("Report"))
    assert survivors in report.row("Expected survivors")[0]


def test_trying_again_goes_back_to_before_the_last_decision(graded):
    tab = graded
    trips = session_in(tab).peek().trips
    tab.click("Try again from here")
    assert session_in(tab).peek().trips == trips[:-1]
    finish(tab)
    assert "leaves more people behind" in tab.verdict


def test_a_class_is_followed_ended_and_exported(tab):
    tab.select("Level", "Unaided")
    tab.click("Start it for a class")
    assert "/drill?code=" in tab.texts("code")[0]
    number = int(tab.query["attempt"])
    first, _ = (classes.join(number, name) for name in ("=1+1", "<b>Sam"))
    send(attempts.session_of(first), "003", "ALM")
    tab.poll()
    (table,) = tab.html.find(".sb-attempts")
    assert "0 of 3 sent" in " ".join(table.row("<b>Sam"))
    assert "1 of 3 sent" in " ".join(table.row("=1+1"))

    tab.click("Finish now")
    assert "habits of 2 trainees" in tab.verdict
    sheet = openpyxl.load_workbook(io.BytesIO(tab.download("Results (Excel)")))["Trainees"]
    names = [(cell.value, cell.data_type) for cell in sheet["A"][1:]]
    assert names == [("<b>Sam", "s"), ("=1+1", "s")]


@pytest.fixture
def live(tab):
    """A paused live exercise, in which the field has reported a T1 who needs a level 1."""
    tab.click("Start a live exercise")
    tab.click("Pause")
    patient = Patient(id="<b>7", station="crash", triage="T1", needs_level1=True)
    session_in(tab).act(lambda state: Step(at_min=state.now, patients=(patient,)))
    tab.poll()
    return tab


def test_a_live_exercise_has_a_link_for_each_role_and_counts_new_reports(live):
    assert "7 reported" in live.verdict
    live.open_menu("Join")
    field, hospital = live.texts("code")
    assert "/field?code=" in field
    assert "/hospital?code=" in hospital


def test_an_override_must_suit_the_patient(live):
    live.select("Override for", "<b>7")
    live.select("Send to", "ZGT Almelo")
    live.click("Override")
    assert "ZGT Almelo cannot take <b>7" in live.errors
    live.select("Override for", "4")
    live.click("Override")
    hospitals = {row["Patient"]: row["Hospital"] for row in live.table()}
    assert hospitals["4"] == "ZGT Almelo (override)"


def test_a_hospital_that_closes_raises_an_alarm(live):
    live.select("What happens", "A hospital closes")
    live.select("Hospital", "MST Enschede")
    live.click("Fire it now")
    assert "MST Enschede: closes" in live.text_of(".sb-alarm")


def test_after_a_live_exercise_the_next_starts_afresh(live):
    first = session_in(live)
    live.click("Finish now")
    live.click("Leave")
    live.click("Start a live exercise")
    assert first.ended
    assert attempts.live_session() is session_in(live) is not first
    assert "6 reported" in live.verdict


@pytest.mark.parametrize(
    ("source", "offered"),
    [("Coach crash", "Drill 2"), ("The open incident", "Road crash near Rijssen")],
)
def test_after_a_debrief_the_attempt_and_the_whole_drill_are_there(tab, source, offered):
    tab.select("Incident", source)
    tab.click("Start a drill")
    first = session_in(tab)
    first.act(lambda state: Step(at_min=state.now, patients=(late_patient(state),)))
    finish(tab)
    tab.click("Debrief")
    assert "as in Attempt 1" in tab.title
    tab.reload()
    tab.go("training")
    assert "See Attempt 1" in tab.labels("button")
    tab.click("Start a drill")
    assert tab.title.startswith(offered)
    assert (session_in(tab).setup.name, session_in(tab).setup.incident) == (
        "Attempt 2",
        first.setup.incident,
    )


def late_patient(state):
    return Patient(id="late", station=state.incident.stations[0].id, triage="T2")


def test_looking_at_a_live_exercise_does_not_switch_the_phones_to_it(live):
    number, LAUNCH.live = LAUNCH.live, None
    live.reload()
    assert LAUNCH.live is None
    live.click("Switch them to this one")
    assert LAUNCH.live == number


def test_a_half_filled_form_outlasts_a_change_of_language(tab):
    tab.select("Incident", "A new one")
    tab.fill("Town or coordinates", "Goor")
    tab.fill("Casualties", 7)
    tab.switch_language("de")
    tab.switch_language("en")
    tab.click("Start a drill")
    assert "Goor" in tab.title
    assert len(tab.app.session_state["opened"].incident.patients) == 7
