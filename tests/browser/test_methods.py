from playwright.sync_api import expect

from core.formats.samples import SAMPLES

OWN = {
    "city": ("Survival", "Rescue threshold, 30%"),
    "collapse": ("Physicians", "Load on each physician"),
    "shanghai": ("Beds kept", "Beds kept for the critical"),
}


def test_a_papers_sample_opens_with_its_own_chart_and_no_other(open_app):
    tab = open_app("city", "--offline")
    for sample, (own, text) in OWN.items():
        if sample != "city":
            tab.click("Open")
            tab.click(SAMPLES[sample].title)
        for name, _ in OWN.values():
            found = tab.page.get_by_role("tab", name=name, exact=True)
            expect(found).to_have_count(int(name == own))
        tab.click(own, "tab")
        expect(tab.page.get_by_text(text)).to_be_visible()


def test_a_tag_that_disagrees_with_the_vital_signs_is_flagged(open_app):
    tab = open_app("crash", "--offline")
    tab.click("Patients", "tab")
    tab.tick("Vital signs")
    tab.edit_cell("patients", 4, 3, "36")
    expect(tab.page.get_by_text("disagrees with the vital signs for 1 patient")).to_be_visible()
