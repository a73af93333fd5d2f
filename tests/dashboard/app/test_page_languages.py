"""In the pseudo-language every vowel from the catalogue has an accent, so plain words stand out."""

import json
import re
from functools import cache

import pytest

from core.formats.samples import SAMPLES, coverage_sample
from core.training.state import State
from dashboard.app.navigation import TITLES
from dashboard.app.text.language import _, speaking
from dashboard.training import attempts
from tests.dashboard.screen import label_of

WORD = re.compile(r"[^\W\d_]{3,}")
EXAMPLE_ADDRESS = "http://localhost:5000"
# Where Plotly's figures and the map's layers hold text that is shown.
SHOWN_KEYS = {"text", "name", "lines", "ticktext"}
LOG = "Patient;Hospital;Leaves;Arrives\n1;MST;10:02;10:40\n2;Almelo;10:02\n3;Almelo;10:02\n"


@cache
def own_names():
    """The words in the samples' values, without their titles and notes, which are translated."""
    files = (SAMPLES["crash"].content(), SAMPLES["drill-1"].content(), coverage_sample("twente"))
    words = {"Surgeboard", "min", "English", "Deutsch", "Nederlands", "Sieve", "mSTaRT"}
    for content in files:
        parts = (part for key, part in json.loads(content).items() if key != "assumed")
        for row in (row for part in parts if isinstance(part, list) for row in part):
            words.update(WORD.findall(f"{row.get('id', '')} {row.get('name', '')}"))
    return words


def texts_in(data, is_shown=False):
    if isinstance(data, dict):
        return [text for key in data for text in texts_in(data[key], key in SHOWN_KEYS)]
    if isinstance(data, list):
        return [text for one in data for text in texts_in(one, is_shown)]
    return [re.sub(r"<[^>]*>|%{[^}]*}", " ", data)] if is_shown and isinstance(data, str) else []


def plain_english(tab):
    drawn = [json.loads(chart.proto.spec) for chart in tab.elements("plotly_chart")]
    layer = tab.map if tab.elements("component_instance") else {}
    towns = [spot["name"] for spot in layer.get("spots", ())]
    texts = {*tab.texts(), *texts_in([*drawn, layer])}
    texts -= {EXAMPLE_ADDRESS, *towns, *tab.texts("code")}
    return {
        text
        for text in texts
        for word in WORD.findall(text)
        if word.isascii() and re.search("[aeiouy]", word) and word not in own_names()
    }


def in_every_tab(tab):
    """Each open tab is also drawn without an exception, or the step fails."""
    found, seen = plain_english(tab), set()
    with speaking("xx"):
        views = _("View")
    while unseen := [place for place in tab_places(tab) if place not in seen]:
        seen.add(unseen[-1])
        tab.open_tab(*unseen[-1])
        found |= plain_english(tab)
        for view in tab.options(views)[1:] if views in tab.labels("radio") else ():
            tab.select(views, view)
            found |= plain_english(tab)
    return found


def tab_places(tab):
    """Each tab's label, and how many before it have the same."""
    labels = tab.labels("tab")
    return [(label, labels[:index].count(label)) for index, label in enumerate(labels)]


def click_primary(tab):
    buttons = tab.elements("button")
    tab.click(next(label_of(one) for one in buttons if one.proto.type == "primary"))


def test_english_is_found_where_it_stands(open_page):
    assert {"Undo", "Hospitals", "No queue"} <= plain_english(open_page("crash"))


@pytest.mark.parametrize("page", TITLES)
def test_no_page_or_tab_bypasses_the_catalogue(open_page, page):
    assert in_every_tab(open_page("crash", page=page, language="xx")) == set()


def test_no_tab_of_a_region_bypasses_the_catalogue(open_page):
    tab = open_page("crash")
    incident = tab.download("(JSON)")
    tab.go("region")
    tab.upload(("crash.json", incident))
    tab.open_menu("Your regions")
    tab.fill("Rename", "Almelo")
    assert in_every_tab(tab.second_tab(language="xx")) == set()


def test_no_tab_of_a_debrief_bypasses_the_catalogue(open_page):
    tab = open_page("crash", page="debrief")
    tab.paste(LOG)
    tab.fill("Team or year", "2026")
    tab.click("Score this log")
    assert in_every_tab(tab.second_tab(language="xx")) == set()


def test_no_drill_or_result_bypasses_the_catalogue(open_page):
    tab = open_page("crash", page="training", language="xx")
    click_primary(tab)
    assert plain_english(tab) == set()
    attempts.session_of(int(tab.query["attempt"])).act(State.ending)
    tab.poll()
    assert tab.html.find(".sb-grade")
    assert plain_english(tab) == set()


def test_each_tab_has_its_browsers_language(open_page):
    english = open_page("crash")
    german = english.second_tab(locale="de-DE")
    assert [name for name, _ in german.map["triage"][:3]] == ["SK I", "SK II", "SK III"]
    assert german.kpi("Erwartete Überlebende")[0] == "4,2"
    english.switch_language("nl")
    german.open_tab("Einstellungen")
    assert german.find("Name", "text_input").value == "Verkehrsunfall bei Rijssen"


def test_a_change_of_language_keeps_the_work_and_the_goal(open_page):
    tab = open_page("crash")
    tab.edit_cell("hospitals", 0, "T1 an hour", 2)
    tab.select("What counts as best", "Most rescued")
    tab.switch_language("nl")
    assert tab.title == "Verkeersongeval bij Rijssen"
    assert "5 gered" in tab.verdict
    assert "T1 per uur" in tab.texts(inside="grid-hospitals")
    tab.switch_language("en")
    kept = tab.saved()
    assert (kept["name"], kept["hospitals"][0]["t1_per_hour"]) == ("Road crash near Rijssen", 2)


def test_choices_follow_a_change_of_language(open_page):
    tab = open_page("crash", page="coverage")
    tab.select("Period", "Night")
    tab.select("Model", "(MEXCLP")
    tab.switch_language("de")
    assert "Nacht: " in tab.verdict
    model = tab.find("Modell", "selectbox")
    assert "(MEXCLP" in model.options[model.proto.default]


def test_a_made_up_name_follows_a_change_of_language(open_page):
    tab = open_page("crash", page="what-if")
    tab.open_tab("Variations")
    tab.click("Try it")
    tab.click("Delete this variation")
    tab.switch_language("de")
    assert "Rückgängig: „ZGT Almelo abgemeldet“ gelöscht" in tab.labels("button")
