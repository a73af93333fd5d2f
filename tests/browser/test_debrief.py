from playwright.sync_api import expect

TEAM = "<i>Blue</i> {{7*7}}"
LOG = "Patient;Hospital;Leaves;Arrives\n1;MST;10:02;10:40\n2;Almelo;10:02\n"
LOG += "3;Almelo;10:02\n4;MST\n5;Paris\n"


def test_a_log_is_mended_replayed_and_reported(open_app):
    tab = open_app(page="debrief")
    tab.paste(LOG)
    tab.fill("Team or year", TEAM)
    tab.click("Score this log")
    tab.open_tab("Log")
    tab.edit_cell("log", 4, 3, "MST")
    expect(tab.page.locator(".sb-verdict")).not_to_contain_text("set aside")

    tab.open_tab("Replay")
    replay = tab.page.frame_locator("iframe")
    expect(replay.locator(".status").first).to_have_text(
        "5 at the scene, 0 on the way, 0 queueing, 0 in care"
    )
    # At 10:30 patient 1 is still driving, by the log, and 3 waits for Almelo's one T1 an hour.
    replay.get_by_label("Time").fill("30")
    expect(replay.locator(".status").first).to_have_text(
        "0 at the scene, 1 on the way, 1 queueing, 3 in care"
    )
    replay.get_by_label("Speed").select_option("60")
    replay.get_by_role("button", name="Play").click()
    expect(replay.locator(".status").first).to_contain_text("5 in care")

    tab.click("Projector")
    projector = tab.page.frame_locator("iframe")
    expect(projector.locator("#place")).to_contain_text("1 /")
    tab.page.keyboard.press("ArrowRight")
    expect(projector.locator("h1:visible")).to_contain_text("1. Overloaded hospital")

    finding = "3 was sent to ZGT Almelo while it had no room. No. 3 queued longest"
    tab.page.set_content(tab.download("Report").decode())
    for text in (finding, f"Map: {TEAM}", "10:40", "≈ 10:12"):
        expect(tab.page.locator("body")).to_contain_text(text)
    expect(tab.page.locator(".sb-anchor")).to_have_count(4)
    assert tab.outside == []
