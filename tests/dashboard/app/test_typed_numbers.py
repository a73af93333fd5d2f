import pytest

from core import InputError
from dashboard.app.text.language import speaking
from dashboard.app.text.typed_numbers import number_text, read_number


@pytest.mark.parametrize("language", ["en", "nl", "de"])
def test_a_comma_and_a_point_both_mark_decimals(language):
    with speaking(language):
        typed = ["2,5", "2.5", " 25 ", ",5", "0.125", "-1,25", ""]
        assert [read_number(text) for text in typed] == [2.5, 2.5, 25, 0.5, 0.125, -1.25, None]
        for value in (0, 100, 1200, 1.234, 52.123456, 1e6):
            assert read_number(number_text(value)) == value


@pytest.mark.parametrize(("language", "text"), [("en", "1,200"), ("nl", "1.200"), ("de", "1.200")])
def test_what_could_be_thousands_is_refused(language, text):
    with speaking(language):
        with pytest.raises(InputError, match="type 1200 or 1"):
            read_number(text)
        assert read_number(text, below_thousand=True) == 1.2


@pytest.mark.parametrize("text", ["many", "1,2,3", "nan", "1e3", "2 5"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="must be a number"):
        read_number(text)
