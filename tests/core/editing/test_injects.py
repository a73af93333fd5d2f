import pytest

import core
from core.editing.event_actions import remove_event
from core.editing.inject_actions import edit_injects
from core.editing.row_actions import change_rows, delete_rows
from core.editing.work import StoredWork
from core.formats.incidents import parse_exercise
from core.formats.workbook import workbook_bytes
from core.places.regions import region_of
from tests.incidents import incident

WORSE = {"triage": "T1", "impression": '"Grey"; pulse = weak', "avpu": "pain", "stridor": False}
GIVEN = incident(
    [{"id": "H", "name": "MST"}, {"id": "K"}],
    [{"triage": "T2", "sex": "female", "lethal_injury": False, "avpu": "posturing"}],
    events=[
        {"at_min": 20, "hospital": "H", "set": {"available": False}},
        {"at_min": 60, "hospital": "H", "set": {"available": True}},
        {"at_min": 9, "patient": "1", "set": WORSE},
    ],
    triage_rule="mstart",
).replace(
    injects=[
        {"id": "I1", "at_min": 20, "hospital": "H", "text": "MST closes.", "response": "Not MST."},
        {"id": "I2", "at_min": 20, "text": "=The press; MST"},
        {"id": "007", "at_min": 9, "patient": "1", "text": "Patient 1 looks worse than 11."},
    ]
)
WORK = StoredWork(GIVEN)


def times(done):
    after = done.state.incident
    return [event.at_min for event in after.events], [inject.at_min for inject in after.injects]


def test_an_event_moves_with_its_inject():
    assert times(edit_injects(WORK, {"I1": {"at_min": 25}})) == ([25, 60, 9], [25, 20, 9])
    assert times(edit_injects(WORK, {"I2": {"at_min": 25}})) == ([20, 60, 9], [20, 25, 9])
    with pytest.raises(core.InputError, match="cannot pass"):
        edit_injects(WORK, {"I1": {"at_min": 70}})


def test_the_two_are_deleted_together():
    both_gone = ([60, 9], [20, 9])
    assert times(edit_injects(WORK, deleted=["I1"])) == both_gone
    assert times(remove_event(WORK, GIVEN.events[0])) == both_gone
    assert times(delete_rows(WORK, "hospitals", ["H"])) == ([9], [20, 9])
    assert region_of(GIVEN).injects == ()


def test_the_sentence_follows_a_new_name():
    work = change_rows(WORK, "hospitals", {"H": {"id": "E", "name": "Enschede"}}).state
    closes, press, worse = change_rows(work, "patients", {"1": {"id": "7"}}).state.incident.injects
    assert (closes.hospital, closes.text, closes.response) == (
        "E",
        "Enschede closes.",
        "Not Enschede.",
    )
    assert press == GIVEN.injects[1]
    assert (worse.patient, worse.text) == ("7", "Patient 7 looks worse than 11.")


def test_a_file_in_which_they_have_drifted_is_refused():
    with pytest.raises(core.InputError, match=r"injects, row 1.*none at that time"):
        core.Incident.from_dict(GIVEN.to_dict() | {"events": []})


@pytest.mark.parametrize("language", ["en", "nl", "de"])
def test_the_workbook_reads_back(language):
    loaded = parse_exercise(workbook_bytes(GIVEN, language=language), "made.xlsx")
    assert (loaded.exercise.incident, loaded.problems, loaded.warnings) == (GIVEN, [], [])
    assert GIVEN.format == 3


def test_a_workbook_in_which_they_have_drifted_says_so():
    drifted = GIVEN.model_copy(update={"events": GIVEN.events[1:]})
    (warning,) = parse_exercise(workbook_bytes(drifted), "made.xlsx").warnings
    assert "MST closes" in warning
