import re

from playwright.sync_api import expect

from tests.incidents import CASES

ONLY_THE_HANDOUT = "body > :not(.page-one) { display: none; } .page-one { break-after: auto; }"


def test_a_large_exercise_prints_on_one_sheet_in_dutch(open_app):
    """Wider spacing stands in for a wider font."""
    tab = open_app(locale="nl-NL")
    tab.upload(CASES / "teams" / "sixty-patients.xlsx")
    report = tab.download("Rapport").decode()
    style = "<style>body { letter-spacing: 0.08em; }</style></head>"
    tab.page.set_content(report.replace("</head>", style, 1))
    tab.page.add_style_tag(content=ONLY_THE_HANDOUT)
    expect(tab.page.locator(".page-one .sb-lesson")).to_have_count(3)
    assert len(re.findall(rb"/Type\s*/Page\b", tab.page.pdf(prefer_css_page_size=True))) == 1


def test_the_date_of_an_action_is_typed_and_printed(open_app):
    tab = open_app(page="debrief")
    tab.paste("Patient;Hospital;Leaves\n1;MST;10:02\n")
    tab.click("Score this log")
    tab.open_tab("Goals and scorecard")
    tab.fill("New action", "Print a tally")
    with tab.causing_run():
        tab.page.get_by_test_id("stDateInput").get_by_role("spinbutton").first.click()
        tab.page.keyboard.type("01032027")
        tab.page.get_by_text("Agreed actions").click()
    assert "1 March 2027" in tab.download("Report").decode()
