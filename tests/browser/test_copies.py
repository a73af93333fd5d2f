from playwright.sync_api import expect


def test_a_move_shows_its_effect(open_app):
    tab = open_app()
    effect = tab.page.locator(".sb-effect")
    tab.open_tab("Move a patient")
    tab.select("Plan or log", "Soonest care")
    tab.select("Patient", "3 (")
    tab.select("Goes to", "Almelo")
    expect(effect).to_contain_text("Against Soonest care:")


def test_a_click_takes_what_was_typed_just_before_it(open_app):
    tab = open_app()
    tab.open_tab("Your region's card")
    tab.page.get_by_label("Other T1").fill("4 x Almelo")
    tab.button("Score this card").click()
    expect(tab.page.locator(".sb-kpis").first).to_contain_text("Your region's card")
