import io

import openpyxl
from playwright.sync_api import expect

from tools.driving import role_page


def item(page, part, name):
    return page.locator(f'#{part} .item[data-id="{name}"] button').first


def test_a_whole_drill(open_app):
    tab = open_app(page="training")
    page, verdict = tab.page, tab.page.locator(".sb-verdict")
    drill = page.frame_locator("iframe")
    tab.click("Start a drill")
    expect(drill.locator("#report")).to_contain_text("first report from the scene")
    expect(drill.locator("#patients .item")).to_have_count(3)
    drill.locator("[data-hospital=MST] .sb-hospital").click()
    # 10 minutes at the scene, and a drive of 17.
    expect(drill.locator("#sent")).to_contain_text("reaches MST Enschede at 09:27")
    tab.reload()
    expect(drill.locator("#patients .item")).to_have_count(2)

    tab.open_menu("Trainer")
    tab.fill("How many", "1")
    tab.click("Fire it now")
    tab.close_menu()
    expect(drill.locator("#news")).to_contain_text("1 more casualty is found")
    for _ in range(30):
        if "everyone has a trip" in drill.locator("#report").inner_text():
            break
        drill.locator("#hint").click()
        expect(drill.locator("#advice")).to_contain_text("Hint:")
        drill.locator("#follow").click()
        expect(drill.locator("#follow")).to_be_hidden()
    drill.locator("#finish").click()
    expect(verdict).to_contain_text("for the adviser")
    expect(tab.kpi("Left behind")).to_have_text(["0", "0"])
    tab.settle()

    tab.open_menu("Try again")
    tab.click("Try again from here")
    expect(drill.locator("#patients .item")).to_have_count(1)
    drill.locator("#finish").click()
    drill.locator("#finish-anyway").click()
    expect(verdict).to_contain_text("leaves more people behind")


def test_a_class(open_app, browser):
    tab = open_app(page="training")
    tab.tick("Unaided")
    tab.click("Start it for a class")
    link = tab.page.locator("[data-testid=stCode] code").inner_text()
    phone, laptop = role_page(browser, link, 390, 740), role_page(browser, link)
    for page, name in ((phone, "=1+1"), (laptop, "<b>Sam")):
        page.get_by_label("Your name").fill(name)
        page.get_by_role("button", name="Start my drill").click()
        expect(page.locator("#patients .item")).to_have_count(3)
    expect(phone.locator("[aria-pressed=true]")).to_have_count(0)
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390

    item(phone, "patients", "003").click()
    item(phone, "hospitals", "ALM").click()
    expect(phone.locator("#sent .item")).to_have_count(1)
    phone.goto(link)
    phone.get_by_role("button", name="Go on as =1+1").click()
    expect(phone.locator("#patients .item")).to_have_count(2)
    expect(laptop.locator("#patients .item")).to_have_count(3)
    expect(tab.page.locator(".sb-attempts tr", has_text="<b>Sam")).to_contain_text("0 of 3 sent")

    tab.open_menu("End the class")
    tab.click("Finish now")
    expect(phone.locator("#result")).to_contain_text("Broken rule")
    expect(tab.page.locator(".sb-verdict")).to_contain_text("habits of 2 trainees")
    sheet = openpyxl.load_workbook(io.BytesIO(tab.download("Results (Excel)")))["Trainees"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [
        ("<b>Sam", "s"),
        ("=1+1", "s"),
    ]
