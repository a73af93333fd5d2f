"""What outlasts a reload or a restart, and the Open menu."""


def test_the_first_request_may_be_for_another_page(open_page):
    assert "Start a drill" in open_page("crash", page="training").labels("button")


def test_a_reload_and_a_second_tab_have_the_edit(open_page):
    tab = open_page("crash")
    tab.edit_cell("hospitals", 0, "T1 an hour", 2)
    tab.reload()
    assert tab.saved()["hospitals"][0]["t1_per_hour"] == 2
    assert tab.second_tab().saved() == tab.saved()


def test_a_restart_comes_back_to_the_same_page_and_work(open_page):
    tab = open_page("crash")
    tab.edit_cell("hospitals", 0, "T1 an hour", 2)
    tab.go("import")
    tab = open_page()
    assert tab.title == "Import"
    tab.go("dispatch")
    assert tab.saved()["hospitals"][0]["t1_per_hour"] == 2


def test_an_incident_is_renamed_copied_deleted_and_brought_back(open_page):
    tab = open_page("crash")
    tab.open_menu("Open")
    tab.fill("Rename", "Mine")
    tab.click("Copy")
    tab.open_menu("Open")
    tab.click("Delete")
    assert tab.title == "Mine"
    tab.open_menu("Open")
    tab.click("Undo deleting Mine (copy)")
    assert len(tab.options("Saved incidents")) == 2
