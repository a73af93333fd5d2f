"""The projector view and the saved report, on a screen of 1280 by 720."""

import pytest
from playwright.sync_api import expect

import core
from core.debriefing.assembly import assemble_debrief
from core.debriefing.review import review
from core.model.log import Log, LogRow
from core.model.scored_plan import ScoredPlan
from core.model.trainer_notes import LessonNote, TrainerNotes
from dashboard.app.text.language import speaking
from dashboard.debrief.projector import projector_html
from dashboard.debrief.report import report_html
from dashboard.debrief.reviewed import Reviewed

# Three T1s at once to a hospital that takes one an hour.
HOSPITALS = {"1": "MST", "2": "Almelo", "3": "Almelo", "4": "MST", "5": "MST"}
OVERFLOWS = "node => node.scrollHeight > node.clientHeight || node.scrollWidth > node.clientWidth"


def reviewed(incident=None, name="Blue", vehicle="", lessons=()):
    rows = [
        LogRow(line=line, patient=patient, hospital=hospital, vehicle=vehicle, depart_min=2.0)
        for line, (patient, hospital) in enumerate(HOSPITALS.items(), 1)
    ]
    log = Log(name=name, rows=rows, debrief=TrainerNotes(lessons=lessons))
    team = assemble_debrief(incident or core.load("crash"), [log]).teams[0]
    best = ScoredPlan.from_result("Best", core.solve(team.incident, "soonest"), "teal")
    return Reviewed(team, best, review(team))


@pytest.fixture
def page(browser):
    """Without a network. A request, or an error in a script, fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 720}, offline=True)
    opened, faults = context.new_page(), []
    opened.on("pageerror", faults.append)
    opened.on("request", faults.append)
    yield opened
    context.close()
    assert faults == []


def test_keys_and_buttons_step_from_the_answer_to_what_went_well(page):
    own = LessonNote(id="own-1", own=True, title="Radio discipline")
    page.set_content(projector_html(reviewed(lessons=[own])))
    heading = page.locator("h1:visible")
    expect(heading).to_contain_text("in care in time")
    for key, wanted in (
        ("ArrowLeft", "in care in time"),
        ("ArrowRight", "1. Overloaded hospital"),
        ("End", "What went well"),
        ("ArrowRight", "What went well"),
        ("PageUp", "Radio discipline"),
    ):
        page.keyboard.press(key)
        expect(heading).to_contain_text(wanted)
    page.get_by_label("Next screen").click()
    expect(heading).to_have_text("What went well")
    page.keyboard.press("Home")
    page.keyboard.press("PageDown")
    expect(heading).to_have_text("1. Overloaded hospital")

    page.keyboard.press("r")
    expect(page.locator(".status").first).to_contain_text("1 queueing")
    page.locator(".map").first.click()
    page.keyboard.press("ArrowLeft")
    expect(heading).to_contain_text("in care in time")
    expect(page.locator("#replay")).to_be_hidden()
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement !== null")


def test_a_struck_lesson_has_no_screen(page):
    page.set_content(projector_html(reviewed(lessons=[LessonNote(id="overload", struck=True)])))
    expect(page.locator("h1", has_text="Overloaded")).to_have_count(0)


@pytest.mark.parametrize("language", ["en", "nl", "de"])
def test_every_screen_fits_in_large_letters(page, language):
    with speaking(language):
        page.set_content(projector_html(reviewed()))
    for screen in page.locator(".screen").all():
        expect(screen).to_be_visible()
        assert not screen.evaluate(OVERFLOWS)
        assert screen.evaluate("node => parseFloat(node.style.fontSize)") >= 28
        page.keyboard.press("ArrowRight")


def test_a_very_long_word_does_not_widen_the_report(page):
    word, crash = "W" * 190, core.load("crash")
    incident = crash.replace(
        name=word,
        notes=word * 10,
        hospitals=[one.replace(name=f"{one.label} {word[:150]}") for one in crash.hospitals],
        patients=[one.replace(injury=word, deadline_min=1) for one in crash.patients],
    )
    page.set_content(report_html([reviewed(incident, name=word, vehicle=word)]))
    assert not page.locator("body").evaluate("node => node.scrollWidth > node.clientWidth + 1")
