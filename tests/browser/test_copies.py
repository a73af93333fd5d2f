from playwright.sync_api import expect

LOG = "Patient;Hospital;Leaves;Arrives\n1;MST;10:02;10:40\n2;Almelo;10:02\n3;Almelo;10:02\n"


def test_copy_a_log_move_a_patient_and_undo(open_app):
    tab = open_app("crash", "--offline")
    tab.go("Debrief")
    tab.paste(LOG)
    tab.fill("Team or year", "<i>Blue</i>")
    tab.click("Score this log")
    tab.click("Move a patient", "tab")
    effect = tab.page.locator(".sb-effect")
    tab.select("Goes to", "Stays at the scene")
    expect(effect).to_contain_text("1 more patient gets no care. Against <i>Blue</i>:")
    tab.click("Undo this move")
    expect(effect).to_have_text("This copy is the same as <i>Blue</i>.")
    tab.click("Plan the rest")
    expect(effect).to_contain_text("2 more patients get care.", timeout=90_000)

    tab.go("Dispatch")
    tab.click("Plans to compare")
    expect(tab.page.get_by_role("checkbox", name="Blue")).to_have_count(2)
