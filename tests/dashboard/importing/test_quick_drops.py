"""A second drop, which reaches the server while the first is being read."""

import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.scriptrunner_utils.script_requests import RerunData
from streamlit.runtime.uploaded_file_manager import UploadedFileRec

from dashboard.importing import intake
from tests.incidents import CASES

BATHMEN = CASES / "teams" / "bathmen.xlsx"


@pytest.fixture
def drop_both(open_page, monkeypatch):
    def drop(first, second):
        tab = open_page("crash", page="debrief")
        uploader, take = tab.elements("file_uploader")[-1], intake._take

        def take_and_get_another(*given):
            monkeypatch.setattr(intake, "_take", take)
            context, both = get_script_run_ctx(), uploader._widget_state
            both.file_uploader_state_value.uploaded_file_info.add(file_id="2", name=second.name)
            file = UploadedFileRec("2", second.name, "", second.read_bytes())
            context.uploaded_file_mgr.add_file(context.session_id, file)
            states = WidgetStates(widgets=[both])
            context.script_requests.request_rerun(
                RerunData(widget_states=states, page_script_hash=context.page_script_hash)
            )
            take(*given)

        monkeypatch.setattr(intake, "_take", take_and_get_another)
        uploader.set_value([(first.name, first.read_bytes(), "application/octet-stream")])
        tab._draw(uploader._widget_state)
        return tab

    return drop


def test_two_teams_both_arrive(drop_both):
    tab = drop_both(BATHMEN, CASES / "teams" / "team-b.xlsx")
    assert len(tab.saved()["logs"]) == 2


def test_of_two_exercises_the_first_is_said_to_be_under_open(drop_both):
    tab = drop_both(BATHMEN, CASES / "exercises" / "dalfsen.xlsx")
    assert "45 casualties" in tab.verdict
    assert "“bathmen” was open before this" in tab.text


def test_the_refusal_of_the_first_is_still_told(drop_both, tmp_path):
    (tmp_path / "broken.json").write_text("{", "utf-8")
    tab = drop_both(tmp_path / "broken.json", BATHMEN)
    assert "16 casualties" in tab.verdict
    assert "broken.json" in tab.text


def test_a_file_with_a_question_is_not_pushed_aside(drop_both, tmp_path):
    (tmp_path / "list.csv").write_text("Hospital;Beds\nNoord;3\nZuid;4\n", "utf-8")
    tab = drop_both(tmp_path / "list.csv", BATHMEN)
    assert "Not opened yet: bathmen.xlsx. Finish list.csv here" in tab.text
