import json
import pickle
from datetime import date

import pytest

from core.model.log import LogRow
from core.text import joined, msg, plural_msg
from core.text.catalogue import said
from core.text.message import from_data, to_data
from dashboard.app.text.language import known, number, speaking


def bases(count):
    return plural_msg("{count:,} base", "{count:,} bases", count)


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", ["0 bases", "1 base", "2 bases", "1,200 bases"]),
        ("nl", ["0 standplaatsen", "1 standplaats", "2 standplaatsen", "1.200 standplaatsen"]),
        ("de", ["0 Wachen", "1 Wache", "2 Wachen", "1.200 Wachen"]),
    ],
)
def test_plurals(language, expected):
    assert [said(bases(count), language) for count in (0, 1, 2, 1200)] == expected


@pytest.mark.parametrize(
    ("language", "figure", "day"),
    [
        ("en", "1,234.5", "1 March 2026"),
        ("nl", "1.234,5", "1 maart 2026"),
        ("de", "1.234,5", "1. März 2026"),
    ],
)
def test_numbers_and_dates(language, figure, day):
    with speaking(language):
        assert number(1234.5, ",.1f") == figure
    assert said(msg("{day:date}", day=date(2026, 3, 1)), language) == day


@pytest.mark.parametrize(
    "kept",
    [
        lambda text: pickle.loads(pickle.dumps(text)),
        lambda text: from_data(json.loads(json.dumps(to_data(text)))),
        lambda text: LogRow.from_dict(LogRow(line=1, sheet=text).to_dict()).sheet,
    ],
    ids=["pickled", "as data", "in a record"],
)
def test_a_kept_message_has_no_language(kept):
    with speaking("nl"):
        text = kept(joined(("Post 1.5", bases(1200)), ": "))
    assert text == "Post 1.5: 1,200 bases"
    assert said(text, "de") == "Post 1.5: 1.200 Wachen"


def test_users_text_is_neither_translated_nor_filled_in():
    assert said("Hospital", "de") == "Hospital"
    text = msg("{period} has no calls.", period="Hospital {0} 1.5")
    assert said(text, "de") == "Hospital {0} 1.5: keine Notrufe."


@pytest.mark.parametrize("code", ["{name.upper}", "{name!r}", "{name:>99999}", "{other}"])
def test_a_stored_sentence_may_only_name_its_values(code):
    with pytest.raises(ValueError, match="not a sentence"):
        from_data({"code": code, "values": {"name": "a"}})


def test_the_first_known_language_is_taken():
    assert known(None, "fr-FR", "de-AT", "nl") == "de"
    assert known("nl_NL.UTF-8") == "nl"
    assert known("C") is None
