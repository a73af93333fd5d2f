"""All HTML stands in templates, and users' text stays text in each of them."""

import ast
import re
from functools import partial
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import pytest

import core
import dashboard
from core.debriefing.assembly import assemble_debrief
from core.debriefing.review import review
from core.importing.logs import log_of_plan
from core.model.card import Card
from core.model.scored_plan import ScoredPlan
from core.text import msg
from dashboard.app.templates import inline_script, inline_style, render
from dashboard.app.text import wording
from dashboard.app.text.language import speaking
from dashboard.debrief.lanes import Lane, Mark, lanes_html
from dashboard.debrief.projector import projector_html
from dashboard.debrief.report import report_html
from dashboard.debrief.reviewed import Reviewed
from dashboard.what_if.card.printed_card import card_html
from dashboard.what_if.card.tickets import MOST_LISTED
from dashboard.widgets import banners
from dashboard.widgets.html_table import table_html
from dashboard.widgets.kpi_table import kpi_html

ROOT = Path(dashboard.__file__).parent
# Not a named group of a regular expression, and not Plotly's <extra>, which is no HTML.
TAG = re.compile(r"(?<!\?P)(?<!\\g)<(?!/?extra>)(/?[a-z][a-z0-9]*(\s|/?>|$)|!doctype)")
TYPED = '<img src=x> {{7*7}} &amp; "A"'


class Parsed(HTMLParser):
    """What a browser would make of some HTML: its tags, its tooltips and its visible text."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.tooltips, self.text = [], [], ""
        self.feed(str(html))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.tooltips += [value for name, value in attrs if name == "title"]

    def handle_data(self, data):
        if self.cdata_elem not in ("script", "style"):
            self.text += data


def sources():
    for path in sorted(ROOT.rglob("*.py")):
        yield path.relative_to(ROOT).as_posix(), path.read_text("utf-8")


def has_tag(source):
    constants = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Constant))
    return any(TAG.search(node.value) for node in constants if isinstance(node.value, str))


def test_only_plotlys_helper_has_tags_in_python():
    assert [name for name, source in sources() if has_tag(source)] == ["widgets/charts/markup.py"]


@pytest.mark.parametrize("source", ['"<br>"', "f'<div class=\"{a}\">'", 'f"{a}</{b}></td>"'])
def test_the_search_for_tags_finds_them(source):
    assert has_tag(source)


def test_there_is_one_jinja_environment():
    found = [name for name, source in sources() for _ in re.findall(r"\bEnvironment\(", source)]
    assert found == ["app/templates.py"]


PIECES = {
    "verdict": partial(banners.verdict, TYPED),
    "verdict's lead": partial(banners.verdict, "", lead=TYPED),
    "alarm": partial(banners.alarm, [TYPED]),
    "alarm's summary": partial(banners.alarm, ["a"], summary=TYPED),
    "doubt": partial(banners.doubt, TYPED),
    "doubt's details": partial(banners.doubt, "a", details=[TYPED]),
    "quiet line": partial(banners.quiet, TYPED),
    "value of a message": partial(banners.quiet, msg("Wrote {file}", file=TYPED)),
    "table's heading": partial(table_html, [[TYPED]]),
    "table's first column": partial(table_html, [["a"], [TYPED]]),
    "table's cell": partial(table_html, [["a", "b"], ["c", TYPED]]),
    "title": partial(render, "widgets/title.html", name=TYPED, notes=""),
    "plan's title": partial(
        render, "dispatch/plan_title.html", plan=SimpleNamespace(title=TYPED, colour="red")
    ),
    "drill's headline": partial(
        render, "training/drill_result.html", headline=TYPED, is_graded=False
    ),
}


def assert_stays_text(html):
    parsed = Parsed(html)
    assert TYPED in parsed.text
    assert "img" not in parsed.tags


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("piece", PIECES)
def test_typed_text_stays_text(piece, language):
    with speaking(language):
        assert_stays_text(PIECES[piece]())


def test_typed_text_stays_in_its_tooltip():
    assert Parsed(banners.verdict("a", lead="b", tip=TYPED)).tooltips == [TYPED]
    assert Parsed(render("widgets/title.html", name="a", notes=TYPED)).tooltips == [TYPED]


@pytest.fixture(scope="module")
def incident():
    crash = core.load("crash")
    hospitals = [hospital.replace(name=TYPED) for hospital in crash.hospitals]
    return crash.replace(name=TYPED, notes=TYPED, hospitals=hospitals)


def test_typed_text_stays_text_in_a_timeline_and_in_key_figures(incident):
    assert_stays_text(lanes_html(incident, [Lane(TYPED, [Mark(1), Mark(2, 5)])]))
    assert_stays_text(kpi_html(incident, [(TYPED, "red", True)], wording.HEADLINES))


@pytest.mark.parametrize("tickets", [1, MOST_LISTED + 1])
def test_typed_text_stays_text_on_a_short_and_a_long_card(incident, tickets):
    html = card_html(incident, Card(tickets={"T2": (incident.hospitals[0].id,) * tickets}))
    assert_stays_text(html)
    assert Parsed(html).tags.count("i") == tickets


def test_typed_text_stays_text_in_the_report(incident):
    log = log_of_plan(TYPED, core.solve(incident, "nearest").plan.trips)
    debriefing = assemble_debrief(incident, [log])
    team = debriefing.teams[0]
    best = ScoredPlan.from_result(TYPED, core.solve(debriefing.incident, "soonest"), "red")
    html = report_html([Reviewed(team, best, review(team))])
    assert_stays_text(html)
    assert_stays_text(projector_html(Reviewed(team, best, review(team))))
    assert "section" in Parsed(html).tags
    assert "<div" not in Parsed(html).text


def test_a_piece_inside_another_is_escaped_once():
    parsed = Parsed(banners.verdict(banners.quiet(TYPED)))
    assert (parsed.tags, parsed.text) == (["div", "div"], TYPED)


def test_our_own_styles_and_scripts_are_not_escaped():
    assert inline_style('a > b { content: "c" }') == '<style>a > b { content: "c" }</style>'
    assert inline_script("a < b && c") == "<script>a < b && c</script>"


def test_an_alarm_without_lines_is_nothing():
    assert banners.alarm([]) == ""


def test_a_coverage_maps_share_is_bold_inside_its_sentence():
    share = SimpleNamespace(value=0.925)
    html = render("coverage/map_title.html", title="Now", ambulances=2, share=share, drive=6.0)
    assert html == "<b>Now</b>: 2 ambulances, <b>92.5%</b> in time, mean drive 6.0 min"
