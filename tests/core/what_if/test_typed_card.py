import pytest

from core import InputError
from core.what_if.card.typed import column_text, read_card
from tests.incidents import incident

GIVEN = incident([{"id": "MST", "name": "MST Enschede"}, {"id": "W", "name": "Ward 3"}])


@pytest.mark.parametrize(
    "line",
    ["2 x MST", "2x MST", "2× MST Enschede", "MST 2", "MST\t2", "2\tMST", "MST (2)", "mst;2"],
)
def test_ways_to_write_two_tickets(line):
    assert read_card(GIVEN, {"T1": line}).column("T1") == ("MST", "MST")


def test_a_number_in_a_name_is_no_count():
    assert read_card(GIVEN, {"T2": "Ward 3\n\n2 x Ward 3"}).column("T2") == ("W",) * 3


def test_what_is_shown_reads_back():
    tickets = ("W", "MST", "MST", "W")
    assert read_card(GIVEN, {"T2": column_text(GIVEN, tickets)}).column("T2") == tickets


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("MST\nParis 2", 'T2, line 2: .*"Paris"'),
        ("1. MST 4", "line 1"),
        ("MST\t2\t5", "line 1"),
        ("MST -2", "line 1"),
        ("MST 2,5", "line 1"),
        ("999999 x MST", "at most 20,000"),
        ("", "no ticket"),
    ],
)
def test_a_doubtful_line_is_refused_by_its_place(text, message):
    with pytest.raises(InputError, match=message):
        read_card(GIVEN, {"T2": text})
