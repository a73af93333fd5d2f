import re

from playwright.sync_api import expect


def test_the_questions_on_size_and_place(open_app):
    tab = open_app("crash", "--offline")
    verdicts = tab.page.locator(".sb-verdict").filter(visible=True)
    tab.go("What-if")
    tab.fill("Target in time (%)", "20")
    expect(verdicts).to_contain_text("1 ambulance gets 20% of T1 and T2 patients")
    tab.click("How large an incident?", "tab")
    expect(verdicts).to_contain_text("with 20% in care in time")

    tab.click("What if it happens elsewhere?", "tab")
    expect(tab.map.locator(".sb-share").first).to_be_visible()
    tab.fill("Move the scene to", "Marseille")
    expect(verdicts.last).to_contain_text("At Marseille, 0% of T1 and T2 patients")
    tab.fill("Places", "1")
    tab.fill("Within (km)", "500")
    tab.page.get_by_label("Places", exact=True).fill("1000")
    tab.page.keyboard.press("Enter")
    expect(tab.page.get_by_text(re.compile(r"Places: [1-9]\d* of"))).to_be_visible()
    tab.click("Stop")
    expect(verdicts.first).to_contain_text("Stopped after")
    assert tab.outside == []


def test_a_regions_card_is_scored_and_ours_prints_on_one_page(open_app):
    tab = open_app("crash", "--offline")
    tab.go("What-if")
    tab.click("What do we hand the dispatcher?", "tab")
    tab.page.get_by_text("Enter your region's own card").click()
    tab.settle()
    tab.page.get_by_label("Other T1").fill("Paris 4")
    tab.click("Score this card")
    expect(tab.page.get_by_text("Other T1, line 1")).to_be_visible()
    tab.page.get_by_label("Other T1").fill("4 x Almelo")
    tab.click("Score this card")
    expect(tab.page.locator(".sb-verdict")).to_contain_text("Your region's card loses")
    printed = tab.download("Download the card to print").decode()

    tab.go("Dispatch")
    expect(tab.page.locator(".sb-kpis").first).to_contain_text("Your region's card")
    tab.page.set_content(printed)
    assert len(re.findall(rb"/Type\s*/Page\b", tab.page.pdf(prefer_css_page_size=True))) == 1


def test_from_a_variation_to_its_difference(open_app):
    tab = open_app("crash", "--offline")
    tab.go("What-if")
    tab.click("Variations", "tab")
    tab.select("Hospital", "MST Enschede")
    tab.click("And also")
    tab.select("What if", "Slow the roads")
    tab.fill("Name", "Storm")
    tab.click("Try it")
    row = tab.page.locator(".sb-kpis tr", has_text="Storm")
    expect(row).to_contain_text("1 of 5")
    expect(row).to_contain_text("worse")
    tab.click("Draijer's six scenarios")
    expect(tab.page.locator(".sb-kpis tbody tr")).to_have_count(7)
    expect(tab.page.locator(".sb-kpis tr", has_text="No helicopters")).to_contain_text("none")
    tab.click("Which hospital can we least lose?", "tab")
    expect(tab.page.locator(".sb-verdict")).to_contain_text("least afford to lose MST Enschede")
    tab.click("Stress test", "tab")
    tab.fill("Runs", "20")
    tab.click("Run the stress test")
    expect(tab.page.locator(".sb-verdict")).to_contain_text("of 20 runs")
