from playwright.sync_api import expect

from tools.driving import Server, Tab, role_page


def test_a_whole_drill(open_app):
    tab = open_app("crash", "--offline")
    page, verdict = tab.page, tab.page.locator(".sb-verdict")
    tab.go("Training")
    tab.click("Van crash: 7 patients, about five minutes")
    expect(page.locator(".st-key-pick-patients button")).to_have_count(3)
    tab.map.locator("[data-hospital=ALM] .sb-hospital").click()
    expect(verdict).to_contain_text("003 reaches ZGT Almelo at 09:14 and has care at once")
    tab.settle()
    page.reload()
    tab.settle()
    expect(page.locator(".st-key-pick-patients button")).to_have_count(2)
    page.locator(".st-key-pick-patients button", has_text="002").click()
    expect(verdict).to_contain_text("send 002")
    page.locator(".st-key-pick-hospitals button", has_text="Hengelo").click()
    expect(page.locator(".sb-clock")).to_have_text("09:06")

    tab.click("Trainer")
    tab.fill("How many", "1")
    tab.click("Fire it now")
    page.keyboard.press("Escape")
    expect(page.locator(".st-key-pick-patients")).to_contain_text("009")
    for _ in range(30):
        if "Everyone has a trip" in verdict.inner_text():
            break
        assert "hindsight" not in page.locator("body").inner_text().lower()
        page.get_by_role("button", name="Hint").filter(visible=True).click()
        tab.click("Do that")
    tab.click("Finish")
    expect(verdict).to_contain_text("for the adviser")
    expect(tab.kpi("Left behind")).to_have_text(["0", "0", "0"])
    survivors = tab.kpi("Expected survivors").first.inner_text().lstrip("★ ")

    tab.click("Debrief")
    expect(verdict).to_contain_text(f"Attempt 1: {survivors} expected survivors")
    tab.go("Training")
    tab.click("Try again from here")
    expect(page.locator(".sb-title")).to_contain_text("Attempt 2")
    expect(page.locator(".st-key-pick-patients button")).to_have_count(1)
    tab.click("Finish")
    tab.click("Leave")
    expect(tab.kpi("Left behind")).to_have_text(["★ 0", "1"])


def test_a_live_exercise_with_three_roles(browser):
    with Server(
        "crash", "--offline", "--live", "--passcode", "abc", "--listen", "127.0.0.1"
    ) as server:
        tab = Tab(browser, f"{server.url}/?code=abc")
        tab.click("Pause")
        tab.click("Join")
        expect(tab.page.locator("[data-testid=stCode] code")).to_have_count(2)
        links = tab.page.locator("[data-testid=stCode] code").all_inner_texts()
        tab.page.keyboard.press("Escape")
        field, hospital = role_page(browser, links[0], 390, 740), role_page(browser, links[1])

        field.get_by_label("Tag number").fill("<b>7")
        field.get_by_label("Needs a level 1").check()
        field.get_by_role("button", name="T1").click()
        expect(field.get_by_role("status")).to_contain_text(
            "<b>7, T1: MST Enschede, physician MST-"
        )
        assert field.evaluate("document.documentElement.scrollWidth") <= 390
        expect(tab.page.locator(".sb-verdict")).to_contain_text("7 reported")
        hospital.get_by_label("Your hospital").select_option("MST")
        expect(hospital.locator("#coming")).to_contain_text("<b>7")

        tab.select("Override for", "<b>7")
        tab.select("Send to", "ZGT Almelo")
        tab.click("Override")
        expect(tab.page.get_by_text("ZGT Almelo cannot take <b>7")).to_be_visible()
        tab.select("Override for", "4")
        tab.click("Override")
        expect(field.locator("tr", has_text="T2").filter(has_text="Almelo").first).to_be_visible()
        expect(tab.page.locator("[data-testid=stDataFrame]").first).to_contain_text(
            "Almelo (override)"
        )

        hospital.get_by_label("Open").uncheck()
        hospital.get_by_role("button", name="Update capacity").click()
        expect(tab.page.locator(".sb-alarm")).to_contain_text("MST Enschede: closes")
        expect(field.get_by_role("status")).to_contain_text("No level 1 hospital is open")
        field.goto(server.url)
        expect(field.locator("body")).to_contain_text("This needs a code")
        assert tab.errors == tab.outside == []
        for page in (field, hospital, tab.page):
            page.context.close()


def test_reports_wait_on_the_phone_until_they_are_sent(browser):
    with Server("crash", "--offline", "--live", "--passcode", "abc") as server:
        field = role_page(browser, f"{server.url}/field?code=abc", 390, 740)
        expect(field.locator("#reported tr")).to_have_count(6)
        field.route("**/api/**", lambda route: route.abort())
        for tag, triage in (("a", "T1"), ("b", "T2")):
            field.get_by_label("Tag number").fill(tag)
            field.get_by_role("button", name=triage).click()
        field.reload()
        expect(field.locator("#unsent tr")).to_have_text(
            ["aT1Waiting to be sent", "bT2Waiting to be sent"]
        )
        field.unroute("**/api/**")
        expect(field.locator("#reported tr")).to_have_count(8)
        expect(field.get_by_text("Not sent yet")).to_be_hidden()
        field.context.close()
