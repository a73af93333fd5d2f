from playwright.sync_api import expect

from tools.driving import Server, Tab, role_page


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
            "<b>7, T1: MST Enschede, leaves"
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
