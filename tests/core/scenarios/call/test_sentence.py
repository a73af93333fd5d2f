"""A pasted message is read right, or said to be unread."""

import pytest

from core.scenarios.call.sentence import read_sentence

USUAL = {"T1": 8, "T2": 15, "T3": 30}


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("about 8 T1, 15 T2, 30 T3 at Apeldoorn", "Apeldoorn"),
        ("8 T1,15 T2,30 T3 at Apeldoorn.", "Apeldoorn"),
        ("ongeveer 8 T1's, 15 T2's en 30 T3's in Bergen op Zoom", "Bergen op Zoom"),
        ("ca. 8 SK I, 15 SK II und 30 SK III bei Frankfurt am Main", "Frankfurt am Main"),
        ("Kassel: SK1: 8, SK2: 15, SK3: 30", "Kassel"),
        ("acht rood 15 geel 30 groen in Geel", "Geel"),
        ("in Rot am See 8 rot, 15 gelb, 30 grün", "Rot am See"),
        ("acht Schwerverletzte SK1, fünfzehn SK 2 und ca. dreißig Leichtverletzte in Goor", "Goor"),
        ("8 zwaargewonden T1, 15 slachtoffers T2, 30 lichtgewonden T3 in Goor", "Goor"),
        ("P1 8 P2 15 P3 30 near Goor", "Goor"),
        ("8xT1 15x t2 30 T3s at 52.24, 6.58", "52.24, 6.58"),
        ("30 green, 8 red and 15 yellow patients at 's-Hertogenbosch", "'s-Hertogenbosch"),
        ("8 T1\n15 T2\n30 T3\nZwolle", "Zwolle"),
        ("8 T1 15 T2 30 T3 in Hengelo, Gelderland", "Hengelo, Gelderland"),
        ("8 T1 15 T2 30 T3 in Nowherehausen", "Nowherehausen"),
    ],
)
def test_the_usual_call_in_many_wordings(text, place):
    assert read_sentence(text) == (place, USUAL, [])


@pytest.mark.parametrize(
    ("text", "counts", "unread"),
    [
        ("8-10 T1, 15 T2 at Goor", {"T2": 15}, ["8-10 T1"]),
        ("8 tot 10 T1, 15 T2 in Goor", {"T2": 15}, ["8 tot 10 T1"]),
        ("T1: 8 or 9, T2: 15 at Goor", {"T2": 15}, ["T1: 8 or 9"]),
        ("1.000 T3, 2 T1 at Goor", {"T1": 2}, ["1.000 T3"]),
        ("twenty one T1, 2 T2 at Goor", {"T2": 2}, ["twenty one T1"]),
        ("3 T1, 4 rood, 5 T2 in Goor", {"T2": 5}, ["3 T1, 4 rood"]),
        ("2 dead, 3 SK IV, no T1, 5 T2 at Goor", {"T1": 0, "T2": 5}, ["2 dead, 3 SK IV"]),
        ("busongeval op de A1 bij Goor, 5 T2", {"T2": 5}, ["busongeval op de A1"]),
        ("3 Schwerverletzte, 5 T2 at Goor", {"T2": 5}, ["3 Schwerverletzte"]),
        ("vijf en twintig T3, 5 T2 at Goor", {"T2": 5}, ["vijf en twintig T3"]),
        ("T3: twenty one, T2: 5 at Goor", {"T2": 5}, ["T3: twenty one"]),
        ("8 T1 15 at Goor", {}, ["8 T1 15"]),
    ],
)
def test_what_is_not_clear_is_left_unread(text, counts, unread):
    assert read_sentence(text) == ("Goor", counts, unread)


def test_of_two_towns_neither_is_taken():
    assert read_sentence("3 T1 at Goor and 4 T2 at Delden") == (
        "",
        {"T1": 3, "T2": 4},
        ["Goor", "Delden"],
    )
