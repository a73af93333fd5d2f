from playwright.sync_api import expect

from core.formats.incident_json import record_json
from tests.core.training.whiteboards import EXERCISE
from tools.driving import Server, role_page


def test_a_run_from_the_first_tap_to_the_debrief(browser, open_url, tmp_path):
    path = tmp_path / "exercise.json"
    path.write_text(record_json(EXERCISE), "utf-8")
    server = Server(path, "--offline", "--workspace", tmp_path / "work.sqlite")
    with server:
        tab = open_url(f"{server.url}/exercise")
        tab.open_tab("Run")
        tab.click("Open the control screen")
        link = tab.page.get_by_role("link", name="In its own window").get_attribute("href")
        address = tab.page.url
        tab.context.close()
        screen = role_page(browser, server.url + link)
        entries = screen.locator("#entries .line div")

        screen.locator("[data-jump='5']").dblclick()
        expect(screen.locator("#clock")).to_have_text("14:05")
        screen.locator("#patients [data-id='2']").dblclick()
        screen.locator("#vehicles [data-id='05-101']").click()
        screen.get_by_role("button", name="Isala Meppel").dblclick()
        screen.locator("#patients [data-id='3']").click()
        screen.get_by_role("button", name="Along with 2 in 05-101").click()
        screen.locator("#line").fill("1 05-102 Isala")
        screen.keyboard.press("Enter")
        screen.locator("#line").fill("4 stays")
        screen.keyboard.press("Enter")
        screen.locator("#questions").get_by_role("button", name="Isala Zwolle").click()
        expect(entries).to_have_text(
            [
                "1: 05-102 → Isala Zwolle",
                "4: stays",
                "3: 05-101 → Isala Meppel",
                "2: 05-101 → Isala Meppel",
            ]
        )

        entries.first.click()
        screen.locator("#correction [name=time]").fill("14:03")
        screen.locator("#correction [name=hospital]").select_option("RK")
        screen.get_by_role("button", name="Save").click()
        expect(screen.locator("#entries .line").first).to_have_text(
            "14:031: 05-102 → Rode Kruis Beverwijk"
        )

    screen.locator("#observation").fill("<b>No vest</b>")
    screen.keyboard.press("Enter")
    expect(screen.locator("#trouble")).to_contain_text("Not yet saved: 1")
    with server:
        expect(entries.first).to_have_text("<b>No vest</b>")
        expect(entries).to_have_count(5)
        tab = open_url(address)
        tab.open_menu("Stop")
        tab.click("Stop and debrief")
        expect(tab.button("Projector")).to_be_visible()
        expect(screen.locator("#status")).to_have_text("The exercise has ended.")
