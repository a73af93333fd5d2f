from core.editing.work import StoredWork
from dashboard.widgets.editors import injects
from dashboard.widgets.editors.grid_edits import Changes
from tests.core.editing.test_injects import GIVEN


def test_typed_cells_become_injects_and_the_table_names_their_effect():
    work = StoredWork(GIVEN.replace(start="2027-03-01T19:30"))
    typed = Changes({"I1": {"at_min": "19:55"}}, [{"at_min": "20:00", "text": "Rain"}], ["I2"])
    table = injects.grid_table(injects.edit(work, typed).state)
    assert table.ids == ["I1", "007", "I3"]
    assert list(table.frame["at_min"]) == ["19:55", "19:39", "20:00"]
    assert list(table.frame["effect"][::2]) == ["MST: closes", ""]
