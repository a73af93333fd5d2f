import pytest

from core import Incident, InputError
from core.coverage.problem import Base, Coverage, Demand, Period
from core.formats.incidents import load_sample
from core.model import Event, Hospital, Patient, Problem, Vehicle
from core.model.settings import Curve, Settings
from dashboard.app.text.error_words import in_users_words
from dashboard.app.text.language import say, speaking


def refusal(**changes):
    with pytest.raises(InputError) as caught:
        load_sample("crash").replace(**changes)
    return caught.value


def test_a_list_and_a_field_are_named_as_on_screen_in_each_language():
    error = refusal(hospitals=[{"id": "A", "t1_per_hour": -1}])
    assert str(error) == "hospitals, row 1 (A), t1_per_hour: must be 0 or more, not -1"
    assert in_users_words(error) == "Hospitals, row 1 (A), T1 an hour: must be 0 or more, not -1"
    with speaking("nl"):
        assert say(in_users_words(error)).startswith("Ziekenhuizen, rij 1 (A), T1 per uur: ")


def test_a_cause_names_its_list_as_on_screen():
    first = load_sample("crash").patients[0]
    text = in_users_words(refusal(patients=[first, first]))
    assert text == 'Patients, row 2 (1), Patient: "1" is already used in Patients, row 1'


@pytest.mark.parametrize(
    "record",
    [Incident, Hospital, Vehicle, Patient, Event, Settings, Curve, Coverage, Base, Demand, Period],
)
def test_every_field_has_words(record):
    for name in {*record.model_fields} - {"format"}:
        assert in_users_words(InputError([Problem("wrong", field=name)])) != f"{name}: wrong"


def test_the_header_of_a_users_table_stays():
    error = InputError([Problem("wrong", row=3, field="beds")])
    assert in_users_words(error) == "row 3, beds: wrong"


def test_a_json_file_that_the_user_wrote_keeps_its_own_names(open_page):
    tab = open_page("crash")
    text = tab.download("(JSON)").decode().replace('"t1_per_hour": ', '"t1_per_hour": -', 1)
    tab.upload(("mine.json", text.encode()))
    assert "mine.json: hospitals, row 1" in tab.errors
    assert "t1_per_hour: must be 0 or more" in tab.errors
