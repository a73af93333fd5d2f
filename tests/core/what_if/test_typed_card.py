import pytest

from core import InputError
from core.model.card import COLUMNS, Card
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


@pytest.mark.parametrize(
    "header",
    ["Hospital\tPatients", "Ziekenhuis;Aantal", "Klinik\tSK II", "Ziekenhuis aantal", "T2", "\tT2"],
)
def test_a_header_row_is_no_ticket(header):
    card = read_card(GIVEN, {"T2": f"{header}\nMST\t2\nWard 3\t1\nTotaal\t3"})
    assert card.tickets == {"T2": ("MST", "MST", "W")}


@pytest.mark.parametrize(
    "table",
    [
        "Ziekenhuis\tT1 level 1\tT1\tT2\tT3\nMST\t1\t2\t\t0\nWard 3\t-\t1\t\t2",
        "Nr\tT1 needing level 1\tOther T1\tT3\n1\tMST\tMST\tWard 3\n2\t\tMST\tWard 3\n3\t\tWard 3",
    ],
)
def test_a_whole_table_fills_the_classes_of_its_header(table):
    card = read_card(GIVEN, {"T1 level 1": table})
    assert [card.column(one) for one in COLUMNS] == [("MST",), ("MST", "MST", "W"), (), ("W", "W")]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"T1": "Ziekenhuis Parijs\nMST 2"}, "line 1"),
        ({"T1": "Hospital\tT1\tT2\nMST\t1\tmany"}, "line 2"),
        ({"T1": "Hospital\tT1\tT2\nMST 2"}, "line 2: .*fewer cells"),
        ({"T1": "Hospital\tT1\tT2\nMST\t1\t2\t3"}, "line 2: .*more cells"),
        ({"T1": "Hospital\tT1\tT2\nMST\t1\t2", "T2": "MST"}, "T2 is given in two boxes"),
    ],
)
def test_a_doubtful_table_is_refused(texts, message):
    with pytest.raises(InputError, match=message):
        read_card(GIVEN, texts)


def test_a_class_that_is_not_typed_is_not_read_again():
    stored = Card(tickets={"T1": ("Enschede",), "T2": ("W",)})
    assert read_card(GIVEN, {"T2": "MST"}, stored).tickets == {"T1": ("Enschede",), "T2": ("MST",)}
