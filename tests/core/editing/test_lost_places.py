"""Cards and variations speak of a deleted hospital by its name."""

import pytest

from core import InputError
from core.editing.row_actions import delete_rows
from core.editing.what_if_actions import add_variations, card_texts, save_card
from core.editing.work import CARDS, VARIATIONS, StoredWork
from core.what_if.card.typed import lost_lines
from core.what_if.variations import Change, Variation
from tests.incidents import incident


@pytest.fixture
def work():
    hospitals = [{"id": "HEN", "name": "ZGT Hengelo"}, {"id": "ALM", "name": "ZGT Almelo"}]
    work = save_card(StoredWork(incident(hospitals, ["T1"])), {"T1": "2 x ZGT Hengelo"}).state
    closed = Variation(name="Closed", changes=[Change(kind="close", place="HEN")])
    return delete_rows(add_variations(work, [closed]).state, "hospitals", ["HEN"]).state


def test_a_variation_names_it(work):
    (variation,) = work.all(VARIATIONS).values()
    with pytest.raises(InputError, match="ZGT Hengelo"):
        variation.applied_to(work.incident)


def test_a_card_names_it_also_after_another_column_is_saved(work):
    work = save_card(work, {"T2": "ZGT Almelo"}).state
    (card,) = work.all(CARDS).values()
    assert "ZGT Hengelo" in lost_lines(work.incident, card)[0]
    assert card_texts(work)["T1"] == "2 × ZGT Hengelo"


def test_its_name_does_not_pass_for_a_like_one(work):
    with pytest.raises(InputError, match="no longer has the place"):
        save_card(work, card_texts(work))
